// A NestJS application with injected repositories, on PostgreSQL with a pool of five.

import { Module } from '@nestjs/common';
import { trace } from '@opentelemetry/api';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { scoped } from 'decorator-registry/scope';
import { DataSource } from 'typeorm';
import { afterAll, assert, test } from '../support/index.ts';
import { load, serve } from './nest/accounts.ts';
import { startPostgres } from './support/servers.ts';

const { AppModule } = await load('app.module');
const { db } = await load('database');
const { Mailer } = await load('mailer');
const { ProfilesService } = await load('profiles.service');
const { traceProviders } = await load('tracing');
const { UsersService } = await load('users.service');

const postgres = await startPostgres();
afterAll(postgres.stop);

/** Each test has an application of its own, in this one process, and empty tables. */
const withApp =
  (body, ...modules) =>
  async () => {
    const { app, request } = await serve(postgres.connection, AppModule, ...modules);
    const dataSource = app.get(DataSource);
    const sql = 'SELECT email, name FROM users u FULL JOIN profiles p ON p.id = u."profileId" ORDER BY email';
    try {
      await dataSource.query('TRUNCATE users, profiles');
      await body({ app, request, stored: () => dataSource.query(sql), outbox: app.get(Mailer).outbox });
    } finally {
      await app.close();
    }
  };

const ADA = { email: 'ada@example.com', name: 'Ada' };

test(
  'a request commits, and one that fails leaves no row and sends no mail',
  withApp(async ({ request, stored, outbox }) => {
    const { status, body } = await request('POST /users', ADA);
    assert.equal([status, body.profile.name], [201, 'Ada']);
    assert.is((await request('POST /users', { email: 'nameless@example.com', name: '' })).status, 500);
    assert.equal([await stored(), outbox], [[ADA], [ADA.email]]);
  }),
);

test(
  '50 concurrent requests all end, and never mix',
  withApp(async ({ request, stored, outbox }) => {
    const users = Array.from({ length: 50 }, (_, i) => ({
      email: `${10 + i}@example.com`,
      name: i % 3 ? `User ${i}` : '',
    }));
    const answers = await Promise.all(users.map((user) => request('POST /users', user)));
    assert.equal(
      answers.map(({ status, body }) => (status === 201 ? body.profile.name : status)),
      users.map(({ name }) => name || 500),
    );
    const valid = users.filter(({ name }) => name);
    assert.equal([await stored(), outbox.sort()], [valid, valid.map(({ email }) => email)]);
  }),
);

test('a second application works after the first has closed, which leaves its DataSource as it was', async () => {
  for (let count = 0; count < 2; count++) {
    let dataSource;
    await withApp(async ({ app, request, stored }) => {
      dataSource = app.get(DataSource);
      await request('POST /users', { ...ADA, name: '' });
      await request('POST /users', ADA);
      assert.equal(await stored(), [ADA]);
    })();
    assert.throws(db.current, { code: 'UNRESOLVED' });
    assert.is(dataSource.createQueryRunner, DataSource.prototype.createQueryRunner);
  }
});

test(
  "a service's guard knows the caller of each request, and a refusal is a 403 with a span",
  withApp(async ({ app, request, stored }) => {
    const exporter = new InMemorySpanExporter();
    trace.setGlobalTracerProvider(
      new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }),
    );
    const route = `DELETE /users/${(await request('POST /users', ADA)).body.id}`;
    using _ = traceProviders(app, [AppModule]);

    assert.equal([(await request(route)).status, await stored()], [403, [ADA]]);
    assert.equal(
      exporter.getFinishedSpans().map(({ name }) => name),
      ['UsersService.remove'],
    );
    const answers = await Promise.all(['guest', 'admin'].map((role) => request(route, undefined, role)));
    assert.equal([answers.map(({ status }) => status), await stored()], [[403, 200], []]);
    assert.ok(exporter.getFinishedSpans().some(({ name }) => name === 'ProfilesService.remove'));
  }),
);

test(
  'a test can stub a provider for itself, and undo its own writes',
  withApp(async ({ app, stored }) => {
    const users = app.get(UsersService);

    await scoped(async (decorator) => {
      decorator([ProfilesService, 'createFor']).set(() => () => Promise.reject(new Error('down')));
      await assert.rejects(users.register('ada@example.com', 'Ada'), /down/);
    });

    const ada = await db.run(() => users.register('ada@example.com', 'Ada'), { rollbackIf: () => true });
    assert.equal([ada.profile.name, await stored()], ['Ada', []]);
  }),
);

class ClientModule {}
Module({ providers: [{ provide: 'client', useValue: db.client }] })(ClientModule);

test(
  '`client` can be a provider',
  withApp(async ({ app, stored }) => {
    const insert = () => app.get('client').query("INSERT INTO users (email) VALUES ('ada@example.com')");
    await db.run(insert, { rollbackIf: () => true });
    assert.equal(await stored(), []);
    await insert();
    assert.equal(await stored(), [{ email: ADA.email, name: null }]);
  }, ClientModule),
);
