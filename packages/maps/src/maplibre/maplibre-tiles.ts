import type { TileLayer } from '@offline/core';
import maplibregl from 'maplibre-gl';
import { misfit } from '../shared/crs';
import { followTiles } from '../shared/tiles';
import { isWorldGrid } from './mercator';
import { addSource, onRemoval } from './source';

export interface TileSourceOptions {
  /** `raster` by default. */
  readonly type?: 'raster' | 'vector';
  readonly attribution?: string;
}

let protocolCount = 0;

/** Adds a source that reads the stored tiles, until `map.removeSource(id)`. Faults are the map's `error` events. */
export function addTileSource(
  map: maplibregl.Map,
  id: string,
  layer: TileLayer,
  { type = 'raster', ...options }: TileSourceOptions = {},
): void {
  if (!isWorldGrid(layer.grid))
    throw misfit(layer, 'MapLibre can only draw a grid made by webMercatorGrid().');

  const protocol = `offline-${++protocolCount}`;
  const source = {
    ...options,
    tiles: [`${protocol}://{z}/{x}/{y}`],
    minzoom: layer.minZoom,
    maxzoom: layer.maxZoom,
  };
  const [tileSize] = layer.grid.tileSize;
  const added = addSource(
    map,
    id,
    layer,
    type === 'raster' ? { ...source, type, tileSize } : { ...source, type },
  );

  maplibregl.addProtocol(protocol, async ({ url }) => {
    const [z, x, y] = url.split('/').slice(-3).map(Number) as [number, number, number];
    return { data: await (type === 'raster' ? image : bytes)(layer, z, x, y) };
  });
  const unsubscribe = followTiles(layer, () => map.refreshTiles(id));
  onRemoval(added, () => {
    unsubscribe();
    maplibregl.removeProtocol(protocol);
  });
}

async function image(layer: TileLayer, z: number, x: number, y: number): Promise<ImageBitmap> {
  const bitmap = (await layer.image(z, x, y)) ?? (await createImageBitmap(new ImageData(1, 1)));
  // MapLibre copies it to a texture as soon as this resolves, and never closes it.
  setTimeout(() => bitmap.close());
  return bitmap;
}

async function bytes(layer: TileLayer, z: number, x: number, y: number): Promise<ArrayBuffer> {
  return (await layer.tile(z, x, y))?.bytes ?? new ArrayBuffer(0);
}
