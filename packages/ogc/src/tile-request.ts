import type { Block, OfflineError, TileContext } from '@offline/core';
import type { Reply } from './reply-error';
import { request, type RequestOptions } from './request';

/** What an image of this size takes with no compression at all, with room for its palette and metadata. */
export const mostImageBytes = (width: number, height: number): number => 4 * width * height + 2 ** 20;

/** After so many conditional requests have failed where a plain one worked, none is sent any more. */
const MOST_REFUSALS = 3;

/**
 * Gets one block, which `read` makes of the reply. Resolves to `context.stored` if the server says that it is unchanged.
 */
export type TileRequest = <Result extends Block | undefined>(
  url: string,
  context: Pick<TileContext, 'signal' | 'fresh' | 'stored'> &
    Pick<RequestOptions, 'maxBytes' | 'maxBytesFor' | 'body'>,
  read: (reply: Reply) => Result | Promise<Result>,
) => Promise<Result | Block>;

/** The tile requests of one source. It learns whether a browser may send them with conditions. */
export function tileRequests({ fetch, timeout }: Pick<RequestOptions, 'fetch' | 'timeout'>): TileRequest {
  let refusals = 0;

  return async (url, { signal, fresh, stored, maxBytes, maxBytesFor, body }, read) => {
    let response: Response | undefined;
    const send = (headers?: Record<string, string>) => {
      // Not `no-store`, which has the browser send `Cache-Control: no-cache`, to which some servers never answer 304.
      const conditional = headers && ({ headers, cache: 'no-cache' } as const);
      const watched = async (to: string, init: RequestInit) =>
        (response = await (fetch ?? globalThis.fetch)(to, { ...init, ...conditional }));
      return request(url, { fetch: watched, timeout, signal, fresh, maxBytes, maxBytesFor, body });
    };

    let reply: Reply;
    const conditions = refusals < MOST_REFUSALS ? conditionsFor(url, stored?.validator) : undefined;
    try {
      reply = await send(conditions);
      if (conditions) refusals = -Infinity;
    } catch (error) {
      const { code, status } = error as OfflineError;
      if (!conditions || code === 'cancelled') throw error;
      if (response?.status === 304) {
        refusals = -Infinity;
        return stored!;
      }
      // A header that CORS does not allow looks like no network.
      if (code !== 'offline' && status !== 400 && status !== 412) throw error;
      reply = await send();
      refusals++;
    }
    const block = await read(reply);
    const validator = body ? undefined : validatorOf(url, response!.headers);
    return block && validator ? { ...block, validator } : block;
  };
}

/** A validator holds for one URL: after a change of layer or style, an older date proves nothing. */
function validatorOf(url: string, headers: Headers): string | undefined {
  const [tag, date] = [headers.get('etag'), headers.get('last-modified')];
  const condition = tag ? `If-None-Match\n${tag}` : date && `If-Modified-Since\n${date}`;
  return condition ? `${hash(url)}\n${condition}` : undefined;
}

function conditionsFor(url: string, validator: string | undefined): Record<string, string> | undefined {
  const [hashed, header, value] = validator?.split('\n') ?? [];
  return header && value && hashed === hash(url) ? { [header]: value } : undefined;
}

/** FNV-1a. The URL itself is never stored, since it may hold a token. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return (value >>> 0).toString(36);
}
