import { getMany, promisifyRequest, type UseStore } from 'idb-keyval';
import { OfflineError } from '../base/errors';
import type { Batch, Store } from './store';

const OBJECT_STORE = 'records';
/** Safari drops the connection of a page that was in the background, and reports it in these ways. */
const LOST_CONNECTION = ['InvalidStateError', 'UnknownError'];

export function indexedDbStore(name: string): Store {
  let connection: Promise<IDBDatabase> | undefined;

  function connect(): Promise<IDBDatabase> {
    const request = indexedDB.open(`offline-maps/${name}`);
    request.onupgradeneeded = () => request.result.createObjectStore(OBJECT_STORE);
    return promisifyRequest(request).then((database) => {
      database.onversionchange = () => database.close();
      if (database.objectStoreNames.contains(OBJECT_STORE)) return database;
      database.close();
      throw new OfflineError(
        'newer-format',
        `The data of "${name}" is from a newer version. Update the app.`,
      );
    });
  }

  async function disconnect(): Promise<void> {
    const closing = connection;
    connection = undefined;
    await closing?.then((database) => database.close()).catch(() => {});
  }

  const transact = (durability: IDBTransactionDurability): UseStore =>
    async function (mode, work) {
      for (let attempt = 0; ; attempt++) {
        const used = (connection ??= connect());
        try {
          return await work(
            (await used).transaction(OBJECT_STORE, mode, { durability }).objectStore(OBJECT_STORE),
          );
        } catch (error) {
          const lost = LOST_CONNECTION.includes((error as Error | null)?.name ?? '');
          const opened = await used.then(Boolean, () => false);
          if ((lost || !opened) && connection === used) await disconnect();
          if (!lost || attempt > 0) throw error;
        }
      }
    };
  const relaxed = transact('relaxed');
  const strict = transact('strict');

  return {
    getMany: (keys) => getMany([...keys], relaxed),
    keys: (prefix) => relaxed('readonly', (records) => keysFrom(records, prefix)),
    entries: (prefix) =>
      relaxed('readonly', async (records) => {
        const values = promisifyRequest<unknown[]>(records.getAll(startingWith(prefix)));
        const [keys, found] = await Promise.all([keysFrom(records, prefix), values]);
        return keys.map((key, index): [string, unknown] => [key, found[index]]);
      }),
    write: (batch) => (batch.durable ? strict : relaxed)('readwrite', (records) => commit(records, batch)),
    close: disconnect,
  };
}

const startingWith = (prefix: string) => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

function keysFrom(records: IDBObjectStore, prefix: string): Promise<string[]> {
  return promisifyRequest(records.getAllKeys(startingWith(prefix))) as Promise<string[]>;
}

function commit(records: IDBObjectStore, batch: Batch): Promise<boolean> {
  const { transaction } = records;
  return new Promise((resolve, reject) => {
    let applied = false;
    const apply = () => {
      try {
        for (const prefix of batch.deletePrefixes ?? []) records.delete(startingWith(prefix));
        for (const key of batch.delete ?? []) records.delete(key);
        for (const [key, value] of batch.put ?? []) records.put(value, key);
        applied = true;
      } catch (error) {
        // Without the abort, the requests already made would be committed.
        reject(error instanceof Error ? error : new Error(String(error)));
        transaction.abort();
      }
    };
    transaction.oncomplete = () => resolve(applied);
    // A full disk fires only `abort`.
    transaction.onabort = () =>
      reject(transaction.error ?? new DOMException('The write was aborted.', 'UnknownError'));

    const { onlyIf } = batch;
    if (!onlyIf) return apply();
    const current = records.get(onlyIf.key);
    current.onsuccess = () => current.result === onlyIf.is && apply();
  });
}
