import { isPage, type UpdateError } from './protocol';

/** The query is left out, since it may hold a token. */
export function updateError(code: UpdateError['code'], url: string, problem: string): UpdateError {
  return { code, message: `${url.replace(/[?#].*/, '')} ${problem}.` };
}

export function signInNeeded(url: string): UpdateError {
  return updateError('sign-in-needed', url, 'needs a sign-in: the server sent a login page or refused it');
}

export function statusError(url: string, { status, type }: Response): UpdateError | undefined {
  if (status === 200) return undefined;
  if (type === 'opaqueredirect' || status === 401 || status === 403) return signInNeeded(url);
  return status === 404 || status === 410
    ? updateError('not-found', url, `is not on the server (status ${status}). Deploy it, or exclude it`)
    : updateError('server-error', url, `was answered with status ${status}`);
}

/** Hosts of single-page apps, and development servers, answer a missing file with index.html. */
export function ownPageInstead(url: string): UpdateError {
  return updateError(
    'not-found',
    url,
    "is not on the server, which sent one of the app's pages in its place",
  );
}

export function isHtml({ headers }: Response): boolean {
  return /^text\/html/i.test(headers.get('content-type') ?? '');
}

/** A web page where the address names a file of another kind. */
export function isPageInPlaceOfFile(url: string, response: Response): boolean {
  const { pathname } = new URL(url);
  return /\.\w+$/.test(pathname) && !isPage(pathname) && isHtml(response);
}

export function unreachable(url: string): UpdateError {
  const cors = new URL(url).origin === location.origin ? '' : ', or its server does not allow CORS';
  return updateError('offline', url, `could not be fetched: there is no connection${cors}`);
}

export function storageError(error: unknown): UpdateError {
  return error instanceof Error && error.name === 'QuotaExceededError'
    ? { code: 'storage-full', message: 'There is no room for the app. Free some storage on the device.' }
    : { code: 'storage-failed', message: `The app could not be stored: ${String(error)}` };
}

/** Browsers do not say why a fetch failed, and a redirect to another host's login looks like no network. */
export async function diagnose(
  url: string,
  isOwnPage?: (html: string) => boolean,
): Promise<UpdateError | undefined> {
  try {
    const response = await fetch(url, { cache: 'no-store', redirect: 'manual' });
    if (response.ok && isPageInPlaceOfFile(url, response)) {
      return isOwnPage?.(await response.text()) ? ownPageInstead(url) : signInNeeded(url);
    }
    response.body?.cancel().catch(() => undefined);
    return statusError(url, response);
  } catch {
    return unreachable(url);
  }
}
