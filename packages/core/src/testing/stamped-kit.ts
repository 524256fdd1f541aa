import { onTestFinished } from 'vitest';
import { uuid } from '../base/ids';
import { openOffline } from '../open-offline';
import { memoryStore } from '../store/memory-store';
import { point } from './fake-server';
import { StampingServer } from './stamping-server';

export const HOUR = 3_600_000;
export const PARK = [0, 0, 1000, 1000];

/** Points spread evenly over `PARK`, stamped `step` milliseconds apart. Then an hour passes. */
export function plantedServer(count, { step = HOUR, ...settings } = {}) {
  const server = new StampingServer(settings);
  for (let n = 1; n <= count; n++) {
    server.now += step;
    server.put({ geometry: point((n * 754.8777) % 1000, (n * 569.8403) % 1000) });
  }
  server.now += HOUR;
  return server;
}

/** A device that has downloaded the extents. The server's log starts after that. */
export async function stampedKit(
  server,
  { extents = [PARK], store = memoryStore(), source, open, ...layer } = {},
) {
  const offline = await openOffline({ name: uuid(), crs: 'EPSG:3006', store, settleTime: 0, ...open });
  onTestFinished(() => offline.close());
  const options = { source: { ...server.source(), ...source }, changedProperty: 'updated', ...layer };
  const trees = offline.featureLayer('trees', options);
  const areas = [];
  for (const extent of extents) areas.push((await offline.download({ extent }).done).areaId);
  server.requests = [];
  const changes = [];
  trees.on('change', (change) => changes.push(change));

  const byId = (features) =>
    Object.fromEntries(features.map(({ id, geometry, properties }) => [id, { geometry, properties }]));
  return {
    offline,
    trees,
    store,
    areas,
    changes,
    stored: async () => byId(await trees.query()),
    served: (places = extents) => byId(server.select({ places })),
  };
}
