import { startQgisOnPostgis } from '../test/support/index.ts';
import { postsTable } from '../test/support/posts.ts';
import { kilobytes, withDevice } from './support/reading.js';
import { count } from './support/table.js';

export const needs = ['qgis', 'postgis'];

const SIZES = [1000, 10_000];
const [WEST, SOUTH] = [674_000, 6_580_000];
const times = (length, make) => Array.from({ length }, (_, n) => make(n));

const notesTable = (size) => `CREATE TABLE notes${size} (fid serial PRIMARY KEY, label text);
  INSERT INTO notes${size} (label) SELECT 'Note ' || i FROM generate_series(1, ${size}) i`;

async function overlapping(device, size) {
  const extents = times(10, (n) => [WEST + n * 30, SOUTH, WEST + 2500 + n * 30, SOUTH + 2500 + n * 30]);
  const cost = await withDevice(device, async ({ offline, cost, download }) => {
    for (const extent of extents) await download({ extent });
    return cost(() => offline.sync());
  });
  const around = [WEST, SOUTH, ...extents.at(-1).slice(2)];
  const one = await withDevice(device, ({ download }) => download({ extent: around }));
  return {
    work: `Sync of ten overlapping areas, ${count(size)} features`,
    ours: kilobytes(cost.bytes),
    peer: `one area around them ${kilobytes(one.bytes)}`,
    ratio: cost.bytes / one.bytes,
    atMost: 1.2,
  };
}

function corridors(device, number) {
  return withDevice(device, async ({ offline, cost, download }) => {
    for (let n = 0; n < number; n++) {
      const [x, y] = [WEST + (n % 10) * 280, SOUTH + Math.floor(n / 10) * 560];
      const coordinates = times(2, (end) => [x + end * 500, y + end * 400]);
      await download({ geometry: { type: 'LineString', coordinates }, buffer: 15 });
    }
    const { requests } = await cost(() => offline.sync());
    const work = `Sync of ${number} corridors`;
    return { work, ours: `${requests} requests`, value: requests, unit: 'requests', atMost: 10 + 2 * number };
  });
}

/** Each stands between the device and the server. */
const FAULTS = {
  'one request in 20 fails': () => {
    let sent = 0;
    return (...request) => (++sent % 20 === 0 ? new Response('', { status: 502 }) : fetch(...request));
  },
  'a rate limit after every ten requests': () => {
    let [sent, blockedUntil] = [0, 0];
    return (...request) => {
      if (++sent % 11 === 0) blockedUntil = Date.now() + 900;
      const refusal = { status: 429, headers: { 'Retry-After': '1' } };
      return Date.now() < blockedUntil ? new Response('', refusal) : fetch(...request);
    };
  },
};

async function failing(device, size) {
  const read = (send) =>
    withDevice({ ...device, send, source: { pageSize: size / 20 } }, async ({ offline, cost, download }) => {
      return (await download()).requests + (await cost(() => offline.sync())).requests;
    });
  const clean = await read();
  const rows = [];
  for (const [fault, make] of Object.entries(FAULTS)) {
    const requests = await read(make());
    const work = `Download and sync of ${count(size)} features: ${fault}`;
    rows.push({
      work,
      ours: `${requests} requests`,
      peer: `clean ${clean}`,
      ratio: requests / clean,
      atMost: 1.2,
    });
  }
  return rows;
}

/** The same inserts into the small layer and the large one. */
async function inserts(url, prefix, work, features) {
  const costs = [];
  for (const size of SIZES) {
    const source = prefix === 'posts' ? { generated: ['updated_at'] } : {};
    await withDevice({ url, typeName: prefix + size, source }, async ({ offline, layer, cost, download }) => {
      await download({ extent: [WEST, SOUTH, WEST + 100, SOUTH + 100] });
      await offline.save((batch) => features.forEach((feature) => batch.insert(layer.name, feature)));
      costs.push((await cost(() => offline.sync({ reread: false }))).bytes);
    });
  }
  return {
    work: `${work}, among ${count(SIZES[1])}`,
    ours: kilobytes(costs[1]),
    peer: `among ${count(SIZES[0])} ${kilobytes(costs[0])}`,
    ratio: costs[1] / costs[0],
    atMost: 1.2,
  };
}

export default async function rereading() {
  const server = await startQgisOnPostgis({
    sql: SIZES.flatMap((size) => [postsTable(`posts${size}`, size), notesTable(size)]),
    tables: SIZES.flatMap((size) => [`posts${size}`, `notes${size}`]),
  });
  const { url } = server;
  const posts = (size) => ({ url, typeName: `posts${size}` });
  const rows = [];
  try {
    for (const size of SIZES)
      rows.push(await overlapping(posts(size), size), ...(await failing(posts(size), size)));
    for (const number of [5, 50]) rows.push(await corridors(posts(SIZES[0]), number));
    const notes = times(1000, (n) => ({ properties: { label: `New note ${n}` } }));
    const far = times(5, (n) => ({
      geometry: { type: 'Point', coordinates: [WEST + 300 + n * 600, SOUTH + 300 + n * 600] },
      properties: { label: `New post ${n}` },
    }));
    rows.push(
      await inserts(url, 'notes', '1,000 new rows sent to a table', notes),
      await inserts(url, 'posts', 'Five inserts sent outside the areas', far),
    );
  } finally {
    await server.stop();
  }
  return rows;
}
