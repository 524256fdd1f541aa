import { sameCrs } from './crs/crs';
import { invalidOption, quoted } from '../base/errors';
import { warnOfUnknownOptions } from '../base/unknown-options';
import { checkExtent, type Extent } from './extent';

export interface TileGridOptions {
  readonly crs: string;
  readonly extent: Extent;
  /** CRS units per pixel for each zoom level, coarsest first. */
  readonly resolutions: readonly number[];
  /** The corner of tile (0, 0); the extent's top left by default. Rows count down from it and may be negative. */
  readonly origin?: readonly [x: number, y: number];
  /** In pixels; 256 by default. */
  readonly tileSize?: number | readonly [width: number, height: number];
}

/** Plain data, so it can be stored and sent to a worker. */
export interface TileGrid extends Required<TileGridOptions> {
  readonly tileSize: readonly [width: number, height: number];
}

/** A rectangle of tiles on one level, from its top left tile. */
export interface TileRange {
  readonly z: number;
  readonly x: number;
  readonly y: number;
  readonly columns: number;
  readonly rows: number;
}

export function tileGrid(options: TileGridOptions): TileGrid {
  const { crs, extent, resolutions, origin, tileSize = 256 } = (options ?? {}) as Partial<TileGridOptions>;
  warnOfUnknownOptions('tileGrid()', options, ['crs', 'extent', 'resolutions', 'origin', 'tileSize']);
  if (typeof crs !== 'string' || crs === '') throw invalidOption('crs', 'must be a code such as "EPSG:3006"');
  checkSurface(extent, 'extent');
  const isDescending = (value: number, z: number, all: number[]) =>
    value > 0 && value < (all[z - 1] ?? Infinity);
  if (!isNumbers(resolutions) || resolutions.length === 0 || !resolutions.every(isDescending)) {
    throw invalidOption('resolutions', 'must be positive numbers, each smaller than the one before');
  }
  const corner = origin ?? [extent[0], extent[3]];
  if (!isPair(corner)) throw invalidOption('origin', 'must be two finite numbers [x, y]');
  const size = typeof tileSize === 'number' ? [tileSize, tileSize] : tileSize;
  if (!isPair(size) || !size.every((side) => Number.isInteger(side) && side > 0)) {
    throw invalidOption('tileSize', 'must be a whole number of pixels, or [width, height]');
  }
  return {
    crs,
    extent: [...extent],
    resolutions: [...resolutions],
    origin: [...corner],
    tileSize: [...size],
  };
}

const isNumbers = (value: unknown): value is number[] =>
  Array.isArray(value) && Array.from(value).every(Number.isFinite);
const isPair = (value: unknown): value is [number, number] => isNumbers(value) && value.length === 2;

/** Like `checkExtent`, and refuses a mere line or point. */
export function checkSurface(value: unknown, option: string, layer?: string): asserts value is Extent {
  checkExtent(value, option, layer);
  if (!hasSurface(value)) throw invalidOption(option, 'has no width or no height', layer);
}

export const hasSurface = ([minX, minY, maxX, maxY]: Extent): boolean => minX < maxX && minY < maxY;

const HALF_EQUATOR = Math.PI * 6_378_137;

/** The XYZ grid of most web maps: EPSG:3857, one tile at zoom 0. Levels up to 22 and 256 pixels by default. */
export function webMercatorGrid(
  options: { readonly maxZoom?: number; readonly tileSize?: number } = {},
): TileGrid {
  warnOfUnknownOptions('webMercatorGrid()', options, ['maxZoom', 'tileSize']);
  const { maxZoom = 22, tileSize = 256 } = options;
  checkZoom(maxZoom, 'maxZoom', 30);
  if (!(tileSize > 0)) throw invalidOption('tileSize', 'must be a whole number of pixels');
  return tileGrid({
    crs: 'EPSG:3857',
    extent: [-HALF_EQUATOR, -HALF_EQUATOR, HALF_EQUATOR, HALF_EQUATOR],
    resolutions: Array.from({ length: maxZoom + 1 }, (_, z) => (2 * HALF_EQUATOR) / tileSize / 2 ** z),
    tileSize,
  });
}

function checkZoom(zoom: number, option: string, deepest: number, layer?: string): void {
  if (Number.isInteger(zoom) && zoom >= 0 && zoom <= deepest) return;
  throw invalidOption(option, `must be a whole number from 0 to ${deepest}, but is ${quoted(zoom)}`, layer);
}

export interface ZoomRange {
  readonly minZoom: number;
  readonly maxZoom: number;
}

/** Fills in what is left out, and throws unless both ends lie between 0 and `deepest`. */
export function zoomRange(options: Partial<ZoomRange>, deepest: number, layer?: string): ZoomRange {
  const { minZoom = 0, maxZoom = deepest } = options;
  checkZoom(minZoom, 'minZoom', deepest, layer);
  checkZoom(maxZoom, 'maxZoom', deepest, layer);
  if (minZoom > maxZoom) throw invalidOption('minZoom', `(${minZoom}) is above maxZoom (${maxZoom})`, layer);
  return { minZoom, maxZoom };
}

/** A tile's size in CRS units. Past the last level it goes on halving, so that a map can zoom further in. */
export function tileSpan({ resolutions, tileSize }: TileGrid, z: number): [width: number, height: number] {
  const resolution = resolutions[z] ?? resolutions.at(-1)! / 2 ** (z + 1 - resolutions.length);
  return [resolution * tileSize[0], resolution * tileSize[1]];
}

export function extentOfRange(grid: TileGrid, { z, x, y, columns, rows }: TileRange): Extent {
  const [width, height] = tileSpan(grid, z);
  const [left, top] = grid.origin;
  return [left + x * width, top - (y + rows) * height, left + (x + columns) * width, top - y * height];
}

/** An extent that passes a tile's edge by less than this share of a tile does so by rounding. */
const ROUNDING = 1e-4;

/** The tiles that an extent overlaps. One that it only borders is left out. */
export function rangeOfExtent(grid: TileGrid, z: number, extent: Extent): TileRange {
  const [width, height] = tileSpan(grid, z);
  const [originX, originY] = grid.origin;
  const [left, right] = [(extent[0] - originX) / width, (extent[2] - originX) / width];
  const [top, bottom] = [(originY - extent[3]) / height, (originY - extent[1]) / height];
  const along = (from: number, to: number) => {
    const slack = Math.min(ROUNDING, (to - from) / 4);
    const first = Math.floor(from + slack);
    return [first, Math.max(1, Math.ceil(to - slack) - first)] as const;
  };
  const [[x, columns], [y, rows]] = [along(left, right), along(top, bottom)];
  return { z, x, y, columns, rows };
}

/** Why tiles saved with one grid would land in the wrong place on another. The extent and added levels do no harm. */
export function gridDifference(saved: TileGrid, grid: TileGrid): keyof TileGrid | undefined {
  if (!sameCrs(saved.crs, grid.crs)) return 'crs';
  return (['tileSize', 'origin', 'resolutions'] as const).find((part) =>
    saved[part].some(
      (value, index) => Math.abs(value - (grid[part][index] ?? value)) > Math.abs(value) * 1e-9,
    ),
  );
}
