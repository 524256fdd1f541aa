// What sync may take as proof, on real servers and judged in PostGIS.
import { gunzipSync } from 'node:zlib';
import { memoryStore, openOffline } from '@offline/core';
import { wfs } from '@offline/wfs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startGeoServer, startProxy, startQgisOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';

const TRANSACTION = /<wfs:Transaction/;
const AREA = { extent: [673_000, 6_579_000, 676_000, 6_582_000] };
const at = (x, y = 500) => ({ type: 'Point', coordinates: [674_000.123 + x, 6_580_000.456 + y] });

const VIEWS = [
  'ALTER TABLE trees ADD uuid text',
  'CREATE TABLE stumps (fid serial PRIMARY KEY, geom geometry(Point, 3006), name text, age integer)',
  'INSERT INTO stumps (geom, name, age) SELECT geom, name, age FROM trees',
  'CREATE TABLE hidden (fid integer)',
  // Rules of this kind are how one login sees fewer rows than another.
  'CREATE VIEW shown AS SELECT * FROM stumps WHERE fid NOT IN (SELECT fid FROM hidden) AND coalesce(age, 0) < 100',
  'CREATE TABLE others (LIKE trees INCLUDING ALL)',
  "INSERT INTO others (fid, geom, name, code, age) SELECT fid, ST_Translate(geom, 300, 0), 'Pole ' || fid, 'P' || fid, 70 FROM trees",
];

async function device(server, { store = memoryStore(), download = true, layer, ...source } = {}) {
  const proxy = await startProxy(server.url);
  const offline = await openOffline({ name: 'survey', crs: 'EPSG:3006', store, settleTime: 0 });
  onTestFinished(() => Promise.all([proxy.stop(), offline.close()]));
  const declare = (name, options, more) =>
    offline.featureLayer(name, { source: wfs({ url: proxy.url, ...options }), ...more });
  const trees = declare('trees', { typeName: `${server.prefix}trees`, ...source }, layer);
  if (download) expect(await offline.download(AREA).done).toMatchObject({ status: 'complete' });
  return { proxy, offline, trees, store, declare };
}

