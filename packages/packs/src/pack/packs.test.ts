import { memoryStore, openTiles } from '@offline/core';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { fakeSource, fault } from '../../../core/src/testing/tile-kit';
import { exportArea, importArea } from '..';
import {
  altered,
  bytesOf,
  device,
  grid,
  HOUR,
  makePack,
  PARK,
  plantedServer,
  point,
  served,
  shown,
  tick,
  tilesAt,
} from '../testing/pack-kit';
import { checksum } from './manifest';

const install = (app, pack) => importArea(app.offline, new Blob([pack])).done;
const textOf = (pack) =>
  Object.values(unzipSync(pack))
    .map((bytes) => Buffer.from(bytes).toString('latin1'))
    .join();
const versioned = (version, options) =>
  Object.assign(fakeSource({ maxBlockSize: [512, 512], ...options }), { version });

describe('an imported area', () => {
  it('is the exported one, and no server is asked', async () => {
    const server = plantedServer(300);
    const legend = { bytes: new Uint8Array([1, 2, 3]).buffer, type: 'image/png' };
    const source = versioned(1, { fetchLegend: async () => legend });
    source.answer = ({ z, x }) => (z === 6 && x === 2 ? null : undefined);
    const maker = await device({ server, source });
    const geometry = {
      type: 'Polygon',
      coordinates: [
        [
          [0, 0],
          [1000, 0],
          [0, 1000],
          [0, 0],
        ],
      ],
    };
    const { areaId } = await maker.offline.download({ name: 'Söder', geometry }).done;
    const pack = await bytesOf(exportArea(maker.offline, areaId));
    server.requests = [];

    const app = await device({ server });
    const download = importArea(app.offline, new Blob([pack]));
    const fractions = [];
    download.on('progress', ({ fraction }) => fractions.push(fraction));
    expect(await download.done).toEqual({
      status: 'complete',
      areaId,
      missingTiles: 0,
      errors: [],
      warnings: [],
    });
    expect([download.name, download.areaId, fractions[0], fractions.at(-1)]).toEqual(['Söder', areaId, 0, 1]);
    expect(await app.offline.areas()).toEqual(await maker.offline.areas());
    expect(await app.stored()).toEqual(await maker.stored());
    expect(await app.trees.schema()).toEqual(await maker.trees.schema());
    expect(await app.ortho.legend()).toEqual(legend);
    for (let x = 0; x < 5; x++)
      for (let y = 59; y < 64; y++)
        expect(await app.ortho.tile(6, x, y)).toEqual(await maker.ortho.tile(6, x, y));
    expect([server.requests, app.source.requests]).toEqual([[], []]);
    expect(await bytesOf(exportArea(app.offline, areaId))).toHaveLength(pack.length);
  });

  it('can be edited, synced, refreshed and removed', async () => {
    const server = plantedServer(20);
    const app = await device({ server, source: versioned(2) });
    await install(app, await makePack({ server }));
    await app.trees.update('trees.1', { properties: { name: 'Ash' } });
    expect((await app.offline.sync()).ok).toBe(true);
    expect(server.rows.get('trees.1').properties.name).toBe('Ash');
    expect((await app.offline.refreshArea('park').done).status).toBe('complete');
    expect(shown(await app.ortho.tile(6, 1, 62))).toEqual({ z: 6, x: 1, y: 62, version: 2 });
    await app.offline.removeArea('park');
    expect((await app.store.keys('')).filter((key) => /^(area|tiles|chunk)\/(?!.*ids$)/.test(key))).toEqual(
      [],
    );
  });

  it.each([
    ['only what changed', 'a', (sent) => sent < 20],
    ['everything, if the pack was made from another address', 'b', (sent) => sent >= 499],
  ])('reads at its first sync %s', async (_, address, isRight) => {
    const server = plantedServer(500);
    const pack = await makePack({ server, treeSource: { address: 'a' } });
    server.put({ id: 'trees.7', properties: { name: 'Elm' } });
    server.rows.delete('trees.8');
    const app = await device({ server, treeSource: { address } });
    await install(app, pack);
    server.requests = [];
    expect((await app.offline.sync()).ok).toBe(true);
    expect(await app.stored()).toEqual(served(server));
    expect(server.featuresSent).toSatisfy(isRight);
  });

  it('sends no edit to a server that has other data than the pack', async () => {
    const pack = await makePack({ server: plantedServer(30), treeSource: { address: 'test' } });
    const server = plantedServer(30);
    for (const id of server.rows.keys()) server.put({ id, geometry: point(5, 5), properties: { name: id } });
    const app = await device({ server, treeSource: { address: 'production' } });
    await install(app, pack);
    await app.trees.remove('trees.1');
    expect((await app.offline.sync()).errors[0].code).toBe('layer-mismatch');
    expect(server.rows.size).toBe(30);
  });

  it('holds a table whole, and gives an app of tiles the tiles', async () => {
    const server = plantedServer(5);
    server.put({ geometry: null });
    const pack = await makePack({ server, features: { ignoreArea: true } });
    const app = await device({ server, features: { ignoreArea: true } });
    expect((await install(app, pack)).status).toBe('complete');
    expect(await app.trees.query()).toHaveLength(6);

    const offline = await openTiles({ name: 'light', crs: 'EPSG:3006', store: memoryStore() });
    offline.tileLayer('ortho', { source: fakeSource(), grid });
    expect(await install({ offline }, pack)).toMatchObject({
      status: 'complete',
      warnings: [{ layer: 'trees' }],
    });
    await offline.close();
  });
});

