// Entities with relations, cached on a Redis that the injector provides.

import { createKeyv } from '@keyv/redis';
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Injectable,
  Module,
  Param,
  ParseIntPipe,
  Put,
  UseInterceptors,
  type OnApplicationShutdown,
} from '@nestjs/common';
import { InjectRepository, TypeOrmModule } from '@nestjs/typeorm';
import { Exclude, Expose } from 'class-transformer';
import { use } from 'decorator-registry';
import { cache, evicts } from 'decorator-registry/cache';
import { Keyv } from 'keyv';
import { Column, Entity, ManyToOne, OneToMany, PrimaryColumn, Repository, type Relation } from 'typeorm';
import { db } from './database.js';

@Entity('teams')
export class Team {
  @PrimaryColumn()
  id!: number;

  @Column()
  name!: string;

  @OneToMany(() => Member, (member) => member.team, { cascade: true })
  members!: Member[];
}

@Entity('members')
export class Member {
  @PrimaryColumn()
  id!: number;

  @Column()
  joined!: Date;

  @Column()
  @Exclude()
  password!: string;

  @ManyToOne(() => Team, (team) => team.members)
  team?: Relation<Team>;

  @Expose()
  get year(): number {
    return this.joined.getUTCFullYear();
  }
}

let redis: Keyv | undefined;

export const teams = cache({
  name: 'teams',
  store: () => redis,
  timeout: 10_000,
  classes: [Team, Member],
  tags: ([id]) => [`team:${id}`],
});

@Injectable()
export class TeamsService {
  constructor(@InjectRepository(Team) private readonly repository: Repository<Team>) {}

  @use(teams)
  async find(id: number): Promise<Team> {
    return this.repository.findOneOrFail({ where: { id }, relations: { members: true } });
  }

  @use(db.transactional(), evicts(teams, (_, [id]) => [`team:${id}`]))
  async rename(id: number, name: string): Promise<Team> {
    await this.repository.update(id, { name });
    return this.find(id);
  }
}

@Controller('teams')
@UseInterceptors(ClassSerializerInterceptor)
class TeamsController {
  constructor(private readonly service: TeamsService) {}

  @Get(':id')
  find(@Param('id', ParseIntPipe) id: number) {
    return this.service.find(id);
  }

  @Put(':id')
  rename(@Param('id', ParseIntPipe) id: number, @Body('name') name: string) {
    return this.service.rename(id, name);
  }
}

@Module({
  imports: [TypeOrmModule.forFeature([Team, Member])],
  controllers: [TeamsController],
  providers: [TeamsService, { provide: Keyv, useFactory: () => createKeyv(process.env.REDIS_URL) }],
})
export class TeamsModule implements OnApplicationShutdown {
  constructor(private readonly store: Keyv) {
    redis = store;
  }

  onApplicationShutdown() {
    return this.store.disconnect();
  }
}

/** Where the compiled application is, for a second process. */
export const location = import.meta.url;
