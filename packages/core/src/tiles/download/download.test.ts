import { describe, expect, it, vi } from 'vitest';
import { tileGrid, webMercatorGrid } from '../../geo/grid';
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
} from '../../testing/tile-kit';

const blocks = (options = {}) => fakeSource({ maxBlockSize: [4096, 4096], ...options });
const sizes = (source) => source.requests.map(({ width, height }) => `${width}x${height}`);

describe('a download', () => {
  it('stores every tile of the area where it belongs, and no other', async () => {
    const { downloads, ortho, source } = await withLayer({ source: blocks() });
    const report = await downloads.download(tilesAt(3, 5, 20, 14)).done;

    expect(report).toMatchObject({ status: 'complete', missingTiles: 0, errors: [], warnings: [] });
    expect(source.served).toHaveLength(20 * 14);
    for (let y = 4; y <= 19; y++) {
      for (let x = 2; x <= 23; x++) {
        const inside = x >= 3 && x < 23 && y >= 5 && y < 19;
        expect(shown(await ortho.tile(6, x, y))).toEqual(inside ? { z: 6, x, y, version: 1 } : undefined);
      }
    }
  });

  it('asks for large blocks, but none larger than the area, the grid, the server or blockSize', async () => {
    const requested = async (area, source, layer = {}) => {
      const { downloads } = await withLayer({ source, layer });
      await downloads.download(area).done;
      return sizes(source);
    };
    expect(await requested(tilesAt(0, 0, 16, 8), blocks())).toEqual(['2048x2048', '2048x2048']);
    expect(await requested(tilesAt(1, 1, 2, 1), blocks())).toEqual(['512x256']);
    expect(await requested(tilesAt(-9, -9, 12, 11), blocks())).toEqual(['768x512']);
    expect(await requested(tilesAt(0, 0, 4, 1), blocks({ maxBlockSize: [800, 800] }))).toEqual([
      '768x256',
      '256x256',
    ]);
    expect(await requested(tilesAt(0, 0, 4, 1), blocks(), { blockSize: 512 })).toEqual([
      '512x256',
      '512x256',
    ]);
    expect(await requested(tilesAt(0, 0, 2, 1), fakeSource())).toEqual(['256x256', '256x256']);
  });

  it('handles negative rows, tiles that are not square, and a gutter', async () => {
    const source = blocks();
    const { fetchBlock } = source;
    source.fetchBlock = async (...given) => ({ ...(await fetchBlock(...given)), gutter: 10 });
    const bottomLeft = tileGrid({ ...grid, origin: [0, 0], tileSize: [512, 128] });
    const { downloads, ortho } = await withLayer({ source, layer: { grid: bottomLeft } });
    await downloads.download({ extent: [0, 0, 1024, 384] }).done;

    expect(source.requests).toEqual([
      { z: 6, x: 0, y: -3, extent: [0, 0, 1024, 384], width: 1024, height: 384 },
    ]);
    expect((await ortho.tile(6, 1, -1)).crop).toEqual({ x: 522, y: 266, width: 512, height: 128 });
    expect(await ortho.tile(6, 1, 0)).toBeUndefined();
  });

  it('fetches coarse levels first, within both zoom ranges', async () => {
    const { downloads, source } = await withLayer({ layer: { minZoom: 1, maxZoom: 5 } });
    await downloads.download(tilesAt(0, 0, 8, 8), { minZoom: 0, maxZoom: 4 }).done;
    expect(source.requests.map(({ z }) => z)).toEqual([1, 2, 3, 4, 4, 4, 4]);
  });

  it('downloads only the chosen layers, and only within their extent', async () => {
    const { downloads, source } = await withLayer({ layer: tilesAt(0, 0, 1, 2) });
    const other = fakeSource();
    downloads.tileLayer('other', { source: other, grid });
    await downloads.download(tilesAt(0, 0, 8, 8), { layers: ['ortho'] }).done;
    expect(source.served).toEqual(['6/0/0', '6/0/1']);
    expect(other.requests).toEqual([]);
  });

  it('does not fetch a stored tile again, and asks nothing when all are stored', async () => {
    const { downloads, source } = await withLayer({ source: blocks() });
    await downloads.download(tilesAt(0, 0, 5, 5)).done;
    await downloads.download(tilesAt(3, 3, 5, 5)).done;
    expect(source.served).toHaveLength(25 + 21);

    source.describe = () => Promise.reject(fault('offline'));
    expect((await downloads.download(tilesAt(1, 1, 2, 2)).done).status).toBe('complete');
  });

  it('finds its tiles by the name of the layer, whatever the source', async () => {
    const { downloads, store, name } = await withLayer({
      source: fakeSource({ server: 'https://old.example' }),
    });
    await downloads.download(tilesAt(0, 0, 1, 1)).done;
    const later = await withLayer({ store, name, source: fakeSource({ server: 'https://new.example' }) });

    expect(await later.ortho.tile(6, 0, 0)).toBeDefined();
    expect(JSON.stringify(await store.entries(''))).not.toContain('example');
  });

  it('keeps to one concurrency bound for each server across layers', async () => {
    const { downloads } = await openTab({ concurrency: 3 });
    const open = { a: 0, b: 0 };
    const most = { a: 0, b: 0 };
    for (const [name, server] of Object.entries({ one: 'a', two: 'a', three: 'b' })) {
      const answer = async () => {
        most[server] = Math.max(most[server], ++open[server]);
        await new Promise((resolve) => setTimeout(resolve, 2));
        open[server]--;
      };
      downloads.tileLayer(name, { source: fakeSource({ server, answer }), grid, minZoom: 6 });
    }
    await downloads.download(tilesAt(0, 0, 4, 4)).done;
    expect(most).toEqual({ a: 3, b: 3 });
  });

  it('stores many tiles in each transaction', async () => {
    const { downloads, store } = await withLayer();
    const write = vi.spyOn(store, 'write');
    await downloads.download(tilesAt(0, 0, 32, 32)).done;
    const batches = write.mock.calls.map(
      ([{ put }]) => put.filter(([key]) => key.includes('/block/')).length,
    );
    expect(1024 / batches.filter(Boolean).length).toBeGreaterThan(32);
    expect(Math.max(...batches)).toBeLessThan(200);
  });

  it('covers the whole area on a grid in another CRS, where its edges bend', async () => {
    const layer = { grid: webMercatorGrid(), minZoom: 11, maxZoom: 11 };
    const { downloads, ortho, runtime } = await withLayer({ source: blocks(), layer });
    const [west, south, east, north] = [200_000, 7_600_000, 800_000, 7_601_000];
    await downloads.download({ extent: [west, south, east, north] }).done;

    const transform = await runtime.projections.transform('EPSG:3006', 'EPSG:3857');
    const span = layer.grid.resolutions[11] * 256;
    const tileAt = ([x, y]) =>
      ortho.tile(
        11,
        Math.floor((x - layer.grid.origin[0]) / span),
        Math.floor((layer.grid.origin[1] - y) / span),
      );
    for (let x = west; x <= east; x += 10_000) expect(await tileAt(transform([x, north]))).toBeDefined();
    // On the straight line between the corners, some 18 km south of the area.
    const [a, b] = [transform([west, south]), transform([east, south])];
    expect(await tileAt([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])).toBeUndefined();
  });

  it('stores the legend, and only warns if it cannot', async () => {
    const legend = { bytes: new Uint8Array([1, 2]).buffer, type: 'image/png' };
    const { downloads, ortho, source } = await withLayer({
      source: fakeSource({ fetchLegend: async () => legend }),
    });
    await downloads.download(tilesAt(0, 0, 1, 1)).done;
    expect(await ortho.legend()).toEqual(legend);

    source.fetchLegend = () => Promise.reject(fault('refused'));
    const report = await downloads.download(tilesAt(1, 0, 1, 1)).done;
    expect(report.status).toBe('complete');
    expect(report.warnings[0].message).toMatch(/"ortho".*legend.*says refused/);
    expect(await ortho.legend()).toEqual(legend);
  });

  it('fetches a missing legend although every tile is stored', async () => {
    const { downloads, ortho, source } = await withLayer();
    const { areaId } = await downloads.download(tilesAt(0, 0, 1, 1)).done;
    source.fetchLegend = vi.fn(async () => ({ bytes: new ArrayBuffer(1), type: 'image/png' }));
    await downloads.resumeArea(areaId).done;
    await downloads.resumeArea(areaId).done;
    expect(await ortho.legend()).toBeDefined();
    expect(source.fetchLegend).toHaveBeenCalledOnce();
  });

  it('tells the map of new tiles while it runs, and of the last ones by the end', async () => {
    const { downloads, ortho, source } = await withLayer();
    const held = holdAfter(source, 3);
    const changes = [];
    ortho.on('change', (change) => changes.push(change));
    const download = downloads.download(tilesAt(0, 0, 4, 4));

    await vi.waitUntil(() => changes.length > 0, 20_000);
    expect(await ortho.tile(6, 0, 0)).toBeDefined();
    held.release();
    await download.done;
    expect(changes.length).toBeGreaterThan(1);
    expect(changes[0]).toEqual({ layer: 'ortho', cause: 'download' });
  });

  it('gives each reader of a tile its own bytes', async () => {
    const { downloads, ortho } = await withLayer({ source: blocks() });
    await downloads.download(tilesAt(0, 0, 2, 1)).done;
    const [a, b] = await Promise.all([ortho.tile(6, 0, 0), ortho.tile(6, 1, 0)]);
    expect(a.bytes).not.toBe(b.bytes);
  });
});

