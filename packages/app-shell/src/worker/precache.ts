import { PrecacheController } from 'workbox-precaching';
import { QUERY_PARAMETER, type UpdateError } from '../protocol';
import { diagnose, storageError, unreachable } from '../update-error';
import type { Catalogue, Entry } from './catalogue';
import { cacheNames, worker, type LastingEvent } from './scope';
import { BadReply, verify } from './verify';

const PARALLEL_FETCHES = 4;

/** Workbox's precache keys a file by its hash, so versions lie side by side and share what is unchanged. */
function precacheOf(entries: readonly Entry[], plugins: PrecacheController['strategy']['plugins'] = []) {
  const precache = new PrecacheController({ cacheName: cacheNames.files, plugins });
  precache.addToCacheList(entries.map(({ url, hash }) => ({ url, revision: hash ?? null })));
  return precache;
}

function keysOf(entries: readonly Entry[]): string[] {
  return [...precacheOf(entries).getURLsToCacheKeys().values()];
}

async function cachedKeys(): Promise<string[]> {
  const cache = await caches.open(cacheNames.files);
  return (await cache.keys()).map(({ url }) => url);
}

export function readCached(entry: Entry): Promise<Response | undefined> {
  return precacheOf([entry]).matchPrecache(entry.url);
}

export async function isWhole({ entries }: Catalogue): Promise<boolean> {
  const cached = new Set(await cachedKeys());
  return keysOf(entries.filter(({ onFirstUse }) => !onFirstUse)).every((key) => cached.has(key));
}

/** Fetches, verifies and stores an entry, unless it is already stored. */
export async function store(entry: Entry, catalogue: Catalogue, event: LastingEvent): Promise<void> {
  // The hash in the query gets past proxies and CDNs, and `reload` past the browser's own cache.
  const url = entry.hash === undefined ? entry.url : `${entry.url}?${QUERY_PARAMETER}=${entry.hash}`;
  const precache = precacheOf(
    [entry],
    [
      {
        requestWillFetch: () => Promise.resolve(new Request(url, { cache: 'reload' })),
        fetchDidSucceed: ({ response }) => verify(entry, response, catalogue),
        async fetchDidFail({ error }) {
          if (!(error instanceof BadReply)) throw new BadReply((await diagnose(url)) ?? unreachable(url));
        },
      },
    ],
  );
  // Workbox fills its precache only for an install event, but a repair or a first use is the same job.
  // Failures are kept from the real event, so that the caller can tell the tabs before the worker is dropped.
  await precache.install({
    type: 'install',
    waitUntil: (work: Promise<unknown>) => event.waitUntil(work.catch(() => undefined)),
  });
}

/** Stores all of a version, or says why not. What was verified stays, so the next try goes on from there. */
export async function install(catalogue: Catalogue, event: LastingEvent): Promise<UpdateError | undefined> {
  try {
    await withFilesLocked(async () => {
      // A first-use file that the device already has must not go missing because it changed.
      const inUse = new Set((await cachedKeys()).map((key) => key.replace(/\?.*/, '')));
      const queue = catalogue.entries.filter(({ onFirstUse, url }) => !onFirstUse || inUse.has(url));
      const work = async () => {
        try {
          for (let entry; (entry = queue.shift());) await store(entry, catalogue, event);
        } finally {
          queue.length = 0;
        }
      };
      await Promise.all(Array.from({ length: PARALLEL_FETCHES }, work));
    });
    return undefined;
  } catch (error) {
    if (error instanceof BadReply) return error.error;
    return storageError(error);
  }
}

/** Deletes the files that none of these versions needs. */
export async function keepOnly(catalogues: () => readonly Catalogue[]): Promise<void> {
  const newerWorkerExists = () => Boolean(worker.registration.installing ?? worker.registration.waiting);
  if (newerWorkerExists()) return;
  await withFilesLocked(async () => {
    // Only that worker knows which files it needs. It clears up when it takes over.
    if (newerWorkerExists()) return;
    const cache = await caches.open(cacheNames.files);
    const needed = new Set(catalogues().flatMap(({ entries }) => keysOf(entries)));
    await Promise.all((await cachedKeys()).filter((key) => !needed.has(key)).map((key) => cache.delete(key)));
  });
}

async function withFilesLocked(work: () => Promise<void>): Promise<void> {
  // Safari has locks from 15.4.
  await ('locks' in navigator ? navigator.locks.request(cacheNames.files, work) : work());
}
