import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  fakeFeatures,
  fakeSource,
  fault,
  grid,
  holdAfter,
  openTab,
  shown,
  tilesAt,
  withLayer,
} from '../testing/tile-kit';

const blocks = () => fakeSource({ maxBlockSize: [1024, 1024] });
const idOf = async (download) => (await download.done).areaId;
const leftovers = async (store) =>
  (await store.keys('')).filter((key) => key !== 'format' && key !== 'reserve');

function setClock(time) {
  vi.useFakeTimers({ toFake: ['Date'], now: time });
  onTestFinished(() => vi.useRealTimers());
}

describe('a stored area', () => {
  it('has a name, an outline, a size, an age and a state for each layer', async () => {
    setClock(5000);
    const { downloads, source } = await withLayer({ features: fakeFeatures(['trees']) });
    const held = holdAfter(source, 1);
    const download = downloads.download({ name: 'North park', extent: [0, 0, 512, 256] });
    await held.reached;
    expect(await downloads.areas()).toMatchObject([
      { state: 'downloading', layers: [{ state: 'downloading' }, {}] },
    ]);
    held.release();
    await download.done;

    const done = { state: 'complete', updatedAt: 5000 };
    expect(await downloads.areas()).toEqual([
      {
        ...done,
        id: download.areaId,
        name: 'North park',
        extent: [0, 0, 512, 256],
        outline: {
          type: 'Polygon',
          coordinates: [
            [
              [0, 0],
              [512, 0],
              [512, 256],
              [0, 256],
              [0, 0],
            ],
          ],
        },
        bytes: 1100,
        layers: [
          { ...done, name: 'ortho', bytes: 400, tiles: 2, missingTiles: 0, features: 0 },
          { ...done, name: 'trees', bytes: 700, tiles: 0, missingTiles: 0, features: 7 },
        ],
      },
    ]);
  });

  it('is as old as its oldest tile, and is drawn however old that is', async () => {
    setClock(1000);
    const { downloads, ortho } = await withLayer();
    await downloads.download(tilesAt(0, 0, 1, 1)).done;
    vi.setSystemTime(9e12);
    await downloads.download(tilesAt(0, 0, 2, 2)).done;
    expect((await downloads.areas()).map(({ updatedAt }) => updatedAt)).toEqual([1000, 1000]);
    expect(await ortho.tile(6, 0, 0)).toBeDefined();
  });

  it('is given in the CRS of the app that asks', async () => {
    const { downloads, store, name } = await openTab({ features: fakeFeatures(['trees']) });
    await downloads.download({ extent: [500_000, 6_651_411, 500_100, 6_651_511] }).done;
    const other = await openTab({ store, name, crs: 'EPSG:4326' });
    expect((await other.downloads.areas())[0].extent.map(Math.round)).toEqual([15, 60, 15, 60]);
  });
});

describe('refreshing an area', () => {
  it('replaces every tile with none missing at any moment, even if the clock has gone back', async () => {
    setClock(9000);
    const { downloads, source, ortho, features, store } = await withLayer({
      source: blocks(),
      features: fakeFeatures(['trees']),
    });
    const id = await idOf(downloads.download(tilesAt(0, 0, 6, 6)));
    const all = () =>
      Promise.all(Array.from({ length: 36 }, (_, at) => ortho.tile(6, at % 6, Math.floor(at / 6))));

    vi.setSystemTime(1000);
    source.version = 2;
    source.describe = async () => ({ maxBlockSize: [768, 768] });
    const refresh = downloads.refreshArea(id);
    while (refresh.state !== 'done') {
      expect(await all()).not.toContain(undefined);
      await new Promise(setImmediate);
    }
    expect((await refresh.done).status).toBe('complete');
    expect((await all()).map((tile) => shown(tile).version)).toEqual(new Array(36).fill(2));
    expect(await store.keys('tiles/ortho/block/')).toHaveLength(4);
    expect(features.tasks).toHaveLength(2);
  });

  it('asks the source to go past HTTP caches', async () => {
    const { downloads, source } = await withLayer();
    const asked = [];
    source.answer = (_, { fresh }) => void asked.push(fresh);
    await downloads.refreshArea(await idOf(downloads.download(tilesAt(0, 0, 1, 1)))).done;
    expect(asked).toEqual([false, true]);
  });

  it('leaves it complete when the server fails, and goes on from there when resumed', async () => {
    const { downloads, source, ortho } = await withLayer();
    const id = await idOf(downloads.download(tilesAt(0, 0, 4, 1)));
    source.version = 2;
    source.answer = ({ x }) => (x === 3 ? Promise.reject(fault('refused')) : undefined);
    expect(await downloads.refreshArea(id).done).toMatchObject({ status: 'incomplete', missingTiles: 1 });
    expect((await downloads.areas())[0].state).toBe('complete');
    expect(shown(await ortho.tile(6, 3, 0)).version).toBe(1);

    source.answer = () => undefined;
    await downloads.resumeArea(id).done;
    expect(source.served).toHaveLength(8);
    expect(shown(await ortho.tile(6, 3, 0)).version).toBe(2);
  });

  it('warns of a layer that this app has not declared, and refreshes the rest', async () => {
    const first = await withLayer();
    first.downloads.tileLayer('theirs', { source: fakeSource(), grid, minZoom: 6 });
    const id = await idOf(first.downloads.download(tilesAt(0, 0, 1, 1)));
    const { downloads, source } = await withLayer({ store: first.store, name: first.name });
    expect(await downloads.refreshArea(id).done).toMatchObject({
      status: 'complete',
      warnings: [{ layer: 'theirs' }],
    });
    expect(source.served).toHaveLength(1);
  });
});

