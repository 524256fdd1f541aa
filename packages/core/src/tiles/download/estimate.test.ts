import { describe, expect, it, vi } from 'vitest';
import { webMercatorGrid } from '../../geo/grid';
import { fakeFeatures, fakeSource, fault, tilesAt, withLayer } from '../../testing/tile-kit';

const blocks = () => fakeSource({ maxBlockSize: [4096, 4096] });

describe('an estimate', () => {
  it('is tiles x width x height x compressionFactor, with no request', async () => {
    const { downloads, source } = await withLayer({
      features: fakeFeatures(['trees']),
      layer: { minZoom: 5 },
    });
    const bytes = Math.round(20 * 256 * 256 * 0.1);
    expect(await downloads.estimate(tilesAt(0, 0, 4, 4))).toEqual({
      tiles: 20,
      bytes,
      layers: [
        { name: 'ortho', tiles: 20, bytes },
        { name: 'trees', tiles: 0, bytes: 0 },
      ],
    });
    expect(source.requests).toEqual([]);

    const dense = await withLayer({ layer: { compressionFactor: 0.5 } });
    expect((await dense.downloads.estimate(tilesAt(0, 0, 1, 1))).bytes).toBe(32_768);
  });

  it('counts exactly what is then fetched for a line that crosses a stored area', async () => {
    const { downloads, source } = await withLayer({ source: blocks(), layer: { minZoom: 0 } });
    await downloads.download(tilesAt(10, 10, 20, 20)).done;
    const area = {
      geometry: {
        type: 'LineString',
        coordinates: [
          [100, 16_000],
          [15_000, 900],
        ],
      },
      buffer: 300,
    };
    const { tiles } = await downloads.estimate(area);
    const before = source.served.length;
    await downloads.download(area).done;

    expect(source.served.length - before).toBe(tiles);
    expect(tiles).toBeLessThan(64 * 64 * 0.1);
    expect(await downloads.estimate(area)).toMatchObject({ tiles: 0, bytes: 0 });
  });

  it('is corrected by the bytes seen, also after a reload', async () => {
    const { downloads, store, name } = await withLayer();
    await downloads.download(tilesAt(0, 0, 2, 2)).done;
    const later = await withLayer({ store, name, layer: { minZoom: 5 } });
    expect(await later.downloads.estimate(tilesAt(8, 8, 4, 4))).toMatchObject({ tiles: 20, bytes: 20 * 200 });
  });

  it('counts the whole world without visiting its tiles', async () => {
    const layer = { grid: webMercatorGrid(), minZoom: 0 };
    const { downloads, store } = await withLayer({ crs: 'EPSG:3857', layer });
    const getMany = vi.spyOn(store, 'getMany');
    const { extent } = layer.grid;
    const all = (4 ** 23 - 1) / 3;
    expect((await downloads.estimate({ extent })).tiles).toBe(all);
    expect(getMany.mock.calls.length).toBeLessThan(3);

    const [west, south, east, north] = extent;
    const geometry = {
      type: 'Polygon',
      coordinates: [
        [
          [west, south],
          [east, south],
          [east, north],
          [west, south],
        ],
      ],
    };
    expect((await downloads.estimate({ geometry })).tiles / all).toBeCloseTo(0.5, 2);
  });

  it.each([
    ['blocks', [4096, 4096]],
    ['single tiles', undefined],
  ])('comes within a quarter from a sample of %s where the map is uneven', async (_, maxBlockSize) => {
    let requests = 0;
    // Dense in the west and thin in the east, and the coarse levels densest.
    const fetchBlock = async ({ z, extent, width, height }) => {
      requests++;
      const perTile = ((extent[0] + extent[2]) / 2 < 6000 ? 900 : 200) * (z < 5 ? 3 : 1);
      return { bytes: new ArrayBuffer((perTile * width * height) / 256 ** 2), type: 'image/png' };
    };
    const source = fakeSource({ maxBlockSize, fetchBlock });
    const { downloads } = await withLayer({ source, layer: { minZoom: 0 } });
    const area = tilesAt(3, 3, 50, 40);
    const { bytes } = await downloads.estimate(area, { sample: true });
    expect(requests).toBeLessThanOrEqual(48);
    await downloads.download(area).done;
    expect(Math.abs(bytes / (await downloads.areas())[0].bytes - 1)).toBeLessThan(0.25);
  });

  it('needs only a dozen requests where the map is even', async () => {
    const { downloads, source } = await withLayer();
    expect((await downloads.estimate(tilesAt(0, 0, 50, 50), { sample: true })).bytes).toBe(2500 * 200);
    expect(source.requests).toHaveLength(12);
  });

  it('counts features in a sample, and rejects with the fault of a server', async () => {
    const { downloads, source } = await withLayer({ features: fakeFeatures(['trees']) });
    const sample = () => downloads.estimate(tilesAt(0, 0, 2, 2), { sample: true });
    expect(await sample()).toMatchObject({ bytes: 4 * 200 + 700, layers: [{ tiles: 4 }, { features: 7 }] });
    source.answer = () => Promise.reject(fault('sign-in-needed'));
    await expect(sample()).rejects.toMatchObject({ code: 'sign-in-needed', layer: 'ortho' });
  });

  it('can be cancelled', async () => {
    const { downloads, source } = await withLayer();
    const controller = new AbortController();
    source.answer = () => new Promise(() => controller.abort());
    const sampling = downloads.estimate(tilesAt(0, 0, 2, 2), { sample: true, signal: controller.signal });
    await expect(sampling).rejects.toMatchObject({ code: 'cancelled' });
  });
});
