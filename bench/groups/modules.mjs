// What `enableModules` costs: for a call of an included module's function, and for loading.

import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { BUILD, entry, library, need } from '../library.mjs';
import { keepBusy, passing, surround } from '../surroundings.mjs';
import * as way from '../ways.mjs';
import * as w from '../workload.mjs';

const FOLDER = new URL('../node_modules/.cache/modules/', import.meta.url);
const hookOf = async () => need((await entry('./modules')).enableModules);

/** A module whose export calls another of its own, and a module that imports it by name. */
const filesOf = (i) => ({
  [`sums${i}.mjs`]: `export const step${i} = (n) => n + 1;\nexport function add${i}(n, m) { return step${i}(n + m); }`,
  [`site${i}.mjs`]: `import { add${i} } from './sums${i}.mjs';\nexport const site = (_, n) => add${i}(n, 2);`,
});

const withMapResult = way.installing(({ hooks }) => [library.mapResult(hooks[0])]);

/** Installs on each export, once it has been busy with another decorator. */
async function installLate(targets, sites) {
  const handle = library.decorator(targets).set(library.mapResult(passing.hooks[0])).install();
  await keepBusy(sites);
  handle.forget().set(library.mapResult((result) => result + 1));
}

const calling =
  ({ isIncluded, isInstalled }) =>
  async () => {
    mkdirSync(FOLDER, { recursive: true });
    if (isIncluded) (await hookOf())({ include: [FOLDER] });
    const change = await surround(withMapResult);
    const [targets, sites] = [[], []];
    for (let i = 0; i < w.CLASSES; i++) {
      for (const [name, source] of Object.entries(filesOf(i))) writeFileSync(new URL(name, FOLDER), source);
      const [sums, site] = await Promise.all(
        Object.keys(filesOf(i)).map((name) => import(new URL(name, FOLDER))),
      );
      targets.push([sums, `add${i}`]);
      sites.push(site);
    }
    if (isInstalled) await installLate(targets, sites);
    return Object.assign(w.inTurn(sites, isInstalled ? 1 : 0), { prepare: change });
  };

export const exported = {
  title: "A module's function",
  peers: ['not included'],
  contenders: {
    'not included': calling({}),
    included: calling({ isIncluded: true }),
    'one `mapResult`': calling({ isIncluded: true, isInstalled: true }),
  },
};

// Each run is a new thread, which has loaded nothing. So the time to load the hook and its parser counts too.
const LOADER = `
const { parentPort, workerData: { hook, include, program } } = require('node:worker_threads');
(async () => {
  if (include) (await import(hook)).enableModules({ include });
  const { chunk } = await import(program);
  parentPort.postMessage(chunk([1, 2, 3], 2));
})();`;

const loading = (includeFor) => async () => {
  if (includeFor) await hookOf();
  const program = import.meta.resolve('lodash-es');
  const hook = pathToFileURL(join(BUILD, 'dist/esm/modules/index.js')).href;
  const workerData = { hook, program, include: includeFor?.(program) };
  let result;
  return Object.assign(
    async () => {
      const worker = new Worker(LOADER, { eval: true, workerData, execArgv: [] });
      [result] = await once(worker, 'message');
      await worker.terminate();
    },
    {
      check() {
        if (JSON.stringify(result) !== '[[1,2],[3]]') w.wrong(result, '[[1,2],[3]]');
      },
    },
  );
};

export const loads = {
  title: 'Loading lodash-es',
  unit: 'ms',
  sweeps: 3,
  warmUpMs: 500,
  maxRounds: 1,
  peers: ['no `enableModules`'],
  contenders: {
    'no `enableModules`': loading(),
    'not included': loading(() => [/no such file/]),
    included: loading((program) => [new URL('.', program).href]),
  },
};
