import { randomBytes } from 'node:crypto';
import { memoryStore, webMercatorGrid } from '@offline/core';
import { withHost } from './support/hosted-packs.js';
import { count, megabytes } from './support/table.js';

export const needs = ['chromium', 'nginx'];

/** As large as a block of an aerial photo. Zoom 6 has 4,096 of them. */
const BLOCK = { bytes: new Uint8Array(randomBytes(500_000)).buffer, type: 'image/jpeg' };

/** Holds that block once. */
function thinStore() {
  const store = memoryStore();
  const isBlock = (key) => key.includes('/block/');
  return {
    ...store,
    write: (batch) => store.write({ ...batch, put: batch.put?.filter(([key]) => !isBlock(key)) }),
    getMany: async (keys) =>
      (await store.getMany(keys)).map((value, at) => (isBlock(keys[at]) ? BLOCK : value)),
  };
}

export default ({ inPage }) =>
  withHost(async ({ publish }) => {
    const grid = webMercatorGrid();
    const layer = { source: { fetchBlock: async () => BLOCK }, grid, minZoom: 6, maxZoom: 6 };
    const url = await publish(
      'large.zip',
      { extent: grid.extent },
      (offline) => offline.tileLayer('map', layer),
      thinStore(),
    );
    async function row(when, wait) {
      const { heap, bytes, time } = await inPage('pages/packs.js', 'install', { url, wait });
      return {
        work: `peak heap for a pack of ${(bytes / 1e9).toFixed(1)} GB at ${count(bytes / time / 1000)} MB/s, ${when}`,
        ours: megabytes(heap),
        value: heap / 1e6,
        unit: 'MB',
        atMost: 150,
      };
    }
    // Chromium puts off collecting garbage in a page's first seconds.
    return [await row('in an open page', 10_000), await row('as the page loads', 0)];
  });
