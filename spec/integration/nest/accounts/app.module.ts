import { Module, type MiddlewareConsumer, type NestModule } from '@nestjs/common';
import { APP_FILTER, DiscoveryModule } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DeniedFilter, identify } from './caller.js';
import { DatabaseModule } from './database.js';
import { Profile, User } from './entities.js';
import { Mailer } from './mailer.js';
import { ProfilesService } from './profiles.service.js';
import { UsersController } from './users.controller.js';
import { UsersService } from './users.service.js';

@Module({
  imports: [DatabaseModule, DiscoveryModule, TypeOrmModule.forFeature([User, Profile])],
  controllers: [UsersController],
  providers: [UsersService, ProfilesService, Mailer, { provide: APP_FILTER, useClass: DeniedFilter }],
})
export class AppModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(identify).forRoutes('{*path}');
  }
}
