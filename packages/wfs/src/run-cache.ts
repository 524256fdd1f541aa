import { hasCode } from './faults';
import type { Source } from './service';

interface Entry {
  readonly key: string;
  readonly fetch: unknown;
  readonly answer: Promise<unknown>;
}

const runs = new WeakMap<object, Set<Entry>>();

/**
 * Asks a server once for all its layers in one sync or download. The next run asks anew, since permissions change.
 * Layers with different `fetch` functions may be signed in as different users, so they share nothing.
 */
export async function oncePerRun<T>(source: Source, subject: string, ask: () => Promise<T>): Promise<T> {
  const { run, service, options } = source;
  if (!run) return ask();
  const entries = runs.get(run) ?? new Set();
  runs.set(run, entries);
  const key = [subject, options.version, service.url.with({})].join(' ');
  const found = [...entries].find((entry) => entry.key === key && entry.fetch === options.fetch);
  const entry = found ?? { key, fetch: options.fetch, answer: ask() };
  entries.add(entry);
  try {
    return (await entry.answer) as T;
  } catch (error) {
    entries.delete(entry);
    // It was the layer that asked which stopped.
    if (found && hasCode(error, 'cancelled')) return oncePerRun(source, subject, ask);
    throw error;
  }
}
