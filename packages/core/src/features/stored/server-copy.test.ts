import { describe, expect, it } from 'vitest';
import { OfflineError } from '../../base/errors';
import { FakeServer, point } from '../../testing/fake-server';
import { AREA, fieldKit, oak } from '../../testing/field-kit';

const WEST = { extent: [0, 0, 60, 100] };
const EAST = { extent: [40, 0, 100, 100] };

/** One tree at the middle of each square metre of the first `rows` rows. */
function forest(rows) {
  const server = new FakeServer();
  for (let n = 0; n < rows * 100; n++)
    server.insert('trees', oak({ age: n }, point((n % 100) + 0.5, Math.floor(n / 100) + 0.5)));
  return server;
}
const count = async (layer, extent) => (await layer.query({ extent })).length;

describe("the server's copy", () => {
  it('holds overlapping areas without duplicates, and frees only what no other area needs', async () => {
    const { offline, trees, store } = await fieldKit({ server: forest(20), download: false });
    const west = await offline.download(WEST).done;
    const east = await offline.download(EAST).done;
    expect(await count(trees)).toBe(2000);
    await offline.removeArea(west.areaId);
    expect([await count(trees), await count(trees, [40, 0, 60, 100])]).toEqual([1200, 400]);
    expect(await trees.get('trees.100')).toMatchObject({ properties: { age: 99 } });
    await offline.removeArea(east.areaId);
    expect(await count(trees)).toBe(0);
    expect((await store.keys('chunk/')).filter((key) => !key.endsWith('/ids'))).toEqual([]);
  });

  it('reads only the chunks that a view touches', async () => {
    const { store, server } = await fieldKit({ server: forest(60) });
    const read = [];
    const watched = { ...store, getMany: (keys) => (read.push(...keys), store.getMany(keys)) };
    const { trees } = await fieldKit({ server, store: watched, download: false });
    expect(await count(trees, [2, 2, 5, 5])).toBe(9);
    expect(read.filter((key) => key.startsWith('chunk/'))).toHaveLength(1);
    expect((await store.keys('chunk/trees/')).length).toBeGreaterThan(20);
  });

  it('shows a moved feature only where it now is', async () => {
    const { trees } = await fieldKit();
    await trees.update('trees.1', { geometry: point(900, 900) });
    expect([await count(trees, [0, 0, 15, 15]), await count(trees, [800, 800, 1000, 1000])]).toEqual([0, 1]);
  });

  it('keeps edits, and shows them, when their area is removed', async () => {
    const { trees, offline, names } = await fieldKit();
    await trees.update('trees.1', { properties: { age: 5 } });
    await offline.removeArea((await offline.areas())[0].id);
    expect(await names()).toEqual(['Tree 1']);
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
  });

  it("does not take a line for deleted because its bounds reach into another area's read", async () => {
    const server = new FakeServer();
    server.insert(
      'trees',
      oak(
        {},
        {
          type: 'LineString',
          coordinates: [
            [0, 0],
            [100, 100],
          ],
        },
      ),
    );
    const { offline, trees } = await fieldKit({ server, download: false });
    await offline.download({ extent: [0, 0, 10, 10] }).done;
    await offline.download({ extent: [80, 0, 100, 20] }).done;
    expect(await count(trees)).toBe(1);
  });

  it('loses nothing to a read that is not proven whole', async () => {
    const server = forest(1);
    let capped = false;
    async function* read() {
      yield { features: server.all().slice(0, capped ? 10 : Infinity) };
      if (capped) throw new OfflineError('incomplete', 'the server caps its replies.');
    }
    const { offline, trees } = await fieldKit({ server, source: { read } });
    capped = true;
    const report = await offline.refreshArea((await offline.areas())[0].id).done;
    expect(report).toMatchObject({ status: 'incomplete', errors: [{ code: 'incomplete', layer: 'trees' }] });
    expect(await count(trees)).toBe(100);
  });

  it('is not set back by a slow download that began before a sync', async () => {
    const kit = await fieldKit();
    await kit.trees.update('trees.1', { properties: { age: 50 } });
    kit.onNext('read', async (perform) => {
      const stale = perform();
      await kit.offline.sync();
      return stale;
    });
    expect(await kit.offline.download(AREA, { layers: ['trees'] }).done).toMatchObject({
      status: 'complete',
    });
    expect((await kit.trees.get('trees.1')).properties.age).toBe(50);
  });

  it('holds features without ids once each, twins included, and refuses to edit them', async () => {
    const server = forest(1);
    server.insert('trees', oak({ age: 50 }, point(50.5, 0.5)));
    const source = server.source('trees');
    async function* read(query) {
      for await (const { features } of source.read(query)) {
        yield {
          features: features.map(({ geometry, properties: { age } }) => ({ geometry, properties: { age } })),
        };
      }
    }
    const { offline, trees } = await fieldKit({ server, source: { read }, download: false });
    await offline.download(WEST).done;
    server.update('trees.46', { properties: { age: -1 } });
    await offline.download(EAST).done;
    expect(await count(trees)).toBe(101);
    await expect(trees.remove((await trees.query())[0].id)).rejects.toThrow('no stable ids');
  });

  it('reports a source that has changed its CRS, and keeps the data', async () => {
    const { offline, server, trees } = await fieldKit();
    server.schemas.trees.crs = 'EPSG:3011';
    expect((await offline.sync()).errors).toMatchObject([{ code: 'layer-mismatch' }]);
    expect((await trees.get('trees.1')).geometry).toEqual(point(10, 10));
  });

  it('holds all of a table, whatever the area', async () => {
    const server = new FakeServer();
    server.insert('visits', { properties: { note: 'first' } });
    const { visits } = await fieldKit({ server });
    expect(await visits.query({ extent: [5, 5, 6, 6] })).toMatchObject([
      { geometry: null, properties: { note: 'first' } },
    ]);
  });
});
