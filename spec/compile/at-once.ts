// Importing this makes every chain count as busy from its first call, so that other specs run on generated code.

import { readdirSync } from 'node:fs';
import { before, decorate, decorator } from 'decorator-registry';
import { enableCompilation } from 'decorator-registry/compile';
import { assert, test } from '../support/index.ts';

globalThis[Symbol.for('decorator-registry/v3')].get('compiling').callsWhenBusy = 0;
enableCompilation();

test('here, even the first call of a chain runs generated code', () => {
  const job = { run: () => new Error().stack };
  const handle = decorator([job, 'run']).set(before(() => {}));
  assert.match(decorate([job, 'run']), /before \(eval/);
  handle.install();
  assert.match(job.run(), /before \(eval/);
});

export async function runAgain(folder) {
  const url = new URL(`../${folder}/`, import.meta.url);
  for (const file of readdirSync(url)) if (file.endsWith('.spec.ts')) await import(new URL(file, url).href);
}
