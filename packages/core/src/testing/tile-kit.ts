import { afterAll } from 'vitest';
import { OfflineError } from '../base/errors';
import { openRuntime } from '../runtime/runtime';
import { memoryStore } from '../store/memory-store';
import { tileGrid } from '../geo/grid';
import { featureKind } from '../features/layer/feature-kind';
import { assembleTiles } from '../open-tiles';

/** Level z has 2^z tiles a side. A tile of level 6 is 256 m wide. */
export const grid = tileGrid({
  crs: 'EPSG:3006',
  extent: [0, 0, 16_384, 16_384],
  resolutions: [64, 32, 16, 8, 4, 2, 1],
});

/** The area of some tiles of level 6. */
export const tilesAt = (x, y, columns, rows) => ({
  extent: [x * 256, 16_384 - (y + rows) * 256, (x + columns) * 256, 16_384 - y * 256],
});

export const fault = (code, details?) => new OfflineError(code, `the server says ${code}`, details);

/**
 * A source whose blocks spell out what was asked for. `answer` may throw, wait, or give `null` for "no tile".
 * `served` lists every tile that it has sent, as "z/x/y".
 */
export function fakeSource({ maxBlockSize = undefined, ...rest } = {}) {
  const source = {
    requests: [],
    served: [],
    version: 1,
    answer: (_request, _context) => undefined,
    describe: async () => ({ maxBlockSize }),
    async fetchBlock(request, context) {
      source.requests.push(request);
      if ((await source.answer(request, context)) === null) return undefined;
      const [width, height] = context.grid.tileSize;
      for (let y = 0; y < request.height / height; y++) {
        for (let x = 0; x < request.width / width; x++) {
          source.served.push(`${request.z}/${request.x + x}/${request.y + y}`);
        }
      }
      const text = JSON.stringify({ ...request, version: source.version }).padEnd(200);
      return { bytes: new TextEncoder().encode(text).buffer, type: 'application/json' };
    },
    ...rest,
  };
  return source;
}

/** Which tile the pixels under a stored tile's crop really show, and of which version. */
export function shown(tile) {
  if (!tile) return undefined;
  const { z, x, y, version } = JSON.parse(new TextDecoder().decode(tile.bytes));
  return { z, x: x + tile.crop.x / tile.crop.width, y: y + tile.crop.y / tile.crop.height, version };
}

/** Feature layers that only remember which areas they were read for. `read` stands for the server. */
export function fakeFeatures(names = []) {
  const shares = new Map();
  const features = {
    shares,
    tasks: [],
    read: async (_task) => {},
    names: () => names,
    sample: async () => ({ features: 7, bytes: 700 }),
    async download(layer, task) {
      features.tasks.push(task);
      await features.read(task);
      shares.set(`${layer}/${task.areaId}`, {
        features: 7,
        bytes: 700,
        complete: true,
        updatedAt: Date.now(),
      });
      return { warnings: [] };
    },
    share: async (layer, areaId) => shares.get(`${layer}/${areaId}`),
    release: async (layer, areaId) => void shares.delete(`${layer}/${areaId}`),
  };
  return features;
}

const tabs = [];
afterAll(() => Promise.all(tabs.map(({ downloads, runtime }) => downloads.close().then(runtime.close))));

/** One tab. Tabs that are given the same store and name share their data. */
export async function openTab({
  store = memoryStore(),
  name = crypto.randomUUID(),
  features = fakeFeatures(),
  ...options
} = {}) {
  const runtime = await openRuntime({ name, crs: 'EPSG:3006', store, ...options });
  const { tiles, areas } = assembleTiles(runtime, options, featureKind(runtime, features));
  const downloads = Object.assign(areas, { tileLayer: tiles.tileLayer });
  tabs.push({ downloads, runtime });
  return { downloads, runtime, store, name, features };
}

/** A tab with one tile layer, "ortho", of level 6 alone unless `layer` says otherwise. */
export async function withLayer({ source = fakeSource(), layer = {}, ...options } = {}) {
  const tab = await openTab(options);
  const ortho = tab.downloads.tileLayer('ortho', { source, grid, minZoom: 6, ...layer });
  return { ...tab, source, ortho };
}

export const whenState = (download, state) =>
  new Promise((resolve) => {
    if (download.state === state) resolve(state);
    download.on('state', (now) => now === state && resolve(state));
  });

/** Makes the source hold every request after the first `count`, until `release()`. */
export function holdAfter(source, count) {
  let release, reach;
  const released = new Promise((resolve) => (release = resolve));
  const reached = new Promise((resolve) => (reach = resolve));
  const first = source.requests.length;
  source.answer = () => {
    if (source.requests.length - first <= count) return undefined;
    reach();
    return released;
  };
  return { reached, release: () => release() };
}
