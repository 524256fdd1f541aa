import type { ErrorCode, OfflineError, RequestContext } from '@offline/core';
import { decodeText, request, serviceUrl, type Parameters, type ServiceUrl } from '@offline/ogc';
import type { ApiSchema } from './dialect';
import { parseJson, type Json } from './json';
import type { OgcFeaturesOptions } from './options';

/** Parameters of one request. Any other in a pasted URL may be a token or name a project. */
export const OF_ONE_REQUEST = (
  'F LIMIT OFFSET STARTINDEX BBOX BBOX-CRS CRS DATETIME FILTER FILTER-LANG FILTER-CRS ' +
  'PROPERTIES SORTBY SKIPGEOMETRY RESULTTYPE PROFILE LANG Q'
).split(' ');
const BELOW_LANDING_PAGE =
  /\/collections(?:\/([^/]+?)(?:\/items(?:\/[^/]+)?)?)?(?:\.(?:html|json|geojson))?$/;

export interface Api {
  readonly options: OgcFeaturesOptions;
  readonly pasted: ServiceUrl;
  /** The landing page, without parameters. */
  readonly root: string;
  readonly collection: string;
  readonly filter: string | undefined;
}

/** A collection, as one download, sync or check meets it. */
export interface Visit extends Api, RequestContext {
  readonly signal?: AbortSignal;
}

export interface Call extends Visit {
  readonly schema: ApiSchema;
}

export function connect(options: OgcFeaturesOptions): Api {
  const pasted = serviceUrl(options.url, OF_ONE_REQUEST);
  const path = pasted.with({}).replace(/\/*(\?.*)?$/, '');
  const named = BELOW_LANDING_PAGE.exec(path)?.[1] ?? '';
  return {
    options,
    pasted,
    root: path.replace(BELOW_LANDING_PAGE, ''),
    collection: options.collection ?? decodeSegment(named),
    filter: (options.filter ?? pasted.pasted.get('FILTER'))?.trim() || undefined,
  };
}

export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export const urlOf = ({ root, pasted }: Api, path: string, parameters: Parameters = {}): string =>
  pasted.with(parameters).replace(/^[^?]*/, () => root + path);

export const pathOf = ({ collection }: Api, ...below: string[]): string =>
  ['/collections', ...[collection, ...below].map(encodeURIComponent)].join('/');

export const hasCode = (error: unknown, ...codes: ErrorCode[]): error is OfflineError =>
  error instanceof Error && codes.includes((error as OfflineError).code);

interface Message {
  readonly method?: string;
  readonly headers?: Record<string, string>;
  readonly body?: string;
}

/** One request, once. A link to another origin is followed without the app's `fetch`, and without cookies. */
export async function exchange(visit: Visit, url: string, message: Message = {}) {
  const { options, pasted, signal } = visit;
  const isOwn = new URL(url).origin === pasted.origin;
  const send = (isOwn && options.fetch) || globalThis.fetch;
  // Not `f=json`, which a strict server refuses as an unknown parameter.
  const Accept = /\/items/.test(url)
    ? 'application/geo+json, application/json;q=0.9'
    : 'application/json, */*;q=0.1';
  const own = {
    ...message,
    headers: { Accept, ...message.headers },
    ...(!isOwn && { credentials: 'omit' as const }),
  };
  let response!: Response;
  const fetch = async (to: string, init: RequestInit) => (response = await send(to, { ...init, ...own }));
  const reply = await request(url, { fetch, signal, timeout: options.timeout, fresh: true });
  return {
    text: decodeText(reply),
    status: reply.status,
    headers: response.headers,
    redirected: response.redirected,
  };
}

export interface Answer {
  readonly json: Json;
  readonly headers: Headers;
}

/** A GET, repeated if it fails in passing. Undefined after a fault that `meansNone`. */
export function ask(visit: Visit, url: string): Promise<Answer>;
export function ask(
  visit: Visit,
  url: string,
  meansNone: (error: OfflineError) => boolean,
): Promise<Answer | undefined>;
export function ask(visit: Visit, url: string, meansNone?: (error: OfflineError) => boolean) {
  async function once(): Promise<Answer | undefined> {
    try {
      const { text, headers } = await exchange(visit, url);
      return { json: parseJson(text), headers };
    } catch (error) {
      if (meansNone?.(error as OfflineError)) return undefined;
      throw error;
    }
  }
  return visit.repeat ? visit.repeat(once) : once();
}

export const isMissing = ({ status }: OfflineError): boolean => status === 404 || status === 410;
export const isRefused = ({ code }: OfflineError): boolean => code === 'refused';

/** A document that a server need not have. It is empty then, but never because the server is down. */
export const askIfThere = async (visit: Visit, url: string): Promise<Json> =>
  (await ask(visit, url, isRefused))?.json ?? {};
