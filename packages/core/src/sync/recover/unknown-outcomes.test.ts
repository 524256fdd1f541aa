import { describe, expect, it } from 'vitest';
import { fault, point } from '../../testing/fake-server';
import { AREA, fieldKit, oak, parkServer } from '../../testing/field-kit';

describe.each([
  ['position and values', {}],
  ['idProperty', { idProperty: 'uuid' }],
])('an insert with no reply, found by %s', (_name, options) => {
  async function afterLosing(what, ...features) {
    const kit = await fieldKit({ trees: options });
    const ids = await kit.offline.save((batch) => features.map((feature) => batch.insert('trees', feature)));
    kit[what]();
    expect(await kit.offline.sync()).toMatchObject({ ok: false, sent: 0, waiting: features.length });
    expect((await kit.trees.edits())[0].state).toBe('unknown');
    return { ...kit, id: ids[0] };
  }

  it.each(['dropReply', 'dropRequest'])('is on the server once after %s', async (what) => {
    const { offline, server, trees, id } = await afterLosing(what, oak());
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(server.all()).toHaveLength(4);
    expect((await trees.get(id)).id).toBe('trees.4');
  });

  it.each(['dropReply', 'dropRequest'])('keeps equal features apart after %s', async (what) => {
    const { offline, server } = await afterLosing(what, oak(), oak(), oak({ age: 4 }));
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 3 });
    expect(server.values('age').slice(3)).toEqual([null, null, 4]);
  });

  it.each(['dropReply', 'dropRequest'])('can be edited after %s', async (what) => {
    const { offline, server, trees, id } = await afterLosing(what, oak());
    await trees.update(id, { geometry: point(600, 600), properties: { age: 5 } });
    expect(await offline.sync()).toMatchObject({ ok: true, overwritten: [] });
    expect(server.all().slice(3)).toMatchObject([{ geometry: point(600, 600), properties: { age: 5 } }]);
  });

  it.each(['dropReply', 'dropRequest'])('can be removed after %s', async (what) => {
    const { offline, server, trees, id } = await afterLosing(what, oak());
    await trees.remove(id);
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(server.all()).toHaveLength(3);
  });

  it('is not shown twice when a download brings it', async () => {
    const { offline, server, names } = await afterLosing('dropReply', oak());
    await offline.download(AREA).done;
    expect(await names()).toEqual(['Oak', 'Tree 1', 'Tree 2', 'Tree 3']);
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(server.all()).toHaveLength(4);
    expect(await names()).toEqual(['Oak', 'Tree 1', 'Tree 2', 'Tree 3']);
  });

  it.each([
    ['inside', point(500, 500)],
    ['outside', point(5000, 5000)],
  ])('is not mistaken for an older equal feature %s the area', async (_where, place) => {
    const kit = await fieldKit({ trees: options });
    kit.server.insert('trees', oak({}, place));
    await kit.offline.sync();
    await kit.trees.insert(oak({}, place));
    kit.dropRequest();
    await kit.offline.sync();
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expect(kit.server.all()).toHaveLength(5);
  });

  it('gives a slow request time to land before sending it again', async () => {
    const kit = await fieldKit({ trees: options, settleTime: 300 });
    await kit.trees.insert(oak());
    let land;
    kit.onNext('write', (perform) => ((land = perform), Promise.reject(fault('timeout'))));
    await kit.offline.sync();
    kit.onNext('read', (perform) => {
      const nothingYet = perform();
      land();
      return nothingYet;
    });
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expect(kit.server.all()).toHaveLength(4);
  });
});

describe('where it cannot be told', () => {
  async function changedByColleague(trees) {
    const kit = await fieldKit({ trees });
    const id = await kit.trees.insert(oak({ age: 1 }));
    kit.dropReply();
    await kit.offline.sync();
    kit.server.update('trees.4', { properties: { age: 2 } });
    return { ...kit, id, report: await kit.offline.sync() };
  }

  it('sets the insert aside and names the candidate', async () => {
    const { report, server } = await changedByColleague({});
    expect(report.setAside).toMatchObject([
      { reason: { code: 'uncertain', message: expect.stringContaining('trees.4') } },
    ]);
    expect(server.all()).toHaveLength(4);
  });

  it('sends it when the user says so', async () => {
    const { offline, trees, server, id } = await changedByColleague({});
    await trees.retry(id);
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(server.all()).toHaveLength(5);
  });

  it("an idProperty tells all the same, and the colleague's value stays", async () => {
    const { report, server, trees, id } = await changedByColleague({ idProperty: 'uuid' });
    expect(report).toMatchObject({ ok: true, sent: 1, altered: [{ field: 'age', local: 1, server: 2 }] });
    expect(server.values('age').slice(3)).toEqual([2]);
    expect((await trees.get(id)).properties.age).toBe(2);
  });

  it("does not take a colleague's fuller row in a table for its own", async () => {
    const kit = await fieldKit();
    await kit.visits.insert({ properties: { tree_id: 1 } });
    kit.dropRequest();
    await kit.offline.sync();
    kit.server.insert('visits', { properties: { tree_id: 1, note: 'theirs' } });
    expect((await kit.offline.sync()).setAside).toMatchObject([{ reason: { code: 'uncertain' } }]);
  });
});

it('compares a lost insert as the server stores it', async () => {
  const strip = (value) => (typeof value === 'string' ? value.replace('🌳', '') : value);
  const kit = await fieldKit({ source: { storedAs: strip } });
  kit.server.store = strip;
  await kit.trees.insert(oak({ note: '🌳 big' }));
  kit.dropReply();
  await kit.offline.sync();
  expect((await kit.offline.sync()).setAside).toMatchObject([{ id: 'trees.4', reason: { code: 'altered' } }]);
  expect(kit.server.all()).toHaveLength(4);
});

