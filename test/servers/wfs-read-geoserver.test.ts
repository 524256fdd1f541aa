import { memoryStore, openOffline } from '@offline/core';
import { wfs } from '@offline/wfs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runCommand } from '../../packages/check/src/command';
import { checkSource, openSource } from '../../packages/wfs/src/testing/open-source';
import { startGeoServer } from '../support';
import { describeWith } from '../support/describe-with';

const extent = [673000, 6579000, 676000, 6582000];
const tables = 'trees g_empty g_linem n_odd v_table v_many v_twins c4326 c3857 c3021 locked'.split(' ');
const sql = [
  `CREATE VIEW v_twins AS SELECT fid / 70 AS nr, '{}'::json AS note FROM many WHERE fid <= 150`,
  `INSERT INTO g_linem (geom, label) VALUES ('SRID=3006;LINESTRINGM(674010 6580010 1,674020 6580020 2,674030 6580050 3)', 'r2')`,
];
const dataFiles = { 'security/layers.properties': '*.*.r=*\n*.*.w=*\npark.locked.w=ROLE_EDITOR\n' };

describeWith(['geoserver'], 'reading WFS from GeoServer', () => {
  let server;
  beforeAll(async () => {
    server = await startGeoServer({ files: ['kinds'], sql, tables, dataFiles, cap: 50 });
  }, 600_000);
  afterAll(() => server?.stop());

  describe.each(['1.0.0', '1.1.0', '2.0.0'])('%s', (version) => {
    async function download(typeName, crs = 'EPSG:3006') {
      const offline = await openOffline({ name: 'read', crs, store: memoryStore() });
      onTestFinished(() => offline.close());
      const layer = offline.featureLayer('layer', { source: wfs({ url: server.url, typeName, version }) });
      expect(await offline.download({ extent }).done).toMatchObject({ status: 'complete' });
      return layer.query();
    }
    const column = (rows, name) => rows.map((row) => (row.properties ?? row)[name]).sort();

    it('reads the capabilities', async () => {
      const { details } = await openSource({ url: server.url, typeName: 'trees', version });
      expect(details).toMatchObject({
        version,
        typeName: 'park:trees',
        actions: ['insert', 'update', 'delete'],
      });
    });

    it.each([
      ['g_empty', 'label', 'WHERE NOT ST_IsEmpty(geom)'],
      ['n_odd', 'road class', ''],
      ['v_table', 'nr', ''],
      ['v_twins', 'nr', ''],
      ['v_many', 'nr', ''],
    ])('downloads every row of %s', async (table, name, where) => {
      const rows = await server.sql(`SELECT "${name}" FROM ${table} ${where}`);
      expect(column(await download(table), name)).toEqual(column(rows, name));
    });

    it.each(['c4326', 'c3857', 'c3021'])('puts the features of %s in their place', async (table) => {
      const rows = await server.sql(
        `SELECT fid, ST_AsGeoJSON(ST_Transform(geom, 3006))::json AS place FROM ${table}`,
      );
      const features = await download(table);
      for (const { fid, place } of rows) {
        const { coordinates } = features.find(({ id }) => id === `${table}.${fid}`).geometry;
        // PostGIS and GeoServer shift the old Swedish datum a little differently.
        expect(Math.hypot(...coordinates.map((value, axis) => value - place.coordinates[axis]))).toBeLessThan(
          5,
        );
      }
    });

    it('never scrambles a line with measures', async () => {
      for (const { geometry } of await download('g_linem')) {
        for (const [x, y] of geometry?.coordinates ?? [])
          expect([x < 675000, y > 6580000]).toEqual([true, true]);
      }
    });
  });

  it('confirms the axis order by a second request where the CRS cannot be transformed', async () => {
    const { details } = await openSource({ url: server.url, typeName: 'c3021' });
    expect(details).toMatchObject({ northFirst: true, axesConfirmed: true });
  });

  it('is checked in Node with no false alarm of CORS, and no promise of edits to a locked layer', async () => {
    const { cors, transactions } = await checkSource({ url: server.url, typeName: 'locked' });
    expect(cors.level).toBe('ok');
    expect(transactions.message).toContain('only syncing an edit shows');
  });

  it('is surveyed by offline-check', async () => {
    const lines = [];
    expect(await runCommand([server.url], { log: (text) => lines.push(text) })).toBe(0);
    expect(lines.find((text) => text.startsWith('park:n_odd'))).toContain('except "road class", "2nd"');
    expect(lines.find((text) => text.startsWith('park:v_table'))).toMatch(/edit +no[^]*primary\s+key/);
  });
});
