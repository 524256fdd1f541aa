import { kilobytes, onQgis, SMALL_SIZES, SOUTH, times, WEST, withDevice } from './support/reading.js';
import { count } from './support/table.js';

export const needs = ['qgis', 'postgis'];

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

export default () =>
  onQgis(async (url) => {
    const posts = (size) => ({ url, typeName: `posts${size}` });
    const rows = [];
    for (const size of SMALL_SIZES) rows.push(await overlapping(posts(size), size));
    for (const number of [5, 50]) rows.push(await corridors(posts(SMALL_SIZES[0]), number));
    return rows;
  });
