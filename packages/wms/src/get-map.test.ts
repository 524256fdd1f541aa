import { HttpResponse } from 'msw';
import { describe, expect, it, vi } from 'vitest';
import { block, exception, fixture, grid, mockWms, open, png, url } from './testing/mock-wms';

async function requestFor(options, context?, request?) {
  const log = mockWms();
  await open(options, context).fetchBlock(request);
  return log.at(-1);
}

describe('the request', () => {
  it('asks for a whole block, northing first in 1.3.0, with STYLES even when empty', async () => {
    expect((await requestFor({})).params).toEqual({
      SERVICE: 'WMS',
      REQUEST: 'GetMap',
      VERSION: '1.3.0',
      LAYERS: 'areas',
      STYLES: '',
      FORMAT: 'image/png',
      TRANSPARENT: 'TRUE',
      CRS: 'EPSG:3006',
      BBOX: '6580448,674000,6580512,674128',
      WIDTH: '64',
      HEIGHT: '32',
      EXCEPTIONS: 'XML',
    });
  });

  it.each([
    [{ version: '1.1.1' }, 'EPSG:3006', { SRS: 'EPSG:3006', BBOX: '1,2,3,4' }],
    [{ version: '1.1.1' }, 'EPSG:4326', { SRS: 'EPSG:4326', BBOX: '1,2,3,4' }],
    [{}, 'EPSG:4326', { CRS: 'EPSG:4326', BBOX: '2,1,4,3' }],
    [{}, 'CRS:84', { CRS: 'CRS:84', BBOX: '1,2,3,4' }],
    [{}, 'EPSG:900913', { CRS: 'EPSG:3857', BBOX: '1,2,3,4' }],
    [{}, 'urn:ogc:def:crs:EPSG::3006', { CRS: 'EPSG:3006', BBOX: '2,1,4,3' }],
    [{ axisOrder: 'xy' }, 'EPSG:3006', { CRS: 'EPSG:3006', BBOX: '1,2,3,4' }],
  ])('with %j in %s has %j', async (options, crs, expected) => {
    const { params } = await requestFor(
      options,
      { grid: { ...grid, crs } },
      { ...block, extent: [1, 2, 3, 4] },
    );
    expect(params).toMatchObject(expected);
  });

  it('writes no number with an exponent', async () => {
    const { params } = await requestFor(
      { version: '1.1.1' },
      {},
      { ...block, extent: [-1e-12, 2e-7, 100, 1000.5] },
    );
    expect(params.BBOX).toBe('0,0.0000002,100,1000.5');
  });

  it('grows by the gutter on every side', async () => {
    const log = mockWms();
    const reply = await open({ gutter: 5, version: '1.1.1' }).fetchBlock();
    expect(log.at(-1).params).toMatchObject({
      BBOX: '673990,6580438,674138,6580522',
      WIDTH: '74',
      HEIGHT: '42',
    });
    expect(reply.gutter).toBe(5);
  });

  it('carries layers, styles and parameters as text', async () => {
    const filter = "name = 'Å&B=1+2%' AND id #3";
    const { params } = await requestFor({
      layers: ['areas', 'trees'],
      styles: ['', 'dot'],
      params: { cql_filter: filter },
    });
    expect(params).toMatchObject({ LAYERS: 'areas,trees', STYLES: ',dot', cql_filter: filter });
  });

  it.each([
    ['image/jpeg', 'FALSE'],
    ['image/vnd.jpeg-png', 'TRUE'],
  ])('for %s has TRANSPARENT=%s', async (format, transparent) => {
    expect((await requestFor({ format })).params).toMatchObject({ FORMAT: format, TRANSPARENT: transparent });
  });

  it('lets params choose the layers and style, but not the place or how errors come', async () => {
    const params = {
      layers: 'trees',
      Styles: 'red',
      transparent: false,
      bbox: '0,0,1,1',
      exceptions: 'INIMAGE',
    };
    expect((await requestFor({ params })).params).toEqual({
      ...(await requestFor({})).params,
      LAYERS: 'trees',
      STYLES: 'red',
      TRANSPARENT: 'FALSE',
    });
  });

  it('keeps only what is not part of one request from a pasted GetMap URL', async () => {
    const pasted = `${url}?map=/a%20b.map&service=wms&Request=GetMap&version=1.1.0&layers=x&srs=EPSG:4326&width=9&`;
    expect((await requestFor({ url: pasted })).params).toEqual({
      ...(await requestFor({})).params,
      map: '/a b.map',
    });
  });

  it('goes as a form with method "post", with the token still in the URL', async () => {
    const sent = await requestFor({
      url: `${url}?token=t`,
      method: 'post',
      params: { SLD_BODY: '<a b="c"/>' },
    });
    expect(sent).toMatchObject({
      method: 'POST',
      url: `${url}?token=t`,
      params: { REQUEST: 'GetMap', SLD_BODY: '<a b="c"/>' },
    });
  });

  it('goes through the given fetch', async () => {
    const withToken = (address, init) => fetch(address, { ...init, headers: { authorization: 'Bearer t' } });
    const log = mockWms();
    await open({ fetch: withToken }).fetchBlock();
    expect(log.map(({ headers }) => headers.get('authorization'))).toEqual(['Bearer t', 'Bearer t']);
  });
});

