import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Batch, Store } from '@offline/core';

const LOG = 'log';

/** A key and the file that holds its value, or only a key that is deleted. */
type Step = readonly [key: string, file?: number];

/**
 * A store in a folder, for one process at a time. Each value is a file, and only the keys are in memory.
 * A batch counts once its line in the log is whole, so a process that is killed leaves all of it or none.
 */
export function folderStore(folder: string): Store {
  const [log, pathOf] = [join(folder, LOG), (file: number | string) => join(folder, String(file))];
  const files = new Map<string, number>();
  function apply([key, file]: Step): number[] {
    const old = files.get(key);
    if (file === undefined) files.delete(key);
    else files.set(key, file);
    return old === undefined ? [] : [old];
  }

  mkdirSync(folder, { recursive: true });
  for (const line of readFileSync(log, { encoding: 'utf8', flag: 'a+' }).split('\n').slice(0, -1))
    for (const step of JSON.parse(line) as Step[]) apply(step);
  writeFileSync(`${log}.new`, `${JSON.stringify([...files])}\n`);
  renameSync(`${log}.new`, log);
  const named = new Set([LOG, ...[...files.values()].map(String)]);
  for (const name of readdirSync(folder)) if (!named.has(name)) rmSync(pathOf(name));
  let latest = [...files.values()].reduce((a, b) => Math.max(a, b), 0);

  const keysFrom = (prefix: string) => [...files.keys()].filter((key) => key.startsWith(prefix)).sort();
  const valueOf = (key: string): unknown =>
    files.has(key) ? deserialize(readFileSync(pathOf(files.get(key)!))) : undefined;
  const settle = <T>(work: () => T) => new Promise<T>((resolve) => resolve(work()));

  function write({ put = [], delete: keys = [], deletePrefixes = [], onlyIf }: Batch): boolean {
    if (onlyIf && valueOf(onlyIf.key) !== onlyIf.is) return false;
    const steps = [...keys, ...deletePrefixes.flatMap(keysFrom)].map((key): Step => [key]);
    for (const [key, value] of put) {
      writeFileSync(pathOf(++latest), serialize(value));
      steps.push([key, latest]);
    }
    appendFileSync(log, `${JSON.stringify(steps)}\n`);
    for (const file of steps.flatMap(apply)) rmSync(pathOf(file));
    return true;
  }

  return {
    getMany: (keys) => settle(() => keys.map(valueOf)),
    keys: (prefix) => settle(() => keysFrom(prefix)),
    entries: (prefix) => settle(() => keysFrom(prefix).map((key) => [key, valueOf(key)])),
    write: (batch) => settle(() => write(batch)),
    close: () => Promise.resolve(),
  };
}
