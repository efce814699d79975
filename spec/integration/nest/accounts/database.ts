import { Module, type OnApplicationShutdown } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { adapters, transactions } from 'decorator-registry/transaction';
import { DataSource, type EntityManager } from 'typeorm';

/** The services' decorators need this when their classes are defined, long before there is a DataSource. */
export const db = transactions<EntityManager>();

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      useFactory: () => ({
        type: 'postgres',
        url: process.env.DATABASE_URL,
        poolSize: 5,
        autoLoadEntities: true,
        synchronize: true,
      }),
    }),
  ],
})
export class DatabaseModule implements OnApplicationShutdown {
  private readonly connection: Disposable;

  constructor(dataSource: DataSource) {
    this.connection = db.connect(adapters.typeorm(dataSource, { ambient: true }));
  }

  onApplicationShutdown() {
    this.connection[Symbol.dispose]();
  }
}
