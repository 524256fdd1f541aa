import { webMercatorGrid } from '@offline/core';
import { listWmsLayers, wms } from '@offline/wms';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { startMapServer, startProxy, startQgis } from '../support';
import { describeWith } from '../support/describe-with';
import { downloadPark, expectParkInPlace, MAPSERVER_SHIFT, parkGrid } from './park';

const MAX_IMAGE_SIZE = 600;
const grid = parkGrid('EPSG:3006');
const COMPLETE = { status: 'complete', errors: [] };

for (const [name, need, start, shift] of [
  ['QGIS Server', 'qgis', startQgis, [0, 0]],
  ['MapServer', 'mapserver', startMapServer, MAPSERVER_SHIFT],
] as const) {
  describeWith([need], `WMS on ${name}`, () => {
    let server, proxy;
    beforeAll(async () => {
      server = await start({ maxImageSize: MAX_IMAGE_SIZE });
      proxy = await startProxy(server.url);
    });
    afterAll(() => Promise.all([proxy?.stop(), server?.stop()]));
    beforeEach(() => proxy.reset());

    const source = (options = {}) => wms({ url: proxy.url, layers: 'areas', ...options });
    const maps = () =>
      proxy.requests.map(({ params }) => params).filter(({ REQUEST }) => REQUEST === 'GetMap');

    describe.each(['1.1.1', '1.3.0'])('%s', (version) => {
      it.each(['EPSG:3006', 'EPSG:4326', 'EPSG:3857'])('tiles line up by pixel in %s', async (crs) => {
        const { layer, report } = await downloadPark({ source: source({ version }), grid: parkGrid(crs) });
        expect(report).toMatchObject(COMPLETE);
        // Where the capabilities do not show the axis order, one map in 1.1.1 confirms it.
        const isInDoubt = start === startMapServer && version === '1.3.0' && crs === 'EPSG:4326';
        const versions = maps().map(({ VERSION }) => VERSION);
        expect(versions).toContain(version);
        expect(versions.filter((each) => each !== version)).toEqual(isInDoubt ? ['1.1.1'] : []);
        await expectParkInPlace(layer, 0, shift);
      });

      it('stores the legend of one layer or of several', async () => {
        for (const layers of ['areas', 'areas,trees']) {
          const { layer } = await downloadPark({ source: source({ version, layers, legend: true }), grid });
          expect(PNG.sync.read(Buffer.from((await layer.legend()).bytes)).width).toBeGreaterThan(10);
        }
      });
    });

    it.each([
      ['a gutter', { gutter: 17 }],
      ['form POST', { method: 'post' }],
      ['single tiles', { params: { TILED: true } }],
    ])('tiles line up with %s', async (_, options) => {
      const { layer } = await downloadPark({ source: source(options), grid });
      await expectParkInPlace(layer, 0, shift);
      expect(maps().every(({ WIDTH }) => WIDTH === '64')).toBe('params' in options);
    });

    it('draws the whole world at zoom 0', async () => {
      const { layer, report } = await downloadPark({
        source: source({ gutter: 8 }),
        grid: webMercatorGrid(),
        maxZoom: 1,
      });
      expect(report).toMatchObject(COMPLETE);
      expect((await layer.tile(0, 0, 0)).crop).toEqual({ x: 8, y: 8, width: 256, height: 256 });
    });

    it('stores JPEG as it came', async () => {
      const { layer } = await downloadPark({ source: source({ format: 'image/jpeg' }), grid });
      expect((await layer.tile(0, 13, -14)).type).toBe('image/jpeg');
    });

    it('keeps within the stated image size', async () => {
      const { report } = await downloadPark({ source: source({ gutter: 230 }), grid });
      expect(report).toMatchObject(COMPLETE);
      expect(Math.max(...maps().flatMap(({ WIDTH, HEIGHT }) => [WIDTH, HEIGHT]))).toBe(128 + 2 * 230);
    });

    it('finds the image size by trial when the capabilities are hidden', async () => {
      proxy.answerWith(/GetCapabilities/, { status: 403 }, Infinity);
      const { layer, report } = await downloadPark({ source: source({ gutter: 230 }), grid });
      expect(report).toMatchObject(COMPLETE);
      expect(maps().some(({ WIDTH }) => WIDTH > MAX_IMAGE_SIZE)).toBe(true);
      await expectParkInPlace(layer, 0, shift);
    });

    it('fetches a cut-off image again', async () => {
      proxy.replaceReply(/GetMap/, (real) => ({ ...real, body: real.body.subarray(0, -30) }));
      const { layer, report } = await downloadPark({ source: source(), grid });
      expect(report).toMatchObject(COMPLETE);
      await expectParkInPlace(layer, 0, shift);
    });

    it.each([
      [{ layers: 'arreas' }, /Did you mean "areas"/],
      [{ styles: 'nope' }, /style/i],
    ])('stores nothing, and says why, for %j', async (options, words) => {
      const { layer, report } = await downloadPark({ source: source(options), grid });
      expect(report.status).toBe('incomplete');
      expect(report.errors[0].message).toMatch(words);
      expect(await layer.tile(0, 13, -14)).toBeUndefined();
      expect((await layer.check()).ok).toBe(false);
    });

    it('passes its check, and lists its layers', async () => {
      const { layer } = await downloadPark({ source: source({ legend: true }), grid });
      expect((await layer.check()).findings.filter(({ level }) => level !== 'ok')).toEqual([]);
      const layers = await listWmsLayers({ url: `${server.url}?service=wfs&request=GetCapabilities&` });
      expect(layers.map(({ name }) => name)).toEqual(expect.arrayContaining(['areas', 'trees']));
    });
  });
}
