// The conformance suite on Prisma 6 and TypeORM 0.3.

import { afterAll } from '../../../support/index.ts';
import { ON_MARIADB } from '../../support/drivers/older.ts';
import { mariaDbServer } from '../databases.ts';
import { conformanceOn } from '../on-server.ts';

const server = await mariaDbServer();

conformanceOn(server, { POOLED: ON_MARIADB, BARE: {} });

afterAll(server.stop);
