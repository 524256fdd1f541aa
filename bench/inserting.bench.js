import { kilobytes, onQgis, SMALL_SIZES, SOUTH, times, WEST, withDevice } from './support/reading.js';
import { count } from './support/table.js';

export const needs = ['qgis', 'postgis'];

/** The same inserts into the small layer and the large one. */
async function inserts(url, prefix, work, features) {
  const costs = [];
  for (const size of SMALL_SIZES) {
    const source = prefix === 'posts' ? { generated: ['updated_at'] } : {};
    await withDevice({ url, typeName: prefix + size, source }, async ({ offline, layer, cost, download }) => {
      await download({ extent: [WEST, SOUTH, WEST + 100, SOUTH + 100] });
      await offline.save((batch) => features.forEach((feature) => batch.insert(layer.name, feature)));
      costs.push((await cost(() => offline.sync({ reread: false }))).bytes);
    });
  }
  return {
    work: `${work}, among ${count(SMALL_SIZES[1])}`,
    ours: kilobytes(costs[1]),
    peer: `among ${count(SMALL_SIZES[0])} ${kilobytes(costs[0])}`,
    ratio: costs[1] / costs[0],
    atMost: 1.2,
  };
}

export default () =>
  onQgis(async (url) => {
    const notes = times(1000, (n) => ({ properties: { label: `New note ${n}` } }));
    const far = times(5, (n) => ({
      geometry: { type: 'Point', coordinates: [WEST + 300 + n * 600, SOUTH + 300 + n * 600] },
      properties: { label: `New post ${n}` },
    }));
    return [
      await inserts(url, 'notes', '1,000 new rows sent to a table', notes),
      await inserts(url, 'posts', 'Five inserts sent outside the areas', far),
    ];
  });
