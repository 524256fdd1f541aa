import { randomBytes } from 'node:crypto';
import { webMercatorGrid } from '@offline/core';
import { PNG } from 'pngjs';
import { expect, it } from 'vitest';
import { pmtiles } from '..';
import { device, grid as localGrid } from '../testing/pack-kit';
import { staticHost } from '../testing/static-host';
import { writePmtiles } from '../testing/write-pmtiles';

const grid = webMercatorGrid({ maxZoom: 5 });
const WORLD = { extent: grid.extent };
/** All of zoom 5 but its last column. Each tile starts with its own name. */
const tilesOf = (label) =>
  Array.from({ length: 31 * 32 }, (_, n) => [
    5,
    n >> 5,
    n % 32,
    Buffer.concat([Buffer.from(`<${label} ${n >> 5} ${n % 32}>`), randomBytes(400)]),
  ]);
const archive = writePmtiles(tilesOf('old'));

async function open(host, tiles = {}) {
  const app = await device({
    crs: 'EPSG:3857',
    source: pmtiles({ url: host.url }),
    tiles: { grid, ...tiles },
  });
  const nameAt = async (x, y) =>
    /<(.*?)>/.exec(Buffer.from((await app.ortho.tile(5, x, y)).bytes).toString())[1];
  return { ...app, nameAt };
}

it('stores a thousand tiles, unzipped, with a handful of requests', async () => {
  const host = await staticHost(archive);
  const { offline, ortho, nameAt } = await open(host);
  expect((await offline.download(WORLD).done).status).toBe('complete');
  for (let x = 0; x < 31; x++) for (let y = 0; y < 32; y++) expect(await nameAt(x, y)).toBe(`old ${x} ${y}`);
  expect(await ortho.tile(5, 31, 0)).toBeUndefined();
  expect((await ortho.tile(5, 0, 0)).type).toBe('application/vnd.mapbox-vector-tile');
  expect(host.requests.length).toBeLessThan(10);
  expect((await ortho.check()).findings[0].message).toMatch(/MVT tiles from zoom 5 to 5/);
});

it('fetches little beyond a small area', async () => {
  const host = await staticHost(archive);
  await (await open(host)).offline.download({ extent: [1, 1, 2e6, 2e6] }).done;
  expect(host.sent).toBeLessThan(16_384 + 5000);
});

it('goes on after a dropped reply, and with a file that is replaced midway', async () => {
  const host = await staticHost(archive);
  Object.assign(host, { cuts: [undefined, 10, undefined, undefined, undefined, 1000] });
  host.onCut = () => host.cuts.length === 0 && (host.file = writePmtiles(tilesOf('a newer one')));
  const { offline, nameAt } = await open(host);
  expect((await offline.download(WORLD).done).errors).toEqual([]);
  for (let x = 0; x < 31; x++)
    for (let y = 0; y < 32; y++) expect(await nameAt(x, y)).toMatch(new RegExp(` ${x} ${y}$`));
  expect(await nameAt(30, 31)).toBe('a newer one 30 31');
});

const image = PNG.sync.write(new PNG({ width: 512, height: 512 }));
it.each([
  ['a host without ranges', archive, { ranges: false }, {}, /Range requests/],
  ['another kind of file', Buffer.alloc(200), {}, {}, /not a PMTiles archive/],
  ['a file that is cut off', writePmtiles([[5, 0, 0, randomBytes(99)]]).subarray(0, -9), {}, {}, /cut off/],
  ['Brotli', writePmtiles([[5, 0, 0, image]], { compression: 3 }), {}, {}, /Brotli/],
  ['another tile size', writePmtiles([[5, 0, 0, image]], { type: 2 }), {}, {}, /512 × 512/],
  ['another grid', archive, {}, { grid: { ...localGrid, crs: 'EPSG:3857' } }, /webMercatorGrid/],
])('says what is wrong with %s', async (_, file, hosting, tiles, message) => {
  const { offline } = await open(await staticHost(file, hosting), tiles);
  const { status, errors } = await offline.download(
    tiles.grid ? WORLD : { extent: [-2e7, 1.99e7, -1.99e7, 2e7] },
  ).done;
  expect([status, errors[0].message]).toEqual(['incomplete', expect.stringMatching(message)]);
});
