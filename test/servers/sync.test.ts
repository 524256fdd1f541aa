import { memoryStore, openOffline } from '@offline/core';
import { wfs } from '@offline/wfs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startDemoServer } from '../../demo/server';
import { startProxy, startQgis } from '../support';
import { describeWith } from '../support/describe-with';

const TRANSACTION = /<wfs:Transaction/;
const AREA = { extent: [673_000, 6_579_000, 676_000, 6_582_000] };
const LOGIN_PAGE = {
  headers: { 'content-type': 'text/html' },
  body: '<!doctype html><title>Sign in</title><form><input type="password"></form>',
};

let trees = 0;
/** Each in a place of its own. */
const tree = (properties) => ({
  geometry: {
    type: 'Point',
    coordinates: [674_000.123 + (trees % 40) * 3, 6_580_300.456 + Math.floor(trees++ / 40) * 3],
  },
  properties,
});

async function device(server, { version, typeName = 'trees', ...options } = {}) {
  const proxy = await startProxy(server.url);
  const offline = await openOffline({
    name: 'survey',
    crs: 'EPSG:3006',
    store: memoryStore(),
    settleTime: 0,
  });
  onTestFinished(() => Promise.all([proxy.stop(), offline.close()]));
  const source = (typeName) => wfs({ url: proxy.url, typeName, version });
  const layer = offline.featureLayer('trees', { source: source(typeName), ...options });
  expect(await offline.download(AREA).done).toMatchObject({ status: 'complete' });
  return { proxy, offline, layer, source };
}

describeWith(['qgis'], 'sync with QGIS Server, judged in its database', () => {
  describe.each(['1.0.0', '1.1.0'])('in WFS %s', (version) => {
    let qgis;
    beforeAll(async () => (qgis = await startQgis({ sql: ['ALTER TABLE trees ADD COLUMN uuid TEXT'] })));
    afterAll(() => qgis.stop());
    const named = (name, columns = 'age') =>
      qgis.select(`SELECT ${columns} FROM trees WHERE name = '${name}' ORDER BY age`);

    it('takes hundreds of mixed edits at once, and sets aside only the bad ones', async () => {
      const { offline, layer } = await device(qgis, { version });
      const ids = await offline.save((batch) =>
        Array.from({ length: 300 }, (_, age) => batch.insert('trees', tree({ name: 'Many', age }))),
      );
      expect(await offline.sync()).toMatchObject({ ok: true, sent: 300 });
      for (const [age, id] of ids.entries()) expect((await layer.get(id)).properties.age).toBe(age);

      await offline.save((batch) => {
        for (const id of ids.slice(0, 120)) batch.remove('trees', id);
        for (const [index, id] of ids.slice(120).entries()) {
          batch.update('trees', id, {
            properties: index === 50 ? { code: 'T1' } : { note: `note ${index}` },
          });
        }
        for (const code of ['M1', 'T2', 'M2']) batch.insert('trees', tree({ name: 'More', code }));
      });
      const report = await offline.sync();
      expect(report).toMatchObject({ sent: 301, waiting: 0, errors: [] });
      expect(report.setAside).toMatchObject([
        {
          kind: 'update',
          properties: { code: 'T1' },
          reason: { code: 'rejected', message: expect.stringContaining('UNIQUE constraint failed') },
        },
        { kind: 'insert', properties: { code: 'T2' }, reason: { code: 'rejected' } },
      ]);
      expect(await named('Many', 'age, note')).toEqual(
        Array.from({ length: 180 }, (_, index) => ({
          age: 120 + index,
          note: index === 50 ? null : `note ${index}`,
        })),
      );
      expect(await named('More')).toHaveLength(2);
    });

    it.each([
      ['a lost request', (proxy) => proxy.dropRequest(TRANSACTION), 'offline'],
      ['a lost reply', (proxy) => proxy.dropReply(TRANSACTION), 'offline'],
      [
        'a cut-off reply',
        (proxy) =>
          proxy.replaceReply(TRANSACTION, (reply) => ({ ...reply, body: reply.body.subarray(0, 400) })),
        'bad-reply',
      ],
      [
        'a gateway timeout',
        (proxy) => proxy.replaceReply(TRANSACTION, { status: 504, body: '' }),
        'server-error',
      ],
      ['a login page', (proxy) => proxy.answerWith(TRANSACTION, LOGIN_PAGE), 'sign-in-needed'],
      ['status 403', (proxy) => proxy.answerWith(TRANSACTION, { status: 403, body: '' }), 'sign-in-needed'],
    ])('inserts once after %s', async (name, breakIt, code) => {
      for (const idProperty of [undefined, 'uuid']) {
        const { proxy, offline, layer } = await device(qgis, { version, idProperty });
        const values = {
          name: `${name} ${idProperty}`,
          höjd: 2.123456789012,
          alive: true,
          note: '',
          planted: '2024-03-31',
          seen: '2024-03-31T10:00:00.456+02:00',
        };
        const twin = tree({ ...values, age: 1 });
        await layer.insert(twin);
        await layer.insert(twin);
        const id = await layer.insert(tree({ ...values, age: 2 }));

        breakIt(proxy);
        expect(await offline.sync()).toMatchObject({ ok: false, sent: 0, waiting: 3, errors: [{ code }] });
        await layer.update(id, { properties: { age: 3 } });
        expect(await offline.sync()).toMatchObject({ ok: true, overwritten: [] });
        expect(await named(values.name)).toEqual([{ age: 1 }, { age: 1 }, { age: 3 }]);
      }
    });

    it("keeps a colleague's other fields, and reports the one that it overwrites", async () => {
      const { offline, layer } = await device(qgis, { version });
      await layer.update('trees.4', { properties: { age: 40, alive: null, note: '' } });
      await layer.update('trees.5', { properties: { age: 50 } });
      await qgis.sql(
        "UPDATE trees SET age = 44, name = 'Theirs' WHERE fid = 4",
        'DELETE FROM trees WHERE fid IN (5, 6)',
      );

      expect(await offline.sync()).toMatchObject({
        sent: 1,
        overwritten: [{ id: 'trees.4', field: 'age', before: 0, local: 40, server: 44 }],
        setAside: [{ id: 'trees.5', reason: { code: 'deleted' } }],
      });
      expect(await named('Theirs', 'age, alive, note')).toEqual([{ age: 40, alive: null, note: '' }]);
      expect(await layer.get('trees.6')).toBeUndefined();

      await layer.retry('trees.5');
      expect(await offline.sync()).toMatchObject({ sent: 1, waiting: 0, setAside: [] });
      expect(await named('Tree 5', 'age, code')).toEqual([{ age: 50, code: 'T5' }]);
    });

    it('refuses an emoji when it is saved, since the server would drop it', async () => {
      const { layer } = await device(qgis, { version });
      await expect(layer.insert(tree({ name: 'Emoji', note: 'a 🌳 here' }))).rejects.toMatchObject({
        code: 'invalid-value',
        field: 'note',
      });
    });

    it('keeps children with their new parent when both replies are lost', async () => {
      const { proxy, offline, layer, source } = await device(qgis, { version });
      const visits = offline.featureLayer('visits', {
        source: source('visits'),
        references: { tree_id: 'trees' },
      });
      const parent = await layer.insert(tree({ name: 'Parent' }));
      for (const remark of ['one', 'two']) await visits.insert({ properties: { tree_id: parent, remark } });
      proxy.dropReply(TRANSACTION, 2);
      for (const ok of [false, false, true]) expect(await offline.sync()).toMatchObject({ ok });
      expect(
        await qgis.select(
          "SELECT remark FROM visits JOIN trees ON trees.fid = tree_id WHERE name = 'Parent' ORDER BY 1",
        ),
      ).toEqual([{ remark: 'one' }, { remark: 'two' }]);
    });
  });
});

