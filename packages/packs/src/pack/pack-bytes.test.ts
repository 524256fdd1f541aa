import { memoryStore } from '@offline/core';
import { expect, it } from 'vitest';
import { importArea } from '..';
import { device, heavySource, makePack, tilesAt } from '../testing/pack-kit';
import { staticHost } from '../testing/static-host';

const MB = 2 ** 20;
/** Three files of four megabytes. */
const heavyPack = () => makePack({ source: heavySource(), tiles: { minZoom: 6 } }, tilesAt(0, 0, 4, 3));
const first = (range) => Number(/\d+/.exec(range));

/** Imports until two files are stored, and closes the app. */
async function interrupted(host) {
  const store = memoryStore();
  const { offline, states } = await device({ store });
  host.cuts = [9 * MB, () => {}];
  const download = importArea(offline, host.url);
  await new Promise((resolve) => download.on('progress', ({ fraction }) => fraction > 0.6 && resolve()));
  expect(await states()).toEqual(['downloading']);
  await offline.close();
  expect((await download.done).status).toBe('cancelled');
  Object.assign(host, { cuts: [], requests: [] });
  const app = await device({ store });
  expect((await app.offline.areas())[0]).toMatchObject({
    state: 'incomplete',
    layers: [{ tiles: 8, missingTiles: 4 }],
  });
  return app;
}

it('takes a pack with one request, and goes on from the very byte after a fault', async () => {
  const host = await staticHost(await heavyPack());
  expect((await importArea((await device()).offline, host.url).done).status).toBe('complete');
  expect(host.requests).toEqual([undefined]);

  Object.assign(host, { requests: [], cuts: [5 * MB, (response) => response.writeHead(503).end(), 3 * MB] });
  expect((await importArea((await device()).offline, host.url).done).status).toBe('complete');
  expect(host.requests).toHaveLength(4);
  expect(first(host.requests[3])).toBeGreaterThan(4 * MB);
});

it('asks only for the rest after a restart', async () => {
  const host = await staticHost(await heavyPack());
  const app = await interrupted(host);
  const download = importArea(app.offline, host.url);
  const start = await new Promise((resolve) => download.on('progress', resolve));
  expect(start.fraction).toBeCloseTo(2 / 3, 2);
  expect((await download.done).status).toBe('complete');
  expect(host.requests.map((range) => Math.floor(first(range) / MB))).toEqual([0, 8]);
  expect(await app.states()).toEqual(['complete']);
});

it('goes on with a host that has no ranges', async () => {
  const host = await staticHost(await heavyPack(), { ranges: false });
  const app = await interrupted(host);
  host.cuts = [undefined, 10 * MB];
  expect((await importArea(app.offline, host.url).done).status).toBe('complete');
});

it('starts over with a pack that was replaced before the restart', async () => {
  const host = await staticHost(await heavyPack());
  const app = await interrupted(host);
  const { bytes } = await app.ortho.tile(6, 0, 0);
  host.file = await heavyPack();
  expect((await importArea(app.offline, host.url).done).status).toBe('complete');
  expect(Buffer.from((await app.ortho.tile(6, 0, 0)).bytes).equals(Buffer.from(bytes))).toBe(false);
});

it('notices a pack that is replaced midway', async () => {
  const [host, next] = [await staticHost(await heavyPack()), await heavyPack()];
  Object.assign(host, { cuts: [5 * MB], onCut: () => (host.file = next) });
  const app = await device();
  expect((await importArea(app.offline, host.url).done).errors[0].message).toMatch(/was replaced/);
  expect(await app.states()).toEqual(['incomplete']);
  expect((await importArea(app.offline, host.url).done).status).toBe('complete');
});

it('pauses when told to, and when the network or the room is gone', async () => {
  const host = await staticHost(await heavyPack());
  const memory = memoryStore();
  let [isFull, isDown] = [true, true];
  const holdsTiles = ({ put = [] }) => put.some(([key]) => key.includes('/block/'));
  const write = (batch) =>
    isFull && holdsTiles(batch)
      ? Promise.reject(new DOMException('', 'QuotaExceededError'))
      : memory.write(batch);
  const app = await device({ store: { ...memory, write } });
  host.cuts = [MB];
  const flaky = (url, init) =>
    isDown && init.headers ? Promise.reject(new TypeError('fetch failed')) : fetch(url, init);
  const download = importArea(app.offline, host.url, { fetch: flaky });
  await expect.poll(() => download.pausedBy?.code, { timeout: 20_000 }).toBe('offline');
  isDown = false;
  await expect.poll(() => download.pausedBy?.code, { timeout: 20_000 }).toBe('storage-full');
  download.pause();
  isFull = false;
  await new Promise((resolve) => setTimeout(resolve, 400));
  expect([download.state, await app.ortho.tile(6, 3, 2)]).toEqual(['paused', undefined]);
  download.resume();
  expect((await download.done).status).toBe('complete');
});

it.each([
  ['refused', (response) => response.writeHead(404).end()],
  [
    'sign-in-needed',
    (response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<html><form>Log in'),
  ],
  ['timeout', () => {}],
])('reports %s, without the token of the URL', async (code, answer) => {
  const host = await staticHost(new Uint8Array());
  host.cuts = Array(9).fill(answer);
  const app = await device();
  const { errors } = await importArea(app.offline, `${host.url}?t=abc`, {
    timeout: code === 'timeout' ? 50 : undefined,
  }).done;
  expect([errors[0].code, /abc/.test(errors[0].message), await app.states()]).toEqual([code, false, []]);
});

it('refuses what is neither a file nor a URL', async () => {
  const { offline } = await device();
  expect(() => importArea(offline, new Uint8Array(1))).toThrow(/"pack" must be a file or a URL/);
  expect(() => importArea({}, new Blob([]))).toThrow(/"offline"/);
});
