import { memoryStore, openOffline } from '@offline/core';
import { listFeatureTypes, wfs } from '@offline/wfs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runCommand } from '../../packages/check/src/command';
import { checkSource, numbersOf, openSource, range } from '../../packages/wfs/src/testing/open-source';
import { startMapServer, startProxy, startQgis } from '../support';
import { describeWith } from '../support/describe-with';

const VERSIONS = ['1.0.0', '1.1.0', '2.0.0'];
const CAP = 7;
/** A point near Stockholm, and a step of some ten metres. */
const PLACES = {
  'EPSG:3006': { x: 674000.123456789, y: 6580000.987654321, step: 10 },
  'EPSG:4326': { x: 18.057123456789, y: 59.322987654321, step: 0.0001 },
  'EPSG:3857': { x: 2010200.123456789, y: 8250500.987654321, step: 20 },
};
const feature = (type, coordinates, properties) => ({
  type: 'Feature',
  geometry: { type, coordinates },
  properties,
});
const gridName = (crs) => `grid${crs.slice(5)}`;

const layers = [
  ...Object.entries(PLACES).map(([crs, { x, y, step }]) => ({
    name: gridName(crs),
    geometry: 'Point',
    crs,
    features: range(0, 23).map((i) =>
      feature('Point', [x + (i % 6) * step, y + Math.floor(i / 6) * step], { name: `p(${i})'s`, k: i % 3 }),
    ),
  })),
  {
    name: 'odd',
    geometry: 'Point',
    features: [
      feature('Point', [674000, 6580000], { 'road class': 'A', 'yta_m²': 2, 'm/s': 3, '2020_pop': 4 }),
    ],
  },
  {
    name: 'pipes',
    geometry: 'LineStringZ',
    // Diagonals: a box near a corner meets all their bounds, but only some of them.
    features: range(0, 119).map((i) =>
      feature(
        'LineString',
        [
          [674000, 6580000 + (i % 2) * 100, 1.5],
          [674100, 6580100 - (i % 2) * 100, i],
        ],
        { k: i },
      ),
    ),
  },
];

/** MapServer gives every layer the map's CRS, unless the map has none. */
const ownCrsFirst = (mapfile) =>
  mapfile
    .replace(/"ows_srs".*/, '')
    .replace(/^ {2}PROJECTION.*/m, '')
    .replace(/"init=(epsg:\d+)" END\s+METADATA/g, (text, own) => {
      return `${text} "ows_srs" "${[own.toUpperCase(), ...Object.keys(PLACES)].join(' ')}"`;
    });

/** Takes parameters out of every request, as a server that does not know them would. */
const ignoring = (pattern) => (url, init) => fetch(url.replace(pattern, ''), init);
const equalTo = (name, value) =>
  `<PropertyIsEqualTo><PropertyName>${name}</PropertyName><Literal>${value}</Literal></PropertyIsEqualTo>`;

function expectSamePoints(features, rows, tolerance) {
  expect(numbersOf(features)).toEqual(rows.map(({ fid }) => fid));
  for (const { fid, name, geometry } of rows) {
    const found = features.find(({ id }) => id.endsWith(`.${fid}`));
    expect(found.properties.name).toBe(name);
    const errors = geometry.coordinates.map((value, axis) =>
      Math.abs(value - found.geometry.coordinates[axis]),
    );
    expect(Math.max(...errors)).toBeLessThan(tolerance);
  }
}

