import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { point } from '../../../testing/fake-server';
import { HOUR, PARK, plantedServer, stampedKit } from '../../../testing/stamped-kit';

const line = (x, y, length) => ({
  type: 'LineString',
  coordinates: [
    [x, y],
    [x + length, y + length / 2],
  ],
});

function changeOfEachKind(server) {
  server.put({ geometry: point(5, 5) });
  server.put({ id: 'trees.10', properties: { name: 'Renamed' } });
  server.put({ id: 'trees.20', geometry: point(7, 7) });
  server.put({ id: 'trees.30', geometry: point(5000, 5000) });
  server.put({ id: 'trees.40', properties: { felled: true } });
  server.rows.delete('trees.50');
}

async function expectRenewed(kit) {
  expect((await kit.offline.sync()).errors).toEqual([]);
  expect(await kit.stored()).toEqual(kit.served());
}

describe.each([
  ['stamped one by one', {}],
  ['loaded in one transaction', { step: 0 }],
  ['on a server that goes by bounding boxes', { slack: 0.5 }],
  ['stamped without a zone', { zone: '' }],
])('a layer %s', (_, settings) => {
  it('is renewed by a few features, and names those that changed', async () => {
    const server = plantedServer(2000, settings);
    server.put({ geometry: point(1000.3, 500) }, 10 * HOUR);
    const kit = await stampedKit(server);
    await expectRenewed(kit);
    expect(server.requests.length).toBeLessThanOrEqual(5);
    expect(server.featuresSent).toBeLessThanOrEqual(1);
    expect(kit.changes).toEqual([]);

    changeOfEachKind(server);
    await expectRenewed(kit);
    expect(server.featuresSent).toBeLessThan(60);
    expect(kit.changes.flatMap(({ ids }) => ids).sort()).toEqual(
      [10, 20, 2002, 30, 40, 50].map((n) => `trees.${n}`),
    );
  });
});

it('does the same for refreshArea, from the marks that another tab stored', async () => {
  const server = plantedServer(1000);
  const { store, areas } = await stampedKit(server);
  const kit = await stampedKit(server, { store, extents: [] });
  changeOfEachKind(server);
  expect(await kit.offline.refreshArea(areas[0]).done).toMatchObject({ status: 'complete' });
  expect(await kit.stored()).toEqual(kit.served([PARK]));
  expect(server.featuresSent).toBeLessThan(60);
  expect((await kit.offline.areas())[0].layers[0].features).toBe(998);
});

it("needs no search for this device's own deletes and moves", async () => {
  const server = plantedServer(1000);
  const kit = await stampedKit(server);
  for (let n = 1; n <= 150; n++) await kit.trees.remove(`trees.${n}`);
  await kit.trees.update('trees.200', { geometry: point(1500, 1500) });
  await kit.trees.insert({ geometry: point(1, 1) });
  await kit.offline.sync({ reread: false });
  server.requests = [];
  await kit.offline.sync();
  expect(await kit.stored()).toEqual(kit.served([PARK, [1500, 1500, 1500, 1500]]));
  expect(server.requests.length).toBeLessThan(15);
  expect(server.featuresSent).toBeLessThan(15);
});

it('notices that a feature is gone which the server gave from just outside the area', async () => {
  const server = plantedServer(1000, { slack: 0.5 });
  const outside = server.put({ geometry: point(1000.3, 500) }, 10 * HOUR);
  const kit = await stampedKit(server);
  server.rows.delete(outside);
  await expectRenewed(kit);
  expect(server.featuresSent).toBeLessThan(60);
});

it('takes a change that only the later of two overlapping reads has seen', async () => {
  const server = plantedServer(300);
  const kit = await stampedKit(server, { extents: [PARK, [500, 0, 1500, 1000]] });
  server.before = (_, query) =>
    query?.extent?.[0] === 500 && server.put({ id: 'trees.1', properties: { name: 'Renamed' } });
  await expectRenewed(kit);
});

it('sees a transaction that commits after a later one', async () => {
  const server = plantedServer(300);
  server.put({ id: 'trees.1', properties: { name: 'Quick' } });
  const kit = await stampedKit(server);
  server.put({ id: 'trees.2', properties: { name: 'Slow' } }, 4 * 60_000);
  await expectRenewed(kit);
});

