import { OfflineError, type Extent } from '@offline/core';
import { missingLayer, normalizeCrs } from '@offline/ogc';
import { ask, connect, isMissing, pathOf, urlOf, type Visit } from './api';
import { isObject, listIn, objectIn, type Json } from './json';
import type { OgcFeaturesOptions } from './options';

export interface ListedCollection {
  /** What option `collection` takes. */
  readonly name: string;
  readonly title?: string;
  /** The CRS that it is stored in, if the server says. */
  readonly crs?: string;
  readonly lonLatExtent?: Extent;
}

/** The server's collections of features, or only the one that `url` names. */
export async function listCollections(
  options: Pick<OgcFeaturesOptions, 'url' | 'fetch' | 'timeout'> & { readonly signal?: AbortSignal },
): Promise<ListedCollection[]> {
  const visit = { ...connect(options), signal: options.signal };
  return visit.collection ? [listed(await askCollection(visit))] : listAll(visit);
}

async function listAll(visit: Visit): Promise<ListedCollection[]> {
  const { collections } = (await ask(visit, urlOf(visit, '/collections'))).json;
  if (!Array.isArray(collections)) throw notAnApi(visit);
  return collections
    .filter(isObject)
    .filter(({ id, itemType = 'feature' }) => typeof id === 'string' && itemType === 'feature')
    .map(listed);
}

export async function askCollection(visit: Visit): Promise<Json> {
  const json = (await ask(visit, urlOf(visit, pathOf(visit)), isMissing))?.json;
  if (typeof json?.id === 'string') return json;
  const names = (await listAll(visit)).map(({ name }) => name);
  throw names.includes(visit.collection)
    ? new OfflineError('bad-reply', `the server lists "${visit.collection}", but does not describe it.`)
    : new OfflineError('not-found', missingLayer(visit.collection, names));
}

const notAnApi = ({ root }: Visit) =>
  new OfflineError(
    'bad-reply',
    `${root} is not the landing page of OGC API Features: it lists no collections.`,
  );

function listed({ id, title, storageCrs, extent }: Json): ListedCollection {
  const box = listIn(listIn(objectIn(objectIn(extent).spatial).bbox)[0]);
  // A box with heights has six numbers.
  const flat = box.length === 6 ? box.filter((_, index) => index % 3 < 2) : box;
  return {
    name: id as string,
    title: typeof title === 'string' ? title : undefined,
    crs: typeof storageCrs === 'string' ? normalizeCrs(storageCrs) : undefined,
    lonLatExtent: flat.length === 4 && flat.every(Number.isFinite) ? (flat as unknown as Extent) : undefined,
  };
}
