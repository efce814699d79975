import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { DataSource, Repository } from 'typeorm';
import { Profile, User } from './entities.js';

/** Plain TypeORM. Called from a transactional method, its queries and its own transaction join that one's. */
@Injectable()
export class ProfilesService {
  constructor(
    @InjectRepository(Profile) private readonly profiles: Repository<Profile>,
    private readonly dataSource: DataSource,
  ) {}

  async createFor(user: User, name: string): Promise<Profile> {
    return this.dataSource.transaction(async (manager) => {
      const profile = await manager.save(Profile, manager.create(Profile, { name }));
      await manager.update(User, user.id, { profile });
      return profile;
    });
  }

  async remove({ id }: Profile): Promise<void> {
    await this.profiles.createQueryBuilder().delete().where({ id }).execute();
  }
}
