import { webMercatorGrid } from '@offline/core';
import { wms } from '@offline/wms';
import { wmts, wmtsGrid, xyz } from '@offline/wmts';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { startGeoServer, startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { downloadPark, expectParkInPlace, parkGrid } from './park';

const COMPLETE = { status: 'complete', errors: [], warnings: [] };
const layers = 'park:areas';
const FILLED =
  '<PolygonSymbolizer><Fill><CssParameter name="fill">#ff0000</CssParameter></Fill></PolygonSymbolizer>';
/** A little more than the park, so that the tile matrix limits end within a download. */
const BOX = '<minx>18.0575</minx><maxx>18.067</maxx><miny>59.3225</miny><maxy>59.324</maxy>';

const configure = (text) =>
  text.replace(/<LineSymbolizer\/>[^]*<\/PointSymbolizer>/, FILLED).replace(/<minx>10<[^]*<\/maxy>/, BOX);

/** Has GeoWebCache publish the layer, and give each tile an ETag. */
const dataFiles = {
  'gwc-layers/l-park-areas.xml': `<GeoServerTileLayer><id>l-park-areas</id><enabled>true</enabled><name>${layers}</name>
    <mimeFormats><string>image/png</string></mimeFormats><metaWidthHeight><int>2</int><int>2</int></metaWidthHeight>
    <gridSubsets>${['EPSG:4326', 'EPSG:900913'].map((name) => `<gridSubset><gridSetName>${name}</gridSetName></gridSubset>`).join('')}</gridSubsets>
    <parameterFilters/><gutter>0</gutter></GeoServerTileLayer>`,
};

describeWith(['geoserver'], 'tiles from GeoServer', () => {
  let server, proxy, cache;
  beforeAll(async () => {
    server = await startGeoServer({ tables: ['areas'], configure, dataFiles });
    proxy = await startProxy(server.url);
    cache = proxy.url.replace(/ows$/, 'gwc/service');
  }, 600_000);
  afterAll(() => Promise.all([proxy?.stop(), server?.stop()]));
  beforeEach(() => proxy.reset());

  const problemsOf = async (layer) =>
    (await layer.check()).findings.filter(
      ({ level, topic }) => level === 'error' || (level !== 'ok' && topic === 'layer'),
    );

  describe.each(['1.1.1', '1.3.0'])('WMS %s', (version) => {
    it.each(['EPSG:3006', 'EPSG:4326', 'EPSG:3857'])('lines up by pixel in %s', async (crs) => {
      const source = wms({ url: proxy.url, layers, version, gutter: 5, legend: true });
      const { layer, report } = await downloadPark({ source, grid: parkGrid(crs) });
      expect(report).toMatchObject(COMPLETE);
      await expectParkInPlace(layer, 0);
      expect(await layer.legend()).toMatchObject({ type: 'image/png' });
      expect(await problemsOf(layer)).toEqual([]);
    });
  });

  it('WMS lines up behind a gateway that takes easting first', async () => {
    const swapping = (url, init) =>
      fetch(
        /VERSION=1.3.0/.test(url)
          ? url.replace(/BBOX=([^,]+),([^,]+),([^,]+),([^&]+)/, 'BBOX=$2,$1,$4,$3')
          : url,
        init,
      );
    proxy.answerWith(/GetCapabilities/, { status: 403 }, Infinity);
    const source = wms({ url: proxy.url, layers, version: '1.3.0', fetch: swapping });
    const { layer, report } = await downloadPark({ source, grid: parkGrid('EPSG:3006') });
    expect(report).toMatchObject(COMPLETE);
    await expectParkInPlace(layer, 0);
  });

  describe.each([
    ['KVP', '/wmts'],
    ['REST', '/wmts/rest/WMTSCapabilities.xml'],
  ])('WMTS by %s', (_, path) => {
    it.each(['EPSG:3857', 'EPSG:4326'])('lines up by pixel in %s', async (crs) => {
      const options = { url: cache + path, layer: layers };
      const grid = await wmtsGrid({ ...options, crs });
      const { layer, report } = await downloadPark({ source: wmts(options), grid, minZoom: 16, maxZoom: 16 });
      expect(report).toMatchObject(COMPLETE);
      await expectParkInPlace(layer, 16);
      expect(await problemsOf(layer)).toEqual([]);
    });
  });

  it('WMTS is complete where the area reaches past the limits, whether they are obeyed or ignored', async () => {
    const sizes = [];
    for (const ignoreLimits of [false, true]) {
      const source = wmts({ url: `${cache}/wmts`, layer: layers, ignoreLimits });
      const { offline, report } = await downloadPark({
        source,
        grid: webMercatorGrid(),
        minZoom: 19,
        maxZoom: 19,
        margin: 100,
      });
      expect(report).toMatchObject(COMPLETE);
      sizes.push([(await offline.areas())[0].bytes, proxy.requests.splice(0).length]);
    }
    expect(sizes[0][0]).toBe(sizes[1][0]);
    expect(sizes[0][1]).toBeLessThan(sizes[1][1]);
  });

  it.each([
    ['WMTS', () => wmts({ url: `${cache}/wmts`, layer: layers })],
    ['TMS', () => xyz({ url: `${cache}/tms/1.0.0/${layers}@EPSG:900913@png/{z}/{x}/{-y}.png` })],
  ])('a refresh by %s gets no tile again', async (_, source) => {
    const { offline, layer, report } = await downloadPark({
      source: source(),
      grid: webMercatorGrid(),
      minZoom: 16,
      maxZoom: 16,
    });
    const statuses = [];
    proxy.replaceReply(/GetTile|\.png/, (real) => (statuses.push(real.status), real), Infinity);
    expect(await offline.refreshArea(report.areaId).done).toMatchObject(COMPLETE);
    expect(new Set(statuses)).toEqual(new Set([304]));
    await expectParkInPlace(layer, 16);
  });
});
