// Runs in a bare clone, so it imports nothing but Node's own modules.
import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

// On Windows npm and pnpm are batch files, which only a shell can start.
const defaults = { cwd: root, shell: process.platform === 'win32' };

/** Runs a program in the repository's root, showing its output. */
export function succeeds(program, args, env = {}) {
  const { status, error } = spawnSync(program, args, {
    ...defaults,
    stdio: 'inherit',
    env: { ...process.env, ...env },
  });
  if (error) console.error(`Could not run ${program}: ${error.message}`);
  return status === 0;
}

/** The same, while this process goes on. */
export function alongside(program, args, env = {}) {
  return new Promise((resolve) => {
    spawn(program, args, {
      ...defaults,
      stdio: ['ignore', 'inherit', 'inherit'],
      env: { ...process.env, ...env },
    })
      .on('error', (error) => console.error(`Could not run ${program}: ${error.message}`))
      .on('close', (status) => resolve(status === 0));
  });
}

/** The version in `packageManager`: the installed pnpm if it is that one, else a copy in npm's cache. */
function findPnpm() {
  const { packageManager } = readManifest(root);
  const installed = spawnSync('pnpm', ['--version'], { ...defaults, encoding: 'utf8' }).stdout?.trim();
  if (`pnpm@${installed}` === packageManager) return ['pnpm'];
  return ['npm', 'exec', '--yes', '--prefer-offline', `--package=${packageManager}`, '--', 'pnpm'];
}

let found;
export const pnpmCommand = () => (found ??= findPnpm());

export function pnpmSucceeds(...args) {
  const [program, ...leading] = pnpmCommand();
  return succeeds(program, [...leading, ...args]);
}

/** Ends this process if the command fails. */
export function pnpm(...args) {
  if (pnpmSucceeds(...args)) return;
  console.error(`\n"pnpm ${args.join(' ')}" failed.`);
  process.exit(1);
}

export function install() {
  const { engines } = readManifest(root);
  if (parseInt(process.versions.node) < parseInt(engines.node.replace('>=', ''))) {
    console.error(`This needs Node ${engines.node}, but runs on ${process.versions.node}.`);
    process.exit(1);
  }
  // The build needs the dev dependencies whatever NODE_ENV says, and nobody may be there to answer a prompt.
  pnpm(
    'install',
    '--frozen-lockfile',
    '--prod=false',
    '--ignore-scripts',
    '--config.confirmModulesPurge=false',
  );
}

export const build = () => pnpm('exec', 'node', 'scripts/build.js');

export function installAndBuild() {
  install();
  build();
}
