import { invalidOption, isOfflineError, messageOf, OfflineError } from '../base/errors';
import { indexedDbStore } from './indexeddb-store';
import { read, type Store } from './store';

/** The newest stored format. Format 1 differs only in the ledger, which upgrades itself. See docs/storage.md. */
export const FORMAT = 2;
export const FORMAT_KEY = 'format';

/** Opens the app's store, refuses a newer format, and makes every failure an `OfflineError`. */
export async function openStore(name: string, custom: Store | undefined): Promise<Store> {
  if (!custom && typeof indexedDB === 'undefined') {
    throw invalidOption('store', 'is needed where there is no IndexedDB, as in Node. Pass memoryStore()');
  }
  const store = guarded(custom ?? indexedDbStore(name));
  try {
    const format = await read<number>(store, FORMAT_KEY);
    if (format === undefined) await store.write({ put: [[FORMAT_KEY, FORMAT]], durable: true });
    else if (format !== FORMAT && format !== 1) {
      throw new OfflineError(
        'newer-format',
        `The data of "${name}" is in format ${format}, and this version reads format ${FORMAT}. ` +
          'Update the app. The data is untouched.',
      );
    }
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

function guarded(store: Store): Store {
  let closed = false;
  async function guard<T>(work: () => Promise<T>): Promise<T> {
    if (closed) throw closedError();
    try {
      return await work();
    } catch (error) {
      throw storageError(error);
    }
  }
  return {
    getMany: (keys) => guard(() => store.getMany(keys)),
    keys: (prefix) => guard(() => store.keys(prefix)),
    entries: (prefix) => guard(() => store.entries(prefix)),
    write: (batch) => guard(() => store.write(batch)),
    close() {
      closed = true;
      return store.close();
    },
  };
}

export const closedError = () =>
  new OfflineError('closed', 'This store is closed. Call openOffline() again.');

function storageError(cause: unknown): OfflineError {
  if (isOfflineError(cause)) return cause;
  return (cause as Error | null)?.name === 'QuotaExceededError'
    ? new OfflineError('storage-full', 'The device is out of space. Remove an area or free some space.', {
        cause,
      })
    : new OfflineError('storage-failed', `The local store failed: ${messageOf(cause)}`, { cause });
}
