import { Injectable, NotFoundException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { use } from 'decorator-registry';
import { Repository } from 'typeorm';
import { adminsOnly } from './caller.js';
import { db } from './database.js';
import { User } from './entities.js';
import { Mailer } from './mailer.js';
import { ProfilesService } from './profiles.service.js';

@Injectable()
export class UsersService {
  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly profiles: ProfilesService,
    private readonly mailer: Mailer,
  ) {}

  async find(id: number): Promise<User> {
    const user = await this.users.findOne({ where: { id }, relations: { profile: true } });
    if (!user) throw new NotFoundException();
    return user;
  }

  @use(db.transactional())
  async register(email: string, name: string): Promise<User> {
    const user = await this.users.save(this.users.create({ email }));
    db.afterCommit(() => this.mailer.welcome(email));
    await this.profiles.createFor(user, name);
    return this.find(user.id);
  }

  @use(adminsOnly, db.transactional())
  async remove(id: number): Promise<void> {
    const { profile } = await this.find(id);
    await this.users.delete(id);
    if (profile) await this.profiles.remove(profile);
  }
}