describe('removing an area', () => {
  it('frees exactly what no other area needs, in an app that has not declared the layer', async () => {
    const boxes = fc.tuple(
      fc.nat(20),
      fc.nat(20),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 1, max: 12 }),
    );
    const property = fc.asyncProperty(fc.array(boxes, { minLength: 2, maxLength: 3 }), async (areas) => {
      const { downloads, ortho, store, name } = await withLayer({ source: blocks() });
      const ids = await Promise.all(areas.map((box) => idOf(downloads.download(tilesAt(...box)))));
      const other = await openTab({ store, name });
      await other.downloads.removeArea(ids[0]);

      const places = Array.from({ length: 32 * 32 }, (_, at) => [at % 32, at >> 5]);
      const tiles = await Promise.all(places.map(([x, y]) => ortho.tile(6, x, y)));
      const isNeeded = (x, y) =>
        areas.slice(1).some(([left, top, w, h]) => x >= left && y >= top && x < left + w && y < top + h);
      expect(tiles.map(shown)).toEqual(
        places.map(([x, y]) => (isNeeded(x, y) ? { z: 6, x, y, version: 1 } : undefined)),
      );
      const used = new Set(tiles.filter(Boolean).map(({ bytes }) => new TextDecoder().decode(bytes)));
      expect(await store.keys('tiles/ortho/block/')).toHaveLength(used.size);

      for (const id of ids) await other.downloads.removeArea(id);
      expect(await leftovers(store)).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('leaves other layers alone, also one whose name starts the same', async () => {
    const { downloads, ortho, features } = await withLayer({ features: fakeFeatures(['trees']) });
    const alike = downloads.tileLayer('ortho/block', { source: fakeSource(), grid, minZoom: 6 });
    const id = await idOf(downloads.download(tilesAt(0, 0, 1, 1)));
    const changes = [];
    ortho.on('change', ({ cause }) => changes.push(cause));
    await downloads.removeArea(id, { layers: ['ortho', 'trees'] });

    expect([await ortho.tile(6, 0, 0), features.shares.size, changes]).toEqual([undefined, 0, ['removal']]);
    expect(await alike.tile(6, 0, 0)).toBeDefined();
    expect(await downloads.areas()).toMatchObject([{ state: 'complete', layers: [{ name: 'ortho/block' }] }]);
  });

  it('keeps the tiles that a download in another tab has counted on', async () => {
    const { downloads, store, name, ortho } = await withLayer();
    const id = await idOf(downloads.download(tilesAt(0, 0, 4, 4)));
    const other = await withLayer({ store, name });
    const held = holdAfter(other.source, 0);
    const download = other.downloads.download(tilesAt(2, 2, 4, 4));
    await held.reached;
    await downloads.removeArea(id);
    held.release();

    expect((await download.done).status).toBe('complete');
    expect(other.source.served).toHaveLength(12);
    expect([await ortho.tile(6, 2, 2), await ortho.tile(6, 1, 1)].map(Boolean)).toEqual([true, false]);
  });

  it.each(['this tab', 'another tab', 'another tab, paused'])(
    'cancels its download in %s, and leaves nothing',
    async (where) => {
      const features = fakeFeatures(['trees']);
      const { downloads, source, store, name } = await withLayer({ features });
      const remover = where === 'this tab' ? downloads : (await openTab({ store, name, features })).downloads;
      const held = holdAfter(source, 5);
      const download = downloads.download(tilesAt(0, 0, 8, 8));
      await held.reached;
      if (where.endsWith('paused')) download.pause();
      await remover.removeArea(download.areaId);
      held.release();

      expect((await download.done).status).toBe('cancelled');
      expect([await leftovers(store), features.shares.size]).toEqual([[], 0]);
    },
  );

  it('does not leave it listed with holes when cut short, and the next removal frees the rest', async () => {
    const { downloads, store } = await withLayer();
    const other = await idOf(downloads.download(tilesAt(9, 9, 1, 1)));
    const id = await idOf(downloads.download(tilesAt(0, 0, 2, 2)));
    const { write } = store;
    store.write = (batch) => (batch.put?.length ? Promise.reject(new Error('crash')) : write(batch));
    await expect(downloads.removeArea(id)).rejects.toThrow('crash');
    expect(await downloads.areas()).toMatchObject([{ id: other, state: 'complete' }]);

    await downloads.removeArea(other);
    expect(await leftovers(store)).toEqual([]);
  });

  it('makes room on a disk so full that nothing can be written', async () => {
    const { downloads, store, ortho } = await withLayer();
    await downloads.download(tilesAt(0, 0, 1, 1)).done;
    const id = await idOf(downloads.download(tilesAt(0, 0, 48, 1)));
    const { write } = store;
    store.write = (batch) => (batch.put?.length ? Promise.reject(fault('storage-full')) : write(batch));
    await downloads.removeArea(id);
    expect(await store.keys('tiles/ortho/block/')).toHaveLength(16);
    expect(await ortho.tile(6, 0, 0)).toBeDefined();
  });

  it('needs an id, so that a slip cannot remove them all', async () => {
    const { downloads } = await withLayer();
    await expect(downloads.removeArea(undefined)).rejects.toThrow('option "areaId"');
  });

  it.each([
    [['other'], 'options'],
    ['other', 'options'],
    [null, 'options'],
    [{ layers: [{ name: 'ortho' }] }, 'layers'],
  ])('refuses the options %j, as a download does', async (options, option) => {
    const { downloads, ortho } = await withLayer();
    const id = await idOf(downloads.download(tilesAt(0, 0, 1, 1)));
    await expect(downloads.removeArea(id, options)).rejects.toThrow(`option "${option}"`);
    expect(() => downloads.download(tilesAt(0, 0, 1, 1), options)).toThrow(`option "${option}"`);
    expect(await ortho.tile(6, 0, 0)).toBeDefined();
  });
});

it('progress stays below 1 when a layer that this app has not declared has holes', async () => {
  const first = await withLayer();
  first.downloads.tileLayer('theirs', { source: fakeSource(), grid, minZoom: 6 });
  const download = first.downloads.download(tilesAt(0, 0, 2, 2));
  download.cancel();
  const id = await idOf(download);
  const { downloads } = await withLayer({ store: first.store, name: first.name });
  const resumed = downloads.resumeArea(id);
  expect(await resumed.done).toMatchObject({ status: 'incomplete', missingTiles: 4 });
  expect(resumed.progress.fraction).toBe(0.5);
});

it('two tabs that resume one area fetch each tile once', async () => {
  const { downloads, store, name, source } = await withLayer();
  const download = downloads.download(tilesAt(0, 0, 8, 8));
  download.cancel();
  await download.done;
  const other = await withLayer({ store, name, source });
  const reports = await Promise.all(
    [downloads, other.downloads].map((tab) => tab.resumeArea(download.areaId).done),
  );
  expect(reports.map(({ status }) => status)).toEqual(['complete', 'complete']);
  expect(source.served).toHaveLength(64);
});

it('clearing cancels downloads, and drops the named layers or all', async () => {
  const { downloads, source, store, ortho } = await withLayer();
  downloads.tileLayer('other', { source: fakeSource(), grid, minZoom: 6 });
  await downloads.download(tilesAt(0, 0, 1, 1)).done;
  await downloads.clear(['other']);
  expect(await store.keys('tiles/other/')).toEqual([]);
  expect(await ortho.tile(6, 0, 0)).toBeDefined();

  const held = holdAfter(source, 3);
  const download = downloads.download(tilesAt(0, 0, 8, 8));
  await held.reached;
  await downloads.clear();
  expect([(await download.done).status, await leftovers(store)]).toEqual(['cancelled', []]);
});