describe('the reply', () => {
  it('is kept as it came, and typed by its bytes', async () => {
    mockWms({ GetMap: () => new HttpResponse(png(64, 32), { headers: { 'content-type': 'text/html' } }) });
    const { bytes, type } = await open().fetchBlock();
    expect(type).toBe('image/png');
    expect(Buffer.from(bytes)).toEqual(png(64, 32));
  });

  const labelledPng = (body) => () => new HttpResponse(body, { headers: { 'content-type': 'image/png' } });
  it.each([
    [
      'an exception report labelled as PNG',
      labelledPng(fixture('mapserver-wrong-layer')),
      'refused',
      /Invalid layer\(s\)/,
    ],
    ['a login page', labelledPng('<html><form>Password</form></html>'), 'sign-in-needed', /login page/],
    ['a cut-off image', png(64, 32).subarray(0, -1), 'bad-reply', /cut off/],
    ['empty', () => new HttpResponse(null, { status: 204 }), 'bad-reply', /empty/],
    [
      "ArcGIS's JSON error",
      '{"error":{"code":498,"message":"Invalid Token"}}',
      'sign-in-needed',
      /Invalid Token/,
    ],
    ['status 404', () => new HttpResponse('Gone', { status: 404 }), 'refused', /404/],
    ['status 503', () => new HttpResponse('Busy', { status: 503 }), 'server-error', /Busy/],
    ['about a column named "size"', exception('No such column: size'), 'refused', /No such column/],
    [
      "QGIS Server's size refusal",
      () => new HttpResponse(fixture('qgis-too-large'), { status: 400 }),
      'block-too-large',
      /64 × 32/,
    ],
    ["MapServer's size refusal", fixture('mapserver-too-large'), 'block-too-large', /between 1 and 4096/],
    [
      'a memory refusal',
      exception('Rendering would use 98304KB, but the maximum memory is 65536KB'),
      'block-too-large',
      /memory/,
    ],
    ['an image scaled down without a word', png(32, 16), 'block-too-large', /sent 32 × 16/],
  ])('fails when it is %s', async (_, GetMap, code, words) => {
    mockWms({ GetMap });
    await expect(open().fetchBlock()).rejects.toMatchObject({ code, message: expect.stringMatching(words) });
  });

  it.each([
    [fixture('mapserver-too-large'), 'refused'],
    [png(8, 8), 'bad-reply'],
  ])('does not call a single tile too large (%#)', async (GetMap, code) => {
    mockWms({ GetMap });
    await expect(open().fetchBlock({ ...block, width: 16, height: 16 })).rejects.toMatchObject({ code });
  });

  it('is not waited for once cancelled', async () => {
    const controller = new AbortController();
    mockWms({ GetMap: () => new Promise(() => controller.abort()) });
    await expect(open({}, { signal: controller.signal }).fetchBlock()).rejects.toMatchObject({
      code: 'cancelled',
    });
  });
});

describe('the legend', () => {
  it('is not fetched unless asked for', () => {
    expect(open({ legendParams: false }).source.fetchLegend).toBeUndefined();
  });

  it("has the layer's style and legendParams", async () => {
    const log = mockWms();
    const legend = await open({
      styles: 'red',
      legendParams: { scale: 5000, legend_options: 'dpi:180' },
    }).fetchLegend();
    expect(Buffer.from(legend.bytes)).toEqual(png(5, 7));
    expect(log.at(-1).params).toMatchObject({
      LAYER: 'areas',
      STYLE: 'red',
      SCALE: '5000',
      LEGEND_OPTIONS: 'dpi:180',
      SLD_VERSION: '1.1.0',
    });
  });

  it('is never an exception report', async () => {
    mockWms({ GetLegendGraphic: exception('No legend') });
    await expect(open({ legend: true }).fetchLegend()).rejects.toThrow('No legend');
  });
});

it.each([
  ['url', { url: undefined }],
  ['layers', { layers: undefined }],
  ['layers', { layers: [] }],
  ['layers', { layers: 'a,,b' }],
  ['styles', { styles: 3 }],
  ['version', { version: '2.0.0' }],
  ['gutter', { gutter: -1 }],
  ['gutter', { gutter: NaN }],
  ['maxImageSize', { maxImageSize: 0 }],
  ['params', { params: 'TILED=true' }],
  ['legendParams', { legendParams: 'x' }],
  ['method', { method: 'put' }],
  ['axisOrder', { axisOrder: 'ne' }],
  ['fetch', { fetch: {} }],
  ['timeout', { timeout: 0 }],
])('names the option "%s" when given %j', (name, options) => {
  expect(() => open(options)).toThrow(
    expect.objectContaining({ code: 'invalid-option', message: expect.stringContaining(`"${name}"`) }),
  );
});

it.each([
  [{}, false, 'no-store'],
  [{ params: { TILED: true } }, false, undefined],
  [{ params: { TILED: true } }, true, 'no-store'],
])('with %j and fresh %s, tells the HTTP cache %s', async (options, fresh, expected) => {
  mockWms();
  const spy = vi.fn(fetch);
  const source = open({ ...options, fetch: spy, legend: true }, { fresh });
  for (const call of [source.fetchBlock, source.fetchLegend]) {
    await call();
    expect(spy.mock.lastCall[1].cache).toBe(expected);
  }
});
