import { attachmentServer } from '@offline/attachments';
import { openOffline } from '@offline/core';
import { median } from '../support/compare.js';
import { finished, timed } from './measure.js';

const FEATURES = 250;
const SAVES = 200;

async function openTrees(name, url) {
  const features = Array.from({ length: FEATURES }, (_, n) => ({
    id: `trees.${n}`,
    geometry: { type: 'Point', coordinates: [n, n] },
    properties: { name: `Tree ${n}` },
  }));
  const source = {
    describe: async () => ({ geometryType: 'Point', fields: [{ name: 'name', type: 'text' }] }),
    async *read() {
      yield { features };
    },
    write: () => Promise.reject(new Error('This benchmark sends no edits.')),
  };
  const offline = await openOffline({ name, crs: 'EPSG:3006' });
  const trees = offline.featureLayer('trees', {
    source,
    attachments: { source: attachmentServer({ url, layer: 'trees' }) },
  });
  await finished(offline.download({ extent: [0, 0, FEATURES, FEATURES] }));
  return { offline, trees };
}

/** Random, since browsers compress what they store. */
function photoOf(size) {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size; at += 65_536) crypto.getRandomValues(bytes.subarray(at, at + 65_536));
  return new File([bytes], 'photo.jpg', { type: 'image/jpeg' });
}

/** The heap counts array buffers, and garbage too: nothing is collected on purpose. */
async function watched(work) {
  let heap = 0;
  const timer = setInterval(() => (heap = Math.max(heap, performance.memory.usedJSHeapSize)), 20);
  const { time } = await timed(work);
  clearInterval(timer);
  return { time, heap };
}

export async function attachAll({ url, count, bytes }) {
  const [busy, idle, photo] = [await openTrees('photos', url), await openTrees('none', url), photoOf(bytes)];
  const stored = await watched(async () => {
    for (let n = 0; n < count; n++) await busy.trees.attach(`trees.${n % FEATURES}`, photo);
  });

  // In turn, so that a busy disk strikes both alike.
  const times = new Map([busy, idle].map(({ trees }) => [trees, []]));
  for (let n = 0; n < SAVES; n++) {
    for (const [trees, own] of times) {
      own.push((await timed(() => trees.update(`trees.${n}`, { properties: { name: 'Edited' } }))).time);
      await trees.discard(`trees.${n}`);
    }
  }
  const [saveWith, saveWithout] = [...times.values()].map(median);
  return { ...stored, saveWith, saveWithout };
}

export async function syncAll({ url }) {
  const { offline } = await openTrees('photos', url);
  return watched(async () => {
    const { ok, errors } = await offline.sync({ reread: false });
    if (!ok) throw errors[0] ?? new Error('not every photo was sent');
  });
}

const done = (request, event = 'success') =>
  new Promise((resolve) => request.addEventListener(event, () => resolve(request.result)));

function openBare() {
  const request = indexedDB.open('bare');
  request.onupgradeneeded = () => request.result.createObjectStore('files');
  return done(request);
}

/** The least that has each photo on disk before the next. */
export async function putAll({ count, bytes }) {
  const [database, photo] = [await openBare(), photoOf(bytes)];
  return watched(async () => {
    for (let n = 0; n < count; n++) {
      const buffer = await photo.arrayBuffer();
      const transaction = database.transaction('files', 'readwrite', { durability: 'strict' });
      transaction.objectStore('files').put(buffer, n);
      await done(transaction, 'complete');
    }
  });
}

/** Reads and posts each photo in turn. It notes nothing, and checks nothing. */
export async function postAll({ url, count }) {
  const database = await openBare();
  return watched(async () => {
    for (let n = 0; n < count; n++) {
      const body = new FormData();
      body.append(
        'attachment',
        new Blob([await done(database.transaction('files').objectStore('files').get(n))]),
        'photo.jpg',
      );
      await (await fetch(`${url}trees/${n % FEATURES}/addAttachment`, { method: 'POST', body })).json();
    }
  });
}
