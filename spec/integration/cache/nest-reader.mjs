// Usage: node nest-reader.mjs <URL of teams.module.js>. Starts the application, and prints what it knows of team 1.

import { Test } from '@nestjs/testing';

const [, , location] = process.argv;
const { AppModule } = await import(new URL('app.module.js', location));
const { teams, TeamsModule, TeamsService } = await import(location);

const module = await Test.createTestingModule({ imports: [AppModule, TeamsModule] }).compile();
const app = module.createNestApplication({ logger: false });
await app.listen(0, '127.0.0.1');
const response = await fetch(`${await app.getUrl()}/teams/1`, { headers: { connection: 'close' } });
const body = await response.json();
const team = await app.get(TeamsService).find(1);
const classes = [team, ...team.members].map(({ constructor }) => constructor.name);
console.log(JSON.stringify({ body, classes, stats: teams.stats() }));
await app.close();
