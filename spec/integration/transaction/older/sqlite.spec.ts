// The conformance suite on TypeORM 0.3.

import { join } from 'node:path';
import { scratch } from '../../../support/index.ts';
import { conformance } from '../../../transaction/conformance.ts';
import { ON_SQLITE } from '../../support/drivers/older.ts';

const aborting = 'INSERT OR ROLLBACK INTO items VALUES (1)';

for (const [name, connect] of Object.entries(ON_SQLITE)) {
  const open = async () => ({ ...(await connect(join(scratch(), 'spec.db'))), aborting });
  conformance(name, open, { database: 'sqlite', bare: true, hasOptions: true });
}