/** The cases that hold on every server. `server()` gives the running one. */
function onEveryServer(server) {
  const names = async (table, where) =>
    (await server().sql(`SELECT name FROM ${table} WHERE ${where} ORDER BY 1`)).map(({ name }) => name);

  it.each([undefined, 'uuid'])(
    "carries a day's work through a lost reply, with idProperty %s",
    async (idProperty) => {
      const { sql, prefix } = server();
      const [changed, removed] = idProperty ? [4, 5] : [6, 7];
      const { proxy, offline, trees, declare } = await device(server(), {
        layer: { idProperty },
        download: false,
      });
      const visits = declare('visits', { typeName: `${prefix}visits` }, { references: { tree_id: 'trees' } });
      expect(await offline.download(AREA).done).toMatchObject({ status: 'complete' });

      await proxy.unreachable();
      const name = `Day's work ${idProperty}`;
      const planted = await trees.insert({
        geometry: at(changed * 10),
        properties: { name, note: 'two\nlines', planted: '2024-03-31' },
      });
      await visits.insert({ properties: { tree_id: planted, remark: name } });
      await trees.update(`trees.${changed}`, { geometry: at(changed, 700), properties: { age: 40 } });
      await trees.remove(`trees.${removed}`);
      expect(await offline.sync()).toMatchObject({ ok: false, waiting: 4 });
      await sql(`UPDATE trees SET note = 'from the office' WHERE fid = ${changed}`);

      await proxy.reachable();
      proxy.dropReply(TRANSACTION, 2);
      for (const ok of [false, false, true])
        expect(await offline.sync()).toMatchObject({ ok, setAside: [], overwritten: [] });
      expect(
        await sql(
          'SELECT note, planted, remark FROM trees LEFT JOIN visits ON tree_id = trees.fid WHERE name = $1',
          [name],
        ),
      ).toEqual([{ note: 'two\nlines', planted: '2024-03-31', remark: name }]);
      expect(
        await sql(`SELECT age, note, ST_Y(geom) AS y FROM trees WHERE fid IN (${changed}, ${removed})`),
      ).toEqual([{ age: 40, note: 'from the office', y: expect.closeTo(6_580_700.456, 3) }]);
      expect(await trees.query()).toHaveLength((await sql('SELECT 1 FROM trees')).length);
    },
  );

  it('recognises a whole batch of new features after a lost reply', async () => {
    const { proxy, offline } = await device(server());
    await offline.save((batch) => {
      for (let age = 0; age < 100; age++)
        batch.insert('trees', { geometry: at(age * 5, 900), properties: { name: 'Row', age } });
    });
    proxy.dropReply(TRANSACTION);
    await offline.sync();
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 100 });
    expect(await server().sql("DELETE FROM trees WHERE name = 'Row' RETURNING age")).toHaveLength(100);
  });

  it('keeps the copy and the edits while the database refuses connections', async () => {
    const { sql, refuseConnections, acceptConnections } = server();
    const { offline, trees } = await device(server());
    await trees.remove('trees.8');
    await trees.update('trees.9', { properties: { age: 90 } });
    await trees.insert({ geometry: at(100), properties: { name: 'During the outage' } });
    const shown = await trees.query();

    await refuseConnections();
    onTestFinished(acceptConnections);
    expect(await offline.sync()).toMatchObject({
      ok: false,
      sent: 0,
      waiting: 3,
      setAside: [],
      errors: [{ layer: 'trees' }],
    });
    expect(await offline.download(AREA, { patience: 0 }).done).toMatchObject({
      errors: [{ layer: 'trees' }],
    });
    expect(await trees.query()).toEqual(shown);

    await acceptConnections();
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 3 });
    expect(await sql('SELECT fid, age FROM trees WHERE fid IN (8, 9)')).toEqual([{ fid: 9, age: 90 }]);
    expect(await names('trees', "name LIKE 'During%'")).toHaveLength(1);
  });

  it('keeps both an old tree that is moved to a spot and a new one of the same name there', async () => {
    const { offline, trees } = await device(server(), { version: '1.0.0' });
    await trees.update('trees.10', { geometry: at(200) });
    await trees.insert({ geometry: at(200), properties: { name: 'Tree 10' } });
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 2, doublesRemoved: [] });
    expect(await names('trees', "name = 'Tree 10'")).toHaveLength(2);
  });

  it('does not take a feature outside the filter for a new one whose request never left', async () => {
    const { sql } = server();
    await sql(
      "INSERT INTO trees (geom, name, age) VALUES (ST_Point(674300.123, 6580500.456, 3006), 'Felled', 200)",
    );
    const { proxy, offline, trees } = await device(server(), { filter: 'age IS NULL OR age < 100' });
    await trees.insert({ geometry: at(300), properties: { name: 'Felled' } });
    proxy.dropRequest(TRANSACTION);
    await offline.sync();
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(await sql("SELECT age FROM trees WHERE name = 'Felled' ORDER BY fid")).toEqual([
      { age: 200 },
      { age: null },
    ]);
  });

  it("sends nothing to another table's rows, and goes on at a new address of its own", async () => {
    const { sql } = server();
    const { offline, trees, store } = await device(server());
    await trees.update('trees.11', { properties: { age: 110 } });
    await trees.remove('trees.12');
    await offline.close();

    // The same name now stands for other rows, as in another database.
    const swap =
      'ALTER TABLE trees RENAME TO swapped; ALTER TABLE others RENAME TO trees; ALTER TABLE swapped RENAME TO others';
    await sql(swap);
    const wrong = await device(server(), { store, download: false });
    const report = await wrong.offline.sync().finally(() => sql(swap));
    expect(report).toMatchObject({ sent: 0, waiting: 2, errors: [{ code: 'layer-mismatch' }] });
    expect(await names('others', 'age = 70')).toHaveLength(12);
    await wrong.offline.close();

    const moved = await device(server(), { store, download: false });
    expect(await moved.offline.sync()).toMatchObject({ ok: true, sent: 2 });
    expect(await sql('SELECT fid, age FROM trees WHERE fid IN (11, 12)')).toEqual([{ fid: 11, age: 110 }]);
  });

  it('recovers from capabilities without transactions', async () => {
    const { proxy, offline, trees } = await device(server(), { version: '1.1.0' });
    await trees.update('trees.3', { properties: { note: 'signed in again' } });
    function withoutTransactions({ headers: { 'content-encoding': encoding, ...headers }, body }) {
      const text = String(encoding ? gunzipSync(body) : body);
      return { headers, body: text.replace(/<ows:Operation name="Transaction">.*?<\/ows:Operation>/s, '') };
    }
    proxy.replaceReply(/GetCapabilities/i, withoutTransactions);
    expect(await offline.sync()).toMatchObject({ waiting: 1, errors: [{ code: 'read-only' }] });
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(await names('trees', "note = 'signed in again'")).toEqual(['Tree 3']);
  });

  it('sends a delete and an update when rows that were hidden are back', async () => {
    const { sql, prefix } = server();
    const { offline, trees } = await device(server(), { typeName: `${prefix}shown` });
    await trees.remove('shown.1');
    await trees.update('shown.2', { properties: { age: 20 } });
    await sql('INSERT INTO hidden VALUES (1), (2)');
    expect(await offline.sync()).toMatchObject({
      setAside: [{ id: 'shown.2', reason: { code: 'deleted' } }],
    });

    await sql('DELETE FROM hidden');
    await trees.retry('shown.2');
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(await sql("SELECT fid, age FROM stumps WHERE name IN ('Tree 1', 'Tree 2')")).toEqual([
      { fid: 2, age: 20 },
    ]);
  });
}