describe('progress', () => {
  it('never runs backwards, counts features too, and reaches 1 only at the end', async () => {
    const features = fakeFeatures(['trees']);
    features.read = async ({ onProgress }) => {
      await onProgress({ fraction: 0.6, features: 6, bytes: 600 });
      if (features.tasks.length === 1) throw fault('bad-reply');
      await onProgress({ fraction: 0.2, features: 2, bytes: 200 });
      await onProgress({ fraction: 1, features: 7, bytes: 700 });
    };
    const { downloads } = await withLayer({ features });
    const download = downloads.download(tilesAt(0, 0, 20, 20));
    const seen = [];
    download.on('progress', (progress) => seen.push(progress));
    await download.done;

    const ascending = (values) => expect(values).toEqual(values.toSorted((a, b) => a - b));
    ascending(seen.map(({ fraction }) => fraction));
    ascending(seen.map(({ bytes }) => bytes));
    ascending(seen.map(({ layers }) => layers[1].fraction));
    expect(seen.length).toBeGreaterThan(20);
    expect(seen[10].secondsLeft).toBeGreaterThan(0);
    expect(seen.filter(({ fraction }) => fraction === 1)).toEqual([seen.at(-1)]);
    expect(seen.at(-1)).toMatchObject({ bytes: 400 * 200 + 700, secondsLeft: 0 });
  });
});

