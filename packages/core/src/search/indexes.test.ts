import { expect, it, vi } from 'vitest';
import { memoryStore } from '../store/memory-store';
import { FakeServer, point } from '../testing/fake-server';
import { AREA, fieldKit, oak } from '../testing/field-kit';

const INDEXES = ['name', 'note', 'age'];
const WEST = { extent: [0, 0, 500, 1000] };
const EAST = { extent: [480, 0, 1000, 1000] };

/** Tree n has the age n. */
function forest(count, propertiesOf = (n) => ({ name: `Tree ${n}`, age: n })) {
  const server = new FakeServer();
  for (let n = 1; n <= count; n++)
    server.insert('trees', { geometry: point((n * 37) % 1000, (n * 91) % 997), properties: propertiesOf(n) });
  return server;
}

/** A newly opened tab, and the chunks that it has read. */
async function tab(server, disk, indexes, overrides) {
  const getMany = vi.fn(disk.getMany);
  const store = { ...disk, getMany, ...overrides };
  const kit = await fieldKit({ server, store, trees: { indexes }, download: false, name: 'one app' });
  const chunksRead = () => getMany.mock.calls.flat(2).filter((key) => /^chunk\/.*\d$/.test(key)).length;
  return { ...kit, chunksRead };
}

const segmentsOf = async (disk, field = '') =>
  (await disk.entries(`index/trees/segment/${field}`)).map(([, segment]) => segment);
const chunksOf = async (disk) =>
  (await disk.getMany(['ledger/copies/trees/']))[0].chunks.map(({ key }) => key);

const untilIndexed = (disk, fields = INDEXES) =>
  vi.waitFor(
    async () => {
      for (const field of fields) {
        const covered = (await segmentsOf(disk, field)).flatMap(({ chunks }) => chunks);
        expect(covered).toEqual(expect.arrayContaining(await chunksOf(disk)));
      }
    },
    { timeout: 4000, interval: 5 },
  );

const idsOf = (features) => features.map(({ id }) => id);

it('reads only the chunks that hold a match, after a restart', async () => {
  const [server, disk] = [forest(3000), memoryStore()];
  await (await tab(server, disk, INDEXES)).offline.download(AREA).done;

  const { trees, chunksRead } = await tab(server, disk, INDEXES);
  expect(idsOf(await trees.query({ where: { age: 1234 } }))).toEqual(['trees.1234']);
  expect(idsOf(await trees.search('1234 TRE'))).toEqual(['trees.1234']);
  expect(await trees.search('1234 77')).toEqual([]);
  expect(chunksRead()).toBe(1);
});

it('is added to a layer that is stored, and answers meanwhile', async () => {
  const [server, disk] = [forest(1000), memoryStore()];
  await fieldKit({ server, store: disk });
  const { trees } = await tab(server, disk, INDEXES);
  expect(idsOf(await trees.query({ where: { age: 17 } }))).toEqual(['trees.17']);
  await untilIndexed(disk);
});

it.each(['QuotaExceededError', 'AbortError'])('goes on later if a build ends in %s', async (name) => {
  const [server, disk] = [forest(1000), memoryStore()];
  let room = 1;
  const write = (batch) =>
    batch.put?.[0]?.[0].startsWith('index/') && room-- <= 0
      ? Promise.reject(new DOMException('Cut off', name))
      : disk.write(batch);
  const failing = await tab(server, disk, INDEXES, { write });
  expect((await failing.offline.download(AREA).done).status).toBe('complete');
  expect(idsOf(await failing.trees.query({ where: { age: 17 } }))).toEqual(['trees.17']);
  await failing.offline.close();
  const [built, ...others] = await segmentsOf(disk);
  expect(others).toEqual([]);

  await tab(server, disk, INDEXES);
  await untilIndexed(disk);
  expect(await segmentsOf(disk, built.field)).toEqual([built]);
});

it('reads the chunks if another tab deletes the index during a lookup', async () => {
  const [server, disk] = [forest(1000), memoryStore()];
  await fieldKit({ server, store: disk, trees: { indexes: INDEXES } });
  async function getMany(keys) {
    if (keys[0].startsWith('index/')) await disk.write({ deletePrefixes: ['index/'] });
    return disk.getMany(keys);
  }
  const { trees } = await tab(server, disk, INDEXES, { getMany });
  expect(idsOf(await trees.query({ where: { age: 17 } }))).toEqual(['trees.17']);
  await untilIndexed(disk);
});

it('is freed with its areas, also by a tab that has not declared it', async () => {
  const [server, disk] = [forest(1000), memoryStore()];
  const first = await tab(server, disk, INDEXES);
  for (const area of [WEST, EAST]) await first.offline.download(area).done;
  const [west, east] = await first.offline.areas();
  await first.offline.removeArea(west.id);
  await untilIndexed(disk);
  const covered = (await segmentsOf(disk, 'age')).flatMap(({ chunks }) => chunks);
  expect(new Set(covered)).toEqual(new Set(await chunksOf(disk)));
  await first.offline.close();

  await (await tab(server, disk)).offline.removeArea(east.id);
  expect(await disk.keys('index/')).toEqual([]);
});

it('leaves nothing after a clear, also one in the middle of a build', async () => {
  const [server, disk] = [forest(300), memoryStore()];
  const { offline } = await fieldKit({ server, store: disk });
  let room = 1;
  async function write(batch) {
    if (batch.put?.[0]?.[0].startsWith('index/') && room-- === 0) await offline.clear();
    return disk.write(batch);
  }
  const builder = await tab(server, disk, INDEXES, { write });
  await vi.waitFor(async () => expect(await disk.keys('chunk/')).toEqual([]));
  expect(await builder.trees.search('tree')).toEqual([]);
  expect(await disk.keys('index/')).toEqual([]);
});

