// The code on the page for NestJS is that of the application which the integration specs run.

import { assert, test } from '../support/index.ts';
import { FILE_NAME, read } from './examples.ts';

const ELSEWHERE = { 'main.ts': 'nest/app.ts', 'users.spec.ts': 'nest-typeorm.spec.ts' };

const unindented = (code) => code.trim().replace(/^ +/gm, '');

test('each block is made of parts of the file that it names', () => {
  const blocks = [...read('docs/nestjs.md').matchAll(/^```ts\n([^]*?)^```$/gm)].map(([, code]) => code);
  assert.ok(blocks.length > 4);
  for (const block of blocks) {
    const [heading, name] = FILE_NAME.exec(block);
    const file = unindented(read(`spec/integration/${ELSEWHERE[name] ?? `nest/accounts/${name}`}`));
    const parts = block
      .slice(heading.length)
      .split(/^ *\/\/ …$/m)
      .map(unindented);
    assert.equal(
      parts.filter((part) => !file.includes(part)),
      [],
    );
  }
});
