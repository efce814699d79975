import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { PROJECT } from './library.mjs';

const git = (...args) => execFileSync('git', args, { cwd: PROJECT, maxBuffer: Infinity, stdio: 'pipe' });

function commitOf(name) {
  try {
    return String(git('rev-parse', '--verify', '--end-of-options', `${name}^{commit}`)).trim();
  } catch (cause) {
    throw new Error(`--against: '${name}' is neither a folder nor a commit.`, { cause });
  }
}

/** Builds a commit with the dependencies of its own lock file, and keeps it for the next run. */
function built(commit) {
  const folder = join(PROJECT, 'bench/node_modules/.cache', commit);
  const marker = join(folder, '.built');
  if (existsSync(marker)) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x'], { cwd: folder, input: git('archive', commit) });
  const options = { cwd: folder, stdio: ['ignore', process.stderr, process.stderr] };
  execFileSync('npm', ['ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--silent'], options);
  execFileSync('npm', ['run', '--silent', 'build'], options);
  writeFileSync(marker, '');
  return folder;
}

/** The folder of the build that `--against` names: a built copy of the project, or a commit. */
export function buildAt(name) {
  const folder = resolve(process.env.INIT_CWD ?? '', name);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return built(commitOf(name));
  if (existsSync(join(folder, 'dist')) && existsSync(join(folder, 'package.json'))) return folder;
  throw new Error(`--against: '${name}' is no built copy of the project. Run \`npm run build\` there.`);
}
