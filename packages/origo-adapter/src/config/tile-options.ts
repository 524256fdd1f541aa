import type { Extent, TileGrid, TileLayerOptions } from '@offline/core';
import type { WmsOptions } from '@offline/wms';
import {
  versionUnless,
  WFS_VERSIONS,
  type GridConfig,
  type LayerConfig,
  type Params,
  type SourceConfig,
} from './config';

/** The layer's grid, else the source's, else the map's. It is a copy: Origo's print changes the map's in place. */
export function gridOptions(
  config: LayerConfig,
  source: SourceConfig,
  mapGrid: GridConfig,
): Omit<TileGrid, 'crs'> {
  const grid = config.tileGrid ?? source.tileGrid ?? mapGrid;
  const extent = [...(grid.extent ?? mapGrid.extent ?? [])] as unknown as Extent;
  const [x = extent[0], y = extent[grid.alignBottomLeft === false ? 3 : 1]] = grid.origin ?? [];
  const size = grid.tileSize ?? 256;
  const [width = 256, height = width] = typeof size === 'number' ? [size] : size;
  return {
    extent,
    origin: [x, y],
    resolutions: [...(grid.resolutions ?? mapGrid.resolutions ?? [])],
    tileSize: [width, height],
  };
}

export function tileLayerOptions(config: LayerConfig): Omit<TileLayerOptions, 'source' | 'grid'> {
  return {
    minZoom: config.offlineMinZoom,
    maxZoom: config.offlineMaxZoom,
    extent: config.extent as Extent | undefined,
    compressionFactor: config.compressionFactor,
    clip: config.clip,
  };
}

/** `params` are those that Origo would send for an ordinary WMS layer, with the style that it picked. */
export function wmsOptions(config: LayerConfig, source: SourceConfig, params: Params): WmsOptions {
  return {
    url: source.url ?? '',
    layers: config.id,
    version: (versionUnless(WFS_VERSIONS, source) ?? '1.1.1') as WmsOptions['version'],
    format: config.format ?? source.format ?? 'image/png',
    styles: String(params.STYLES ?? ''),
    params: config.sourceParams,
    gutter: config.gutter ?? source.gutter,
    method: (config.requestMethod ?? source.requestMethod)?.toLowerCase() as WmsOptions['method'],
  };
}

/** Plain arithmetic, since callers expect the answer at once and the store answers only later. */
export function estimateFor(extent: Extent, grid: TileGrid, config: LayerConfig) {
  const { offlineMinZoom = 0, offlineMaxZoom = Infinity, compressionFactor = 0.1 } = config;
  const limits = [extent, grid.extent, config.extent ?? extent];
  const tilesAlong = (axis: 0 | 1, resolution: number) => {
    const from = Math.max(...limits.map((limit) => limit[axis] ?? NaN)) - grid.origin[axis];
    const to = Math.min(...limits.map((limit) => limit[axis + 2] ?? NaN)) - grid.origin[axis];
    const size = grid.tileSize[axis] * resolution;
    return from < to ? Math.ceil(to / size) - Math.floor(from / size) : 0;
  };
  const numberOfTiles = grid.resolutions
    .slice(offlineMinZoom, offlineMaxZoom + 1)
    .reduce((sum, resolution) => sum + tilesAlong(0, resolution) * tilesAlong(1, resolution), 0);
  const [width, height] = grid.tileSize;
  return { numberOfTiles, estimateBytes: numberOfTiles * width * height * compressionFactor };
}
