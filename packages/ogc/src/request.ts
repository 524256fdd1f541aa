import { OfflineError } from '@offline/core';
import { replyError, type Reply } from './reply-error';

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface RequestOptions {
  readonly fetch?: Fetch;
  readonly signal?: AbortSignal;
  /** Milliseconds of silence, before the reply or within it, after which to give up. 60,000 by default. */
  readonly timeout?: number;
  /** 256 MiB by default. */
  readonly maxBytes?: number;
  /** Goes past every HTTP cache. */
  readonly fresh?: boolean;
  /** Makes it a POST. */
  readonly body?: { readonly type: string; readonly text: string };
}

/** A body this small is read in one call, which is faster than a stream, and gets one timeout in all. */
const SMALL_BODY = 65_536;

/**
 * Sends one request, once. Resolves only to a whole reply with status 2xx that is neither an exception report
 * nor a web page; all else is an `OfflineError` with the server's own words.
 */
export async function request(url: string, options: RequestOptions = {}): Promise<Reply> {
  const { fetch = globalThis.fetch, signal, timeout = 60_000, maxBytes = 2 ** 28, fresh, body } = options;
  const controller = new AbortController();
  const init: RequestInit = { signal: controller.signal };
  if (fresh) init.cache = 'no-store';
  if (body) Object.assign(init, { method: 'POST', body: body.text, headers: { 'Content-Type': body.type } });

  // Rejects by itself, since a custom fetch may ignore the signal.
  let stop!: (error: OfflineError) => void;
  const stopped = new Promise<never>((_, reject) => {
    stop = (error) => {
      reject(error);
      controller.abort(error);
    };
  });
  const cancel = () => stop(cancelled());
  let timer: ReturnType<typeof setTimeout> | undefined;
  const heard = () => {
    controller.signal.throwIfAborted();
    clearTimeout(timer);
    timer = setTimeout(
      () => stop(new OfflineError('timeout', `${pathOf(url)} was silent for ${timeout / 1000} s.`)),
      Math.min(timeout, 2 ** 31 - 1),
    );
  };

  let response: Response | undefined;
  const exchange = async () => {
    heard();
    response = await fetch(url, init);
    heard();
    const bytes = await readBody(response, maxBytes, heard);
    const header = response.headers.get('content-type') ?? '';
    const type = header.replace(/;.*/, '').trim().toLowerCase();
    const reply = { status: response.status, bytes, type, charset: /charset="?([\w-]+)/i.exec(header)?.[1] };
    const error = replyError(reply, response, url);
    if (error) throw error;
    return reply;
  };

  if (signal?.aborted) throw cancelled();
  signal?.addEventListener('abort', cancel);
  try {
    return await Promise.race([stopped, exchange()]);
  } catch (cause) {
    controller.abort();
    if (cause instanceof Error && cause.name === 'OfflineError') throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw response
      ? new OfflineError('bad-reply', `the reply from ${pathOf(url)} was cut off (${reason}).`, { cause })
      : new OfflineError('offline', `no answer from ${pathOf(url)} (${reason}).`, { cause });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
  }
}

async function readBody(response: Response, maxBytes: number, heard: () => void): Promise<ArrayBuffer> {
  const { headers } = response;
  const announced = Number(headers.get('content-length'));
  const limit = (length: number) => {
    if (length <= maxBytes) return;
    throw new OfflineError('limit-exceeded', `the reply is larger than the limit of ${maxBytes} bytes.`);
  };
  limit(announced);

  let bytes: ArrayBuffer;
  const stream = announced > 0 && announced <= SMALL_BODY ? null : response.body;
  if (stream) {
    const chunks: Uint8Array[] = [];
    let length = 0;
    const reader = stream.getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      heard();
      limit((length += next.value.length));
      chunks.push(next.value);
    }
    const joined = new Uint8Array(length);
    chunks.reduce((offset, chunk) => (joined.set(chunk, offset), offset + chunk.length), 0);
    bytes = joined.buffer;
  } else {
    bytes = await response.arrayBuffer();
    limit(bytes.byteLength);
  }

  // Content-Length counts compressed bytes, and another origin's Content-Encoding is hidden.
  if (bytes.byteLength < announced && response.type !== 'cors' && !headers.has('content-encoding')) {
    throw new Error(`${bytes.byteLength} of ${announced} bytes`);
  }
  return bytes;
}

const cancelled = () => new OfflineError('cancelled', 'the request was cancelled.');
const pathOf = (url: string) => url.replace(/\?.*/, '');
