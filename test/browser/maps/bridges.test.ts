import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import proj4 from 'proj4';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startDemoServer } from '../../../demo/server';
import { bundle, htmlPage, launchChromium, repository, serve } from '../../support';
import { describeWith } from '../../support/describe-with';
import { expectColour, PATIENCE } from './pixels';

const [RED, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 0, 255],
  [255, 255, 255],
];
/** The corner where four tiles meet at zoom 7 and 8. At zoom 8 the tile to its south-east is (140, 76). */
const CORNER = [16.875, 58.813742];
const SOUTH_EAST = [170, 170];
const SOUTH_WEST = [130, 170];
const AREA = [1_000_000, 7_900_000, 2_100_000, 8_500_000];
const halving = (first, levels) => Array.from({ length: levels }, (_, z) => first / 2 ** z);

const SWEREF = '+proj=utm +zone=33 +ellps=GRS80 +units=m';
const NATIONAL_GRID = {
  crs: 'EPSG:3006',
  extent: [400_000, 6_400_000, 912_000, 6_912_000],
  resolutions: [1000, 400, 100],
};
/** The map has one zoom level more than the grid, and spells the code otherwise. The centre is a tile's corner. */
const NATIONAL_MAP = {
  crs: 'EPSG:3006',
  grid: NATIONAL_GRID,
  maxZoom: 2,
  mapCrs: {
    code: 'urn:ogc:def:crs:EPSG::3006',
    definition: SWEREF,
    origin: [400_000, 6_912_000],
    resolutions: [3000, 1000, 400, 100],
  },
  centre: proj4(SWEREF).inverse([681_600, 6_579_200]),
  zoom: 3,
};

