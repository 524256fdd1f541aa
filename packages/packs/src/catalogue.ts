import { OfflineError, type StoredArea } from '@offline/core';
import { checkRequestOptions, decodeText, request, serviceUrl } from '@offline/ogc';
import type { HostOptions } from './pack/pack-bytes';

/** A pack in the catalogue that `offline-pack` writes. It is newer than a stored area with a lower `updatedAt`. */
export interface ListedPack extends Pick<StoredArea, 'id' | 'name' | 'outline' | 'updatedAt'> {
  /** Of `outline`, and of the map that the pack is for. */
  readonly crs: string;
  readonly url: string;
  /** The size of the file. */
  readonly bytes: number;
}

/** Reads a catalogue. Each `url` is made absolute, and gets the parameters of the catalogue's own, such as a token. */
export async function listPacks(
  url: string | URL,
  options: HostOptions & { readonly signal?: AbortSignal } = {},
): Promise<ListedPack[]> {
  checkRequestOptions(options);
  const address = new URL(serviceUrl(url).with({}));
  const text = decodeText(await request(address.href, { ...options, fresh: true }));
  const wrong = () =>
    new OfflineError('bad-reply', `${address.origin}${address.pathname} is not a catalogue of packs.`);
  let catalogue: { version?: number; packs?: (ListedPack | null)[] } | null;
  try {
    catalogue = JSON.parse(text) as typeof catalogue;
  } catch {
    throw wrong();
  }
  if (Number(catalogue?.version) > 1)
    throw new OfflineError('newer-format', 'The catalogue is from a newer version. Update the app.');
  if (!Array.isArray(catalogue?.packs)) throw wrong();
  return catalogue.packs.map((pack) => {
    if (!pack?.outline || ![pack.id, pack.name, pack.crs, pack.url].every((each) => typeof each === 'string'))
      throw wrong();
    if (![pack.bytes, pack.updatedAt].every(Number.isFinite)) throw wrong();
    const own = new URL(pack.url, address);
    if (own.origin === address.origin)
      own.search = [own.search, address.search].flatMap((query) => query.slice(1) || []).join('&');
    return { ...pack, url: own.href };
  });
}
