import { describe, expect, it } from 'vitest';
import { memoryStore } from '../../store/memory-store';
import { fault, point } from '../../testing/fake-server';
import { AREA, fieldKit, oak, parkServer } from '../../testing/field-kit';

async function withEdits(options) {
  const kit = await fieldKit(options);
  await kit.trees.remove('trees.1');
  await kit.trees.update('trees.2', { properties: { age: 20 } });
  await kit.trees.insert(oak());
  return kit;
}

function expectEditsArrived({ server }) {
  expect(server.all().map(({ properties: { name, age } }) => [name, age])).toEqual([
    ['Tree 2', 20],
    ['Tree 3', 3],
    ['Oak', null],
  ]);
}

describe('a server whose database is down', () => {
  it('is an error for sync and download, and costs neither the copy nor an edit', async () => {
    const kit = await withEdits();
    const errors = [{ code: 'incomplete', layer: 'trees', overrule: 'acceptEmpty' }];
    kit.server.down = true;
    expect(await kit.offline.sync()).toMatchObject({ ok: false, sent: 0, waiting: 3, setAside: [], errors });
    expect(await kit.offline.download(AREA).done).toMatchObject({ errors });
    expect(await kit.names()).toEqual(['Oak', 'Tree 2', 'Tree 3']);

    kit.server.down = false;
    expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 3 });
    expectEditsArrived(kit);
  });

  it('sets nothing aside by refusing a write', async () => {
    const kit = await withEdits({ server: parkServer({ atomic: false }) });
    kit.onNext('write', (perform) => ((kit.server.down = true), perform()));
    expect(await kit.offline.sync()).toMatchObject({ ok: false, setAside: [] });
    kit.server.down = false;
    expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 3 });
    expectEditsArrived(kit);
  });
});

describe('a layer that is empty', () => {
  it('is believed when the user says so', async () => {
    const { server, offline, names } = await fieldKit();
    server.rows.clear();
    expect(await offline.sync()).toMatchObject({ ok: false });
    expect(await offline.sync({ acceptEmpty: ['trees'] })).toMatchObject({ ok: true });
    expect(await names()).toEqual([]);
  });

  it("is explained by this device's own deletes", async () => {
    const { server, offline, trees } = await fieldKit();
    for (const n of [1, 2, 3]) await trees.remove(`trees.${n}`);
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 3 });
    expect(server.all()).toEqual([]);
  });

  it('only in the area is believed', async () => {
    const { server, offline, names } = await fieldKit();
    server.rows.clear();
    server.insert('trees', oak({}, point(5000, 5000)));
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(await names()).toEqual([]);
  });
});

describe('rows that are hidden for one sync', () => {
  async function afterHiddenSync() {
    const kit = await withEdits();
    kit.server.hides = ({ id }) => id === 'trees.1' || id === 'trees.2';
    expect(await kit.offline.sync()).toMatchObject({
      setAside: [{ id: 'trees.2', reason: { code: 'deleted' } }],
    });
    kit.server.hides = () => false;
    return kit;
  }

  it('get their delete and their update when they are back', async () => {
    const kit = await afterHiddenSync();
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expectEditsArrived(kit);
    expect(await kit.names()).toEqual(['Oak', 'Tree 2', 'Tree 3']);
  });

  it('are not doubled by retry', async () => {
    const kit = await afterHiddenSync();
    await kit.trees.retry('trees.2');
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expectEditsArrived(kit);
  });

  it('are not deleted if the id now belongs to another feature', async () => {
    const kit = await afterHiddenSync();
    kit.server.update('trees.1', {
      geometry: point(900, 900),
      properties: { name: 'Elm', code: 'E', age: 9 },
    });
    await kit.offline.sync();
    expect(kit.server.values('name')).toContain('Elm');
  });
});

describe('an insert that the server confirms', () => {
  it('and does not show is reported as stored, and never sent again', async () => {
    const { server, offline, trees } = await fieldKit();
    server.hides = ({ properties }) => properties.name === 'Oak';
    await trees.insert(oak());
    const outOfView = [{ id: 'trees.4', message: expect.stringContaining('stored this edit') }];
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1, setAside: [], outOfView });
    await offline.sync();
    expect(server.writes).toHaveLength(1);
  });

  it('under an id that does not exist is found by its content', async () => {
    const { server, offline, trees } = await fieldKit({ server: parkServer({ keys: 'trigger' }) });
    const id = await trees.insert(oak());
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1, outOfView: [] });
    expect(await trees.get(id)).toMatchObject({ id: 'trees.4' });
    expect(server.all()).toHaveLength(4);
  });

  it('counts as unsynced until its text has been read back', async () => {
    const { offline, trees, onNext, dropRequest } = await fieldKit();
    await trees.insert(oak({ note: 'a long story' }));
    onNext('write', (perform) => (dropRequest('get'), perform()));
    await offline.sync();
    expect(await offline.edits()).toMatchObject([{ properties: { note: 'a long story' } }]);
    expect((await offline.exportEdits()).features).toMatchObject([{ properties: { note: 'a long story' } }]);
    await expect(offline.clear()).rejects.toMatchObject({ code: 'unsynced-edits' });
    expect(await offline.sync()).toMatchObject({ ok: true });
  });
});

