import { OfflineError, sameCrs } from '@offline/core';
import type { Parameters } from '@offline/ogc';
import { ask, pathOf, urlOf, type Answer, type Call, type Visit } from './api';
import { DIALECTS } from './dialect';
import { idOf } from './geojson';
import { isObject, linksOf, type Json } from './json';

export interface ItemsPage {
  readonly items: readonly Json[];
  readonly matched?: number;
  readonly next?: URL;
}

export const itemsUrl = (visit: Visit, parameters: Parameters): string =>
  urlOf(visit, pathOf(visit, 'items'), parameters);

export async function askItems(visit: Visit, url: string, crsUri?: string): Promise<ItemsPage> {
  const answer = await ask(visit, url);
  const { features, numberMatched } = answer.json;
  if (!Array.isArray(features) || !features.every(isObject))
    throw new OfflineError('bad-reply', 'the reply is not a collection of features.');
  demandCrs(answer, crsUri);
  const links = linksOf(answer.json).filter(({ rel, href }) => rel === 'next' && typeof href === 'string');
  const link = links.find(({ type }) => /json/.test(String(type))) ?? links[0];
  return {
    items: features,
    matched:
      Number.isInteger(numberMatched) && Number(numberMatched) >= 0 ? Number(numberMatched) : undefined,
    next: link && new URL(link.href as string, url),
  };
}

export function demandCrs({ headers }: Answer, crsUri: string | undefined): void {
  const stated = headers.get('content-crs')?.replace(/^<|>$/g, '');
  if (crsUri && stated && !sameCrs(stated, crsUri))
    throw new OfflineError('bad-reply', `the server was asked for ${crsUri}, and answered in ${stated}.`);
}

export const countsTruly = ({ schema }: Call, { bbox }: Parameters): boolean =>
  bbox !== undefined || !DIALECTS[schema.details.server].staleCounts;

const identity = (item: Json | undefined) => item && (idOf(item) ?? JSON.stringify(item));
const incomplete = (why: string) => new OfflineError('incomplete', `features may be missing: ${why}.`);

/**
 * Every item that the parameters select, or the first `wanted`. Where pages go by an offset, each is made to begin with
 * the last item of the one before. Otherwise a colleague's delete would shift an item out of sight, and their insert would mend the count.
 */
export async function* pages(
  call: Call,
  selection: Parameters,
  wanted = Infinity,
): AsyncGenerator<ItemsPage> {
  const { server, crsUri } = call.schema.details;
  const limit = Math.min(wanted, call.options.pageSize ?? DIALECTS[server].pageSize);
  const parameters = { ...selection, crs: crsUri, limit };
  const [ids, asked] = [new Set<string>(), new Set<string>()];
  let [url, seen] = [itemsUrl(call, parameters), 0];
  let offset: number | undefined = 0;
  let seam: string | undefined;

  for (;;) {
    asked.add(url);
    const { items, next, ...page } = await askItems(call, url, crsUri);
    const matched = countsTruly(call, selection) ? page.matched : undefined;
    if (seam !== undefined && identity(items[0]) !== seam)
      throw incomplete(
        'the pages do not join up. The layer changed meanwhile, or the server has no fixed order',
      );

    const fresh = items.slice(seam === undefined ? 0 : 1).filter((item) => {
      const id = idOf(item);
      return id === undefined || ids.size < ids.add(id).size;
    });
    if (fresh.length < items.length - (seam === undefined ? 0 : 1))
      throw incomplete('the server gave one id twice');
    seen += fresh.length;
    yield { items: fresh, matched };
    if (seen >= wanted) return;

    // A full page is no end unless a count says so, and a count that is too low says nothing.
    const isOpenEnded = items.length >= limit && seen !== matched && offset !== undefined;
    if (fresh.length === 0 || !(next ?? isOpenEnded)) {
      if (seen < (matched ?? 0)) throw incomplete(`the server counts ${matched}, and gave ${seen}`);
      if (next && seen !== matched && items.length === 0 && offset === undefined)
        throw incomplete('an empty page links to another');
      return;
    }

    const end: number = (offset ?? NaN) + items.length;
    const name = next ? offsetParameter(next, end) : 'offset';
    seam = name && items.length > 1 ? identity(items.at(-1)) : undefined;
    offset = name ? end - (seam === undefined ? 0 : 1) : undefined;
    url = name ? itemsUrl(call, { ...parameters, [name]: offset }) : followed(call, next!);
    if (asked.has(url)) throw incomplete('its links to the next page go in a circle');
  }
}

/** The parameter by which the link skips so many items, if it does. */
function offsetParameter({ searchParams }: URL, skipped: number): string | undefined {
  return [...searchParams].find(
    ([name, value]) => /^(offset|startindex)$/i.test(name) && value === `${skipped}`,
  )?.[0];
}

/** The pasted parameters may be tokens. They go to the server's own origin, and to no other even if the link has them. */
function followed({ pasted }: Visit, next: URL): string {
  const link = new URL(next);
  for (const [name, value] of new URL(pasted.with({})).searchParams) {
    if (link.origin !== pasted.origin) link.searchParams.delete(name);
    else if (!link.searchParams.has(name)) link.searchParams.set(name, value);
  }
  return link.href;
}