describe('a pack', () => {
  it("holds the server's features, and no edit, address or token", async () => {
    const server = plantedServer(3);
    const details = {
      version: 2,
      items: 'https://gis.example/items',
      next: ['/items?key=abc'],
      apiToken: 'hunter2',
    };
    const schema = { ...(await server.source().describe({})), details };
    const maker = await device({
      server,
      treeSource: { address: 'https://gis.example/wfs', describe: async () => schema },
    });
    const { areaId } = await maker.offline.download(PARK).done;
    await maker.trees.update('trees.1', { properties: { name: 'Synced' } });
    await maker.offline.sync({ reread: false });
    await maker.trees.update('trees.2', { properties: { name: 'Unsent' } });
    await maker.trees.insert({ geometry: point(1, 1), properties: { name: 'Unsent' } });
    await maker.trees.remove('trees.3');

    const pack = await bytesOf(exportArea(maker.offline, areaId));
    expect(textOf(pack)).not.toMatch(/Unsent|example|abc|hunter2/);
    const app = await device({ server });
    await install(app, pack);
    expect(await app.stored()).toEqual(served(server));
    expect((await app.trees.schema()).details.version).toBe(2);
  });

  it('is not made of an area that is unknown, incomplete or changing', async () => {
    const { offline, source } = await device();
    await expect(exportArea(offline, 'nowhere')).rejects.toMatchObject({ code: 'not-found' });
    source.answer = ({ x }) => (x === 2 ? Promise.reject(fault('refused')) : undefined);
    const { areaId } = await offline.download(PARK).done;
    await expect(exportArea(offline, areaId)).rejects.toMatchObject({ code: 'incomplete', layer: 'ortho' });
    source.answer = () => {};
    await offline.resumeArea(areaId).done;
    const stream = await exportArea(offline, areaId);
    await offline.refreshArea(areaId).done;
    await expect(bytesOf(stream)).rejects.toThrow(/changed during the export/);
  });
});

