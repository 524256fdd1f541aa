import { tileGrid, webMercatorGrid } from '@offline/core';
import { HttpResponse } from 'msw';
import { describe, expect, it, vi } from 'vitest';
import { capabilities, matrix } from './testing/capabilities';
import { contextOf, fault, fetchTile, mockTiles } from './testing/mock-tiles';
import { wmts } from './wmts';
import { xyz } from './xyz';

const kvp = 'https://tiles.test/wmts';
const rest = `${kvp}/1.0.0/WMTSCapabilities.xml`;
const grid = tileGrid({ crs: 'EPSG:3006', extent: [674000, 6580000, 675024, 6581024], resolutions: [4, 2] });

async function urlFor(options, served = {}, onGrid = grid, tile = [1, 1, 0]) {
  const urls = mockTiles({ capabilities: capabilities(served) });
  const block = await fetchTile(wmts({ layer: 'topo', ...options }), onGrid, ...tile);
  return block && urls.at(-1);
}
const dimension = (id, preset) =>
  `<Dimension><ows:Identifier>${id}</ows:Identifier><Default>${preset}</Default></Dimension>`;
const paramsOf = (url) => Object.fromEntries(new URL(url).searchParams);

describe("a tile's URL", () => {
  const inner = { root: 'http://inner.test:8080/gwc/wmts' };

  it('is the pasted one with key-value pairs, whatever the server advertises', async () => {
    const url = await urlFor(
      { url: `${kvp}?token=t&request=GetTile&TileRow=9`, params: { apiKey: 'k' } },
      inner,
    );
    expect(url.split('?')[0]).toBe(kvp);
    expect(paramsOf(url)).toEqual({
      token: 't',
      apiKey: 'k',
      SERVICE: 'WMTS',
      REQUEST: 'GetTile',
      VERSION: '1.0.0',
      LAYER: 'topo',
      STYLE: 'colour',
      FORMAT: 'image/png',
      TILEMATRIXSET: 'national',
      TILEMATRIX: 'L:1',
      TILEROW: '0',
      TILECOL: '1',
    });
  });

  it.each([
    ['follows the template', { url: rest }, {}, `${kvp}/topo/colour/L:1/0/1.png`],
    ['follows the template on request', { url: kvp, encoding: 'rest' }, {}, `${kvp}/topo/colour/L:1/0/1.png`],
    ['escapes its values', { url: rest, style: 'grey/dark' }, {}, `${kvp}/topo/grey%2Fdark/L:1/0/1.png`],
    [
      'leads through the reverse proxy',
      { url: `${rest}?token=t` },
      inner,
      `${kvp}/topo/colour/L:1/0/1.png?token=t`,
    ],
    ['may be relative', { url: rest }, { template: '{TileMatrix}_{TileCol}.png' }, `${kvp}/1.0.0/L:1_1.png`],
    [
      'keeps escaped braces as text',
      { url: rest },
      { template: `${kvp}/{TileCol}?f=%7B%22a%22:1%7D` },
      `${kvp}/1?f=%7B%22a%22:1%7D`,
    ],
    ['holds a key once', { url: `${rest}?key=k` }, { template: `${kvp}/{TileCol}?key=k` }, `${kvp}/1?key=k`],
    [
      'stays on https, with the token, where the server believes itself on http',
      { url: `${rest}?token=t` },
      { template: 'http://tiles.test:8080/{TileCol}' },
      'https://tiles.test/1?token=t',
    ],
    [
      'keeps the token where the server leads from http to https',
      { url: 'http://tiles.test/capabilities.xml?token=t' },
      { template: 'https://tiles.test/{TileCol}' },
      'https://tiles.test/1?token=t',
    ],
    [
      'may be in the second set of one link',
      { url: rest },
      { link: '<TileMatrixSet>other</TileMatrixSet><TileMatrixSet>national</TileMatrixSet>' },
      `${kvp}/topo/colour/L:1/0/1.png`,
    ],
    [
      'takes no pasted token to another host',
      { url: `${rest}?token=t`, params: { v: 2 } },
      { template: 'https://cdn.test/{TileCol}' },
      'https://cdn.test/1?v=2',
    ],
  ])('%s', async (_, options, served, expected) => {
    expect(await urlFor(options, served)).toBe(expected);
  });

  it('has the given dimensions, and the defaults of the others', async () => {
    const served = {
      layer: dimension('Time', 2020) + dimension('Floor', 0),
      template: `${kvp}/{Time}/{Floor}/{TileCol}`,
    };
    const dimensions = { time: 2024 };
    expect(await urlFor({ url: rest, dimensions }, served)).toBe(`${kvp}/2024/0/1`);
    expect(paramsOf(await urlFor({ url: kvp, dimensions }, served))).toMatchObject({
      TIME: '2024',
      FLOOR: '0',
    });
  });

  it.each([
    ['params', (url) => ({ url, params: { time: 2024 } })],
    ['the pasted URL', (url) => ({ url: `${url}?time=2024` })],
  ])('takes a dimension from %s, and holds it once', async (_, optionsFor) => {
    const served = { layer: dimension('Time', 2020), template: `${kvp}/{Time}/{TileCol}` };
    expect(await urlFor(optionsFor(rest), served)).toBe(`${kvp}/2024/1`);
    expect((await urlFor(optionsFor(kvp), served)).match(/time=\d+/gi)).toEqual(['TIME=2024']);
  });
});

