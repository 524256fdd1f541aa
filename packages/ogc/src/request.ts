import { OfflineError } from '@offline/core';
import { ERROR_BYTES, replyError, type Reply } from './reply-error';

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface RequestOptions {
  readonly fetch?: Fetch;
  readonly signal?: AbortSignal;
  /** Milliseconds after which to give up on a reply that is silent, or only drips. 60,000 by default. */
  readonly timeout?: number;
  /** 256 MiB by default. */
  readonly maxBytes?: number;
  /** A lower limit, for a reply that starts with these bytes. */
  readonly maxBytesFor?: (start: Uint8Array) => number;
  /** Goes past every HTTP cache. */
  readonly fresh?: boolean;
  /** Makes it a POST. */
  readonly body?: { readonly type: string; readonly text: string } | FormData;
  /** Tells a reply with status 2xx that is data even if it reads as a web page or an exception report. */
  readonly isData?: (reply: Reply) => boolean;
}

/** A body this small is read in one call, which is faster than a stream, and gets one timeout in all. */
const SMALL_BODY = 65_536;
/** Below this a reply drips. Six requests that share the slowest mobile link each get more. */
const LEAST_BYTES_PER_SECOND = 500;

/**
 * Sends one request, once. Resolves only to a whole reply with status 2xx that is neither an exception report
 * nor a web page; all else is an `OfflineError` with the server's own words.
 */
export async function request(url: string, options: RequestOptions = {}): Promise<Reply> {
  const { fetch = globalThis.fetch, signal, timeout = 60_000, fresh, body } = options;
  const controller = new AbortController();
  const init: RequestInit = { signal: controller.signal };
  if (fresh) init.cache = 'no-store';
  if (body instanceof FormData) Object.assign(init, { method: 'POST', body });
  else if (body)
    Object.assign(init, { method: 'POST', body: body.text, headers: { 'Content-Type': body.type } });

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
  /** Since the timer was last wound. */
  let bytesHeard = 0;
  const timeOut = () => {
    const what = bytesHeard > 0 ? `sent only ${bytesHeard} bytes in` : 'was silent for';
    stop(new OfflineError('timeout', `${pathOf(url)} ${what} ${timeout / 1000} s.`));
  };
  const wind = () => {
    controller.signal.throwIfAborted();
    clearTimeout(timer);
    timer = setTimeout(timeOut, Math.min(timeout, 2 ** 31 - 1));
    bytesHeard = 0;
  };
  const heard = (bytes: number) => {
    controller.signal.throwIfAborted();
    if ((bytesHeard += bytes) >= (LEAST_BYTES_PER_SECOND * timeout) / 1000) wind();
  };

  let response: Response | undefined;
  const exchange = async () => {
    wind();
    response = await fetch(url, init);
    wind();
    const bytes = await readBody(response, options, heard);
    const header = response.headers.get('content-type') ?? '';
    const type = header.replace(/;.*/, '').trim().toLowerCase();
    const reply = { status: response.status, bytes, type, charset: /charset="?([\w-]+)/i.exec(header)?.[1] };
    const error = response.ok && options.isData?.(reply) ? undefined : replyError(reply, response, url);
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

async function readBody(
  response: Response,
  { maxBytes = 2 ** 28, maxBytesFor }: RequestOptions,
  heard: (bytes: number) => void,
): Promise<ArrayBuffer> {
  const { headers, ok, type } = response;
  const announced = Number(headers.get('content-length'));
  const limit = (length: number) => {
    if (length <= maxBytes || !ok) return;
    throw new OfflineError('limit-exceeded', `the reply is larger than the limit of ${maxBytes} bytes.`);
  };
  limit(announced);

  let bytes: ArrayBuffer;
  // Only the network holds a reply to its Content-Length.
  const isSmall =
    announced > 0 && announced <= SMALL_BODY && type !== 'default' && !headers.has('content-encoding');
  const reader = isSmall ? undefined : response.body?.getReader();
  if (reader) {
    const chunks: Uint8Array[] = [];
    let length = 0;
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      heard(next.value.length);
      if (length === 0 && maxBytesFor) maxBytes = Math.min(maxBytes, maxBytesFor(next.value));
      limit(Math.max(announced, (length += next.value.length)));
      chunks.push(next.value);
      // The status says it all, and its first words are enough to quote.
      if (!ok && length > ERROR_BYTES) return joined(chunks, length);
    }
    bytes = joined(chunks, length);
  } else {
    bytes = await response.arrayBuffer();
    limit(bytes.byteLength);
  }

  // Content-Length counts compressed bytes, and another origin's Content-Encoding is hidden.
  if (bytes.byteLength < announced && type !== 'cors' && !headers.has('content-encoding')) {
    throw new Error(`${bytes.byteLength} of ${announced} bytes`);
  }
  return bytes;
}

function joined(chunks: readonly Uint8Array[], length: number): ArrayBuffer {
  const whole = new Uint8Array(length);
  chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
  return whole.buffer;
}

const cancelled = () => new OfflineError('cancelled', 'the request was cancelled.');
const pathOf = (url: string) => url.replace(/\?.*/, '');
