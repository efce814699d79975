import { assert, exec, test, TSC } from '../support/index.ts';

const SETTINGS = {
  'standard syntax': [],
  'legacy syntax': ['--experimentalDecorators'],
  'the strictest settings': ['--exactOptionalPropertyTypes', '--noUncheckedIndexedAccess'],
};

for (const [name, flags] of Object.entries(SETTINGS)) {
  test(`the specs of the public types compile with ${name}`, () => {
    const { status, output } = exec(process.execPath, [TSC, '--project', 'spec/types', ...flags]);
    assert.equal({ status, output }, { status: 0, output: '' });
  });
}