describe('what the device has', () => {
  it('is updated by a newer pack, which leaves unsynced edits as they are', async () => {
    const server = plantedServer(10);
    const app = await device({ server });
    await install(app, await makePack({ server }));
    await app.trees.update('trees.1', { properties: { name: 'Mine' } });
    await app.trees.insert({ geometry: point(1, 1), properties: { name: 'New' } });
    const edits = await app.offline.edits();
    server.rows.delete('trees.2');
    server.put({ id: 'trees.3', properties: { name: 'Theirs' } });

    expect((await install(app, await makePack({ server, source: versioned(2) }))).status).toBe('complete');
    expect(await app.states()).toEqual(['complete']);
    expect(await app.offline.edits()).toEqual(edits);
    const stored = await app.stored();
    expect([stored['trees.1'].properties.name, stored['trees.2'], stored['trees.3'].properties.name]).toEqual(
      ['Mine', undefined, 'Theirs'],
    );
    expect(shown(await app.ortho.tile(6, 0, 63)).version).toBe(2);
  });

  it.each([
    ['the same ground', PARK.extent],
    ['a part of it', [0, 0, 500, 500]],
  ])('is not replaced by an older pack, where a download covers %s', async (_, extent) => {
    const server = plantedServer(200);
    const features = { changedProperty: undefined };
    const pack = await makePack({ server, features });
    const before = served(server);
    const [changed, deleted, moved] = Object.keys(served(server, [0, 0, 500, 500]));
    server.put({ id: changed, properties: { name: 'Newer' } });
    server.rows.delete(deleted);
    server.put({ id: moved, geometry: point(20, 20) });
    server.put({ geometry: point(10, 10) });
    const app = await device({ server, features, source: versioned(2) });
    await app.offline.download({ extent }).done;

    expect((await install(app, pack)).status).toBe('complete');
    expect(await app.stored()).toEqual(served(server));
    expect(await app.stored()).not.toEqual(before);
    expect(shown(await app.ortho.tile(6, 0, 63)).version).toBe(2);
    expect(shown(await app.ortho.tile(6, 3, 60))).toEqual({
      z: 6,
      x: 3,
      y: 60,
      version: extent === PARK.extent ? 2 : 1,
    });
  });

  it('keeps what it has written to the server since the pack was made', async () => {
    const server = plantedServer(5);
    const features = { changedProperty: undefined };
    const app = await device({ server, features });
    await install(app, await makePack({ server, features }));
    const pack = await makePack({ server, features });
    await app.trees.update('trees.1', { properties: { name: 'Mine' } });
    await app.trees.remove('trees.2');
    await app.trees.insert({
      geometry: point(1, 1),
      properties: { updated: new Date(server.now).toISOString() },
    });
    await app.offline.sync({ reread: false });
    expect((await install(app, pack)).status).toBe('complete');
    expect(await app.stored()).toEqual(served(server));
  });

  it("goes by the server's stamps where the clock of the pack's maker is ahead", async () => {
    const server = plantedServer(5);
    const pack = await altered(await makePack({ server }), ({ layers }) => (layers[1].updatedAt += HOUR));
    server.put({ id: 'trees.1', properties: { name: 'Newer' } });
    const app = await device({ server });
    await app.offline.download(PARK).done;
    await install(app, pack);
    expect(await app.stored()).toEqual(served(server));
  });

  it('shows each tile right where blocks of several sizes and ages overlap', async () => {
    const maker = await device({
      source: versioned(1, { maxBlockSize: [1024, 1024] }),
      tiles: { minZoom: 6 },
    });
    const { areaId } = await maker.offline.download(tilesAt(0, 0, 4, 4)).done;
    const inner = await maker.offline.download(tilesAt(1, 1, 2, 1)).done;
    await tick();
    maker.source.version = 2;
    await maker.offline.refreshArea(inner.areaId).done;
    const app = await device();
    for (const id of [inner.areaId, areaId]) await install(app, await bytesOf(exportArea(maker.offline, id)));
    for (let n = 0; n < 16; n++) {
      const [x, y] = [n % 4, n >> 2];
      expect(shown(await app.ortho.tile(6, x, y))).toEqual({
        z: 6,
        x,
        y,
        version: n === 5 || n === 6 ? 2 : 1,
      });
    }
  });

  it('is not emptied by a pack that was made while the database was down', async () => {
    const server = plantedServer(5);
    const app = await device({ server });
    await install(app, await makePack({ server }));
    server.isDown = true;
    expect(await install(app, await makePack({ server }))).toMatchObject({
      status: 'incomplete',
      errors: [{ code: 'incomplete', layer: 'trees' }],
    });
    expect(await app.trees.query()).toHaveLength(5);
  });

  it('does not get a second copy of an insert whose reply was lost', async () => {
    const server = plantedServer(2);
    let isLost = true;
    const write = async (changes) => {
      const outcomes = await server.source().write(changes);
      if (!isLost) return outcomes;
      server.before = () => Promise.reject(fault('refused'));
      throw fault('offline');
    };
    const app = await device({ server, treeSource: { write } });
    await install(app, await makePack({ server }));
    await app.trees.insert({ geometry: point(1, 1), properties: { name: 'Oak' } });
    await app.offline.sync();
    [isLost, server.before] = [false, () => {}];
    expect((await install(app, await makePack({ server }))).errors).toMatchObject([
      { code: 'unsynced-edits' },
    ]);
    await app.offline.sync();
    expect([server.rows.size, (await app.trees.query()).length]).toEqual([3, 3]);
  });
});