describe('what the server said once', () => {
  it('does not keep a layer read-only', async () => {
    const kit = await withEdits();
    kit.server.readOnly = 'signed out';
    expect(await kit.offline.sync()).toMatchObject({ waiting: 3, errors: [{ code: 'read-only' }] });
    kit.server.readOnly = undefined;
    expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 3 });
  });

  it('does not keep a layer without edits read-only either', async () => {
    const { server, offline, trees } = await fieldKit();
    server.readOnly = 'maintenance';
    await offline.sync();
    await expect(trees.insert(oak())).rejects.toMatchObject({ code: 'read-only' });
    server.readOnly = undefined;
    await offline.sync();
    await expect(trees.insert(oak())).resolves.toMatch(/^new-/);
  });

  it.each([401, 429])('as status %s does not prove that nothing was applied', async (status) => {
    const kit = await withEdits();
    kit.dropReply(fault(status === 401 ? 'sign-in-needed' : 'server-error', { status }));
    await kit.offline.sync();
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expectEditsArrived(kit);
  });
});

describe('a layer with waiting edits that is declared with another address', () => {
  async function movedTo(serverOf) {
    const { store, offline, server } = await withEdits({ source: { address: 'old' } });
    await offline.close();
    return fieldKit({ store, server: serverOf(server), source: { address: 'new' }, download: false });
  }

  function otherDatabase() {
    const server = parkServer();
    for (const n of [1, 2, 3])
      server.update(`trees.${n}`, {
        geometry: point(n, 700),
        properties: { name: `Pole ${n}`, code: `P${n}`, age: 50 },
      });
    return server;
  }

  it("sends nothing to another database's rows, and says why", async () => {
    const { server, offline } = await movedTo(otherDatabase);
    const errors = [
      { code: 'layer-mismatch', overrule: 'acceptSource', message: expect.stringContaining('other data') },
    ];
    expect(await offline.sync()).toMatchObject({ ok: false, waiting: 3, errors });
    expect(server.writes).toEqual([]);
  });

  it('syncs if the data is the same', async () => {
    const kit = await movedTo((server) => server);
    expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 3 });
    expectEditsArrived(kit);
  });
});

it("syncs a table although the map's CRS has changed", async () => {
  const [store, server] = [memoryStore(), parkServer()];
  const first = await fieldKit({ store, server });
  await first.visits.insert({ properties: { name: 'Visit', tree_id: 1 } });
  await first.offline.close();
  const { offline } = await fieldKit({ store, server, crs: 'EPSG:3857', download: false });
  expect(await offline.sync({ layers: ['visits'] })).toMatchObject({ ok: true, sent: 1 });
  expect(server.values('name', 'visits')).toEqual(['Visit']);
});

it('keeps a text foreign key with a dot as it is', async () => {
  const server = parkServer();
  server.schemas.visits.fields.find(({ name }) => name === 'tree_id').type = 'text';
  const id = server.insert('visits', { properties: { name: 'Old', tree_id: 'VA.1023' } });
  const { offline, visits } = await fieldKit({ server });
  await visits.update(id, { properties: { name: 'Changed', tree_id: 'VA.1023' } });
  await visits.insert({ properties: { name: 'New', tree_id: 'VA.1024' } });
  await offline.sync();
  expect(server.values('tree_id', 'visits')).toEqual(['VA.1023', 'VA.1024']);
});

it("makes a conflict of a colleague's change between the read and the write", async () => {
  const { server, offline, trees, onNext } = await fieldKit({
    server: parkServer({ conditional: true }),
    trees: { onConflict: 'ask' },
  });
  await trees.remove('trees.1');
  await trees.update('trees.2', { properties: { age: 20 } });
  onNext('write', (perform) => {
    for (const id of ['trees.1', 'trees.2']) server.update(id, { properties: { age: 7 } });
    return perform();
  });
  const conflict = { reason: { code: 'conflict', differences: [{ field: 'age', server: 7 }] } };
  expect(await offline.sync()).toMatchObject({ sent: 0, setAside: [conflict, conflict] });
  expect(server.values('age')).toEqual([7, 7, 3]);
});