describe("the app's grid", () => {
  it('may count from another corner, and reach beyond the matrix', async () => {
    const wider = tileGrid({ ...grid, origin: [673488, 6580000], resolutions: [8, 4, 2] });
    expect(await urlFor({ url: rest }, {}, wider, [2, 1, -1])).toBe(`${kvp}/topo/colour/L:1/1/0.png`);
    expect(await urlFor({ url: rest }, {}, wider, [2, 0, -1])).toBeUndefined();
    expect(await urlFor({ url: rest }, {}, wider, [2, 1, 0])).toBeUndefined();
  });

  it("fits GeoWebCache's rounded corner at deep zoom", async () => {
    const mercator = webMercatorGrid();
    const served = {
      crs: 'urn:ogc:def:crs:EPSG::900913',
      matrices: [matrix('G:21', mercator.resolutions[21], '-2.003750834E7 2.0037508E7', 2 ** 21)],
    };
    expect(await urlFor({ url: rest }, served, mercator, [21, 1153900, 616800])).toBe(
      `${kvp}/topo/colour/G:21/616800/1153900.png`,
    );
  });

  it('is refused where it lies a few pixels beside a fine matrix', async () => {
    const served = { matrices: [matrix('0', 0.1, '6581024 674000', 10)] };
    const shifted = tileGrid({ ...grid, origin: [674000.3, 6581024], resolutions: [0.1] });
    await expect(urlFor({ url: rest }, served, shifted, [0, 0, 0])).rejects.toMatchObject(
      fault('unsupported', /wmtsGrid/),
    );
  });

  it('is refused where a rounded resolution makes its tiles drift', async () => {
    const served = { matrices: [matrix('0', 1.0000009, '6581024 674000', 100_000)] };
    const rounded = tileGrid({ ...grid, resolutions: [1] });
    await expect(urlFor({ url: rest }, served, rounded, [0, 20_000, 0])).rejects.toMatchObject(
      fault('unsupported', /drift/),
    );
  });

  it.each([
    [{ crs: 'EPSG:3857' }, 1, /no tile matrix set in EPSG:3857. It has: "national" \(EPSG:3006\)/],
    [{ origin: [674100, 6581024] }, 1, /wmtsGrid/],
    [{ tileSize: 512 }, 1, /wmtsGrid/],
    [{ resolutions: [4, 2, 1] }, 2, /no tiles for the grid's zoom 2. It has them for 0, 1/],
  ])('is refused with %j', async (changes, z, words) => {
    await expect(
      urlFor({ url: kvp }, {}, tileGrid({ ...grid, ...changes }), [z, 0, 0]),
    ).rejects.toMatchObject(fault('unsupported', words));
  });
});

it.each([
  [{ layer: 'topp' }, 'not-found', /Did you mean "topo"/],
  [{ style: 'night' }, 'unsupported', /no style "night". It has: colour, grey\/dark/],
  [{ format: 'image/webp' }, 'unsupported', /no format "image\/webp"/],
  [{ matrixSet: 'other' }, 'unsupported', /no tile matrix set "other"/],
  [{ dimensions: { time: 1 } }, 'unsupported', /no dimension "TIME"/],
  [{ params: { format: 'image/jpeg' } }, 'invalid-option', /"params" must be without format/],
  [{ layer: '' }, 'invalid-option', /"layer"/],
  [{ encoding: 'soap' }, 'invalid-option', /"encoding"/],
  [{ metresPerUnit: 0 }, 'invalid-option', /"metresPerUnit"/],
])('says what is wrong with %j', async (options, code, words) => {
  await expect(urlFor({ url: kvp, ...options })).rejects.toMatchObject(fault(code, words));
});

it.each([
  ['a good layer', capabilities(), {}, ['reachable ok', 'cors ok', 'crs ok', 'layer ok']],
  ['a missing layer', capabilities(), { layer: 'other' }, ['reachable ok', 'cors ok', 'layer error']],
  ['another kind of service', '<WMS_Capabilities/>', {}, ['reachable ok', 'cors ok', 'layer error']],
  ['a dead server', () => HttpResponse.error(), {}, ['reachable error']],
])('the check of %s gives its verdicts', async (_, served, options, expected) => {
  mockTiles({ capabilities: served });
  const findings = await wmts({ url: kvp, layer: 'topo', ...options }).check(contextOf(grid));
  expect(findings.map(({ topic, level }) => `${topic} ${level}`)).toEqual(expected);
});

it.each([
  ['WMTS', (fetch) => wmts({ url: kvp, layer: 'topo', fetch })],
  ['XYZ', (fetch) => xyz({ url: `${kvp}/{z}/{x}/{y}`, fetch })],
])('only a refresh takes %s tiles past the HTTP cache', async (_, source) => {
  mockTiles({ capabilities: capabilities() });
  const spy = vi.fn(fetch);
  for (const fresh of [false, true]) {
    await fetchTile(source(spy), grid, 0, 0, 0, fresh);
    expect(spy.mock.lastCall[1].cache).toBe(fresh ? 'no-store' : undefined);
  }
});