it('is not blinded by a stamp in the far future', async () => {
  const server = plantedServer(300);
  server.put({ id: 'trees.1' }, -1e6 * HOUR);
  const kit = await stampedKit(server);
  server.put({ id: 'trees.2', properties: { name: 'Renamed' } });
  await expectRenewed(kit);
});

it('sees a change to an early page of a read that took an hour', async () => {
  const server = plantedServer(300);
  const { now } = Date;
  server.before = () => {
    if (server.featuresSent !== 200) return;
    server.put({ id: 'trees.1', properties: { name: 'Early' } });
    server.now += HOUR;
    Date.now = () => now() + HOUR;
    server.put({ id: 'trees.300', properties: { name: 'Late' } });
  };
  const kit = await stampedKit(server).finally(() => (Date.now = now));
  server.before = () => {};
  await expectRenewed(kit);
});

describe('reads in full', () => {
  const unstamped = (server, id, properties) => Object.assign(server.rows.get(id).properties, properties);

  it.each([
    ['a capped count', { cap: 100 }, {}],
    ['no count', {}, { source: { count: async () => undefined } }],
    ['a source that knows no ranges', {}, { source: { readsRanges: false } }],
    ['a misspelled column', {}, { changedProperty: 'update' }],
    ['a column of text', {}, { changedProperty: 'name' }],
  ])('with %s, as check() says', async (_, settings, options) => {
    const server = plantedServer(300, settings);
    const kit = await stampedKit(server, options);
    changeOfEachKind(server);
    await expectRenewed(kit);
    expect((await kit.trees.check()).findings.at(-1)).toMatchObject({ topic: 'changes', level: 'warning' });
  });

  it('not otherwise, as check() says', async () => {
    const { trees } = await stampedKit(plantedServer(300));
    expect((await trees.check()).findings.at(-1)).toMatchObject({ topic: 'changes', level: 'ok' });
  });

  it('when a feature comes into view without a new stamp', async () => {
    const server = plantedServer(300);
    unstamped(server, 'trees.1', { felled: true });
    const kit = await stampedKit(server);
    unstamped(server, 'trees.1', { felled: false });
    await expectRenewed(kit);
  });

  it('when the filter is another, even if as many features pass it', async () => {
    const server = plantedServer(300);
    unstamped(server, 'trees.1', { felled: true });
    const { store } = await stampedKit(server);
    unstamped(server, 'trees.1', { felled: false });
    unstamped(server, 'trees.2', { felled: true });
    const kit = await stampedKit(server, { store, extents: [], source: { filter: 'another' } });
    await kit.offline.sync();
    expect(await kit.stored()).toEqual(kit.served([PARK]));
  });

  it("when this device's own edit shows that the database raises no stamp", async () => {
    const server = plantedServer(300);
    const kit = await stampedKit(server);
    server.put = ({ id, properties }) => unstamped(server, id, properties);
    server.put({ id: 'trees.1', properties: { name: 'Theirs' } });
    await kit.trees.update('trees.2', { properties: { name: 'Mine' } });
    await expectRenewed(kit);
  });

  it('when the server takes our times for later than they are', async () => {
    const server = plantedServer(300);
    const kit = await stampedKit(server);
    const select = server.select.bind(server);
    server.select = (query) => (query.range ? [] : select(query));
    server.put({ id: 'trees.1', properties: { name: 'Renamed' } });
    await expectRenewed(kit);
  });
});

it('loses no feature to an outage, whichever requests it answers as empty', async () => {
  for (let first = 1; first < 24; first++) {
    for (const length of [1, 2, Infinity]) {
      const server = plantedServer(100, { pageSize: 1000 });
      const kit = await stampedKit(server);
      changeOfEachKind(server);
      const before = Object.keys(await kit.stored());
      const alive = before.filter((id) => id in kit.served());
      server.before = () => {
        server.isDown = server.requests.length > first && server.requests.length <= first + length;
      };
      await kit.offline.sync();
      expect(Object.keys(await kit.stored())).toEqual(expect.arrayContaining(alive));
      server.before = () => (server.isDown = false);
      await expectRenewed(kit);
    }
  }
}, 60_000);

