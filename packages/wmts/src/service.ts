import { OfflineError } from '@offline/core';
import { decodeText, missingLayer, request, sameCrs } from '@offline/ogc';
import { readCapabilities, type Capabilities, type Layer } from './capabilities';
import type { Settings } from './options';

export interface Service extends Capabilities {
  /** Where the capabilities were found, without its query. Undefined if they were asked for by key-value pairs. */
  readonly documentUrl?: string;
}

const DOCUMENT_PATH = '/1.0.0/WMTSCapabilities.xml';
/** Several times the largest that national servers send. */
const MOST_CAPABILITIES_BYTES = 64 * 2 ** 20;
const isDocument = (address: string) => /^[^?]*\.xml(\?|$)/i.test(address);

/** The addresses at which the capabilities may be, the likeliest first. */
export function capabilitiesUrls({ url, params }: Settings): [string, ...string[]] {
  const address = url.with(params);
  if (isDocument(address)) return [address];
  return [
    url.with({ ...params, SERVICE: 'WMTS', REQUEST: 'GetCapabilities', VERSION: '1.0.0' }),
    address.replace(/\/?(?=\?|$)/, DOCUMENT_PATH),
  ];
}

export async function fetchService(settings: Settings, signal?: AbortSignal): Promise<Service> {
  const { fetch, timeout } = settings;
  const read = async (address: string) => ({
    ...readCapabilities(
      decodeText(await request(address, { fetch, timeout, signal, maxBytes: MOST_CAPABILITIES_BYTES })),
    ),
    documentUrl: isDocument(address) ? address.replace(/\?.*/, '') : undefined,
  });
  const [first, second] = capabilitiesUrls(settings);
  return read(first).catch((error: OfflineError) => {
    // In a browser, a "not found" without CORS headers looks like no answer.
    if (!second || !['refused', 'bad-reply', 'server-error', 'offline'].includes(error.code)) throw error;
    return read(second).catch((later: OfflineError) => {
      throw later.code === 'cancelled' ? later : error;
    });
  });
}

/** GeoServer drops the workspace from the names of a service that is scoped to it. */
export function findLayer({ layers }: Service, name: string): Layer {
  const layer = layers.find(({ id }) => id === name) ?? layers.find(({ id }) => name.endsWith(`:${id}`));
  if (layer) return layer;
  throw new OfflineError(
    'not-found',
    missingLayer(
      name,
      layers.map(({ id }) => id),
    ),
  );
}

/** The layer's tile matrix sets of this name and CRS. Throws if there are none. */
export function findLinks({ id, links }: Layer, name: string | undefined, crs: string | undefined) {
  const [first, ...others] = links.filter(
    ({ set }) => (name ?? set.id) === set.id && sameCrs(crs ?? set.crs, set.crs),
  );
  if (first) return [first, ...others] as const;
  const wanted = `${name ? ` "${name}"` : ''}${crs ? ` in ${crs}` : ''}`;
  const offered = links.map(({ set }) => `"${set.id}" (${set.crs})`).join(', ') || 'none';
  throw new OfflineError('unsupported', `"${id}" has no tile matrix set${wanted}. It has: ${offered}.`);
}