describe('no area is complete after a pack', () => {
  const server = plantedServer(50);
  const GEOJSON = 'layer-2/1.geojson';
  const relist = ({ layers }, files, bytes) =>
    Object.assign(layers[1].files[0], { size: (files[GEOJSON] = bytes).length, crc32: checksum(bytes) });

  it.each([
    ['from a newer version', (manifest) => manifest.version++, 'newer-format', /Update the app/],
    ['of another format', (manifest) => (manifest.format = 'x'), 'bad-reply', /not a pack/],
    ['without layers', (manifest) => delete manifest.layers, 'bad-reply', /damaged/],
    ['for another CRS', ({ area }) => (area.crs = 'EPSG:3857'), 'layer-mismatch', /EPSG:3857.*EPSG:3006/],
    ['for another grid', ({ layers }) => layers[0].grid.origin[0]++, 'layer-mismatch', /"ortho".*origin/],
    [
      'for other layers',
      ({ layers }) => layers.forEach((layer) => (layer.name += '2')),
      'layer-mismatch',
      /ortho2, trees2/,
    ],
    [
      'with features in place of tiles',
      ({ layers }) => (layers[0].kind = 'features'),
      'layer-mismatch',
      /layer of features/,
    ],
    ['with another filter', ({ layers }) => layers[1].filter++, 'layer-mismatch', /filter/],
    [
      'with features in an unknown CRS',
      ({ layers }) => (layers[1].schema.crs = 'EPSG:2'),
      'layer-mismatch',
      /EPSG:2/,
    ],
    [
      'with a part of the features',
      ({ layers }) => (layers[1].extents[0][2] = 500),
      'layer-mismatch',
      /smaller part/,
    ],
    [
      'that lacks tiles',
      ({ layers }, files) => ((layers[0].files = []), delete files['layer-1/1.tiles']),
      'incomplete',
      /20 of its tiles/,
    ],
    ['that lacks features', ({ layers }) => layers[1].features++, 'bad-reply', /50 of the layer's 51/],
    [
      'that lacks a file',
      (_, files) => delete files['layer-1/1.tiles'],
      'bad-reply',
      /not where it should be/,
    ],
    [
      'that unpacks to more',
      (_, files) => (files[GEOJSON] = new Uint8Array(1e6)),
      'limit-exceeded',
      /more than it declares/,
    ],
    [
      'with something else than features',
      (manifest, files) => relist(manifest, files, new Uint8Array(9)),
      'bad-reply',
      /"trees"/,
    ],
  ])('%s', async (_, change, code, message) => {
    const app = await device({ server });
    const { status, errors } = await install(app, await altered(await makePack({ server }), change));
    expect([status, errors[0].code]).toEqual(['incomplete', code]);
    expect(errors[0].message).toMatch(message);
    expect(await app.states()).not.toContain('complete');
  });

  it('whose file also lies about its size', async () => {
    let size;
    const pack = await altered(await makePack({ server }), ({ layers }, files) => {
      size = layers[1].files[0].size;
      files[GEOJSON] = new Uint8Array(2e6);
    });
    const bytes = Buffer.from(pack.buffer);
    bytes.writeUInt32LE(size, bytes.indexOf(GEOJSON) - 8);
    expect((await install(await device({ server }), pack)).errors[0].message).toMatch(
      /more than it declares/,
    );
  });

  it('that is cut off, wherever', async () => {
    const pack = await makePack({ server });
    for (const length of [
      0,
      3,
      40,
      ...Array.from({ length: 12 }, (_, n) => pack.length - 1 - Math.floor((n * pack.length) / 12)),
    ]) {
      const app = await device({ server });
      expect((await install(app, pack.subarray(0, length))).errors[0].message).toMatch(/cut off/);
      expect(await app.states()).not.toContain('complete');
    }
  });

  it('with a changed byte, unless all that it holds is right', async () => {
    const pack = await makePack({ server });
    let refused = 0;
    for (let at = 0; at < pack.length; at += 37) {
      const app = await device({ server });
      const { status } = await install(app, pack.with(at, pack[at] ^ 4));
      if (status === 'complete') expect(await app.stored()).toEqual(served(server));
      else expect((refused++, await app.states())).not.toContain('complete');
    }
    expect(refused).toBeGreaterThan((0.8 * pack.length) / 37);
  });
});
