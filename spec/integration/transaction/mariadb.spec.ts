import { afterAll } from '../../support/index.ts';
import * as drivers from '../support/drivers/mariadb.ts';
import { mariaDbServer } from './databases.ts';
import { conformanceOn } from './on-server.ts';

const server = await mariaDbServer();

conformanceOn(server, drivers);

afterAll(server.stop);
