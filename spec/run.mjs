// Runs each spec file in a process of its own, and believes only a complete report from it.
// Usage: node spec/run.mjs [file or folder ...]

import { spawn } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const WORKER = fileURLToPath(new URL('support/worker.mjs', import.meta.url));
const TIME_LIMIT_MS = Number(process.env.SPEC_TIME_LIMIT_MS ?? 600_000);
const LEFT_OUT = new Set(['node_modules', 'integration']);

function specsIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => (entry.isDirectory() ? !LEFT_OUT.has(entry.name) : entry.name.endsWith('.spec.ts')))
    .flatMap((entry) => specsIn(join(path, entry.name)));
}

async function runFile(file) {
  const child = spawn(process.execPath, ['--expose-gc', '--enable-source-maps', WORKER, file], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    timeout: TIME_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  const exit = new Promise((resolve) => child.on('close', (code, signal) => resolve(code ?? signal)));
  const [out, err, report] = await Promise.all(child.stdio.slice(1).map(text));
  const { declared = 0, passed = 0 } = JSON.parse(report || '{}');
  const code = await exit;

  // A file that crashed, hung or held no test has failed, whatever its tests did.
  const failed = declared - passed || (code === 0 && declared > 0 ? 0 : 1);
  if (failed) console.log(`FAIL ${file} (${passed} of ${declared} passed, exit ${code})\n${out}${err}`);
  else console.log(`ok   ${file} (${passed})`);
  return { passed, failed };
}

const paths = process.argv.slice(2);
const queue = (paths.length ? paths : ['spec']).flatMap(specsIn);
const total = { passed: 0, failed: 0 };

async function work() {
  while (queue.length) {
    const { passed, failed } = await runFile(queue.shift());
    total.passed += passed;
    total.failed += failed;
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));

console.log(`\n${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed || !total.passed ? 1 : 0;
