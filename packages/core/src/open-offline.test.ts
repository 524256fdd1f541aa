import { describe, expect, it } from 'vitest';
import { memoryStore, OfflineError, openOffline } from '.';
import { fault } from './testing/fake-server';
import { fieldKit, oak } from './testing/field-kit';

describe('a wrong option fails at once, by name', () => {
  it.each([
    [{ name: '' }, 'name'],
    [{ crs: 'EPSG:999999' }, 'crs'],
    [{ crs: 'SWEREF' }, 'crs'],
    [{ crs: undefined }, 'crs'],
    [{ store: undefined }, 'store'],
    [{ projections: { 'EPSG:3021': 'RT90' } }, 'projections'],
    [{ concurrency: 0 }, 'concurrency'],
    [{ settleTime: NaN }, 'settleTime'],
  ])('openOffline(%j)', async (wrong, option) => {
    const opening = openOffline({ name: 'survey', crs: 'EPSG:3006', store: memoryStore(), ...wrong });
    await expect(opening).rejects.toMatchObject({
      code: 'invalid-option',
      message: expect.stringContaining(`"${option}"`),
    });
  });

  it.each([
    ['trees', {}, 'name'],
    ['more', { source: {} }, 'source'],
    ['more', { extent: [1, 0, 0, 1] }, 'extent'],
    ['more', { onConflict: 'mine' }, 'onConflict'],
    ['more', { references: { tree_id: 3 } }, 'references'],
  ])('featureLayer(%j, %j)', async (name, wrong, option) => {
    const { offline, server } = await fieldKit({ download: false });
    expect(() => offline.featureLayer(name, { source: server.source('trees'), ...wrong })).toThrow(
      `Layer "${name}": option "${option}"`,
    );
  });
});

describe('clear', () => {
  it('refuses to drop unsynced edits unless told to', async () => {
    const { offline, trees, store, names } = await fieldKit();
    await trees.insert(oak());
    await expect(offline.clear()).rejects.toMatchObject({
      code: 'unsynced-edits',
      message: expect.stringContaining('1 edit has'),
    });
    expect([(await names()).length, (await offline.areas()).length]).toEqual([4, 1]);

    await offline.clear({ discardEdits: true });
    expect(await names()).toEqual([]);
    expect(await store.keys('')).toEqual(['format', 'ledger/head', 'ledger/revision']);
  });

  it('can keep to some layers', async () => {
    const { offline, visits, names } = await fieldKit();
    await visits.insert({ properties: { tree_id: 1 } });
    await offline.clear({ layers: ['trees'] });
    expect([await names(), (await visits.query()).length]).toEqual([[], 1]);
  });

  it.each([
    [['visits'], 'options'],
    ['visits', 'options'],
    [{ layer: 'visits' }, 'layer'],
    [{ layers: 'visits' }, 'layers'],
    [{ discardEdits: 'false' }, 'discardEdits'],
  ])('refuses %j, and removes nothing', async (options, option) => {
    const { offline, names } = await fieldKit();
    const [{ id }] = await offline.areas();
    await expect(offline.clear(options)).rejects.toThrow(`option "${option}"`);
    await expect(offline.removeArea(id, options)).rejects.toThrow(`option "${option}"`);
    expect(await names()).toHaveLength(3);
  });
});

it('takes no list in place of options, which would pass for "everything"', async () => {
  const { offline, trees } = await fieldKit();
  for (const call of [offline.sync, offline.exportEdits, offline.readiness, trees.query]) {
    await expect(call([0, 0, 1, 1])).rejects.toThrow('option "options" must be an object');
  }
});

it('says what stands between the device and the field', async () => {
  const { offline, trees } = await fieldKit();
  await trees.insert(oak());
  expect(await offline.readiness({ appCached: false })).toMatchObject({
    ready: false,
    problems: ['app-not-cached', 'storage-not-persistent', 'edits-unsynced'],
    completeAreas: 1,
  });
  expect((await offline.readiness({ layers: ['other'] })).problems).toEqual([
    'no-areas',
    'storage-not-persistent',
  ]);
});

it("check() turns a server's fault, or an option that does not fit it, into a finding", async () => {
  const kit = await fieldKit({ download: false, trees: { idProperty: 'code' } });
  kit.dropRequest('describe', fault('offline'));
  expect(await kit.visits.check()).toMatchObject({ ok: false, findings: [{ topic: 'reachable' }] });
  expect(await kit.visits.check()).toMatchObject({ ok: true });
  expect((await kit.trees.check()).findings[0].message).toContain('at least 36 characters');
});

it.each([
  ['https://gis.test/ows?map=a&access_token=s3cret&x=1', 'https://gis.test/ows?map=a&access_token=***&x=1'],
  ['https://gis.test/ows?AUTHKEY=s3cret', 'https://gis.test/ows?AUTHKEY=***'],
  ['https://anna:s3cret@gis.test/ows', 'https://***@gis.test/ows'],
])('masks the secret in %s', (url, masked) => {
  expect(new OfflineError('offline', url).message).toBe(masked);
});
