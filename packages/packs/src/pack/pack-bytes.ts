import { OfflineError, type PackErrand } from '@offline/core';
import { request, type Fetch } from '@offline/ogc';

/** Gives a pack's bytes from an offset on, a chunk at each call, and undefined at the end. */
export type OpenBytes = (offset: number) => Chunks;

export interface Chunks {
  next(): Promise<Uint8Array | undefined>;
  close(): void;
}

const BLOB_CHUNK = 2 ** 22;

export function blobBytes(blob: Blob): OpenBytes {
  return (offset) => ({
    async next() {
      if (offset >= blob.size) return undefined;
      try {
        return new Uint8Array(await blob.slice(offset, (offset += BLOB_CHUNK)).arrayBuffer());
      } catch (cause) {
        throw new OfflineError(
          'incomplete',
          'The file was changed or removed while it was being read. Open it again.',
          { cause },
        );
      }
    },
    close() {},
  });
}

export interface HostOptions {
  readonly fetch?: Fetch;
  /** Milliseconds after which a silent request is made again; 60,000 by default. */
  readonly timeout?: number;
}

/** One request for all, and after a fault a new one from the very byte. A host without ranges starts from the top. */
export function hostedBytes(url: string, options: HostOptions, { signal, repeat }: PackErrand): OpenBytes {
  const { fetch = globalThis.fetch, timeout = 60_000 } = options;
  const where = url.replace(/\?.*/, '');

  return (offset) => {
    let connection:
      | { readonly abort: AbortController; body?: ReadableStreamDefaultReader<Uint8Array>; at: number }
      | undefined;
    function close(): void {
      connection?.abort.abort();
      connection?.body?.cancel().catch(() => {});
      connection = undefined;
    }
    signal.addEventListener('abort', close);

    /** Rejects by itself, since a custom fetch may ignore the signal. */
    function unlessSilent<T>(work: Promise<T>, { signal: aborted }: AbortController): Promise<T> {
      return new Promise<T>((resolve, reject) => {
        const cancel = () => reject(new OfflineError('cancelled', 'the request was cancelled.'));
        const silent = () =>
          reject(new OfflineError('timeout', `${where} was silent for ${timeout / 1000} s.`));
        const timer = setTimeout(silent, Math.min(timeout, 2 ** 31 - 1));
        aborted.addEventListener('abort', cancel);
        void work
          .then(resolve, (cause: Error) =>
            reject(new OfflineError('offline', `no answer from ${where} (${cause?.message}).`, { cause })),
          )
          .finally(() => (clearTimeout(timer), aborted.removeEventListener('abort', cancel)));
      });
    }

    async function read(): Promise<Uint8Array | undefined> {
      signal.throwIfAborted();
      const own = (connection ??= { abort: new AbortController(), at: 0 });
      if (!own.body) {
        // No If-Range, which would need a CORS preflight: each file is checked against the manifest anyway.
        const headers = offset > 0 ? { Range: `bytes=${offset}-` } : undefined;
        const init = { headers, signal: own.abort.signal, cache: 'no-store' } as const;
        const response = await unlessSilent((async () => fetch(url, init))(), own.abort);
        if (response.status === 416) return undefined;
        if (!response.ok || /html|xml/.test(response.headers.get('content-type') ?? '')) {
          await request(url, { fetch: () => Promise.resolve(response), timeout, signal });
          throw new OfflineError('refused', `${where} answered with something else than a pack.`);
        }
        own.body = response.body?.getReader();
        own.at = response.status === 206 ? offset : 0;
      }
      while (own.body) {
        const { done, value } = await unlessSilent(own.body.read(), own.abort);
        if (done) break;
        own.at += value.length;
        if (own.at <= offset) continue;
        const chunk = value.subarray(value.length - (own.at - offset));
        offset = own.at;
        return chunk;
      }
      return undefined;
    }

    const next = () => repeat(() => read().catch((error: Error) => (close(), Promise.reject(error))));
    return {
      // A proxy may end a reply early as if it were whole, so the end is asked for once more.
      next: async () => (await next()) ?? (close(), next()),
      close: () => (signal.removeEventListener('abort', close), close()),
    };
  };
}
