import { memoryStore, openOffline } from '@offline/core';
import { wfs } from '@offline/wfs';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { startGeoServer, startMapServerOnPostgis, startQgisOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';
import { colleagueChanges, meteredFetch, POSTS_AREA, postsTable } from '../support/posts';

const ROWS = 1500;
const settings = {
  timeZone: 'Europe/Stockholm',
  sql: [
    postsTable('posts', ROWS),
    postsTable('fences', ROWS, { lines: true, step: '1 hour', type: 'timestamp' }),
  ],
  tables: ['posts', 'fences'],
};
const XML_FILTER =
  '<PropertyIsEqualTo><PropertyName>state</PropertyName><Literal>up</Literal></PropertyIsEqualTo>';
const TEXT_FILTER = "state = 'up'";
/** The table, the source's options, and whether only changes are read. */
const COMMON = [
  ['posts', {}, true],
  ['posts', { filter: TEXT_FILTER }, true],
  ['fences', { filter: TEXT_FILTER }, true],
];
const ON_QGIS = [...COMMON, ['fences', { filter: XML_FILTER }, false]];
const ON_GEOSERVER = [
  ...COMMON,
  ['fences', { filter: XML_FILTER }, true],
  ['posts', { version: '1.1.0' }, true],
  ['posts', { version: '1.0.0' }, false],
];

const SERVERS = [
  ['QGIS Server', ['qgis', 'postgis'], () => startQgisOnPostgis(settings), ON_QGIS],
  [
    'QGIS Server 3.40',
    ['newerQgis', 'postgis'],
    () => startQgisOnPostgis({ ...settings, newer: true }),
    COMMON,
  ],
  ['GeoServer', ['geoserver'], () => startGeoServer(settings), ON_GEOSERVER],
  ['MapServer', ['mapserver', 'postgis'], () => startMapServerOnPostgis(settings), [['posts', {}, false]]],
];

for (const [title, needs, start, cases] of SERVERS) {
  describeWith(needs, `reading again from ${title}`, () => {
    let server;
    beforeAll(async () => void (server = await start()), 600_000);
    beforeEach(() => server.reset());
    afterAll(() => server?.stop());

    async function device(typeName, options, area = { extent: POSTS_AREA }) {
      const offline = await openOffline({ name: 'changes', crs: 'EPSG:3006', store: memoryStore() });
      onTestFinished(() => offline.close());
      const meter = meteredFetch();
      const source = wfs({ url: server.url, typeName, fetch: meter.fetch, ...options });
      const layer = offline.featureLayer('posts', { source, changedProperty: 'updated_at' });
      const { areaId, errors } = await offline.download(area).done;
      expect(errors).toEqual([]);
      const features = async () => (await layer.query()).sort((a, b) => a.id.localeCompare(b.id));
      const refresh = async () => (await offline.refreshArea(areaId).done).errors;
      return { offline, layer, meter, features, refresh };
    }
    /** How many features the replies held. */
    const featuresIn = ({ texts }) => texts.join().split(/:label>Post/).length - 1;

    it.each(cases)(
      'gives what a full read of %s with %j gives',
      async (table, options, readsChanges) => {
        const { layer, meter, features, refresh } = await device(table, options);
        const { findings } = await layer.check();
        const { topic, level, message } = findings.at(-1);
        expect([topic, level], message).toEqual(['changes', readsChanges ? 'ok' : 'warning']);

        meter.reset();
        expect(await refresh()).toEqual([]);
        expect(featuresIn(meter)).toBeLessThan(readsChanges ? 30 : 1.1 * ROWS);

        await server.sql(colleagueChanges(table));
        meter.reset();
        expect(await refresh()).toEqual([]);
        const sent = featuresIn(meter);
        expect(await features()).toEqual(await (await device(table, options)).features());
        expect(sent).toBeGreaterThan(5);
        expect(sent).toBeLessThan(readsChanges ? ROWS / 10 : 1.1 * ROWS);
      },
      120_000,
    );

    it('keeps the copy while the database is down', async () => {
      const { features, refresh } = await device('posts');
      const before = await features();
      await server.refuseConnections();
      expect(await refresh()).toHaveLength(1);
      expect(await features()).toEqual(before);
    }, 120_000);

    it.each(cases.filter(([table]) => table === 'posts'))(
      'reads a corridor of %s with %j',
      async (_, options) => {
        const [west, south, east, north] = POSTS_AREA;
        const geometry = {
          type: 'LineString',
          coordinates: [
            [west, south],
            [east, north],
          ],
        };
        const { features, meter } = await device('posts', options, { geometry, buffer: 40 });
        const near = await server.sql(
          `SELECT 'posts.' || fid AS id FROM posts WHERE ST_DWithin(geom, ST_SetSRID(ST_GeomFromGeoJSON($1), 3006), 40)`,
          [geometry],
        );
        const ids = (await features()).map(({ id }) => id);
        expect(near.length).toBeGreaterThan(20);
        expect(ids).toEqual(expect.arrayContaining(near.map(({ id }) => id)));
        expect(ids.length).toBeLessThan(ROWS / 4);
        if (title !== 'MapServer') expect(meter.requests).toBeLessThan(16);
      },
      120_000,
    );
  });
}
