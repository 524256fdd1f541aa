import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { insert, openSource, point, range, remove, update } from '../../packages/wfs/src/testing/open-source';
import { startQgis } from '../support';
import { describeWith } from '../support/describe-with';
import { removeFolder, run, tempFolder } from '../support/processes';

const square = (x, y, size) => [
  [x, y],
  [x + size, y],
  [x + size, y + size],
  [x, y + size],
  [x, y],
];
const one = (geometry, properties = {}) => [
  { type: 'Feature', geometry, properties: { name: 'first', ...properties } },
];
const SHAPES = {
  lines: { type: 'LineString', coordinates: square(674000.5, 6580000.25, 3).slice(1) },
  routes: {
    type: 'MultiLineString',
    coordinates: [square(674000, 6580000, 3).slice(1), square(674010, 6580000, 3).slice(2)],
  },
  groves: { type: 'MultiPoint', coordinates: square(674000, 6580000, 3).slice(2) },
  areas: {
    type: 'MultiPolygon',
    coordinates: [[square(674000, 6580000, 9), square(674001, 6580001, 2)], [square(674020, 6580000, 1)]],
  },
  wells: point(18.0581234567, 59.3229876543),
};
const layers = [
  {
    name: 'lines',
    geometry: 'LineString',
    features: one(SHAPES.lines, { 'road class': 'A', '2020_pop': 1, 'yta_m²': 2 }),
  },
  { name: 'routes', geometry: 'MultiLineString', features: one(SHAPES.routes) },
  { name: 'groves', geometry: 'MultiPoint', features: one(SHAPES.groves) },
  { name: 'wells', geometry: 'Point', crs: 'EPSG:4326', features: one(point(18, 59)) },
  { name: 'masts', geometry: 'PointZ', features: one(point(674000, 6580000, 33.5)) },
];
const fidOf = ({ id }) => Number(id.split('.')[1]);