describe.each(['1.0.0', '1.1.0', '2.0.0'])('sync with the atomic demo server in WFS %s', (version) => {
  it('isolates rejected edits, survives a lost reply, and gives each new feature its own id', async () => {
    const columns = [
      { name: 'name', type: 'string', unique: true },
      { name: 'age', type: 'int' },
    ];
    const server = await startDemoServer({
      tables: [
        {
          name: 'trees',
          epsg: 3006,
          geometryType: 'Point',
          columns,
          rows: [tree({ name: 'Taken', age: 0 })],
        },
      ],
    });
    onTestFinished(() => server.stop());
    const { proxy, offline, layer } = await device(server, { version, typeName: 'demo:trees' });

    const ids = [];
    for (let age = 1; age <= 12; age++)
      ids.push(await layer.insert(tree({ name: age === 9 ? 'Taken' : `Tree ${age}`, age })));
    await layer.update('trees.1', { properties: { age: 100 } });
    proxy.intercept(TRANSACTION, (forward) => forward());
    proxy.dropReply(TRANSACTION);
    await offline.sync();

    expect(await offline.sync()).toMatchObject({
      waiting: 0,
      errors: [],
      setAside: [{ id: ids[8], reason: { code: 'rejected' } }],
    });
    expect(server.tables.trees.rows()).toHaveLength(12);
    expect(server.tables.trees.get('trees.1').properties.age).toBe(100);
    for (const id of ids.toSpliced(8, 1)) {
      const { id: serverId, properties } = await layer.get(id);
      expect(server.tables.trees.get(serverId).properties.age).toBe(ids.indexOf(id) + 1);
      expect(properties.age).toBe(ids.indexOf(id) + 1);
    }
  });
});
