import { getMany, promisifyRequest, type UseStore } from 'idb-keyval';
import { OfflineError } from '../base/errors';
import { sleep } from '../base/timing';
import type { Batch, Store } from './store';

const OBJECT_STORE = 'records';
/** Safari drops the connection of a page that was in the background, and reports it in these ways. */
const LOST_CONNECTION = ['InvalidStateError', 'UnknownError', 'AbortError'];
/** The milliseconds to wait before each new try. The process that holds the data takes a moment to start again. */
const RECONNECT_DELAYS = [0, 250, 1000];
/** Safari may never answer an open, while it does answer the next. */
const OPEN_AGAIN_AFTER = 2000;
const MOST_OPENS = 15;

export function indexedDbStore(name: string): Store {
  let connection: Promise<IDBDatabase> | undefined;

  function connect(): Promise<IDBDatabase> {
    return openDatabase(`offline-maps/${name}`).then((database) => {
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
          const delay = RECONNECT_DELAYS[attempt];
          if (!lost || delay === undefined) throw error;
          if (delay > 0) await sleep(delay);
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

/** Takes the first open that is answered, so one that is merely slow still counts. */
function openDatabase(name: string): Promise<IDBDatabase> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isSettled = false;
  return new Promise<IDBDatabase>((resolve, reject) => {
    function open(count: number): void {
      if (count > MOST_OPENS) return reject(new Error('the browser does not open it. Restart the browser.'));
      const request = indexedDB.open(name);
      request.onupgradeneeded = () => request.result.createObjectStore(OBJECT_STORE);
      promisifyRequest(request).then(
        (database) => (isSettled ? database.close() : resolve(database)),
        reject,
      );
      timer = setTimeout(open, OPEN_AGAIN_AFTER, count + 1);
    }
    open(1);
  }).finally(() => {
    isSettled = true;
    clearTimeout(timer);
  });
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
