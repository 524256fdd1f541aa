import { execFile, spawn, type SpawnOptions } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { findProgram } from '../../scripts/debian-packages.js';

export const tempFolder = (name: string) => mkdtemp(join(tmpdir(), `offline-maps-${name}-`));
export const removeFolder = (folder: string) => rm(folder, { recursive: true, force: true, maxRetries: 5 });

/** Runs a program to its end. Rejects, with its output, if it fails. */
export const run = (
  program: string,
  args: string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
) => promisify(execFile)(program, args, { maxBuffer: 2 ** 30, ...options });

/** Starts a program that dies with this process, even when this process is killed. */
export function startProcess(program: string, args: string[], options: SpawnOptions) {
  const guard = findProgram('setpriv') ? ['setpriv', '--pdeathsig', 'KILL'] : [];
  const [command, ...rest] = [...guard, program, ...args];
  const child = spawn(command, rest, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  const keep = (text: unknown) => (output = (output + text).slice(-10_000));
  child.on('error', keep);
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  const closed = new Promise((resolve) => child.once('close', resolve));

  return {
    running: () => child.exitCode === null && child.signalCode === null,
    output: () => output,
    /** Not SIGTERM, which a hung QGIS Server ignores. */
    async stop(signal: NodeJS.Signals = 'SIGKILL') {
      child.kill(signal);
      await closed;
    },
  };
}

/** Repeats `attempt` until it stops throwing, for a minute at most. */
export async function retry<T>(attempt: () => Promise<T>, isHopeless: () => boolean): Promise<T> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (isHopeless() || Date.now() > deadline) throw error;
      await sleep(25);
    }
  }
}
