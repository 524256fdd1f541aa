import { untilAborted } from '../base/timing';

/** Held by a running sync. */
export const SYNC_LOCK = 'sync';
/** Held for each change to the ledger. */
export const LEDGER_LOCK = 'ledger';
/** Held for each change to areas or tiles. */
export const AREAS_LOCK = 'areas';
/** Held while a layer's server copy is replaced. */
export const copyLock = (layer: string): string => `copy/${layer}`;
/** Held while a layer's indexes are built, so that two tabs do not both do it. */
export const indexLock = (layer: string): string => `index/${layer}`;
/** Held while a layer's attachments are sent. */
export const attachmentsLock = (layer: string): string => `attachments/${layer}`;
/** Held while an area downloads. A tab that crashes lets go of it, which a stored flag would not. */
export const downloadLock = (areaId: string): string => `download/${areaId}`;

/** Mutual exclusion between all who have the same store open. */
export interface Locks {
  /** Waits for the lock, in order of asking. `signal` ends the wait, not the work. */
  hold<T>(name: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T>;
  isHeld(name: string): Promise<boolean>;
}

/** Web Locks, which reach across tabs. Where there are none, a mutex for this thread. */
export function createLocks(scope: string, customStore: object | undefined): Locks {
  const manager = (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
  const scoped = (name: string) => `offline-maps/${scope}/${name}`;
  if (manager) {
    return {
      hold: async (name, work, signal) => await manager.request(scoped(name), { signal }, work),
      isHeld: async (name) =>
        (await manager.query()).held?.some((lock) => lock.name === scoped(name)) ?? false,
    };
  }

  const owner = customStore ?? globalThis;
  const queues = queuesByStore.get(owner) ?? new Map<string, Promise<unknown>>();
  queuesByStore.set(owner, queues);
  return {
    async hold(name, work, signal) {
      const key = scoped(name);
      const previous = queues.get(key) ?? Promise.resolve();
      const result = untilAborted(previous, signal).then(work);
      const tail = Promise.allSettled([previous, result]).then(() => {
        if (queues.get(key) === tail) queues.delete(key);
      });
      queues.set(key, tail);
      return result;
    },
    isHeld: (name) => Promise.resolve(queues.has(scoped(name))),
  };
}

const queuesByStore = new WeakMap<object, Map<string, Promise<unknown>>>();
