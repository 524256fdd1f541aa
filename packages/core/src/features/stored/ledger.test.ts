import { expect, it, vi } from 'vitest';
import { uuid } from '../../base/ids';
import { createLocks } from '../../runtime/locks';
import { memoryStore } from '../../store/memory-store';
import { Ledger } from './ledger';

/** A tab. `beforeRead` runs before each of its reads. */
function tab(disk, beforeRead = async () => {}) {
  const store = {
    ...disk,
    getMany: vi.fn(async (keys) => (await beforeRead(), disk.getMany(keys))),
    entries: vi.fn(disk.entries),
  };
  const ledger = new Ledger({ store, locks: createLocks(uuid(), store), bus: { announce() {} } });
  const put = (ids, content) =>
    ledger.transact('edit', (draft) => {
      for (const id of ids) {
        if (content === undefined) draft.delete('journal', 'trees', id);
        else draft.put('journal', { layer: 'trees', id, content });
      }
    });
  return { store, ledger, put };
}

const range = (length) => Array.from({ length }, (_, n) => `${n}`);
const contents = (records) =>
  Object.fromEntries(records.all('journal').map(({ id, content }) => [id, content]));

it('reads only the records that another tab has changed', async () => {
  const disk = memoryStore();
  const [one, other] = [tab(disk), tab(disk)];
  for (const ids of [range(200), range(400), range(600)]) await one.put(ids, 'old');
  await Promise.all(range(5).map(() => other.ledger.snapshot()));
  await one.put(['7', 'added'], 'new');
  await one.put(['8']);

  const records = await other.ledger.snapshot();
  expect(contents(records)).toEqual(contents(await tab(disk).ledger.snapshot()));
  expect(contents(records)).toMatchObject({ 7: 'new', added: 'new', 9: 'old' });
  expect(other.store.entries).toHaveBeenCalledTimes(1);
  expect(other.store.getMany.mock.calls.flat(2).filter((key) => key.includes('trees'))).toHaveLength(3);
});

it.each([
  ['other records', (n) => [`new ${n}`]],
  ['the same record', () => ['0']],
])('keeps up with a tab that saves %s without pause', async (_, idsOf) => {
  const disk = memoryStore();
  const one = tab(disk);
  let saves = 0;
  const other = tab(disk, () => one.put(idsOf(++saves), saves));
  await one.put(range(10), 0);
  for (let round = 0; round < 5; round++) await other.ledger.snapshot();
  expect(other.store.entries).toHaveBeenCalledTimes(1);
  expect(saves).toBeLessThanOrEqual(12);
});

it('gives only states that the store has had, whenever the other tab commits', async () => {
  let seed = 1;
  const below = (n) => (seed = (seed * 48271) % 2147483647) % n;
  const disk = memoryStore();
  const one = tab(disk);
  const states = new Map();
  let state = {};
  async function commit() {
    const isLarge = below(15) === 0;
    const ids = isLarge ? range(300 + below(900)) : range(1 + below(3)).map(() => `${below(4) * 40}`);
    const content = below(isLarge ? 2 : 4) === 0 ? undefined : seed;
    await one.put(ids, content);
    state = { ...state, ...Object.fromEntries(ids.map((id) => [id, content])) };
    states.set(one.ledger.latest.head, state);
  }
  const other = tab(disk, async () => below(2) === 0 && commit());

  const taken = [];
  for (let round = 0; round < 120; round++) {
    for (let left = below(40) === 0 ? 70 : 1; left > 0; left--) await commit();
    const { revision } = one.ledger.latest;
    if (round % 10 === 0) taken.push(await tab(disk).ledger.snapshot());
    taken.push(await other.ledger.snapshot(), one.ledger.latest);
    expect(taken.at(-2).revision).toBeGreaterThanOrEqual(revision);
  }
  // Last, which also shows that later commits leave a snapshot as it was.
  for (const records of taken) expect(contents(records)).toEqual(states.get(records.head) ?? {});
  expect(other.store.entries.mock.calls.length).toBeGreaterThan(1);
  expect(other.store.entries.mock.calls.length).toBeLessThan(20);
});

it('stores the edits of a large commit in few values, which go when the edits do', async () => {
  const disk = memoryStore();
  const [one, other] = [tab(disk), tab(disk)];
  await one.put(['first'], 'single');
  await other.ledger.snapshot();
  await one.put(range(1000), 'old');
  expect((await disk.keys('ledger/')).length).toBeLessThan(25);

  await other.put(['7'], 'new');
  await one.put(['8']);
  await other.put(['7']);
  const left = contents(await tab(disk).ledger.snapshot());
  expect([Object.keys(left).length, left[7], left[8], left[9]]).toEqual([999, undefined, undefined, 'old']);
  expect(other.store.entries).toHaveBeenCalledTimes(1);

  await other.put(range(1000));
  expect(await disk.keys('ledger/bundles/')).toEqual([]);
  expect(contents(await one.ledger.snapshot())).toEqual({ first: 'single' });
});
