import { onTestFinished } from 'vitest';
import { openOffline } from '../open-offline';
import { uuid } from '../base/ids';
import { memoryStore } from '../store/memory-store';
import { FakeServer, fault, point } from './fake-server';

export const AREA = { name: 'Park', extent: [0, 0, 1000, 1000] };

/** A server with trees.1 to trees.3, named "Tree 1" and so on, inside `AREA`. */
export function parkServer(options) {
  const server = new FakeServer(options);
  for (const n of [1, 2, 3]) {
    server.insert('trees', {
      geometry: point(n * 10, n * 10),
      properties: { name: `Tree ${n}`, code: `T${n}`, age: n },
    });
  }
  return server;
}

/** A device that has downloaded `AREA`, with a network that a test can break. */
export async function fieldKit({
  server = parkServer(),
  store = memoryStore(),
  trees,
  visits,
  source,
  download = true,
  ...options
} = {}) {
  const pending = [];
  const network = (method, perform, argument) => {
    const index = pending.findIndex((each) => each.method === method);
    return index < 0 ? perform() : pending.splice(index, 1)[0].handle(perform, argument);
  };
  const offline = await openOffline({ name: uuid(), crs: 'EPSG:3006', store, settleTime: 0, ...options });
  onTestFinished(() => offline.close());

  const kit = {
    server,
    store,
    offline,
    trees: offline.featureLayer('trees', {
      source: { ...server.source('trees', { network }), ...source },
      ...trees,
    }),
    visits: offline.featureLayer('visits', {
      source: server.source('visits', { network }),
      references: { tree_id: 'trees' },
      ...visits,
    }),
    /** Takes over the next call of a source method. */
    onNext: (method, handle) => pending.push({ method, handle }),
    dropRequest: (method = 'write', error = fault()) => kit.onNext(method, () => Promise.reject(error)),
    dropReply: (error = fault()) => kit.onNext('write', (perform) => (perform(), Promise.reject(error))),
    names: async () => (await kit.trees.query()).map(({ properties }) => properties.name).sort(),
  };
  if (download) await offline.download(AREA).done;
  return kit;
}

export const oak = (properties = {}, geometry = point(500, 500)) => ({
  geometry,
  properties: { name: 'Oak', ...properties },
});