describeWith(['qgis'], 'WFS-T on QGIS Server, judged in its GeoPackage', () => {
  let server;
  let folder;
  beforeAll(async () => {
    folder = await tempFolder('shapefile');
    const [json, shapefile] = [join(folder, 'rows.json'), join(folder, 'rows.shp')];
    await writeFile(
      json,
      JSON.stringify({ type: 'FeatureCollection', features: one(point(1, 2), { id: 0 }) }),
    );
    await run('ogr2ogr', [shapefile, json]);
    server = await startQgis({
      layers: [...layers, { name: 'shapefile', geometry: 'Point' }],
      configure: (project) => project.replace('./data.gpkg|layername=shapefile', shapefile),
    });
  });
  afterAll(() => Promise.all([server?.stop(), removeFolder(folder)]));
  const row = async (table, outcome) => (await server.rows(table)).find(({ fid }) => fid === fidOf(outcome));

  describe.each(['1.0.0', '1.1.0'])('%s', (version) => {
    const open = (typeName, options = {}) => openSource({ url: server.url, typeName, version, ...options });
    const counted = (id) => (version === '1.0.0' ? { kind: 'unknown' } : { kind: 'confirmed', id });
    let trees;
    beforeAll(async () => {
      trees = await open('trees');
    });

    it('marks the key as generated, and other required columns as required', async () => {
      expect((await open('visits')).schema.fields).toEqual([
        { name: 'fid', type: 'integer', generated: true },
        { name: 'tree_id', type: 'integer', required: true },
        { name: 'remark', type: 'text' },
      ]);
    });

    it("keeps null, '', 0 and false apart, and changes only what is named", async () => {
      const full = {
        name: ' a & <b> "å" ',
        note: '',
        age: 0,
        höjd: 1e-7,
        alive: true,
        planted: '2024-02-29',
      };
      const place = point(674001.0001, 6580002.0002);
      const [added] = await trees.write(insert({ ...full, code: null }, place));
      expect(await row('trees', added)).toMatchObject({ ...full, code: null, geometry: place });

      const changes = { note: null, age: null, alive: false, höjd: 0 };
      expect(await trees.write(update(added.id, changes))).toEqual([counted(added.id)]);
      expect(await row('trees', added)).toMatchObject({ ...full, ...changes, geometry: place });

      expect(await trees.write(remove(added.id))).toEqual([counted(added.id)]);
      expect(await row('trees', added)).toBeUndefined();
    });

    it('keeps the instant of a datetime with an offset', async () => {
      const seen = '2024-06-01T01:00:00.456+02:00';
      const [added] = await trees.write(insert({ name: 'timed', seen }));
      const [stored] = await server.select(
        `SELECT CAST(seen AS TEXT) AS text FROM trees WHERE fid = ${fidOf(added)}`,
      );
      expect(stored.text).toMatch(/^2024-05-31T23:00:00/);
      expect((await trees.get([added.id]))[0].properties.seen).toBe(trees.storedAs('seen', seen));
    });

    it.each(Object.entries(SHAPES))('inserts and updates a geometry in %s', async (table, geometry) => {
      const layer = await open(table);
      const [added] = await layer.write(insert({}, geometry), update(`${table}.1`, {}, geometry));
      const rows = (await server.rows(table)).filter(({ fid }) => fid === 1 || fid === fidOf(added));
      expect(rows.map((each) => each.geometry)).toEqual([geometry, geometry]);
    });

    it('tells the fate of each change when only some are committed', async () => {
      const [a, b, c] = await trees.write(...range(1, 3).map((i) => insert({ name: `old ${i}` })));
      const outcomes = await trees.write(
        insert({ name: `first ${version}` }),
        insert({ name: 'twin', code: 'T1' }),
        update(a.id, { code: 'T2' }, point(674005, 6580005)),
        update(b.id, { age: 77 }),
        remove(c.id),
        insert({ name: `last ${version}` }),
      );
      expect(outcomes).toMatchObject([
        { kind: 'confirmed' },
        { kind: 'rejected', reason: "Insert features failed on layer 'trees'" },
        {
          kind: 'rejected',
          reason: expect.stringMatching(/^Error committing.*UNIQUE constraint failed: trees.code$/),
        },
        counted(b.id),
        counted(c.id),
        { kind: 'confirmed' },
      ]);
      const rows = new Map((await server.rows('trees')).map((each) => [`trees.${each.fid}`, each]));
      expect(rows.get(outcomes[0].id).name).toBe(`first ${version}`);
      expect(rows.get(outcomes[5].id).name).toBe(`last ${version}`);
      expect([rows.get(a.id).code, rows.get(b.id).age, rows.get(c.id)]).toEqual([null, 77, undefined]);
    });

    it('does not confirm an update when one of the features is gone', async () => {
      const outcomes = await trees.write(update('trees.4', { age: 5 }), update('trees.99999', { age: 5 }));
      expect(outcomes).toEqual([{ kind: 'unknown' }, { kind: 'unknown' }]);
    });

    it('never sends a column under a name that would hang the server', async () => {
      const lines = await open('lines', { optional: ['road_class'] });
      expect(lines.schema.fields).toContainEqual({
        name: 'road_class',
        type: 'text',
        generated: true,
        unwritable: true,
      });
      const outcomes = await lines.write(
        insert({ road_class: 'B' }),
        insert({ '2020_pop': 2 }),
        insert({ nope: 1 }),
        insert({ name: 'fine' }),
      );
      expect(outcomes.map(({ kind }) => kind)).toEqual(['rejected', 'rejected', 'rejected', 'confirmed']);
    });

    it('refuses a geometry whose heights the server would drop', async () => {
      const masts = await open('masts');
      const [moved] = await masts.write(update('masts.1', {}, point(674001, 6580001, 33.5)));
      await masts.write(update('masts.1', { name: version }));
      expect(moved).toEqual({ kind: 'rejected', reason: expect.stringContaining('cannot store heights') });
      expect(await server.rows('masts')).toEqual([
        { fid: 1, name: version, geometry: point(674000, 6580000, 33.5) },
      ]);
    });

    it('is read-only for a shapefile, whose rows are numbered anew after a delete', async () => {
      const layer = await open('shapefile');
      expect(layer.schema.readOnly).toMatch(/no lasting ids/);
      expect(await layer.read()).toMatchObject([{ properties: { name: 'first' } }]);
    });

    it("is read-only in another CRS than the layer's own", async () => {
      const layer = await open('trees', { crs: 'EPSG:4326' });
      await expect(layer.write(update('trees.1', {}, point(18, 59)))).rejects.toMatchObject({
        code: 'read-only',
      });
    });
  });
});
