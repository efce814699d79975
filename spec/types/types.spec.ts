import { assert, compilerOptionsFor, exec, scratchInside, test, TSC } from '../support/index.ts';
import { assertReadable, MISTAKES } from '../support/mistakes.ts';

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

for (const [name, isLegacy] of [
  ['standard', false],
  ['legacy', true],
]) {
  test(`a mistake is one short line that says the cause, in ${name} syntax`, () => {
    const compilerOptions = { ...compilerOptionsFor({ isLegacy }), noEmit: true };
    const cwd = scratchInside({ 'mistakes.ts': MISTAKES, 'tsconfig.json': { compilerOptions } });
    assertReadable(exec(process.execPath, [TSC], { cwd }).output);
  });
}