it('takes back an update whose reply was lost, when the user has changed the value back', async () => {
  const kit = await fieldKit({ trees: { onConflict: 'ask' } });
  await kit.trees.update('trees.1', { properties: { age: 12 } });
  kit.dropReply();
  await kit.offline.sync();
  await kit.trees.update('trees.1', { properties: { age: 1 } });
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.values('age')[0]).toBe(1);
});

describe('a server whose replies say nothing about updates, as in WFS 1.0.0', () => {
  async function silent(store) {
    const server = parkServer();
    const { write } = server.source('trees');
    const kit = await fieldKit({
      server,
      source: { write: async (changes) => (await write(changes)).map(() => ({ kind: 'unknown' })) },
    });
    server.store = store;
    await kit.trees.update('trees.1', { properties: { height: 7.256 } });
    return { ...kit, report: await kit.offline.sync() };
  }

  it('has them confirmed by reading, also when it rounds', async () => {
    const { report, server } = await silent((value) => Math.round(value * 100) / 100);
    expect(report).toMatchObject({ ok: true, sent: 1, overwritten: [] });
    expect(server.writes).toHaveLength(1);
  });

  it('has one that it keeps ignoring set aside', async () => {
    const { report } = await silent(() => null);
    expect(report).toMatchObject({ waiting: 0, setAside: [{ properties: { height: 7.256 } }] });
  });

  it.each([1, 2, 3, 4, 5])(
    'keeps one that it ignored, when lookup %i fails and a colleague then changes the field',
    async (failing) => {
      const server = parkServer();
      const { get } = server.source('trees');
      let lookups = 0;
      const { offline, trees } = await fieldKit({
        server,
        source: {
          write: async () => [{ kind: 'unknown' }],
          get: (ids) => (++lookups === failing ? Promise.reject(fault()) : get(ids)),
        },
      });
      await trees.update('trees.1', { properties: { note: 'mine' } });
      await offline.sync();
      server.update('trees.1', { properties: { note: 'theirs' } });
      expect((await offline.sync()).setAside).toMatchObject([{ properties: { note: 'mine' } }]);
    },
  );
});

it('keeps an undo that follows two unanswered tries of a marked insert', async () => {
  const kit = await fieldKit({ trees: { idProperty: 'uuid' } });
  const id = await kit.trees.insert(oak({ age: 1 }));
  kit.dropRequest();
  await kit.offline.sync();
  await kit.trees.update(id, { properties: { age: 2, note: 'fell it' } });
  kit.dropReply();
  await kit.offline.sync();
  await kit.trees.update(id, { properties: { age: 1, note: null } });
  expect(await kit.offline.sync()).toMatchObject({ ok: true, altered: [], overwritten: [] });
  expect(kit.server.all().slice(3)).toMatchObject([{ properties: { age: 1, note: null } }]);
});

it("does not double a row whose empty field took the column's default", async () => {
  const kit = await fieldKit();
  kit.server.store = (value, field) => (field === 'note' ? (value ?? 'none') : value);
  await kit.visits.insert({ properties: { tree_id: 1, note: null } });
  kit.dropReply();
  await kit.offline.sync();
  await kit.offline.sync();
  expect(kit.server.all('visits')).toHaveLength(1);
});

it('asks the server after a 401 from a source that may have sent part of the batch', async () => {
  const kit = await fieldKit({ source: { writesInOneRequest: false } });
  await kit.trees.insert(oak());
  kit.dropReply(fault('sign-in-needed', { status: 401 }));
  await kit.offline.sync();
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.all()).toHaveLength(4);
});

it('keeps a removed feature off the map when its outcome cannot be told', async () => {
  const kit = await fieldKit();
  const id = await kit.trees.insert(oak({ age: 1 }));
  kit.dropReply();
  await kit.offline.sync();
  await kit.trees.remove(id);
  kit.server.update('trees.4', { properties: { age: 2 } });
  expect((await kit.offline.sync()).setAside).toMatchObject([
    { kind: 'delete', reason: { code: 'uncertain' } },
  ]);
  expect(await kit.trees.get(id)).toBeUndefined();
  await kit.trees.retry(id);
  expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 0 });
});

it("does not send its text again over a colleague's correction", async () => {
  const kit = await fieldKit({ trees: { idProperty: 'uuid' } });
  const id = await kit.trees.insert(oak({ note: 'elm' }));
  kit.dropReply();
  await kit.offline.sync();
  kit.server.update('trees.4', { properties: { note: 'ash' } });
  await kit.trees.update(id, { properties: { age: 3 } });
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.all()[3].properties).toMatchObject({ note: 'ash', age: 3 });
});

it.each([
  ['deletes it', undefined, []],
  ['keeps it if the user edits it again', { note: 'stays' }, ['stays']],
])('when a download brings back a removed new feature that landed late, sync %s', async (_, edit, notes) => {
  const { offline, trees, server, onNext } = await fieldKit();
  const id = await trees.insert(oak());
  let land;
  onNext('write', (perform) => ((land = perform), Promise.reject(fault('timeout'))));
  await offline.sync();
  await trees.remove(id);
  // The first reads look for the feature. It lands at the download's own.
  const landAtDownload = (perform, { extent, ignoreFilter }) => (
    ignoreFilter || !extent ? onNext('read', landAtDownload) : land(),
    perform()
  );
  onNext('read', landAtDownload);
  await offline.download(AREA).done;
  expect(await trees.get('trees.4')).toBeDefined();

  if (edit) await trees.update('trees.4', { properties: edit });
  expect((await offline.sync()).ok).toBe(true);
  expect(server.values('note').slice(3)).toEqual(notes);
});