it('leaves the copy as a full read would, whatever happens between and during the reads', async () => {
  const AREAS = [PARK, [600, 600, 1400, 1400], [100, 100, 300, 300], [900, -50, 1300, 200]];
  const ordinate = fc.oneof(fc.integer({ min: -100, max: 1500 }), fc.constantFrom(0, 600, 1000, 1000.25));
  const geometry = fc
    .tuple(ordinate, ordinate, fc.constantFrom(0, 0, 80, -80))
    .map(([x, y, length]) => (length ? line(x, y, length) : point(x, y)));
  const kinds = 'insert rename move fell delete delete edit remove wait sync sync race refresh add drop';
  const step = fc.record({
    kind: fc.constantFrom(...kinds.split(' ')),
    pick: fc.nat(400),
    geometry,
    late: fc.constantFrom(0, 0, 200_000),
  });
  const settings = fc.record({
    step: fc.constantFrom(0, 1000, HOUR),
    slack: fc.constantFrom(undefined, 0.5),
    places: fc.constantFrom(1, 8),
    cap: fc.constantFrom(Infinity, Infinity, 120),
  });
  let [syncs, cheapSyncs] = [0, 0];

  async function run(settings, first, steps) {
    const server = plantedServer(150, settings);
    for (const geometry of first) server.put({ geometry }, HOUR / 2);
    const kit = await stampedKit(server);
    const areas = new Map([[kit.areas[0], PARK]]);
    async function sync() {
      server.requests = [];
      await kit.offline.sync();
      const [stored, served] = [await kit.stored(), kit.served([...areas.values()])];
      // Beyond the areas, the copy also holds what this device has moved there.
      for (const id of own) if (!(id in served)) delete stored[id];
      expect(stored).toEqual(served);
      syncs++;
      if (server.featuresSent < 100) cheapSyncs++;
    }
    const own = new Set();

    for (const { kind, pick, geometry, late } of steps) {
      const of = (list) => [...list].at(-1 - (pick % list.size));
      const [id, areaId] = [of(new Set(server.rows.keys())), of(new Set(areas.keys()))];
      const isStored = await kit.trees.get(id);
      server.now += 1000;
      if (kind === 'insert') server.put({ geometry }, late);
      if (kind === 'rename') server.put({ id, properties: { name: `${server.now}` } }, late);
      if (kind === 'move') server.put({ id, geometry }, late);
      if (kind === 'fell') server.put({ id, properties: { felled: pick % 3 > 0 } }, late);
      if (kind === 'delete') server.rows.delete(id);
      if (kind === 'wait') server.now += HOUR;
      if (kind === 'sync') await sync();
      if (kind === 'refresh') await kit.offline.refreshArea(areaId).done;
      if (kind === 'drop' && areas.size > 1) await kit.offline.removeArea(areas.delete(areaId) && areaId);
      if (kind === 'add')
        areas.set((await kit.offline.download({ extent: AREAS[pick % 4] }).done).areaId, AREAS[pick % 4]);
      if ((kind === 'edit' || kind === 'remove') && isStored) {
        await (kind === 'edit' ? own.add(id) && kit.trees.update(id, { geometry }) : kit.trees.remove(id));
        await kit.offline.sync({ reread: false });
      }
      if (kind === 'race') {
        server.requests = [];
        server.before = () => server.requests.length === 2 + (pick % 5) && server.put({ id, geometry }, late);
        await kit.offline.sync();
        server.before = () => {};
      }
    }
    await sync();
    await kit.offline.close();
  }

  const steps = fc.array(step, { minLength: 15, maxLength: 30 });
  await fc.assert(fc.asyncProperty(settings, fc.array(geometry, { minLength: 8 }), steps, run), {
    seed: Number(process.env.SEED ?? 14),
    numRuns: Number(process.env.RUNS ?? 40),
  });
  // Always falling back would pass too.
  expect(cheapSyncs / syncs).toBeGreaterThan(0.4);
}, 300_000);
