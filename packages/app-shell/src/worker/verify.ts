import { HASH_LENGTH, type UpdateError } from '../protocol';
import {
  isHtml,
  isPageInPlaceOfFile,
  ownPageInstead,
  signInNeeded,
  statusError,
  unreachable,
  updateError,
} from '../update-error';
import type { Catalogue, Entry } from './catalogue';

export class BadReply extends Error {
  constructor(readonly error: UpdateError) {
    super(error.message);
  }
}

/** Reads the whole reply and proves that it is the entry. Returns a copy that is safe to cache. */
export async function verify(entry: Entry, response: Response, catalogue: Catalogue): Promise<Response> {
  const refusal = statusError(entry.url, response);
  if (refusal) throw new BadReply(refusal);
  const body = await response.arrayBuffer().catch(() => {
    throw new BadReply(unreachable(entry.url));
  });
  const error = await contentError(entry, response, body, catalogue);
  if (error) throw new BadReply(error);

  return servable(body, response);
}

/** A copy with no redirect in its past, which a navigation would refuse, and headers that fit an unpacked body. */
export function servable(body: BodyInit | null, original: Response): Response {
  const headers = new Headers(original.headers);
  for (const name of ['content-encoding', 'content-length', 'vary']) headers.delete(name);
  if (body instanceof ArrayBuffer) headers.set('content-length', String(body.byteLength));
  // Given a long lifetime, Chromium reuses a script from memory without asking the worker which version is due.
  headers.set('cache-control', 'no-cache');
  return new Response(body, { status: original.status, headers });
}

async function contentError(entry: Entry, response: Response, body: ArrayBuffer, catalogue: Catalogue) {
  const { url } = entry;
  const hash = await hashOf(body);
  if (hash === entry.hash) return typeError(url, response);

  if (isPageInPlaceOfFile(url, response)) {
    return catalogue.entries.some((other) => other.hash === hash) ? ownPageInstead(url) : signInNeeded(url);
  }
  if (isHtml(response)) {
    const ledElsewhere = response.redirected && catalogue.page(new URL(response.url)) !== entry;
    const asksForPassword = /<input[^>]+type=["']?password/i.test(new TextDecoder().decode(body));
    if (ledElsewhere || asksForPassword) return signInNeeded(url);
  }
  if (entry.hash === undefined || entry.unverified) return typeError(url, response);
  return updateError(
    'bad-reply',
    url,
    'differs from the file that was hashed. Finish the deploy, or run offline-app-shell again. ' +
      'If the server rewrites this file, list it as unverified',
  );
}

/** The right bytes under the wrong type would be cached for good, and browsers refuse to run or apply them. */
function typeError(url: string, response: Response): UpdateError | undefined {
  return /\.(m?js|css)$/i.test(new URL(url).pathname) && isPageInPlaceOfFile(url, response)
    ? updateError('bad-reply', url, 'was sent as text/html. Correct the content type on the server')
    : undefined;
}

async function hashOf(body: ArrayBuffer): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', body));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .slice(0, HASH_LENGTH);
}
