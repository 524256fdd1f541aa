import 'fake-indexeddb/auto';
import { forceCloseDatabase } from 'fake-indexeddb';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { uuid } from '../base/ids';
import { indexedDbStore } from './indexeddb-store';
import { memoryStore } from './memory-store';
import { openStore } from './open-store';
import { keepReserve, writeUsingReserve } from './reserve';

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

describe.each([
  ['memoryStore', memoryStore],
  ['IndexedDB', () => indexedDbStore(uuid())],
])('the store contract: %s', (_name, create) => {
  it('returns values in the order asked for, and undefined for a missing key', async () => {
    const store = create();
    await store.write({
      put: [
        ['a', 1],
        ['b', { bytes: new Uint8Array([1, 2]) }],
      ],
    });
    const [b, missing, a] = await store.getMany(['b', 'c', 'a']);
    expect([[...b.bytes], missing, a]).toEqual([[1, 2], undefined, 1]);
  });

  it('lists by prefix in ascending order', async () => {
    const store = create();
    await store.write({
      put: [
        ['t/å', 3],
        ['t/b', 2],
        ['t/🌳', 4],
        ['t/a', 1],
        ['t0', 0],
        ['s/a', 0],
      ],
    });
    expect(await store.keys('t/')).toEqual(['t/a', 't/b', 't/å', 't/🌳']);
    expect((await store.entries('t/')).map(([, value]) => value)).toEqual([1, 2, 3, 4]);
  });

  it('deletes before it puts', async () => {
    const store = create();
    await store.write({
      put: [
        ['t/a', 1],
        ['t/b', 2],
        ['u', 3],
        ['v', 4],
      ],
    });
    await store.write({ deletePrefixes: ['t/'], delete: ['u'], put: [['t/b', 5]] });
    expect(await store.entries('')).toEqual([
      ['t/b', 5],
      ['v', 4],
    ]);
  });

  it('applies nothing of a batch that fails', async () => {
    const store = create();
    await store.write({ put: [['kept', 1]] });
    await expect(
      store.write({
        delete: ['kept'],
        put: [
          ['a', 1],
          ['b', () => {}],
        ],
      }),
    ).rejects.toThrow();
    expect(await store.entries('')).toEqual([['kept', 1]]);
  });

  it('lets only one of two writers pass the same condition', async () => {
    const store = create();
    const claim = (by) => store.write({ onlyIf: { key: 'owner', is: undefined }, put: [['owner', by]] });
    expect(await Promise.all([claim('first'), claim('second')])).toEqual([true, false]);
    expect(await store.getMany(['owner'])).toEqual(['first']);
  });

  it('shares no object with its caller', async () => {
    const store = create();
    const value = { list: [1] };
    await store.write({ put: [['a', value]] });
    value.list.push(2);
    (await store.getMany(['a']))[0].list.push(3);
    expect(await store.getMany(['a'])).toEqual([{ list: [1] }]);
  });

  it('keeps its data across a close', async () => {
    const store = create();
    await store.write({ put: [['a', 1]], durable: true });
    await store.close();
    expect(await store.getMany(['a'])).toEqual([1]);
  });
});

describe('the IndexedDB store', () => {
  it('asks for strict durability only for durable batches', async () => {
    const transaction = vi.spyOn(IDBDatabase.prototype, 'transaction');
    const store = indexedDbStore(uuid());
    await store.write({ put: [['a', 1]] });
    await store.write({ put: [['a', 2]], durable: true });
    const writes = transaction.mock.calls.filter(([, mode]) => mode === 'readwrite');
    expect(writes.map(([, , options]) => options.durability)).toEqual(['relaxed', 'strict']);
  });

  it('reopens a connection that the browser dropped', async () => {
    const transaction = vi.spyOn(IDBDatabase.prototype, 'transaction');
    const store = indexedDbStore(uuid());
    await store.write({ put: [['a', 1]] });
    forceCloseDatabase(transaction.mock.contexts.at(-1));
    await store.write({ put: [['b', 2]] });
    expect(await store.keys('')).toEqual(['a', 'b']);
  });

  it('waits for a database that cannot be opened at once after the connection is lost', async () => {
    const transaction = vi.spyOn(IDBDatabase.prototype, 'transaction');
    const store = indexedDbStore(uuid());
    await store.write({ put: [['a', 1]] });
    forceCloseDatabase(transaction.mock.contexts.at(-1));
    const lost = () => {
      const request = {
        error: new DOMException('Connection to Indexed Database server lost.', 'UnknownError'),
      };
      setTimeout(() => request.onerror());
      return request;
    };
    vi.spyOn(indexedDB, 'open').mockImplementationOnce(lost).mockImplementationOnce(lost);
    expect(await store.getMany(['a'])).toEqual([1]);
  });

  it('writes again when the connection is lost in the middle of a write', async () => {
    const store = indexedDbStore(uuid());
    vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(function () {
      this.transaction.abort();
    });
    await store.write({ put: [['a', 1]] });
    expect(await store.getMany(['a'])).toEqual([1]);
  });

  it('opens again when an open is never answered', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    vi.spyOn(indexedDB, 'open').mockReturnValueOnce({}).mockReturnValueOnce({});
    const written = indexedDbStore(uuid()).write({ put: [['a', 1]] });
    vi.advanceTimersByTime(4000);
    expect(await written).toBe(true);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('says so when no open is answered, and works once one is', async () => {
    const store = await openStore(uuid(), undefined);
    const transaction = vi.spyOn(IDBDatabase.prototype, 'transaction');
    await store.keys('');
    forceCloseDatabase(transaction.mock.contexts.at(-1));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const open = vi.spyOn(indexedDB, 'open').mockImplementation(() => ({}));
    const failure = store.keys('').catch((error) => error);
    await vi.advanceTimersByTimeAsync(31_000);
    expect(await failure).toMatchObject({
      code: 'storage-failed',
      message: expect.stringContaining('Restart the browser'),
    });
    open.mockRestore();
    expect(await store.keys('')).toEqual(['format']);
  });
});

describe('opening a store', () => {
  it('refuses a newer format and leaves the data untouched', async () => {
    const store = memoryStore();
    await store.write({
      put: [
        ['format', 3],
        ['future', 'data'],
      ],
    });
    await expect(openStore('survey', store)).rejects.toMatchObject({ code: 'newer-format' });
    expect(await store.entries('')).toEqual([
      ['format', 3],
      ['future', 'data'],
    ]);
  });

  it('spends the reserve on a write that the full disk refuses', async () => {
    const disk = memoryStore();
    const store = await openStore('survey', {
      ...disk,
      async write(batch) {
        const full = (await disk.keys('reserve')).length > 0;
        if (full && batch.put) throw new DOMException('full', 'QuotaExceededError');
        return disk.write(batch);
      },
    });
    await keepReserve(store);
    await expect(store.write({ put: [['tile', 1]] })).rejects.toMatchObject({ code: 'storage-full' });
    await writeUsingReserve(store, { put: [['edit', 1]] });
    expect(await store.keys('')).toEqual(['edit', 'format']);
  });
});
