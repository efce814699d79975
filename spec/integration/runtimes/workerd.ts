// Cloudflare's runtime, with one worker. It listens on loopback, and may connect to nothing.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { buildSync } from 'esbuild';
import workerd from 'workerd';
import { scratch } from '../../support/index.ts';
import { HERE } from '../support/programs.ts';
import { HOST } from '../support/servers.ts';

const { default: binary, compatibilityDate } = workerd;

const configWith = (flags) => `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js")],
      compatibilityDate = "${compatibilityDate}",
      compatibilityFlags = ${JSON.stringify(flags)},
    )),
    (name = "internet", network = (allow = [])),
  ],
  sockets = [(name = "http", address = "${HOST}:0", http = (), service = "main")],
);`;

/**
 * Bundles a worker's TypeScript, starts it, and stops it when `use` is done.
 * `use` gets a function that requests a path, and gives the JSON of the answer.
 */
export async function withWorker(source, use, flags = ['nodejs_compat']) {
  const [{ text }] = buildSync({
    stdin: { contents: source, loader: 'ts', resolveDir: HERE },
    bundle: true,
    format: 'esm',
    target: 'es2022',
    conditions: ['workerd', 'worker'],
    external: ['node:*'],
    write: false,
  }).outputFiles;
  const cwd = scratch({ 'worker.js': text, 'config.capnp': configWith(flags) });
  const child = spawn(binary, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const ended = once(child, 'close');
  let log = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (log += data));

  try {
    const [line] = await Promise.race([
      once(createInterface(child.stdio[3]), 'line'),
      ended.then(() => Promise.reject(new Error(`workerd did not start:\n${log}`))),
    ]);
    return await use(async (path = '/') => {
      const response = await fetch(`http://${HOST}:${JSON.parse(line).port}${path}`);
      if (response.ok) return response.json();
      throw new Error(`${path} was answered with ${response.status}:\n${log}`);
    });
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}
