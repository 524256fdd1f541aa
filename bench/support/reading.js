import { memoryStore, openOffline } from '@offline/core';
import { wfs } from '@offline/wfs';
import { startQgisOnPostgis } from '../../test/support/index.ts';
import { colleagueChanges, meteredFetch, POSTS_AREA, postsTable } from '../../test/support/posts.ts';
import { count } from './table.js';

export const kilobytes = (bytes) => `${count(bytes / 1000)} kB`;

/** Runs work on a device with one layer. `cost(call)` gives the traffic of a sync or download that must succeed. */
export async function withDevice({ url, typeName, source, layer, send }, work) {
  const offline = await openOffline({ name: 'bench', crs: 'EPSG:3006', store: memoryStore() });
  const meter = meteredFetch(send);
  const options = { source: wfs({ url, typeName, fetch: meter.fetch, ...source }), ...layer };
  async function cost(call) {
    meter.reset();
    const { errors, ok = true } = await call();
    if (errors.length > 0 || !ok) throw errors[0] ?? new Error('An edit was set aside.');
    return { bytes: meter.bytes, requests: meter.requests };
  }
  try {
    return await work({
      offline,
      layer: offline.featureLayer(typeName, options),
      cost,
      download: (area = { extent: POSTS_AREA }) => cost(() => offline.download(area).done),
    });
  } finally {
    await offline.close();
  }
}

export const SMALL_SIZES = [1000, 10_000];
export const [WEST, SOUTH] = [674_000, 6_580_000];
export const times = (length, make) => Array.from({ length }, (_, n) => make(n));

const notesTable = (size) => `CREATE TABLE notes${size} (fid serial PRIMARY KEY, label text);
  INSERT INTO notes${size} (label) SELECT 'Note ' || i FROM generate_series(1, ${size}) i`;

/** Runs work against QGIS Server, which has `postsN` and the table `notesN` for each of the small sizes. */
export async function onQgis(work) {
  const server = await startQgisOnPostgis({
    sql: SMALL_SIZES.flatMap((size) => [postsTable(`posts${size}`, size), notesTable(size)]),
    tables: SMALL_SIZES.flatMap((size) => [`posts${size}`, `notes${size}`]),
  });
  return work(server.url).finally(() => server.stop());
}

const SIZES = [10_000, 100_000];

/** The rows on `changedProperty`, for one server on PostGIS. All posts have one stamp, as after a bulk load. */
export async function changeRows(title, start) {
  const tables = SIZES.map((size) => `posts${size}`);
  const server = await start({ tables, sql: SIZES.map((size, at) => postsTable(tables[at], size)) });
  const rows = [];
  let firstEdit;
  try {
    for (const [at, typeName] of tables.entries()) {
      const device = { url: server.url, typeName, source: { filter: "state = 'up'" } };
      await withDevice({ ...device, layer: { changedProperty: 'updated_at' } }, async (kit) => {
        const { offline, layer, cost, download } = kit;
        const full = await download();
        const idle = await cost(() => offline.sync());
        await server.sql(colleagueChanges(typeName));
        const changed = await cost(() => offline.sync());
        await demandEqual(server, layer);
        await layer.update(`${typeName}.1000`, { properties: { label: 'Mine' } });
        const edit = await cost(() => offline.sync({ reread: false }));
        firstEdit ??= edit;

        const percent = (100 * changed.bytes) / full.bytes;
        const stored = `${title}, ${count(SIZES[at])} stored`;
        rows.push(
          {
            work: `${stored}: sync after ten changes`,
            ours: `${kilobytes(changed.bytes)} (${percent.toFixed(2)}%), ${changed.requests} requests`,
            peer: `download ${kilobytes(full.bytes)}`,
            value: percent,
            unit: '%',
            atMost: at > 0 ? 1 : undefined,
          },
          {
            work: `${stored}: sync with no change`,
            ours: `${kilobytes(idle.bytes)}, ${idle.requests} requests`,
            value: idle.requests,
            unit: 'requests',
            atMost: 12,
          },
        );
        if (edit === firstEdit) return;
        rows.push({
          work: `${stored}: one edit sent with reread: false`,
          ours: kilobytes(edit.bytes),
          peer: `${count(SIZES[0])} stored ${kilobytes(firstEdit.bytes)}`,
          ratio: edit.bytes / firstEdit.bytes,
          atMost: 1.1,
        });
      });
    }
  } finally {
    await server.stop();
  }
  return rows;
}

async function demandEqual(server, layer) {
  const inArea = `state = 'up' AND ST_Intersects(geom, ST_MakeEnvelope(${POSTS_AREA}, 3006))`;
  const expected = await server.sql(`SELECT fid, label FROM ${layer.name} WHERE ${inArea}`);
  // GeoServer also gives some that lie just outside.
  const stored = await layer.query({ extent: POSTS_AREA });
  const labels = new Map(stored.map(({ id, properties }) => [id, properties.label]));
  const isRight = ({ fid, label }) => labels.get(`${layer.name}.${fid}`) === label;
  if (labels.size !== expected.length || !expected.every(isRight))
    throw new Error(`The copy of ${layer.name} differs from the database.`);
}
