// The conformance suite on postgres.js 3.4, Prisma 6 and TypeORM 0.3.

import { afterAll } from '../../../support/index.ts';
import { ON_POSTGRES } from '../../support/drivers/older.ts';
import { postgresServer } from '../databases.ts';
import { conformanceOn } from '../on-server.ts';

const server = await postgresServer();

conformanceOn(server, { POOLED: ON_POSTGRES, BARE: {} });

afterAll(server.stop);
