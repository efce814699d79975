// The types that an application meets around transactions, with the drivers' own.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assert, compilerOptionsFor, exec, ROOT, test, TSC } from '../support/index.ts';
import { HERE, installed, project } from './support/programs.ts';

for (const [name, tsc, isLegacy] of [
  ['TypeScript 5 with legacy decorators', installed('typescript5/bin/tsc'), true],
  ['the latest TypeScript', TSC, false],
]) {
  test(`an application's transactions need no casts under ${name}`, () => {
    const cwd = project({
      'application.ts': readFileSync(join(HERE, 'types/application.ts'), 'utf8'),
      'tools.ts': readFileSync(join(ROOT, 'spec/types/tools.ts'), 'utf8'),
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions: { ...compilerOptionsFor({ isLegacy }), noEmit: true } },
    });
    const { status, output } = exec(process.execPath, [tsc], { cwd });
    assert.equal({ status, output }, { status: 0, output: '' });
  });
}
