import { memoryStore, openOffline } from '@offline/core';
import { finished, timed } from './measure.js';
import { parcels } from './parcels.js';

const SAVES = 100;
const CORNER = [670_000, 6_570_000];
const fields = [{ name: 'name', type: 'text' }];

/** Each call is a tab of its own: they share nothing but the store. */
async function open(features, store) {
  const source = {
    describe: async () => ({ geometryType: 'Geometry', fields }),
    async *read() {
      yield { features };
    },
    write: () => Promise.reject(new Error('This benchmark does not sync.')),
  };
  const offline = await openOffline({ name: 'bench', crs: 'EPSG:3006', store });
  const layer = offline.featureLayer('parcels', { source, ignoreArea: true });
  if (features.length > 0) await finished(offline.download({ extent: [0, 0, 1, 1] }));
  return { offline, layer };
}

async function withEdits(count, store) {
  const features = parcels(10_000 + SAVES, CORNER);
  const tab = await open(features, store);
  await tab.offline.save((batch) => {
    for (const { id } of features.slice(SAVES, SAVES + count))
      batch.update('parcels', id, { properties: { name: 'Edited' } });
  });
  return tab;
}

/** Until the second tab, if there is one, has read the saved feature, as its map would. */
export async function save({ waiting, tabs }) {
  const { layer } = await withEdits(waiting);
  const shown = tabs === 1 ? layer : (await open([])).layer;
  await shown.get('parcels.1');
  const { time } = await timed(async () => {
    for (let n = 1; n <= SAVES; n++) {
      await layer.update(`parcels.${n}`, { properties: { name: 'Saved' } });
      if ((await shown.get(`parcels.${n}`)).properties.name !== 'Saved')
        throw new Error('a save is not shown');
    }
  });
  return time / SAVES;
}

export async function importEdits({ count }) {
  const file = JSON.stringify(await (await withEdits(count, memoryStore())).offline.exportEdits());
  const { offline } = await withEdits(0);
  const { time, imported } = await timed(() => offline.importEdits(file));
  if (imported !== count) throw new Error('not every edit was imported');
  return time;
}

/** Each update adds a vertex, as a recording does. */
export async function updateTrack({ vertices }) {
  const UPDATES = 10;
  const coordinates = Array.from({ length: vertices + UPDATES }, (_, n) => [
    CORNER[0] + n / 7,
    CORNER[1] + 50 * Math.sin(n),
  ]);
  const track = (length) => ({ geometry: { type: 'LineString', coordinates: coordinates.slice(0, length) } });
  const { layer } = await open([{ id: 'track.1', ...track(vertices), properties: { name: 'Track' } }]);
  const { time } = await timed(async () => {
    for (let n = 1; n <= UPDATES; n++) await layer.update('track.1', track(vertices + n));
  });
  if ((await layer.get('track.1')).geometry.coordinates.length !== coordinates.length)
    throw new Error('the track was not saved');
  return time / UPDATES;
}
