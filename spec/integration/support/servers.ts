import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { outputOf, scratch } from '../../support/index.ts';
import { program } from './programs.ts';

export const HOST = '127.0.0.1';

export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server, and waits until it says that it is ready. It ends with this process at the latest. */
async function start(command, args, options, ready, stopSignal) {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = once(child, 'close');
  const kill = () => child.kill(stopSignal);
  process.prependListener('exit', kill);
  child.on('close', () => process.off('exit', kill));
  let log = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (data) => log.length < 10_000 && ready.test((log += data)) && resolve());
    }
    ended.then(() => reject(new Error(`${command} did not start:\n${log}`)), reject);
  });
  return { signal: (name) => child.kill(name), stop: () => (kill(), ended) };
}

export async function startPostgres(...settings) {
  const [initdb, postgres] = ['initdb', 'postgres'].map((name) => program(name, 'postgresql'));
  const cwd = scratch();
  // PostgreSQL does not run as root.
  const user = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {};
  if (user.uid) chownSync(cwd, user.uid, user.gid);
  outputOf(initdb, ['-D', 'data', '-U', 'spec', '--auth=trust', '--no-sync', '--locale=C'], { cwd, ...user });

  const port = await freePort();
  const args = ['-D', 'data', '-h', HOST, '-p', String(port), '-k', '', '-F', '-N', '300', ...settings];
  const server = await start(postgres, args, { cwd, ...user }, /ready to accept connections/, 'SIGQUIT');
  return { ...server, connection: { host: HOST, port, user: 'spec', database: 'postgres' } };
}

/** Its database `spec` has Debian's default collation, which folds letter case and accents. */
export async function startMariaDb(...settings) {
  const [install, mariadbd] = ['mariadb-install-db', 'mariadbd'].map((name) =>
    program(name, 'mariadb-server'),
  );
  const cwd = scratch({ 'init.sql': 'CREATE DATABASE spec;' });
  const common = [
    '--no-defaults',
    `--datadir=${cwd}/data`,
    `--user=${userInfo().username}`,
    '--innodb-log-file-size=8M',
  ];
  outputOf(install, [...common, '--auth-root-authentication-method=normal', '--skip-test-db'], { cwd });

  const port = await freePort();
  const args = [
    ...common,
    `--bind-address=${HOST}`,
    `--port=${port}`,
    `--socket=${cwd}/socket`,
    `--init-file=${cwd}/init.sql`,
    '--character-set-server=utf8mb4',
    '--collation-server=utf8mb4_general_ci',
    '--innodb-flush-log-at-trx-commit=0',
    ...settings,
  ];
  const server = await start(mariadbd, args, { cwd }, /ready for connections/, 'SIGKILL');
  const connection = { host: HOST, port, user: 'root', database: 'spec' };
  return { ...server, connection, url: `mysql://root@${HOST}:${port}/spec` };
}

export function startRedis(port) {
  const args = ['--bind', HOST, '--port', String(port), '--save', ''];
  return start(
    program('redis-server', 'redis-server'),
    args,
    { cwd: scratch() },
    /Ready to accept/,
    'SIGKILL',
  );
}
