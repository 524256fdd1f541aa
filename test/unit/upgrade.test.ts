// The first release's own code, from git, makes the data here and goes on running beside today's.
import { memoryStore, openOffline } from '@offline/core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { fault, point } from '../../packages/core/src/testing/fake-server';
import { AREA, oak, parkServer } from '../../packages/core/src/testing/field-kit';
import { describeWith } from '../support/describe-with';
import { unpackFirstRelease } from '../support/first-release';

describeWith(['firstRelease'], 'data of the first release', () => {
  let first, release;
  beforeAll(async () => {
    release = await unpackFirstRelease();
    first = await import(release.entry);
  });
  afterAll(() => release?.remove());

  async function tab(open, server, store) {
    const offline = await open({ name: 'survey', crs: 'EPSG:3006', store, settleTime: 0 });
    onTestFinished(() => offline.close());
    const app = { offline };
    const network = (method, perform) => (app.network ?? ((_, call) => call()))(method, perform);
    app.trees = offline.featureLayer('trees', {
      source: server.source('trees', { network }),
      onConflict: 'ask',
    });
    app.visits = offline.featureLayer('visits', {
      source: server.source('visits', { network }),
      references: { tree_id: 'trees' },
    });
    return app;
  }

  /** Set aside for each of the six reasons, waiting of each kind, and exported. */
  async function editsAtRest() {
    const [server, store] = [parkServer(), memoryStore()];
    for (const n of [4, 5, 6, 7])
      server.insert('trees', oak({ name: `Tree ${n}`, age: n }, point(n * 10, 5)));
    const old = await tab(first.openOffline, server, store);
    const { offline, trees, visits } = old;
    await offline.download(AREA).done;

    await trees.insert(oak({ name: 'Uncertain' }, point(600, 600)));
    old.network = (method, perform) =>
      method === 'write' ? (perform(), Promise.reject(fault())) : perform();
    await offline.sync();
    old.network = undefined;
    server.update('trees.8', { properties: { name: 'Renamed' } });
    server.store = (value) => (value === 'cut 🌳' ? 'cut ' : value);
    await trees.update('trees.1', { properties: { age: 10 } });
    await trees.update('trees.2', { properties: { age: 20 } });
    await trees.update('trees.3', { properties: { note: 'cut 🌳' } });
    await trees.insert(oak({ name: 'Rejected', note: 'BAD' }));
    const parent = await trees.insert(oak({ name: 'Removed' }));
    await visits.insert({ properties: { name: 'Orphan', tree_id: parent } });
    await trees.remove(parent);
    server.update('trees.1', { properties: { age: 11 } });
    server.remove('trees.2');
    const { setAside } = await offline.sync();
    expect(setAside.map(({ reason }) => reason.code).sort()).toEqual([
      'altered',
      'conflict',
      'deleted',
      'orphaned',
      'rejected',
      'uncertain',
    ]);

    await trees.update('trees.4', { properties: { age: 40 } });
    await trees.remove('trees.5');
    await visits.insert({
      properties: { name: 'Child', tree_id: await trees.insert(oak({ name: 'Exported' }, point(700, 700))) },
    });
    return { server, store, old, file: await offline.exportEdits() };
  }

  const outage = (from) => {
    let isDown = false;
    return (method, perform) => {
      if (isDown) throw fault();
      if (method !== 'write') return perform();
      isDown = true;
      if (from === 'request') throw fault();
      const reply = perform();
      if (from === 'reply') throw fault();
      return reply;
    };
  };

  async function expectAllToArrive({ offline }, server, { age = 40, questions = 6 } = {}) {
    const { setAside, ...report } = await offline.sync();
    expect(report).toMatchObject({ waiting: 0, errors: [] });
    expect(setAside).toHaveLength(questions);
    const names = ['Exported', 'Renamed', 'Tree 1', 'Tree 3', 'Tree 4', 'Tree 6', 'Tree 7'];
    expect(server.values('name').sort()).toEqual(names);
    expect(server.rows.get('trees.4').properties.age).toBe(age);
    const { fid } = server.all().find(({ properties }) => properties.name === 'Exported').properties;
    expect(server.values('tree_id', 'visits')).toEqual([fid]);
  }

  const listed = async ({ offline }) =>
    (await offline.edits()).map(({ id, kind, state, properties, reason }) => [
      id,
      kind,
      state,
      properties,
      reason?.code,
    ]);

  it('opens with its edits as they were, and syncs them', async () => {
    const { server, store, old } = await editsAtRest();
    const [edits, features] = [await listed(old), await old.trees.query()];
    const today = await tab(openOffline, server, store);
    expect(await listed(today)).toEqual(edits);
    expect(await today.trees.query()).toEqual(features);
    await expectAllToArrive(today, server);
  });

  it.each(['request', 'reply', 'read-back'])(
    'syncs each edit once after a lost %s and a later edit',
    async (lost) => {
      const { server, store, old } = await editsAtRest();
      old.network = outage(lost);
      await old.offline.sync();
      await old.trees.update('trees.4', { properties: { age: 41 } });
      await expectAllToArrive(await tab(openOffline, server, store), server, { age: 41 });
    },
  );

  it('imports its file, once, and the first device then adds nothing', async () => {
    const { server, store, file } = await editsAtRest();
    const spare = await tab(openOffline, server, memoryStore());
    await spare.offline.download(AREA).done;
    expect(await spare.offline.importEdits(file)).toEqual({ imported: 10, skipped: 0 });
    await expectAllToArrive(spare, server);
    expect(await spare.offline.importEdits(file)).toEqual({ imported: 0, skipped: 10 });
    // With no UUID, the row that the spare has added to the table may be a colleague's.
    await expectAllToArrive(await tab(openOffline, server, store), server, { questions: 7 });
  });

  it.each(['before', 'after'])('loses nothing to a crash %s the write that upgrades it', async (when) => {
    const { server, store, old } = await editsAtRest();
    const edits = await listed(old);
    const { promise: crash, resolve } = withResolvers();
    const write = async (batch) => {
      if (when === 'after') await store.write(batch);
      resolve();
      return new Promise(() => {});
    };
    void openOffline({ name: 'survey', crs: 'EPSG:3006', store: { ...store, write } }).then((offline) =>
      offline
        .featureLayer('trees', { source: server.source('trees') })
        .update('trees.4', { properties: { age: 40, note: 'x' } }),
    );
    await crash;
    const today = await tab(openOffline, server, store);
    expect((await listed(today)).map(([id]) => id)).toEqual(edits.map(([id]) => id));
    await expectAllToArrive(today, server);
  });

  it("keeps an old tab's saves until the upgrade, and refuses them afterwards", async () => {
    const { server, store, old } = await editsAtRest();
    const today = await tab(openOffline, server, store);
    await today.offline.edits();
    await old.trees.update('trees.4', { properties: { age: 41 } });
    await today.trees.update('trees.6', { properties: { age: 60 } });

    const writes = server.writes.length;
    await expect(old.trees.update('trees.7', { properties: { age: 70 } })).rejects.toThrow();
    await expect(old.offline.clear({ discardEdits: true })).rejects.toThrow();
    expect(await old.offline.sync()).toMatchObject({ ok: false });
    expect(server.writes).toHaveLength(writes);
    await expect(tab(first.openOffline, server, store)).rejects.toMatchObject({ code: 'newer-format' });

    await expectAllToArrive(today, server, { age: 41 });
    expect(server.values('age')).toContain(60);
  });
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((done) => (resolve = done)), resolve };
}