describe('feature layers', () => {
  it('are read in a few rectangles along a line', async () => {
    const { downloads, features } = await openTab({ features: fakeFeatures(['trees']) });
    const geometry = {
      type: 'LineString',
      coordinates: [
        [0, 0],
        [9000, 9000],
      ],
    };
    expect((await downloads.download({ geometry, buffer: 20 }).done).status).toBe('complete');
    expect(features.tasks[0].extents.length).toBeGreaterThan(8);
    expect(features.tasks[0].extents.length).toBeLessThanOrEqual(16);
  });

  it('leave the area incomplete when the read is unproven, and only they are read on resuming', async () => {
    const { downloads, features, source } = await withLayer({ features: fakeFeatures(['trees']) });
    features.read = () => Promise.reject(fault('incomplete'));
    const { status, errors, areaId } = await downloads.download(tilesAt(0, 0, 2, 2)).done;
    expect({ status, errors }).toMatchObject({
      status: 'incomplete',
      errors: [{ code: 'incomplete', layer: 'trees' }],
    });
    expect((await downloads.areas())[0].layers.map(({ state }) => state)).toEqual(['complete', 'incomplete']);

    features.read = async () => {};
    expect((await downloads.resumeArea(areaId).done).status).toBe('complete');
    await downloads.resumeArea(areaId).done;
    expect([source.requests.length, features.tasks.length]).toEqual([4, 2]);
  });
});

