import type { Finding } from '@offline/core';
import { request, type RequestOptions } from './request';

const ALLOW_ORIGIN = 'access-control-allow-origin';
/** Only ever sent as a header. */
const ANY_PAGE = 'https://app.example';

/** Up to five names that `wanted` may be a misspelling of, the closest first. */
function closeMatches(wanted: string, names: readonly string[]): string[] {
  const bare = (name: string) => name.toLowerCase().replace(/^.*:/, '');
  const target = bare(wanted);
  const tolerance = Math.max(2, target.length / 3);
  return names
    .map((name) => {
      const other = bare(name);
      const distance = editDistance(target, other);
      const overlaps = other.length > 2 && (other.includes(target) || target.includes(other));
      return { name, distance: overlaps ? Math.min(distance, tolerance) : distance };
    })
    .filter(({ distance }) => distance <= tolerance)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 5)
    .map(({ name }) => name);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const above = row;
    let left = i;
    row = above.map((up, j) => {
      const replace = (above[j - 1] ?? Infinity) + (a[i] === b[j - 1] ? 0 : 1);
      return (left = Math.min(up + 1, left + 1, replace));
    });
  }
  return row[b.length] as number;
}

/** The sentence for a layer that the server does not list. */
export function missingLayer(wanted: string, names: readonly string[]): string {
  const quote = (list: readonly string[]) => list.map((name) => `"${name}"`).join(', ');
  const close = closeMatches(wanted, names);
  const more = names.length > 10 ? ` and ${names.length - 10} more` : '';
  const advice = close.length
    ? `Did you mean ${quote(close)}?`
    : names.length
      ? `Its layers are ${quote(names.slice(0, 10))}${more}.`
      : 'It lists no layers; you may have to sign in.';
  return `the server has no layer "${wanted}". ${advice}`;
}

/** A browser hides why a request failed, but lets one through whose reply cannot be read. */
export async function answersUnreadably(url: string, options: RequestOptions): Promise<boolean> {
  if (!('location' in globalThis)) return false;
  const { fetch = globalThis.fetch } = options;
  let response: Response | undefined;
  const blind = async (to: string, init: RequestInit) =>
    (response = await fetch(to, { ...init, mode: 'no-cors' }));
  await request(url, { ...options, fresh: true, fetch: blind }).catch(() => undefined);
  return response !== undefined && response.type !== 'basic';
}

/**
 * The `reachable` and `cors` findings, from one GET of `url`. A server that answers with an exception report or
 * a 4xx status is reachable, since it may only be hiding its capabilities.
 */
export async function reachFindings(url: string, options: RequestOptions = {}): Promise<Finding[]> {
  const { fetch = globalThis.fetch } = options;
  const page = (globalThis as Partial<Pick<Window, 'location'>>).location?.origin;
  const { origin } = new URL(url);
  const foreign = page !== undefined && page !== origin;
  const allow = `Let the server send Access-Control-Allow-Origin${page ? ` for ${page}` : ''}, or serve it from the app's origin.`;
  let response: Response | undefined;
  const watched = {
    ...options,
    fresh: true,
    fetch: async (to: string, init: RequestInit) => (response = await fetch(to, init)),
  };

  try {
    await request(url, watched);
  } catch (error) {
    const { code, message } = error as { code: string; message: string };
    if (code === 'cancelled') throw error;
    if (code === 'offline' && foreign) {
      if (await answersUnreadably(url, options)) {
        return [
          { topic: 'reachable', level: 'ok', message: `${origin} answers.` },
          {
            topic: 'cors',
            level: 'error',
            message: `The browser may not read replies from ${origin}. ${allow}`,
          },
        ];
      }
      if (page.startsWith('https:') && origin.startsWith('http:')) {
        return [
          {
            topic: 'reachable',
            level: 'error',
            message: `${message} An https page cannot use an http server.`,
          },
        ];
      }
    }
    if (!response || !['refused', 'bad-reply'].includes(code))
      return [{ topic: 'reachable', level: 'error', message }];
  }

  const reachable: Finding = { topic: 'reachable', level: 'ok', message: `${origin} answers.` };
  if (page !== undefined)
    return [reachable, { topic: 'cors', level: 'ok', message: 'A browser may read the replies.' }];
  // GeoServer, like many, sends CORS headers only when it is asked from an origin.
  const allowed =
    response?.headers.get(ALLOW_ORIGIN) ?? (await headersForPage(url, options))?.get(ALLOW_ORIGIN);
  if (allowed) {
    const pages = allowed === '*' || allowed === ANY_PAGE ? 'any origin' : allowed;
    return [reachable, { topic: 'cors', level: 'ok', message: `A page on ${pages} may read the replies.` }];
  }
  const message = `The reply has no CORS header, so a page on another origin may be unable to read it, unless the server lists that origin. ${allow}`;
  return [reachable, { topic: 'cors', level: 'warning', message }];
}

/** Outside a browser, asks what a browser would ask before it posts XML to another origin. */
export async function preflightFindings(url: string, options: RequestOptions): Promise<Finding[]> {
  if ('location' in globalThis) return [];
  const asking = {
    'Access-Control-Request-Method': 'POST',
    'Access-Control-Request-Headers': 'content-type',
  };
  const headers = await headersForPage(url, options, 'OPTIONS', asking);
  if (
    headers?.has(ALLOW_ORIGIN) &&
    /\*|content-type/i.test(headers.get('access-control-allow-headers') ?? '')
  )
    return [];
  const message =
    'A page on another origin may be unable to send edits. Let the server answer a CORS preflight (OPTIONS) with Access-Control-Allow-Headers: Content-Type.';
  return [{ topic: 'cors', level: 'warning', message }];
}

/** The headers that a page on some other origin would get, unless the request fails. */
async function headersForPage(
  url: string,
  options: RequestOptions,
  method = 'GET',
  more = {},
): Promise<Headers | undefined> {
  const { fetch = globalThis.fetch, signal } = options;
  let response: Response | undefined;
  const fromPage = async (to: string, init: RequestInit) =>
    (response = await fetch(to, { ...init, method, headers: { Origin: ANY_PAGE, ...more } }));
  await request(url, { ...options, fetch: fromPage, maxBytes: 0 }).catch((error: unknown) => {
    if (signal?.aborted) throw error;
  });
  return method === 'GET' || response?.ok ? response?.headers : undefined;
}
