import { randomBytes } from 'node:crypto';
import { memoryStore, openOffline } from '@offline/core';
import { unzipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { fakeSource, grid } from '../../../core/src/testing/tile-kit';
import { exportArea, zipped } from '../pack/export-area';
import { checksum } from '../pack/manifest';

export { grid, shown, tilesAt } from '../../../core/src/testing/tile-kit';
export { HOUR, plantedServer } from '../../../core/src/testing/stamped-kit';
export { point } from '../../../core/src/testing/fake-server';

export const PARK = { name: 'Park', extent: [0, 0, 1000, 1000] };

/** An app with the tile layer "ortho" and, given a server, the feature layer "trees". */
export async function device({
  server,
  store = memoryStore(),
  source = fakeSource({ maxBlockSize: [512, 512] }),
  tiles,
  features,
  treeSource,
  ...options
} = {}) {
  const offline = await openOffline({
    name: crypto.randomUUID(),
    crs: 'EPSG:3006',
    store,
    settleTime: 0,
    ...options,
  });
  onTestFinished(() => offline.close());
  const ortho =
    tiles === false ? undefined : offline.tileLayer('ortho', { source, grid, minZoom: 5, ...tiles });
  const trees =
    server &&
    offline.featureLayer('trees', {
      source: { ...server.source(), ...treeSource },
      changedProperty: 'updated',
      ...features,
    });
  const stored = async () =>
    Object.fromEntries(
      (await trees.query()).map(({ id, geometry, properties }) => [id, { geometry, properties }]),
    );
  const states = async () => (await offline.areas()).map(({ state }) => state);
  return { offline, store, source, ortho, trees, stored, states };
}

export const served = (server, extent = PARK.extent) =>
  Object.fromEntries(
    server.select({ extent }).map(({ id, geometry, properties }) => [id, { geometry, properties }]),
  );

export const bytesOf = async (stream) => new Uint8Array(await new Response(await stream).arrayBuffer());

/** Downloads the area on a device of its own, and exports it as "park". */
export async function makePack(options = {}, area = PARK, id = 'park') {
  const { offline } = await device(options);
  await tick();
  const { areaId, errors } = await offline.download(area).done;
  if (errors[0]) throw errors[0];
  await tick();
  return bytesOf(exportArea(offline, areaId, { id }));
}

/** So that what comes next is later by the clock. */
export const tick = () => new Promise((resolve) => setTimeout(resolve, 3));

/** Tiles of a megabyte that cannot be compressed, so that four fill a file of a pack. */
export const heavySource = () => ({
  fetchBlock: async () => ({ bytes: new Uint8Array(randomBytes(2 ** 20)).buffer, type: 'image/jpeg' }),
});

/** The pack after `change(manifest, files)`, with right checksums in the ZIP file itself. */
export function altered(pack, change) {
  const { 'manifest.json': text, ...files } = unzipSync(pack);
  const manifest = JSON.parse(new TextDecoder().decode(text));
  change(manifest, files);
  async function* all() {
    for (const [path, bytes] of Object.entries({
      'manifest.json': new TextEncoder().encode(JSON.stringify(manifest)),
      ...files,
    }))
      yield { path, bytes, crc32: checksum(bytes) };
  }
  return bytesOf(zipped(all(), new Date()));
}