const onQgis = (newer) => () => {
  let qgis;
  beforeAll(
    async () =>
      (qgis = {
        ...(await startQgisOnPostgis({ newer, sql: VIEWS, subsets: { stumps: 'age BETWEEN 0 AND 99' } })),
        prefix: '',
      }),
  );
  afterAll(() => qgis.stop());
  onEveryServer(() => qgis);

  it('says that an insert outside the published part of a table is stored, and stores it once', async () => {
    const { offline, trees } = await device(qgis, { typeName: 'stumps' });
    await trees.insert({ geometry: at(400), properties: { name: 'Ancient', age: 400 } });
    const outOfView = [{ message: expect.stringContaining('The server stored this edit') }];
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1, outOfView });
    await offline.sync();
    expect(await qgis.sql("SELECT age FROM stumps WHERE name = 'Ancient'")).toEqual([{ age: 400 }]);
  });
};
describeWith(['qgis', 'postgis'], 'sync with QGIS Server on PostGIS', onQgis(false));
describeWith(['newerQgis', 'postgis'], 'sync with the newer QGIS Server on PostGIS', onQgis(true));

describeWith(['geoserver'], 'sync with GeoServer on PostGIS', () => {
  let geoServer;
  beforeAll(async () => {
    // GeoServer takes a view's key from this table.
    const keyOfView = `CREATE TABLE gt_pk_metadata AS SELECT 'public' AS table_schema, 'shown' AS table_name, 'fid' AS pk_column,
      1 AS pk_column_idx, 'assigned' AS pk_policy, NULL AS pk_sequence`;
    const tables = ['trees', 'visits', 'shown', 'k_trigger', 'k_uuid', 'c3021'];
    const options = {
      files: ['kinds'],
      sql: [...VIEWS, keyOfView],
      tables,
      exposeKeys: 'both',
      timeZone: 'Europe/Stockholm',
    };
    geoServer = { ...(await startGeoServer(options)), prefix: 'park:' };
  });
  afterAll(() => geoServer.stop());
  onEveryServer(() => geoServer);

  const labelled = (table, label) => geoServer.sql(`SELECT label FROM ${table} WHERE label = $1`, [label]);

  it('finds an insert whose key a trigger has set', async () => {
    const { offline, trees } = await device(geoServer, { typeName: 'park:k_trigger' });
    const id = await trees.insert({ geometry: at(0), properties: { label: 'new' } });
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1, outOfView: [] });
    expect(await trees.get(id)).toMatchObject({ id: 'k_trigger.5000' });
    expect(await labelled('k_trigger', 'new')).toHaveLength(1);
  });

  it.each([
    ['an idProperty that it replaces', 'k_uuid', { typeName: 'keyed:k_uuid', layer: { idProperty: 'id' } }],
    ['a layer that it reprojects', 'c3021', { typeName: 'park:c3021', crs: 'EPSG:3006' }],
  ])('inserts once after a lost reply, and moves a feature, with %s', async (_, table, options) => {
    const { proxy, offline, trees } = await device(geoServer, options);
    const id = await trees.insert({ geometry: at(0), properties: { label: 'new' } });
    proxy.dropReply(TRANSACTION);
    await offline.sync();
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    await trees.update(id, { geometry: at(50) });
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(await labelled(table, 'new')).toHaveLength(1);
  });
});