for (const [kind, start] of Object.entries({ qgis: startQgis, mapserver: startMapServer })) {
  describeWith([kind], `reading WFS from ${kind}`, () => {
    const servers = {};
    const tables = new Map();
    const rows = (table, crs?) => {
      const key = `${table} ${crs}`;
      if (!tables.has(key)) tables.set(key, servers.free.rows(table, { crs }));
      return tables.get(key);
    };
    const open = (typeName, options = {}, context = {}) =>
      openSource({ url: servers.capped.url, typeName, ...options }, context);

    beforeAll(async () => {
      [servers.free, servers.capped] = await Promise.all([
        start({ layers, configure: ownCrsFirst }),
        start({ layers, configure: ownCrsFirst, cap: CAP }),
      ]);
    });
    afterAll(() => Promise.all(Object.values(servers).map((server) => server.stop())));

    const matrix = VERSIONS.flatMap((version) =>
      Object.keys(PLACES).flatMap((crs) => ['free', 'capped'].map((cap) => ({ version, crs, cap }))),
    );
    describe.each(matrix)('$version, $crs, $cap', ({ version, crs, cap }) => {
      // QGIS Server has only six decimals to give. MapServer has them all in GeoJSON.
      const tolerance = crs !== 'EPSG:4326' ? 1e-6 : kind === 'qgis' ? 5.1e-7 : 1e-9;

      it('gets the rows of a layer in that CRS, whole and by area', async () => {
        const layer = await open(gridName(crs), { url: servers[cap].url, version });
        const all = await rows(gridName(crs));
        expect(layer.schema.crs).toBe(crs);
        expectSamePoints(await layer.read(), all, tolerance);

        const { x, y, step } = PLACES[crs];
        const extent = [x + step / 2, y - step / 2, x + 4.5 * step, y + 2.5 * step];
        const inside = all.filter(({ fid }) => (fid - 1) % 6 >= 1 && (fid - 1) % 6 <= 4 && fid <= 18);
        expectSamePoints(await layer.read({ extent }), inside, tolerance);
      });

      it('gets a layer in EPSG:3006 transformed by the server, also through a narrow box', async () => {
        const opening = (filter?) => open('trees', { url: servers[cap].url, version, crs, filter });
        if (kind === 'mapserver' && version === '1.0.0' && crs !== 'EPSG:3006') {
          return expect(opening()).rejects.toThrow('only in EPSG:3006');
        }
        const all = await rows('trees', crs);
        const { step } = PLACES[crs];
        const [[west, south], [east]] = [all[1].geometry.coordinates, all[9].geometry.coordinates];
        const extent = [west - step / 4, south - 500 * step, east + step / 4, south + 500 * step];
        expectSamePoints(await (await opening()).read({ extent }), all.slice(1, 10), tolerance);
        expect(numbersOf(await (await opening(equalTo('age', 1))).read({ extent }))).toEqual([5, 9]);
      });

      it('downloads an area into a map in that CRS, to the millimetre', async () => {
        const offline = await openOffline({ name: 'matrix', crs, store: memoryStore() });
        onTestFinished(() => offline.close());
        const trees = offline.featureLayer('trees', {
          source: wfs({ url: servers[cap].url, typeName: 'trees', version }),
        });
        const all = await rows('trees', crs);
        const margin = PLACES[crs].step / 4;
        const [[west, south], [east, north]] = [all[1].geometry.coordinates, all[10].geometry.coordinates];
        const extent = [west - margin, south - margin, east + margin, north + margin];

        expect(await offline.download({ name: 'park', extent }).done).toMatchObject({ status: 'complete' });
        expectSamePoints(await trees.query({ extent }), all.slice(1, 11), crs === 'EPSG:4326' ? 1e-8 : 1e-3);
      });
    });

    describe.each(VERSIONS)('%s', (version) => {
      it('types values by the schema', async () => {
        const [one, two, three] = await (await open('trees', { version })).read();
        expect(one.properties).toMatchObject({
          note: 'Åäö <&>',
          age: 1,
          höjd: 1.123456789012,
          planted: '2020-05-17',
        });
        expect(one.properties.seen).toMatch(/^2024-03-01T12:30:45/);
        expect(two.properties).toMatchObject({ note: '', alive: kind === 'qgis' ? false : 0 });
        expect(three.properties).toMatchObject({
          age: null,
          höjd: null,
          alive: null,
          planted: null,
          seen: null,
        });
      });

      it.each(Object.keys(PLACES))('finds a few features among many places, in %s', async (crs) => {
        const { step } = PLACES[crs];
        const all = await rows(gridName(crs));
        const [x, y] = all[0].geometry.coordinates;
        // The last three lie on the grid's first row.
        const places = range(-97, 2).map((i) =>
          [i - 0.25, -0.25, i + 0.25, 0.25].map((steps, side) => (side % 2 ? y : x) + steps * step),
        );
        const extent = [...places[0].slice(0, 2), ...places.at(-1).slice(2)];
        expect(numbersOf(await (await open(gridName(crs), { version })).read({ extent, places }))).toEqual([
          1, 2, 3,
        ]);
      });

      it('reads multipolygons and heights', async () => {
        const [, islands] = await (await open('areas', { version })).read();
        expect(islands.geometry).toEqual((await rows('areas'))[1].geometry);
        const pipes = await (
          await open('pipes', { version })
        ).read({ extent: [674001, 6580001, 674005, 6580005] });
        pipes.sort((a, b) => a.properties.k - b.properties.k);
        expect(pipes.map(({ geometry }) => geometry)).toEqual(
          (await rows('pipes')).filter(({ k }) => k % 2 === 0).map(({ geometry }) => geometry),
        );
      });

      it.each(['get', 'post'])('combines an OGC filter with the area, by %s', async (method) => {
        const filter = `<Filter><Or>${equalTo('k', 1)}${equalTo('name', "p(0)'s")}</Or></Filter>`;
        for (const [crs, { x, y, step }] of Object.entries(PLACES)) {
          const layer = await open(gridName(crs), { version, method, filter });
          const extent = [x - step / 2, y - step / 2, x + 9 * step, y + 1.5 * step];
          expect(numbersOf(await layer.read({ extent }))).toEqual([1, 2, 5, 8, 11]);
        }
      });

      it('finds features by value, outside the filter and past the cap', async () => {
        const layer = await open('grid3006', { version, filter: equalTo('k', 1) });
        const oneOf = { field: 'name', values: range(4, 120).map((i) => `p(${i})'s`) };
        expect(numbersOf(await layer.read({ oneOf, ignoreFilter: true }))).toEqual(range(5, 24));
        expect(numbersOf(await layer.read({ oneOf }))).toEqual([5, 8, 11, 14, 17, 20, 23]);
      });

      it.each(['free', 'capped'])('looks up more ids than one request can hold (%s)', async (cap) => {
        const layer = await open('pipes', { url: servers[cap].url, version, filter: equalTo('k', 1) });
        expect(numbersOf(await layer.get(range(21, 140).map((i) => `pipes.${i}`)))).toEqual(range(21, 120));
        expect(await layer.get(range(200, 299).map((i) => `pipes.${i}`))).toEqual([]);
      });

      it('splits the area when STARTINDEX is ignored', async () => {
        const layer = await open('grid3006', { version, fetch: ignoring(/&STARTINDEX=\d+/) });
        expect(numbersOf(await layer.read({ extent: [670000, 6570000, 680000, 6590000] }))).toEqual(
          range(1, 24),
        );
      });
    });

    it.each([undefined, 'geojson'])(
      'reads columns whose names are not XML (format %s)',
      async (outputFormat) => {
        const [{ properties }] = await (await open('odd', { outputFormat })).read();
        expect(Object.values(properties)).toEqual([1, 'A', 2, 3, 4]);
      },
    );

    it('works with the capabilities hidden', async () => {
      const hiding = (url, init) =>
        /GetCapabilities/.test(url) ? new Response('', { status: 403 }) : fetch(url, init);
      const layer = await open('grid4326', { fetch: hiding });
      expect(layer.details).toMatchObject({ server: kind, nativeCrs: 'EPSG:4326' });
      expectSamePoints(await layer.read(), await rows('grid4326'), 1e-6);
    });

    it("asks for the map's CRS when the layer's own cannot be transformed", async () => {
      const layer = await open('grid3857', {}, { canTransform: (crs) => crs === 'EPSG:3006' });
      expect(layer.schema).toMatchObject({ crs: 'EPSG:3006', readOnly: expect.any(String) });
      expectSamePoints(await layer.read(), await rows('grid3857', 'EPSG:3006'), 1e-3);
    });

    it('takes a pasted request as the URL', async () => {
      const url = `${servers.free.url}?service=wms&Request=GetFeature&typename=areas&maxfeatures=1&bbox=0,0,1,1&`;
      expect(await (await open('trees', { url })).read()).toHaveLength(12);
    });

    it('counts the features of an area for an estimate', async () => {
      const layer = await open('trees', { url: servers.free.url });
      expect(await layer.count({ extent: [674005, 6580005, 674035, 6580035] })).toBe(3);
    });

    it('refuses CQL, which the server would ignore', async () => {
      await expect(open('trees', { filter: 'age = 1', filterLanguage: 'cql' })).rejects.toThrow(
        /ignores CQL/,
      );
    });

    it('lists the layers, and names the close match of a misspelled one', async () => {
      const listed = await listFeatureTypes({ url: servers.free.url });
      expect(listed).toContainEqual(
        expect.objectContaining({ name: expect.stringMatching(/trees$/), crs: 'EPSG:3006' }),
      );
      const { layer } = await checkSource({ url: servers.free.url, typeName: 'tres' });
      expect(layer).toEqual({ level: 'error', message: expect.stringMatching(/Did you mean "(ms:)?trees"/) });
    });

    it('passes the check, with a warning where edits are not offered', async () => {
      const findings = await checkSource({ url: servers.free.url, typeName: 'trees' });
      const levels = Object.entries(findings).map(([topic, { level }]) => `${topic} ${level}`);
      const transactions = kind === 'qgis' ? 'transactions ok' : 'transactions warning';
      expect(levels).toEqual([
        'reachable ok',
        'cors ok',
        'layer ok',
        'crs ok',
        'format ok',
        'download ok',
        'ids ok',
        'values warning',
        transactions,
      ]);
    });

    it('is surveyed by offline-check, which only reads', async () => {
      const proxy = await startProxy(servers.capped.url);
      onTestFinished(() => proxy.stop());
      let json;
      expect(await runCommand([proxy.url, '--json'], { log: (text) => (json = text) })).toBe(0);
      const { layers } = JSON.parse(json);
      expect(layers.filter(({ downloads }) => downloads).length).toBeGreaterThan(6);
      expect(layers.find(({ name }) => name.endsWith('odd'))).toMatchObject(
        kind === 'qgis'
          ? { editable: true, readOnlyColumns: expect.arrayContaining(['fid', 'road_class']) }
          : { editable: false },
      );
      const asked = proxy.requests.map(({ params, body }) => params.REQUEST ?? /<(\w+)/.exec(body)[1]);
      expect(new Set(asked)).toEqual(new Set(['GetCapabilities', 'DescribeFeatureType', 'GetFeature']));
    });

    it.runIf(kind === 'qgis')('combines a QGIS expression with the area, in any CRS', async () => {
      for (const crs of ['EPSG:3006', 'EPSG:4326']) {
        const layer = await open('trees', { crs, filter: 'age = 1 OR "höjd" > 7 -- tall' });
        const [east, north] = (await rows('trees', crs))[8].geometry.coordinates.map((value) => value + 1e-5);
        expect(numbersOf(await layer.read({ extent: [0, 0, east, north] }))).toEqual([1, 5, 7, 8, 9]);
      }
    });

    it.runIf(kind === 'qgis')('reads a table without geometry whole, whatever the area', async () => {
      const layer = await open('visits');
      expect(layer.schema.geometryType).toBeNull();
      expect(await layer.read({ extent: [0, 0, 1, 1] })).toHaveLength(3);
    });

    it.runIf(kind === 'mapserver')(
      "finds features outside the map's extent, by filter and by id",
      async () => {
        servers.small = await start({ configure: (text) => text.replace(/EXTENT.*/, 'EXTENT 0 0 10 10') });
        for (const version of VERSIONS) {
          const layer = await open('trees', { url: servers.small.url, version, filter: equalTo('age', 1) });
          expect(numbersOf(await layer.read())).toEqual([1, 5, 9]);
          expect(numbersOf(await layer.get(['trees.2', 'trees.99']))).toEqual([2]);
        }
      },
    );

    it.runIf(kind === 'mapserver')(
      'reads a layer without ids past the cap, and calls it read-only',
      async () => {
        const configure = (text) => text.replaceAll('"gml_featureid" "id"', '');
        servers.anonymous = await start({ cap: 5, configure });
        const layer = await open('trees', { url: servers.anonymous.url });
        const features = await layer.read();
        expect(features.map(({ id, properties }) => [id, properties.id])).toEqual(
          range(1, 12).map((i) => [undefined, i]),
        );
        expect(layer.schema.readOnly).toMatch(/no lasting ids.*"gml_featureid"/);
        const { ids } = await checkSource({ url: servers.anonymous.url, typeName: 'trees' });
        expect(ids.message).toContain('"gml_featureid"');
      },
    );
  });
}
