import {
  unpackArea,
  warnOfUnknownOptions,
  type Download,
  type OfflineTiles,
  type RetryOptions,
} from '@offline/core';
import { checkRequestOptions, demand, serviceUrl } from '@offline/ogc';
import { blobBytes, hostedBytes, type HostOptions } from './pack-bytes';
import { readPack } from './read-pack';

export interface ImportOptions extends RetryOptions, HostOptions {}

/**
 * Stores the area of a pack, from a file or a URL. To go on after a restart, call it again with the same pack.
 * The download's `areaId` and `name` are the pack's from its first `progress` event on.
 */
export function importArea(
  offline: Pick<OfflineTiles, 'areas'>,
  pack: Blob | string | URL,
  options: ImportOptions = {},
): Download {
  warnOfUnknownOptions('importArea()', options, ['patience', 'fetch', 'timeout']);
  checkRequestOptions(options);
  if (typeof pack === 'string' || pack instanceof URL) {
    const url = serviceUrl(pack).with({});
    return unpackArea(offline, options, (errand) => readPack(hostedBytes(url, options, errand)));
  }
  demand(typeof pack?.arrayBuffer === 'function' && pack.size >= 0, 'pack', 'a file or a URL', pack);
  return unpackArea(offline, options, () => readPack(blobBytes(pack)));
}
