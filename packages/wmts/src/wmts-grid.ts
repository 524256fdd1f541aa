import { OfflineError, tileGrid, warnOfUnknownOptions, type TileGrid } from '@offline/core';
import { sameCrs } from '@offline/ogc';
import { createStore, get, set, type UseStore } from 'idb-keyval';
import { placeSet } from './axis-order';
import { gridOf } from './levels';
import { readOptions, WMTS_OPTIONS, type WmtsLayerOptions, type WmtsOptions } from './options';
import { fetchService, findLayer, findLinks } from './service';

export interface WmtsGridOptions extends WmtsLayerOptions {
  /** Takes the layer's first tile matrix set in this CRS. */
  readonly crs?: string;
  /** What the grid is remembered by; `layer` by default. Give one where two servers use the same layer name. */
  readonly name?: string;
  /** Asks the server even if the grid is remembered. */
  readonly refresh?: boolean;
  readonly signal?: AbortSignal;
}

let store: UseStore | undefined;

/** Undefined where there is no IndexedDB, as in Node. */
async function withStore<Result>(use: (store: UseStore) => Promise<Result>): Promise<Result | undefined> {
  if (typeof indexedDB === 'undefined') return undefined;
  try {
    return await use((store ??= createStore('offline-wmts', 'grids')));
  } catch (cause) {
    store = undefined;
    throw new OfflineError('storage-failed', `the WMTS grid cannot be remembered (${String(cause)}).`, {
      cause,
    });
  }
}

/** The name by which map libraries know the CRS. */
const usualName = (crs: string) => ['EPSG:3857', 'EPSG:4326'].find((usual) => sameCrs(usual, crs)) ?? crs;

/**
 * The grid of a WMTS layer. It is read from the capabilities once and then remembered in IndexedDB, so the app
 * opens with no network, and on the grid that its tiles were stored with.
 */
export async function wmtsGrid(options: WmtsGridOptions): Promise<TileGrid> {
  const settings = readOptions(options);
  // An app may hand the same options to both the source and its grid.
  const given: WmtsGridOptions & WmtsOptions = options;
  warnOfUnknownOptions('wmtsGrid()', given, [...WMTS_OPTIONS, 'crs', 'name', 'refresh', 'signal']);
  const { layer, name = layer, matrixSet, crs, axisOrder, metresPerUnit, refresh, signal } = options;
  // Never the URL: a new host or token must not make the grid unknown in the field.
  const key = JSON.stringify([name, matrixSet, crs, axisOrder, metresPerUnit]);
  const remembered = refresh ? undefined : await withStore((grids) => get<TileGrid>(key, grids));
  if (remembered) return tileGrid(remembered);

  const found = findLayer(await fetchService(settings, signal), layer);
  const [link] = findLinks(found, matrixSet, crs);
  const { levels } = await placeSet(found, link, settings);
  const grid = gridOf(crs ?? usualName(link.set.crs), levels, link.set.id);
  await withStore((grids) => set(key, grid, grids));
  return grid;
}