describeWith(['chromium'], 'the map bridges', () => {
  let browser, site;
  beforeAll(async () => {
    const css = await readFile(join(repository, 'node_modules/leaflet/dist/leaflet.css'));
    const body = `<style>${css}</style><div id="map" style="width:300px;height:300px;background:white;overflow:hidden"></div>`;
    const files = {
      'index.html': htmlPage('main.js', body),
      'main.js': await bundle(join(import.meta.dirname, 'page.ts')),
    };
    [browser, site] = await Promise.all([launchChromium(), serve({ files })]);
  });
  afterAll(() => Promise.all([browser.close(), site.stop()]));

  async function open(library, options = {}) {
    const server = await startDemoServer({ cors: true });
    const page = await browser.newPage({ viewport: { width: 300, height: 300 } });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    onTestFinished(async () => {
      await Promise.all([page.close(), server.stop()]);
      expect(errors).toEqual([]);
    });
    await page.goto(site.url);
    await page.evaluate(
      ([library, options]) => start(library, options),
      [library, { url: server.url, centre: CORNER, zoom: 8, ...options }],
    );
    return {
      page,
      server,
      download: async (extent = AREA) =>
        expect(
          await page.evaluate(async (extent) => (await offline.download({ extent }).done).status, extent),
        ).toBe('complete'),
      shownIds: () => expect.poll(() => page.evaluate(() => bridge.ids().sort()), PATIENCE),
    };
  }

  describe.each(['openlayers', 'leaflet', 'maplibre'])('for %s', (library) => {
    it('draws tiles as they are downloaded, frees them when taken off the map, and drops a removed area', async () => {
      const { page, download } = await open(library);
      await expectColour(page, SOUTH_EAST, WHITE);
      await download();
      await expectColour(page, SOUTH_EAST, RED);
      await expectColour(page, SOUTH_WEST, BLUE);

      const inUse = () =>
        page.evaluate(() => [usage.listeners.size, usage.images.some(({ width }) => width > 1)]);
      expect((await inUse())[0]).toBe(2);
      await page.evaluate(() => bridge.remove());
      await expect.poll(inUse, PATIENCE).toEqual([0, false]);
      await expectColour(page, SOUTH_EAST, WHITE);

      await page.evaluate((centre) => (bridge.add(), bridge.moveTo(centre, 11)), CORNER);
      await expectColour(page, [250, 250], RED);
      await page.evaluate(async () => offline.removeArea((await offline.areas())[0].id));
      await expectColour(page, [250, 250], WHITE);
    });

    it('shows the features in view, through edits and a sync', async () => {
      const { page, server, download, shownIds } = await open(library, { centre: [18.07, 59.33], zoom: 10 });
      await download();
      await shownIds().toEqual(['sites.1']);

      const id = await page.evaluate(() =>
        sites.insert({ geometry: { type: 'Point', coordinates: fromLonLat([18.1, 59.35]) } }),
      );
      await shownIds().toEqual([id, 'sites.1'].sort());
      server.tables.sites.remove('sites.1');
      await page.evaluate(async () => void (await offline.sync()));
      await shownIds().toEqual(['sites.25']);

      await page.evaluate(() => bridge.moveTo([10.75, 59.91], 10));
      await shownIds().toContain('sites.13');
    });

    it('tells when a view holds more than maxFeatures, and lets go of what is far from the view', async () => {
      const { page, download, shownIds } = await open(library, {
        centre: [15, 59.5],
        zoom: 5,
        maxFeatures: 3,
      });
      const overflows = () => expect.poll(() => page.evaluate(() => window.overflows), PATIENCE);
      await download();
      await overflows().toEqual([true]);
      await shownIds().toHaveLength(3);

      await page.evaluate(() => bridge.moveTo([10.75, 59.91], 10));
      await overflows().toEqual([true, false]);
      await shownIds().toEqual(['sites.13']);
    });
  });

  it.each(['leaflet', 'maplibre'])(
    'draws tiles of 512 pixels and features in degrees with %s',
    async (library) => {
      const { page, download, shownIds } = await open(library, { crs: 'EPSG:4326', tileSize: 512 });
      await download([16, 58, 19, 60]);
      await expectColour(page, SOUTH_EAST, RED);
      await expectColour(page, SOUTH_WEST, BLUE);
      await page.evaluate(() => bridge.moveTo([18.07, 59.33], 10));
      await shownIds().toEqual(['sites.1']);
    },
  );

  it.each(['leaflet', 'maplibre'])(
    'refuses a grid that %s would draw in the wrong place',
    async (library) => {
      const grid = {
        crs: 'EPSG:3857',
        extent: AREA,
        resolutions: halving(4096, 9),
      };
      await expect(open(library, { grid })).rejects.toThrow(/Layer "tiles".*webMercatorGrid/);
    },
  );

  describe('for Leaflet alone', () => {
    const placeOf = (page, id) =>
      page.evaluate((id) => bridge.shape(id)?.toGeoJSON(4).geometry.coordinates, id);
    const lonLatMap = {
      crs: 'EPSG:4326',
      grid: { crs: 'EPSG:4326', extent: [-180, -90, 180, 90], resolutions: halving(180 / 256, 9) },
      mapCrs: 'EPSG4326',
      centre: [18.28125, 59.0625],
    };
    const geoWebCacheGrid = {
      crs: 'EPSG:900913',
      extent: [-20037508.34, -20037508.68, 20037508.34, 20037508],
      resolutions: halving(156543.0339, 31),
    };

    it.each([
      ['a map in degrees', lonLatMap, [17.5, 58.5, 19, 59.5]],
      ['a map in a national CRS', NATIONAL_MAP, [650_000, 6_550_000, 710_000, 6_610_000]],
    ])('puts tiles and features in their place on %s', async (_, options, extent) => {
      const { page, download } = await open('leaflet', options);
      await download(extent);
      await expectColour(page, [153, 153], RED);
      await expectColour(page, [146, 153], BLUE);
      await expectColour(page, [153, 146], BLUE);
      await expect.poll(() => placeOf(page, 'sites.1'), PATIENCE).toEqual([18.07, 59.33]);
    });

    it("takes GeoWebCache's rounded grid with all its levels", async () => {
      const { page } = await open('leaflet', { grid: geoWebCacheGrid, maxZoom: 30 });
      await page.evaluate(
        async (extent) => void (await offline.download({ extent }, { maxZoom: 8 }).done),
        AREA,
      );
      await expectColour(page, SOUTH_EAST, RED);
      await expectColour(page, SOUTH_WEST, BLUE);
    });

    it.each([
      ['another projection with the same pixels', { mapCrs: 'EPSG3395' }],
      ['one odd level', { ...NATIONAL_MAP, grid: { ...NATIONAL_GRID, resolutions: [1000, 500, 100] } }],
    ])('refuses a grid with %s', async (_, options) => {
      await expect(open('leaflet', options)).rejects.toThrow(/Layer "tiles".*does not line up/);
    });

    it('leaves held features alone through a sync and a pan, and catches up when they are let go', async () => {
      const { page, server, download, shownIds } = await open('leaflet', {
        centre: [18.07, 59.33],
        zoom: 10,
      });
      await download();
      const id = await page.evaluate(() =>
        sites.insert({ geometry: { type: 'Point', coordinates: fromLonLat([18.1, 59.35]) } }),
      );
      await shownIds().toEqual([id, 'sites.1'].sort());
      await page.evaluate((id) => {
        bridge.held.add(id).add('sites.1');
        bridge.shape('sites.1').setLatLng([59.3, 18]);
      }, id);

      server.tables.sites.update('sites.1', { geometry: { type: 'Point', coordinates: [18.05, 59.34] } });
      await page.evaluate(async () => void (await offline.sync()));
      await page.evaluate(() => bridge.moveTo([17.64, 59.86], 10));
      await shownIds().toEqual([id, 'sites.1', 'sites.2'].sort());
      expect(await placeOf(page, 'sites.1')).toEqual([18, 59.3]);

      await page.evaluate(() => (bridge.held.clear(), bridge.moveTo([18.07, 59.33], 10)));
      await shownIds().toEqual(['sites.1', 'sites.25']);
      expect(await placeOf(page, 'sites.1')).toEqual([18.05, 59.34]);
    });
  });

  it('stops listening when MapLibre gets a new style, and when the map is removed', async () => {
    const { page } = await open('maplibre');
    const listeners = await page.evaluate(async () => {
      const counts = [usage.listeners.size];
      await bridge.map.setStyle({ version: 8, sources: {}, layers: [] }, { diff: false }).once('style.load');
      counts.push(usage.listeners.size);
      bridge.add();
      counts.push(usage.listeners.size);
      bridge.map.remove();
      return [...counts, usage.listeners.size];
    });
    expect(listeners).toEqual([2, 0, 2, 0]);
  });

  it('draws vector tiles in MapLibre as they are downloaded', async () => {
    const { page, download } = await open('maplibre', { isVector: true });
    await download();
    await expectColour(page, SOUTH_EAST, RED);
    await expectColour(page, SOUTH_WEST, WHITE);
  });
});