describe('a wrong option', () => {
  const line = {
    type: 'LineString',
    coordinates: [
      [0, 0],
      [1, 1],
    ],
  };
  const fine = tilesAt(0, 0, 1, 1);

  it.each([
    ['area', undefined, {}],
    ['area', { ...fine, geometry: line }, {}],
    ['extent', { extent: [5, 0, 1, 1] }, {}],
    ['extent', { extent: [0, 0, NaN, 1] }, {}],
    ['extent', { extent: [1, 1, 1, 5] }, {}],
    ['geometry', { geometry: { type: 'Feature' } }, {}],
    ['buffer', { geometry: line }, {}],
    ['buffer', { geometry: line, buffer: '5' }, {}],
    ['name', { ...fine, name: 5 }, {}],
    ['layers', fine, { layers: ['orto'] }],
    ['layers', fine, { layers: 'ortho' }],
    ['layers', fine, { layers: [] }],
    ['minZoom', fine, { minZoom: 5, maxZoom: 2 }],
    ['maxZoom', fine, { maxZoom: 2.5 }],
    ['patience', fine, { patience: -1 }],
  ])('"%s" makes download() throw', async (option, area, options) => {
    const { downloads } = await withLayer();
    expect(() => downloads.download(area, options)).toThrow(`option "${option}"`);
    expect(await downloads.areas()).toEqual([]);
  });

  it.each([
    ['source', { source: 'https://example.org/wms' }],
    ['grid', { grid: undefined }],
    ['grid.crs', { grid: { ...grid, crs: 'EPSG:1' } }],
    ['projections', { grid: { ...grid, crs: 'EPSG:27700' } }],
    ['minZoom', { minZoom: 5, maxZoom: 2 }],
    ['maxZoom', { maxZoom: 7 }],
    ['extent', { extent: [1, 1, 0, 0] }],
    ['compressionFactor', { compressionFactor: 0 }],
    ['blockSize', { blockSize: NaN }],
  ])('"%s" makes tileLayer() throw', async (option, options) => {
    const { downloads } = await openTab();
    expect(() => downloads.tileLayer('ortho', { source: fakeSource(), grid, ...options })).toThrow(
      `Layer "ortho": option "${option}"`,
    );
  });

  it('refuses more tiles than the limit at once', async () => {
    const { downloads } = await withLayer({ maxTiles: 100 });
    expect(() => downloads.download(tilesAt(0, 0, 10, 11))).toThrow(/limit of 100.*maxTiles/);
    expect((await downloads.download(tilesAt(0, 0, 10, 10)).done).status).toBe('complete');
  });

  it('refuses too many tiles of a grid in another CRS before any request', async () => {
    const { downloads, source } = await withLayer({ layer: { grid: webMercatorGrid() } });
    const report = await downloads.download({ extent: [300_000, 6_200_000, 800_000, 7_500_000] }).done;
    expect(report).toMatchObject({ status: 'incomplete', errors: [{ code: 'limit-exceeded' }] });
    expect([source.requests, await downloads.areas()]).toEqual([[], []]);
  });

  it('does not call an area outside every layer complete', async () => {
    const { downloads } = await withLayer();
    const report = await downloads.download({ extent: [-20, -20, -10, -10] }).done;
    expect(report).toMatchObject({
      status: 'incomplete',
      errors: [{ code: 'invalid-option', layer: 'ortho' }],
    });
  });
});

describe('a layer that was saved with another grid', () => {
  it.each([
    ['origin', { origin: [0, 0] }],
    ['tileSize', { tileSize: 512 }],
    ['resolutions', { resolutions: [65, 32, 16, 8, 4, 2, 1] }],
    ['crs', { crs: 'EPSG:3011' }],
  ])('reports its %s, and is left as it was', async (part, change) => {
    const first = await withLayer();
    await first.downloads.download(tilesAt(0, 0, 1, 1)).done;
    const { store, name } = first;
    const { downloads, ortho } = await withLayer({ store, name, layer: { grid: { ...grid, ...change } } });

    const mismatch = { code: 'layer-mismatch', message: expect.stringContaining(part) };
    await expect(ortho.tile(6, 0, 0)).rejects.toMatchObject(mismatch);
    expect(await ortho.check()).toMatchObject({ ok: false, findings: [{ topic: 'store' }] });
    const report = await downloads.download({ extent: [0, 0, 700_000, 16_384] }).done;
    expect(report).toMatchObject({ status: 'incomplete', errors: [mismatch] });
    expect(await first.ortho.tile(6, 0, 0)).toBeDefined();

    await downloads.clear(['ortho']);
    expect(await ortho.tile(6, 0, 0)).toBeUndefined();
  });

  it('accepts a wider extent and added levels', async () => {
    const { downloads, store, name } = await withLayer();
    await downloads.download(tilesAt(0, 0, 1, 1)).done;
    const wider = { ...grid, extent: [0, -9, 99_999, 16_384], resolutions: [...grid.resolutions, 0.5] };
    const { ortho } = await withLayer({ store, name, layer: { grid: wider } });
    expect(await ortho.tile(6, 0, 0)).toBeDefined();
  });
});
