// Whole downloads of each tile source, with a server that is a function.
import { memoryStore, openTiles, tileGrid } from '@offline/core/tiles';
import { wms } from '@offline/wms';
import { wmts, xyz } from '@offline/wmts';
import { PNG } from 'pngjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { capabilities, matrix } from '../../packages/wmts/src/testing/capabilities';

const extent = [0, 0, 1024, 1024];
const grid = tileGrid({ crs: 'EPSG:25833', extent, resolutions: [1] });
const TILES = 16;
const WMTS = capabilities({ crs: 'EPSG:25833', matrices: [matrix('0', 1, '0 1024', 4)] });
const images = [1, 2].map((shade) => {
  const image = new PNG({ width: 256, height: 256 });
  image.data.fill(shade);
  return PNG.sync.write(image);
});

describe.each([
  ['XYZ', (query, fetch) => xyz({ url: `https://tiles.test/{z}/{x}/{y}?${query}`, fetch })],
  ['WMTS', (query, fetch) => wmts({ url: `https://tiles.test/wmts?${query}`, layer: 'topo', fetch })],
  [
    'WMS',
    (query, fetch) =>
      wms({ url: `https://tiles.test/wms?TILED=true&${query}`, layers: 'a', version: '1.1.1', fetch }),
  ],
])('%s', (_, sourceOf) => {
  /** `server.answer` gets the request's headers and its URL. */
  async function open(answer, { store = memoryStore(), query = 'map=day' } = {}) {
    const server = { answer, log: [] };
    const fetch = async (url, init) => {
      if (/GetCapabilities/.test(url)) return new Response(WMTS);
      const response = await server.answer(new Headers(init.headers), url);
      server.log.push({ url, status: response.status });
      return response;
    };
    const offline = await openTiles({ name: 'requests', crs: grid.crs, store });
    onTestFinished(() => offline.close());
    const layer = offline.tileLayer('map', { source: sourceOf(query, fetch), grid });
    const bytesOf = async () => Buffer.from((await layer.tile(0, 1, 1)).bytes);
    async function refresh() {
      server.log.length = 0;
      const [{ id }] = await offline.areas();
      expect(await offline.refreshArea(id).done).toMatchObject({ status: 'complete', errors: [] });
      return server.log.filter(({ status }) => status === 200).length;
    }
    return { server, offline, store, bytesOf, refresh };
  }

  const tagged = (version) => (headers) =>
    headers.get('if-none-match') === `"${version}"`
      ? new Response(null, { status: 304 })
      : new Response(images[version], { headers: { etag: `"${version}"` } });
  const dated = (version) => (headers) => {
    const date = new Date(Date.UTC(2024, version)).toUTCString();
    return Date.parse(headers.get('if-modified-since')) >= Date.parse(date)
      ? new Response(null, { status: 304 })
      : new Response(images[version], { headers: { 'last-modified': date } });
  };

  it.each([
    ['ETag', tagged],
    ['Last-Modified', dated],
  ])('is refreshed by %s: only what has changed is sent', async (_, serving) => {
    const { server, offline, bytesOf, refresh } = await open(serving(0));
    await offline.download({ extent }).done;
    const [before] = await offline.areas();
    expect(await refresh()).toBe(0);
    const [after] = await offline.areas();
    expect([await bytesOf(), after.bytes, after.updatedAt > before.updatedAt]).toEqual([
      images[0],
      before.bytes,
      true,
    ]);

    server.answer = serving(1);
    expect([await refresh(), await bytesOf(), await refresh()]).toEqual([TILES, images[1], 0]);
  });

  it('is refreshed in full when its URL has changed, though the new tiles are older', async () => {
    const first = await open(dated(1));
    await first.offline.download({ extent }).done;
    const { refresh, bytesOf, store } = await open(dated(0), { store: first.store, query: 'map=night' });
    expect([await refresh(), await bytesOf()]).toEqual([TILES, images[0]]);
    expect(JSON.stringify(await store.entries(''))).not.toMatch(/night|tiles\.test/);
  });

  it('is refreshed without conditions where CORS does not allow them', async () => {
    let blocked = 0;
    const { offline, refresh } = await open((headers) => {
      if (!headers.has('if-none-match')) return tagged(0)(headers);
      blocked++;
      throw new TypeError('Failed to fetch');
    });
    await offline.download({ extent }).done;
    expect(await refresh()).toBe(TILES);
    expect(blocked).toBeGreaterThan(0);
    expect(blocked).toBeLessThan(TILES);
  });

  it('pauses when its token expires, and goes on with a new one', async () => {
    const expired = () => new Response('{"error":{"code":498,"message":"Invalid Token"}}');
    const { server, offline } = await open((headers) =>
      server.log.length < 8 ? tagged(0)(headers) : expired(),
    );
    const download = offline.download({ extent });
    await new Promise((resolve) => download.on('state', resolve));
    expect(download.pausedBy?.code).toBe('sign-in-needed');
    server.answer = tagged(0);
    download.resume();
    expect((await download.done).status).toBe('complete');
  });

  it('does not ask again for a tile that is too large, and gets the others', async () => {
    let huge;
    const { server, offline } = await open((_, url) => {
      if ((huge ??= url) === url) return new Response(new Uint8Array(1_400_000));
      // Another tile fails often enough for the download to go over its holes once more.
      const isFailing = url === server.log[1]?.url || server.log.length === 1;
      const tries = server.log.filter((request) => request.url === url).length;
      return isFailing && tries < 5 ? new Response('', { status: 500 }) : new Response(images[0]);
    });
    expect(await offline.download({ extent }).done).toMatchObject({
      missingTiles: 1,
      errors: [{ code: 'limit-exceeded' }],
    });
    expect(server.log.filter(({ url }) => url === huge)).toHaveLength(1);
  });
});
