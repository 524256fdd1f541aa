import { memoryStore } from '@offline/core';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { importArea } from '..';
import { attachmentServer } from '../../../attachments/src';
import { altered, device, HOUR, makePack, PARK, plantedServer, point, served } from '../testing/pack-kit';

const install = (app, pack) => importArea(app.offline, new Blob([pack])).done;
const WEST = { extent: [0, 0, 500, 1000] };
const EAST = { extent: [600, 0, 1000, 1000] };
const WITH_AND_WITHOUT_STAMPS = [{ changedProperty: 'updated' }, { changedProperty: undefined }];

/** Lets a night pass, on the devices and on the server. */
function night(server) {
  vi.setSystemTime(Date.now() + 12 * HOUR);
  onTestFinished(() => vi.useRealTimers());
  server.now += 12 * HOUR;
}

it.each([
  [true, [{ layer: 'trees', message: expect.stringContaining('holds no attachments') }]],
  [false, []],
])('warns that attachments are lacking if the layer downloads them: %s', async (download, warnings) => {
  const server = plantedServer(5);
  const attachments = {
    source: attachmentServer({ url: 'https://example.org/files', layer: 'trees' }),
    download,
  };
  const app = await device({ server, features: { attachments } });
  expect(await install(app, await makePack({ server }))).toMatchObject({ status: 'complete', warnings });
});

describe('a pack, on a device that only sends', () => {
  it.each(WITH_AND_WITHOUT_STAMPS)(
    'brings later changes to what it has edited, with %j',
    async (features) => {
      const server = plantedServer(5);
      const app = await device({ server, features });
      await install(app, await makePack({ server, features }));
      for (const id of ['trees.1', 'trees.2']) await app.trees.update(id, { properties: { name: 'Mine' } });
      await app.offline.sync({ reread: false });
      night(server);
      server.put({ id: 'trees.1', properties: { name: 'Theirs' } });
      server.rows.delete('trees.2');

      await install(app, await makePack({ server, features }));
      expect(await app.stored()).toEqual(served(server));
    },
  );

  it("leaves its own writes, where the clock of the pack's maker is ahead", async () => {
    const server = plantedServer(5);
    const pack = await altered(
      await makePack({ server }),
      ({ layers }) => (layers[1].updatedAt += 99 * HOUR),
    );
    const app = await device({ server });
    await app.offline.download(PARK).done;
    await app.trees.update('trees.1', { properties: { name: 'Mine' } });
    await app.offline.sync({ reread: false });
    await install(app, pack);
    expect(await app.stored()).toEqual(served(server));
  });

  it('shows a feature that was edited before its area was removed', async () => {
    const server = plantedServer(20);
    const app = await device({ server });
    await app.offline.download(EAST).done;
    const { areaId } = await install(app, await makePack({ server }, WEST));
    const [id] = Object.keys(served(server, WEST.extent));
    await app.trees.update(id, { properties: { name: 'Mine' } });
    await app.offline.sync({ reread: false });
    await app.offline.removeArea(areaId);
    expect(await app.trees.get(id)).toBeUndefined();

    await install(app, await makePack({ server }, WEST));
    expect((await app.trees.get(id))?.properties.name).toBe('Mine');
  });
});

