import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { memoryStore, openOffline, webMercatorGrid } from '@offline/core';
import { openTiles } from '@offline/core/tiles';
import { wfs } from '@offline/wfs';
import { wms } from '@offline/wms';
import { createStore, entries } from 'idb-keyval';
import { PNG } from 'pngjs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { startDemoServer } from '../../demo/server';

// A database and a file of edits as the first release wrote them. Never regenerate these: add a file for each new format.
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

function revive(_key, value) {
  if (value?.$number) return Number(value.$number);
  if (!value?.$binary) return value;
  const { buffer } = new Uint8Array(Buffer.from(value.base64, 'base64'));
  return value.$binary === 'ArrayBuffer' ? buffer : new globalThis[value.$binary](buffer);
}

/** With plain IndexedDB, so that the names of the database and its object store are tested too. */
async function writeDatabase(name, records) {
  const opening = indexedDB.open(`offline-maps/${name}`, 1);
  opening.onupgradeneeded = () => {
    const store = opening.result.createObjectStore('records');
    for (const [key, value] of records) store.put(value, key);
  };
  await new Promise((resolve) => (opening.onsuccess = resolve));
  opening.result.close();
}

async function open(name, url) {
  const offline = await openOffline({ name, crs: 'EPSG:3857', settleTime: 0 });
  onTestFinished(() => offline.close());
  const world = offline.tileLayer('world', {
    source: wms({ url, layers: 'world' }),
    grid: webMercatorGrid({ tileSize: 32 }),
    minZoom: 4,
    maxZoom: 6,
  });
  const sites = offline.featureLayer('sites', {
    source: wfs({ url, typeName: 'demo:sites' }),
    onConflict: 'ask',
  });
  return { offline, world, sites };
}

async function openFormat1(name, url = 'http://127.0.0.1:9/never-asked') {
  await writeDatabase(name, JSON.parse(fixture('format-1.json'), revive));
  return open(name, url);
}

const EDITS = [
  {
    kind: 'update',
    state: 'set-aside',
    properties: { samples: 70 },
    reason: { code: 'conflict', differences: [{ field: 'samples', local: 70, server: 71 }] },
  },
  { kind: 'insert', state: 'set-aside', properties: { name: 'Oslo' }, reason: { code: 'rejected' } },
  { kind: 'insert', state: 'unknown', properties: { name: 'Lost on the way' } },
  {
    kind: 'insert',
    state: 'waiting',
    properties: { name: 'Åäö <&>', visited: '2024-03-31' },
    geometry: { coordinates: [expect.closeTo(1_700_000.123, 3), expect.closeTo(8_200_000.456, 3)] },
  },
  { kind: 'update', state: 'waiting', properties: { samples: 0 } },
  { kind: 'delete', state: 'waiting' },
];

it('openTiles reads and clears the tiles of format 1, and leaves its features and edits as they were', async () => {
  const records = JSON.parse(fixture('format-1.json'), revive);
  await writeDatabase('light', records);
  const tiles = await openTiles({ name: 'light', crs: 'EPSG:3857' });
  const source = wms({ url: 'http://127.0.0.1:9/never-asked', layers: 'world' });
  const world = tiles.tileLayer('world', { source, grid: webMercatorGrid({ tileSize: 32 }) });
  expect(await world.tile(6, 35, 18)).toBeDefined();
  await tiles.clear();
  await tiles.close();

  const left = await entries(createStore('offline-maps/light', 'records'));
  const allButTiles = records.filter(([key]) => !/^tiles\/|\/world$/.test(key));
  expect(Object.fromEntries(left)).toEqual(Object.fromEntries(allButTiles));
  const { sites } = await open('light', 'http://127.0.0.1:9/never-asked');
  expect(await sites.edits()).toMatchObject(EDITS);
});

it('opens the area, tiles, features and edits of format 1 with no network', async () => {
  const { offline, world, sites } = await openFormat1('reading');
  expect(await offline.areas()).toMatchObject([
    {
      name: 'Mälardalen',
      state: 'complete',
      layers: [
        { name: 'sites', features: 5 },
        { name: 'world', tiles: 6 },
      ],
    },
  ]);

  const { bytes, type, crop } = await world.tile(6, 35, 18);
  expect([type, crop, PNG.sync.read(Buffer.from(bytes)).width]).toEqual([
    'image/png',
    { x: 32, y: 0, width: 32, height: 32 },
    64,
  ]);
  expect((await world.legend()).type).toBe('image/png');

  expect((await sites.query()).map(({ properties }) => properties.name).sort()).toEqual([
    'Linköping',
    'Lost on the way',
    'Oslo',
    'Stockholm',
    'Synced',
    'Åäö <&>',
    'Örebro',
  ]);
  expect(await sites.get('new-8a3372d5-6806-4ce8-b737-e2e34fb7c577')).toMatchObject({
    id: 'sites.27',
    properties: { name: 'Synced' },
  });
  expect(await offline.edits()).toMatchObject(EDITS);
});

it('adds an index to a layer of format 1, which stays format 1 until it is changed', async () => {
  const store = memoryStore();
  await store.write({ put: JSON.parse(fixture('format-1.json'), revive) });
  const offline = await openOffline({ name: 'indexing', crs: 'EPSG:3857', store });
  onTestFinished(() => offline.close());
  const source = wfs({ url: 'http://127.0.0.1:9/never-asked', typeName: 'demo:sites' });
  const sites = offline.featureLayer('sites', { source, indexes: ['name'] });
  await vi.waitFor(async () => expect(await store.keys('index/')).not.toEqual([]));

  const found = [...(await sites.search('lin')), ...(await sites.query({ where: { name: 'Åäö <&>' } }))];
  expect(found.map(({ properties }) => properties.name)).toEqual(['Linköping', 'Åäö <&>']);
  expect(await store.getMany(['format'])).toEqual([1]);
});

it('syncs the edits of format 1, and frees its data', async () => {
  const server = await startDemoServer({ unique: ['name'] });
  onTestFinished(() => server.stop());
  const { offline, world } = await openFormat1('syncing', server.url);

  expect(await offline.sync()).toMatchObject({
    sent: 4,
    waiting: 0,
    errors: [],
    setAside: EDITS.slice(0, 2),
  });
  expect(
    server.tables.sites
      .rows()
      .map(({ properties }) => properties.name)
      .filter((name) => ['Lost on the way', 'Åäö <&>'].includes(name))
      .sort(),
  ).toEqual(['Lost on the way', 'Åäö <&>']);
  await offline.removeArea((await offline.areas())[0].id);
  expect(await world.tile(6, 35, 18)).toBeUndefined();
});

it('imports a file of edits in format 1', async () => {
  const server = await startDemoServer();
  onTestFinished(() => server.stop());
  const { offline } = await open('importing', server.url);
  await offline.importEdits(fixture('edits-1.geojson'));
  expect(await offline.edits()).toMatchObject(EDITS);
});
