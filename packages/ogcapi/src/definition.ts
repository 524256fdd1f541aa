// What a server says of its edits and columns.

import {
  askIfThere,
  decodeSegment,
  exchange,
  hasCode,
  OF_ONE_REQUEST,
  pathOf,
  urlOf,
  type Visit,
} from './api';
import { linksOf, listIn, objectIn, type Json } from './json';

interface Kept {
  readonly root: string;
  readonly fetch: unknown;
  readonly paths: Json;
}

const runs = new WeakMap<object, Kept[]>();

/** The paths of the OpenAPI document. It is large, so the layers of one sync share it, unless their users may differ. */
async function askPaths(visit: Visit): Promise<Json> {
  const { run = {}, options } = visit;
  const root = urlOf(visit, '/');
  const kept = runs.get(run)?.find((each) => each.root === root && each.fetch === options.fetch);
  if (kept) return kept.paths;

  const links = linksOf(await askIfThere(visit, root)).filter(({ rel }) => rel === 'service-desc');
  const href = (links.find(({ type }) => /json/.test(String(type))) ?? links[0])?.href;
  // Only its name is taken, since a server behind a proxy may not know its own address.
  const name = /\/[^/?]+(?=\?|$)/.exec(typeof href === 'string' ? href : '')?.[0];
  const paths = name ? objectIn((await askIfThere(visit, urlOf(visit, name))).paths) : {};
  runs.set(run, [...(runs.get(run) ?? []), { root, fetch: options.fetch, paths }]);
  return paths;
}

export interface Definition {
  /** The HTTP methods of the collection's items, in upper case. */
  readonly methods: readonly string[];
  /** A JSON Schema of the columns that are numbers. A parameter of type string may stand for any other. */
  readonly stated: Json;
}

export async function askDefinition(visit: Visit): Promise<Definition> {
  const own = Object.entries(await askPaths(visit)).flatMap(([path, operations]) => {
    const [, name] = /\/collections\/([^/]+)\/items(\/\{\w+\})?(\?|$)/.exec(path) ?? [];
    return name && [visit.collection, '{collectionId}'].includes(decodeSegment(name))
      ? [objectIn(operations)]
      : [];
  });
  const columns = own
    .flatMap(({ get }) => listIn(objectIn(get).parameters).map(objectIn))
    .filter(({ name }) => typeof name === 'string' && !OF_ONE_REQUEST.includes(name.toUpperCase()))
    .map(({ name, schema }) => [
      name,
      objectIn(schema).type === 'string' ? {} : { type: objectIn(schema).type },
    ]);
  return {
    methods: own.flatMap(Object.keys).map((method) => method.toUpperCase()),
    stated: { properties: Object.fromEntries(columns) as Json },
  };
}

/** The methods that this user may use. None if the server does not say. */
export async function askMethods(visit: Visit, id: string | undefined): Promise<readonly string[]> {
  const classes = listIn((await askIfThere(visit, urlOf(visit, '/conformance'))).conformsTo).join(' ');
  if (!/ogcapi-features-4/.test(classes)) return [];
  const onItems = await allowed(visit, pathOf(visit, 'items'));
  const onOne = onItems && (await allowed(visit, pathOf(visit, 'items', id ?? '0')));
  return onOne ? [...onItems, ...onOne] : (await askDefinition(visit)).methods;
}

/** Undefined where the header cannot be had, as on a page of another origin. */
async function allowed(visit: Visit, path: string): Promise<string[] | undefined> {
  try {
    const { headers } = await exchange(visit, urlOf(visit, path), { method: 'OPTIONS' });
    return headers.get('allow')?.toUpperCase().match(/\w+/g) ?? undefined;
  } catch (error) {
    if (hasCode(error, 'cancelled')) throw error;
    return undefined;
  }
}