describe('the first sync after a pack', () => {
  it('reads what the pack knew better than a device whose clock was ahead', async () => {
    const server = plantedServer(20);
    const app = await device({ server });
    await app.offline.download(PARK).done;
    server.put({ id: 'trees.1', properties: { name: 'Theirs' } });
    server.rows.delete('trees.2');
    server.put({ geometry: point(5, 5) });
    server.now += HOUR;
    server.put({ id: 'trees.3' });
    const pack = await altered(await makePack({ server }), ({ layers }) => (layers[1].updatedAt -= HOUR));

    await install(app, pack);
    expect((await app.offline.sync()).ok).toBe(true);
    expect(await app.stored()).toEqual(served(server));
  });

  it('has the newer version of a line that only passes by a later download', async () => {
    const server = plantedServer(5);
    const coordinates = [
      [0, 900],
      [900, 0],
    ];
    const id = server.put({ geometry: { type: 'LineString', coordinates } });
    const app = await device({ server });
    await install(app, await makePack({ server }));
    server.now += HOUR;
    server.put({ id, properties: { name: 'Theirs' } });
    server.now += HOUR;
    server.put({ geometry: point(5, 5) });
    const pack = await makePack({ server });
    await app.offline.download({ extent: [0, 0, 100, 100] }).done;

    await install(app, pack);
    expect((await app.offline.sync()).ok).toBe(true);
    expect(await app.stored()).toEqual(served(server));
  });

  it('trusts no mark for a place that has been read with another filter since', async () => {
    const server = plantedServer(0);
    const [store, source] = [memoryStore(), server.source()];
    for (const name of ['north', 'south']) server.put({ geometry: point(100, 100), properties: { name } });
    server.now += HOUR;
    server.put({ geometry: point(900, 900), properties: { name: 'north' } });
    const select = server.select.bind(server);
    function crew(filter) {
      server.select = (query) => select(query).filter(({ properties }) => properties.name === filter);
      return device({ server, store, treeSource: { ...source, filter } });
    }
    await (await crew('north')).offline.download(PARK).done;
    const south = await crew('south');
    await south.offline.removeArea((await south.offline.download(WEST).done).areaId);

    const north = await crew('north');
    expect((await north.offline.sync()).ok).toBe(true);
    expect(await north.stored()).toEqual(served(server));
  });
});

describe('waiting edits', () => {
  it('are not sent to another database because its pack was installed', async () => {
    const [test, live, store] = [plantedServer(30), plantedServer(30), memoryStore()];
    for (const id of live.rows.keys()) live.put({ id, geometry: point(7, 7), properties: { name: 'Live' } });
    for (const id of test.rows.keys()) test.put({ id, properties: { name: 'Test' } });
    const before = await device({ server: test, store, treeSource: { address: 'test' } });
    await install(before, await makePack({ server: test, treeSource: { address: 'test' } }));
    await before.trees.insert({ geometry: point(1, 1), properties: { name: 'Practice' } });

    const options = { server: live, treeSource: { address: 'live' } };
    const after = await device({ ...options, store });
    const { errors } = await install(after, await makePack(options));
    expect((await after.offline.sync()).errors).toMatchObject([{ code: 'layer-mismatch' }]);
    expect([errors[0].code, live.rows.size]).toEqual(['unsynced-edits', 30]);
  });

  it('can still be made after a pack whose maker could only read', async () => {
    const server = plantedServer(3);
    const app = await device({ server });
    await app.offline.download(PARK).done;
    const schema = { ...(await server.source().describe({})), readOnly: 'it offers no transactions' };
    await install(app, await makePack({ server, treeSource: { describe: async () => schema } }));
    await app.trees.update('trees.1', { properties: { name: 'Mine' } });
    expect(await app.offline.sync()).toMatchObject({ ok: true, sent: 1 });
  });

  it('hold up no pack for having been exported', async () => {
    const server = plantedServer(3);
    const app = await device({ server });
    await install(app, await makePack({ server }));
    await app.trees.insert({ geometry: point(1, 1), properties: { name: 'Oak' } });
    await app.offline.exportEdits();
    expect(await install(app, await makePack({ server }))).toMatchObject({ status: 'complete', errors: [] });
    expect(await app.offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(server.rows.size).toBe(4);
  });

  it('are not inserted again by a spare whose pack holds them, after it has changed and exported them', async () => {
    const server = plantedServer(3);
    const dying = await device({ server });
    await dying.offline.download(PARK).done;
    const oak = await dying.trees.insert({ geometry: point(1, 1), properties: { name: 'Oak' } });
    const file = await dying.offline.exportEdits();
    await dying.offline.sync();

    const spare = await device({ server });
    await install(spare, await makePack({ server }));
    await spare.offline.importEdits(file);
    await spare.trees.update(oak, { properties: { felled: false } });
    await spare.offline.exportEdits();
    expect((await spare.offline.sync()).ok).toBe(true);
    expect(server.rows.size).toBe(4);
  });
});
