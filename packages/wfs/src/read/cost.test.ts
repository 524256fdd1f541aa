import { memoryStore, openOffline } from '@offline/core';
import { HttpResponse } from 'msw';
import { expect, it, onTestFinished } from 'vitest';
import { wfs } from '../index';
import { treeRows, url, useMockWfs } from '../testing/mock-wfs';
import { numbersOf, range } from '../testing/open-source';

const mockWfs = useMockWfs();
const extent = [0, 0, 9000, 9000];

async function device(layers = 1, options = {}) {
  const offline = await openOffline({ name: 'cost', crs: 'EPSG:3857', store: memoryStore() });
  onTestFinished(() => offline.close());
  for (const n of range(1, layers))
    offline.featureLayer(`trees ${n}`, { source: wfs({ url, typeName: 'trees', ...options }) });
  return offline;
}
const READS = [
  ['download', async (offline) => (await offline.download({ extent }).done).errors],
  ['sync', async (offline) => (await offline.sync()).errors],
];

it('asks for the capabilities once for all layers, in each download and sync', async () => {
  const server = mockWfs();
  const offline = await device(10);
  for (const [, read] of READS) expect(await read(offline)).toEqual([]);
  expect(server.requests.filter(({ REQUEST }) => REQUEST === 'GetCapabilities')).toHaveLength(2);
});

it.each(READS)(
  'waits out a rate limit in a %s, and repeats only the request that met it',
  async (_, read) => {
    const server = mockWfs({ rows: treeRows(130), cap: 10 });
    const offline = await device();
    await offline.download({ extent }).done;
    const clean = server.requests.splice(0).length;
    let [allowed, blockedUntil] = [10, 0];
    server.before = () => {
      if (allowed-- === 0) [allowed, blockedUntil] = [10, Date.now() + 900];
      if (Date.now() < blockedUntil)
        return new HttpResponse('Slow down', { status: 429, headers: { 'Retry-After': '1' } });
    };
    expect(await read(offline)).toEqual([]);
    expect(server.requests.length).toBeGreaterThan(clean);
    expect(server.requests.length).toBeLessThan(1.2 * clean);
  },
);

it.each(READS)('does not ask again for a page that is too large, in a %s', async (_, read) => {
  const server = mockWfs();
  const offline = await device(1, { maxReplyBytes: 100_000 });
  await offline.download({ extent }).done;
  let asked = 0;
  server.before = ({ BBOX }) => (BBOX?.startsWith('0,0') && ++asked ? ' '.repeat(200_000) : undefined);
  const [{ code, message }] = await read(offline);
  expect([code, asked]).toEqual(['limit-exceeded', 1]);
  expect(message).toMatch(/^Layer "trees 1": the reply is larger.*"pageSize"/);
});

it('asks for a few places one by one where boxes cannot be joined', async () => {
  const layer = await mockWfs().open();
  const places = [
    [1009, 4999, 1011, 5001],
    [1049, 5019, 1051, 5021],
  ];
  expect(numbersOf(await layer.read({ extent, places }))).toEqual([1, 25]);
});
