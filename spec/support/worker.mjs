// Loads one spec file, runs it, and reports on file descriptor 3.

import { writeSync } from 'node:fs';
import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { report, run } from './suite.mjs';

const GRACE_MS = Number(process.env.SPEC_GRACE_MS ?? 5000);

register('./loader.mjs', import.meta.url);
process.on('exit', () => writeSync(3, JSON.stringify(report)));

await import(pathToFileURL(process.argv[2]).href);
await run();

setTimeout(() => {
  console.error(`The tests are over, but these are still running: ${process.getActiveResourcesInfo()}`);
  process.exit(1);
}, GRACE_MS).unref();
