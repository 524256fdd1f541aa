// What the command, the worker and the page agree on. A page may be many versions older than its worker,
// so these shapes only ever gain optional members.

export const WORKER_FILE = 'service-worker.js';
export const INIT_FILE = 'init-offline.js';
export const MANIFEST_FILE = 'manifest.webmanifest';

/** In a page's address, `app-shell=network` goes past the cache. On a file's, it holds the hash. */
export const QUERY_PARAMETER = 'app-shell';
export const PAST_THE_CACHE = 'network';

export interface AppFile {
  /** From the app's folder, not encoded. */
  readonly path: string;
  /** The first 128 bits of its SHA-256, in hex. */
  readonly hash: string;
  readonly onFirstUse?: boolean;
  readonly networkFirst?: boolean;
  readonly unverified?: boolean;
}

export const HASH_LENGTH = 32;

export interface Version {
  readonly id: string;
  readonly files: readonly AppFile[];
  readonly external: readonly string[];
  readonly firstUsePrefixes: readonly string[];
  /** `routes` is a regular expression for the paths that `page` answers. */
  readonly fallback?: { readonly page: string; readonly routes: string };
  readonly urgent?: boolean;
}

export type Command = 'report' | 'repair' | 'accept' | 'remove';

/** Why a version could not be installed. The message is for whoever deploys the app. */
export interface UpdateError {
  readonly code:
    | 'offline'
    | 'sign-in-needed'
    | 'not-found'
    | 'server-error'
    | 'bad-reply'
    | 'storage-full'
    | 'storage-failed'
    | 'unsupported';
  readonly message: string;
}

/** The worker's answer to every command. */
export interface Report {
  readonly cached: boolean;
  readonly updateReady: boolean;
  readonly error?: UpdateError;
}

/** Sent to every tab of the app. */
export type Announcement =
  | { readonly kind: 'accepted' }
  | { readonly kind: 'removed' }
  | { readonly kind: 'failed'; readonly error: UpdateError };

/** Caches, locks and channels belong to the whole origin, so their names carry the app's scope. */
export function scopedName(what: 'files' | 'first-use' | 'state' | 'news', scope: string): string {
  return `offline-app-shell:${what}:${scope}`;
}

export function isPage(path: string): boolean {
  return /\.x?html?$/i.test(path);
}

export function isOgcRequest({ searchParams }: URL): boolean {
  return [...searchParams].some(([name, value]) =>
    /^(service=(wms|wmts|wfs|wcs)$|request=(get|describe|transaction))/i.test(`${name}=${value}`),
  );
}

export function encodePath(path: string): string {
  return encodeURI(path).replace(/[?#]/g, encodeURIComponent);
}