it('does not grow with the number of refreshes and small areas', async () => {
  const [server, disk] = [forest(600), memoryStore()];
  const { offline } = await tab(server, disk, ['age']);
  for (let x = 0; x < 1000; x += 50) await offline.download({ extent: [x + 0.25, 0, x + 49.5, 1000] }).done;
  expect((await segmentsOf(disk)).length).toBeLessThanOrEqual(9);
  for (let round = 0; round < 3; round++) {
    for (const { id } of server.all()) server.update(id, { properties: { age: round } });
    await offline.sync();
  }
  await untilIndexed(disk, ['age']);
  const covered = (await segmentsOf(disk)).flatMap(({ chunks }) => chunks);
  expect(covered.length).toBeLessThan(2 * (await chunksOf(disk)).length);
});

it('lets edits through when the server has dropped an indexed column', async () => {
  const { trees, server, offline } = await fieldKit({ trees: { indexes: ['note'] } });
  await trees.insert(oak());
  server.schemas.trees.fields = server.schemas.trees.fields.filter(({ name }) => name !== 'note');
  await offline.sync();
  expect(server.values('name')).toContain('Oak');
  await expect(trees.search('oak')).rejects.toThrow('"indexes" names "note"');
  expect((await offline.download(AREA).done).errors[0].message).toContain('"indexes" names "note"');
});

it.each([1, 2, 3])(
  'answers as a tab without indexes does, and as the features say (seed %i)',
  async (seed) => {
    const below = (n) => (seed = (seed * 48271) % 2147483647) % n;
    const pick = (list) => list[below(list.length)];
    const WORDS = ['Ek', 'eken', 'Ål', 'al', 'ALLÉ', 'älv', 'Öst', 'ost', 'Stora', 'x'.repeat(70)];
    const word = () => (below(3) === 0 ? pick(WORDS) + below(60) : pick(WORDS));
    const text = () => Array.from({ length: 1 + below(3) }, word).join(pick([' ', '-', ': ']));
    const values = { name: text, note: () => (below(3) ? text() : null), age: () => below(700) };
    const valuesOf = (fields) => Object.fromEntries(fields.map((field) => [field, values[field]()]));
    const place = () => point(below(1000), below(1000));
    const change = () => ({
      properties: valuesOf([pick(INDEXES)]),
      ...(below(3) === 0 && { geometry: place() }),
    });

    const [server, disk] = [forest(1300, () => valuesOf(INDEXES)), memoryStore()];
    const [indexed, plain] = [await tab(server, disk, INDEXES), await tab(server, disk)];
    await plain.offline.download(WEST).done;
    const touched = [];
    const steps = [
      ({ offline }) => offline.download(pick([WEST, EAST])).done,
      ({ offline }) => offline.sync({ reread: below(2) === 0 }),
      async ({ offline }) => offline.refreshArea(pick(await offline.areas()).id).done,
      async ({ offline }) => {
        for (const { id } of (await offline.areas()).slice(1)) await offline.removeArea(id);
      },
    ];

    const first = below(steps.length);
    let matches = 0;
    for (let round = 0; round < 6; round++) {
      const { trees } = pick([indexed, plain]);
      const before = await trees.query();
      for (const { id } of new Set(Array.from({ length: 12 }, () => pick(before)))) {
        await (below(5) === 0 ? trees.remove(id) : trees.update(id, change()));
        if (below(4) > 0) server.update(id, { properties: valuesOf(INDEXES) });
        touched.push(id);
      }
      touched.push(await trees.insert({ geometry: place(), properties: valuesOf(INDEXES) }));
      await steps[(round + first) % steps.length](pick([indexed, plain]));
      if (below(4) > 0) await untilIndexed(disk);

      const all = await plain.trees.query();
      const edited = all.filter(({ id }) => touched.slice(-13).includes(id));
      for (let question = 0; question < 12; question++) {
        const { properties, geometry } = pick(below(2) ? edited : all);
        const limit = pick([1, 5, Infinity]);
        const fields = [...new Set([pick(INDEXES), pick(INDEXES)])];
        const where = Object.fromEntries(
          fields.map((field) => [field, [properties[field], values[field]()]]),
        );
        const [x, y] = geometry.coordinates;
        const extent = pick([undefined, [x - 50, y - 50, x + 50, y + 50]]);
        const meets = (feature) =>
          fields.every((field) => where[field].includes(feature.properties[field])) &&
          (!extent || feature.geometry.coordinates.every((at, axis) => Math.abs(at - [x, y][axis]) <= 50));
        const found = await indexed.trees.query({ where, extent, limit });
        expect(found).toEqual(await plain.trees.query({ where, extent, limit }));
        expect(found).toHaveLength(Math.min(limit, all.filter(meets).length));
        expect(found.every(meets)).toBe(true);

        const wordsIn = (values) =>
          fields.flatMap((field) => `${values[field] ?? ''}`.split(/[ :-]+/)).filter(Boolean);
        const typed = [0, 1].map(() => (pick(wordsIn(properties)) ?? 'ek').slice(0, 2 + below(5)));
        const bare = (word) => word.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
        const hasAll = (feature) =>
          typed.every((start) =>
            wordsIn(feature.properties).some((word) => bare(word).startsWith(bare(start))),
          );
        const best = await indexed.trees.search(typed.join(' '), { fields, limit });
        expect(idsOf(best)).toEqual(idsOf(await plain.trees.search(typed.join(' '), { fields, limit })));
        expect(best).toHaveLength(Math.min(limit, all.filter(hasAll).length));
        expect(best.every(hasAll)).toBe(true);
        matches += found.length + best.length;
      }
    }
    expect(matches).toBeGreaterThan(200);
  },
  30_000,
);
