import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { bundle, htmlPage, launchChromium, serve, startNginx } from '../support';
import { describeWith } from '../support/describe-with';
import { pmtilesSamples } from '../support/needs';

const APP = `
  import { openOffline, webMercatorGrid } from '@offline/core';
  import { addTileSource } from '@offline/maps/maplibre';
  import { pmtiles } from '@offline/packs';
  import maplibregl from 'maplibre-gl';
  import { PMTiles } from './packages/packs/node_modules/pmtiles';
  Object.assign(globalThis, { PMTiles, maplibregl, addTileSource });
  globalThis.open = async ({ url, tileSize, minZoom, maxZoom }) => {
    const offline = await openOffline({ name: url, crs: 'EPSG:3857' });
    const grid = webMercatorGrid({ tileSize });
    return { offline, layer: offline.tileLayer('map', { source: pmtiles({ url }), grid, minZoom, maxZoom }) };
  };`;
const WORLD = [-2e7, -2e7, 2e7, 2e7];
const WHITNEY = [-13_172_000, 4_376_000, -13_164_000, 4_384_000];

const colours = ({ data }) => new Set(new Uint32Array(data.buffer, data.byteOffset, data.length / 4));

describeWith(['chromium', 'nginx', 'pmtilesSamples'], "the PMTiles project's own archives", () => {
  let browser, site;
  beforeAll(async () => {
    const page = htmlPage('main.js', '<div id="map" style="width:400px;height:400px"></div>');
    site = await serve({ files: { 'index.html': page, 'main.js': await bundle({ code: APP }) } });
    browser = await launchChromium();
  });
  afterAll(() => Promise.all([browser?.close(), site?.stop()]));

  it.each([
    ['toner', { maxZoom: 3, extent: WORLD, type: 'raster', center: [10, 50], zoom: 2 }, 85],
    [
      'whitney',
      {
        tileSize: 512,
        minZoom: 8,
        maxZoom: 15,
        extent: WHITNEY,
        type: 'raster',
        center: [-118.29, 36.578],
        zoom: 13,
      },
      20,
    ],
    ['vector', { maxZoom: 0, extent: WORLD, type: 'vector', center: [0.5, 0.5], zoom: 6 }, 1],
  ])(
    '%s is stored as the library reads it, and MapLibre draws it with the host gone',
    async (name, options, fewest) => {
      const host = await startNginx(pmtilesSamples);
      const page = await browser.newPage({ viewport: { width: 400, height: 400 } });
      onTestFinished(() => Promise.all([page.close(), host.stop()]));
      const settings = { ...options, url: `${host.url}${name}.pmtiles` };
      await page.goto(site.url);

      const download = async (settings) =>
        (await (await open(settings)).offline.download({ extent: settings.extent }).done).errors.map(String);
      expect(await page.evaluate(download, settings)).toEqual([]);
      const requests = await host.requests();
      expect(requests.length).toBeLessThan(2 + 3 * (options.maxZoom - (options.minZoom ?? 0) + 1));

      const compare = async ({ file, ...settings }) => {
        const bytes = Uint8Array.from(atob(file), (letter) => letter.charCodeAt(0));
        const getBytes = async (at, length) => ({ data: bytes.slice(at, at + length).buffer });
        const [{ layer }, archive] = [await open(settings), new PMTiles({ getKey: () => '', getBytes })];
        const same = [];
        for (let z = layer.minZoom; z <= layer.maxZoom; z++) {
          const [west, south, east, north] = settings.extent.map((side) => (side / 40_075_016.686) * 2 ** z);
          for (let x = Math.floor(2 ** z / 2 + west); x < 2 ** z / 2 + east; x++) {
            for (let y = Math.floor(2 ** z / 2 - north); y < 2 ** z / 2 - south; y++) {
              const [ours, theirs] = [
                (await layer.tile(z, x, y))?.bytes,
                (await archive.getZxy(z, x, y))?.data,
              ];
              if (ours ?? theirs) same.push(`${new Uint8Array(ours)}` === `${new Uint8Array(theirs)}`);
            }
          }
        }
        return same;
      };
      const file = await readFile(join(pmtilesSamples, `${name}.pmtiles`), 'base64');
      const same = await page.evaluate(compare, { ...settings, file });
      expect(same.length).toBeGreaterThanOrEqual(fewest);
      expect(same).not.toContain(false);

      await host.stop();
      await page.reload();
      await page.evaluate(async ({ type, center, zoom, ...settings }) => {
        const style = { version: 8, sources: {}, layers: [] };
        const map = new maplibregl.Map({ container: 'map', style, center, zoom, attributionControl: false });
        await map.once('load');
        addTileSource(map, 'map', (await open(settings)).layer, { type });
        const fill = {
          type: 'fill',
          'source-layer': 'test_fixture_1pmtiles',
          paint: { 'fill-color': '#f00' },
        };
        map.addLayer({ id: 'map', source: 'map', ...(type === 'raster' ? { type } : fill) });
        await map.once('idle');
      }, settings);
      const shown = colours(PNG.sync.read(await page.screenshot()));
      if (options.type === 'vector') expect([...shown]).toContain(0xff0000ff);
      else expect(shown.size).toBeGreaterThan(50);
    },
  );
});
