import { ogcFeatures } from '@offline/ogcapi';
import { memoryStore, openOffline } from '@offline/core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runCommand } from '../../packages/check/src/command';
import { startPygeoapi, startQgisOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';
import { COLUMNS, GEOMETRIES, refillSql, SET_UP, TABLES } from './cases';
import { EAST, refusing } from './on-wfs';
import { conformance } from './suite';

const locked = (name) => [...refusing(...COLUMNS[name].values), 'refuses to set null'];
const forAll = (prefix, cases, flaws) =>
  Object.fromEntries(Object.keys(cases).map((name) => [`${prefix}_${name}`, flaws]));
const IN_DEGREES = [
  'sets aside (altered) update {}',
  ...[0, 1, 2].map((row) => `stores another geometry in row ${row}`),
];
const ZONED = refusing(...COLUMNS.timestamp.values.slice(0, 3));
const STRUCTURES = {
  column_json: locked('json'),
  column_jsonb: locked('jsonb'),
  column_array: [...locked('array'), 'shows "{1,2}" as "[1,2]"'],
};

const PYGEOAPI = {
  lacks: ['key_pair', 'key_text_pair', 'plain'],
  limits: { ...forAll('shape', GEOMETRIES, ['refuses to clear']), ...STRUCTURES, column_timestamp: ZONED },
  // It takes no text for a binary column, and the suite wants each insert to be stored.
  only: /^(?!column_bytea)/,
};
const QGIS = {
  lacks: ['shape_collection'],
  limits: {
    ...forAll('column', COLUMNS, ['refuses to set null']),
    ...STRUCTURES,
    column_timestamp: [...ZONED, 'refuses to set null'],
    // Binary values are base64, which the suite's is not.
    column_bytea: [
      'refuses to set null',
      'sets aside (altered) update {"v":"00FF10"}',
      'shows "00FF10" as "AP8Q"',
      'stores "00FF10" as "\\\\xd34145d7"',
    ],
    shape_degrees: IN_DEGREES,
    shape_degrees_coarse: IN_DEGREES,
    'a table without geometry': ['refuses to change'],
  },
  // The first needs nulls. In the second the server fails with status 500, and the edit waits: see below.
  only: /^(?!random values|a default)/,
};
/** It answers a collection with no features with status 500. */
const QGIS_3_22 = { ...QGIS, lacks: [...QGIS.lacks, 'empty'] };

const onQgis = (newer) => async (options) => {
  const server = await startQgisOnPostgis({ newer, ...options });
  return { ...server, url: new URL('/wfs3', server.url).href };
};
const point = (i) => ({ type: 'Point', coordinates: [674_000 + i * 10, 6_580_500] });

for (const [name, needs, start, { lacks, limits, only }] of [
  ["QGIS Server's OGC API", ['qgis', 'postgis'], onQgis(false), QGIS_3_22],
  ["the newer QGIS Server's OGC API", ['newerQgis'], onQgis(true), QGIS],
  ['pygeoapi', ['pygeoapi'], startPygeoapi, PYGEOAPI],
]) {
  describeWith(needs, name, () => {
    let server;
    const tables = [...Object.keys(TABLES).filter((table) => !lacks.includes(table)), 'trees', 'visits'];
    beforeAll(async () => (server = await start({ timeZone: EAST, tables, sql: SET_UP })), 600_000);
    afterAll(() => server?.stop());

    async function device(collection, options = {}, layerOptions = {}) {
      if (collection in TABLES) await server.sql(refillSql(collection));
      const offline = await openOffline({ name, crs: 'EPSG:3006', store: memoryStore(), settleTime: 0 });
      onTestFinished(() => offline.close());
      const source = ogcFeatures({ url: server.url, collection, ...options });
      const layer = offline.featureLayer(collection, { source, ...layerOptions });
      const { status, errors } = await offline.download({ extent: [673_000, 6_579_000, 676_000, 6_582_000] })
        .done;
      expect(status, String(errors)).toBe('complete');
      return { layer, sync: () => offline.sync() };
    }
    const mixed = () => server.sql('SELECT label, note, ST_AsText(geom, 4) AS at FROM mixed ORDER BY fid');

    describe("a day's work", () => {
      it.each([
        ['DELETE', undefined],
        ['PUT', undefined],
        ['POST', undefined],
        ['POST', 'note'],
      ])('arrives once when the reply to a %s is lost, with idProperty %s', async (method, idProperty) => {
        let isLost = true;
        async function losing(url, init) {
          const reply = await fetch(url, init);
          if (!isLost || init.method !== method) return reply;
          isLost = false;
          throw new TypeError('fetch failed');
        }
        const { layer, sync } = await device('mixed', { fetch: losing }, { idProperty });
        const wanted = await mixed();
        await layer.update('1', { properties: { label: 'Åäö <&>' } });
        await layer.update('2', { geometry: point(2) });
        await layer.remove('3');
        for (const i of [7, 8]) await layer.insert({ geometry: point(i), properties: { label: `new ${i}` } });
        await server.sql(`UPDATE mixed SET label = 'theirs' WHERE fid = 2`);

        expect((await sync()).errors).toMatchObject([{ code: 'offline' }]);
        expect(await sync()).toMatchObject({ ok: true, outOfView: [], overwritten: [] });
        const note = idProperty ? expect.stringMatching(/^[\da-f-]{36}$/) : null;
        expect(await mixed()).toEqual([
          { ...wanted[0], label: 'Åäö <&>' },
          { label: 'theirs', note: 'old', at: 'POINT(674020 6580500)' },
          ...wanted.slice(3),
          { label: 'new 7', note, at: 'POINT(674070 6580500)' },
          { label: 'new 8', note, at: 'POINT(674080 6580500)' },
        ]);
        expect(await layer.query()).toHaveLength(41);
      });

      it.each(['before the sync', 'at the first write'])(
        'waits for a database that goes away %s',
        async (when) => {
          onTestFinished(() => server.acceptConnections());
          let failsAtWrite = when === 'at the first write';
          async function failing(url, init) {
            if (failsAtWrite && init.body) await server.refuseConnections();
            return fetch(url, init);
          }
          const { layer, sync } = await device('mixed', { fetch: failing });
          await layer.update('1', { properties: { note: 'ours' } });
          await layer.insert({ geometry: point(1), properties: { label: 'new' } });
          if (!failsAtWrite) await server.refuseConnections();
          for (let time = 0; time < 2; time++)
            expect(await sync()).toMatchObject({ ok: false, waiting: 2, setAside: [] });
          expect(await layer.query()).toHaveLength(41);

          failsAtWrite = false;
          await server.acceptConnections();
          expect(await sync()).toMatchObject({ ok: true, sent: 2 });
          expect((await mixed()).filter(({ note }) => note !== 'old')).toMatchObject([
            { note: 'ours' },
            { label: 'new' },
          ]);
        },
      );

      it('does not bring back a row that is deleted just before its update', async () => {
        async function meddling(url, init) {
          if (init.method === 'DELETE') await server.sql('DELETE FROM mixed WHERE fid = 1');
          return fetch(url, init);
        }
        const { layer, sync } = await device('mixed', { fetch: meddling });
        await layer.remove('2');
        await layer.update('1', { properties: { note: 'ours' } });
        expect((await sync()).setAside).toMatchObject([{ id: '1', reason: { code: 'deleted' } }]);
        expect(await mixed()).toHaveLength(38);
      });
    });

    it('keeps an edit that fails alone, and sets it aside once another is stored', async () => {
      const { layer, sync } = await device('ruled');
      await layer.update('1', { properties: { label: 'row 1' } });
      expect(await sync()).toMatchObject({ waiting: 1, setAside: [], errors: [{ code: 'server-error' }] });
      await layer.update('2', { properties: { status: 'old' } });
      expect(await sync()).toMatchObject({
        sent: 1,
        errors: [],
        setAside: [{ id: '1', reason: { code: 'rejected' } }],
      });
    });

    it('reads in pages, and all of a table that has grown since the server counted it', async () => {
      expect(await (await device('trees', { pageSize: 5 })).layer.query()).toHaveLength(12);
      expect(await (await device('visits')).layer.query()).toHaveLength(3);
      await server.sql('INSERT INTO visits (tree_id) SELECT 1 FROM generate_series(1, 30)');
      expect(await (await device('visits')).layer.query()).toHaveLength(33);
    });

    it('uses filters and changedProperty only where the server obeys them', async () => {
      const obeys = name === 'pygeoapi';
      const { layer } = await device('trees', {}, { changedProperty: 'seen' });
      expect((await layer.check()).findings.find(({ topic }) => topic === 'changes').level).toBe(
        obeys ? 'ok' : 'warning',
      );
      const filtered = device('trees', { filter: 'age = 1' }).then(({ layer }) => layer.query());
      await (obeys
        ? expect(filtered).resolves.toHaveLength(3)
        : expect(filtered).rejects.toThrow('is ignored or refused'));
    });

    it('is checked by the command', async () => {
      const lines = [];
      const print = (text) => lines.push(text);
      const code = await runCommand([`${server.url}/collections/trees/items?f=html`], {
        log: print,
        error: print,
      });
      expect([code, lines.join('\n')]).toEqual([
        0,
        expect.stringMatching(/^trees\n {2}download yes\n {2}edit +offered, except "fid"/),
      ]);
    });

    conformance(
      {
        source: (collection, { key }) => ogcFeatures({ url: server.url, collection, key }),
        sql: (statement) => server.sql(statement),
        timeZone: EAST,
        lacks,
        limits,
      },
      only,
    );
  });
}
