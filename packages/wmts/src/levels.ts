import { OfflineError, tileGrid, type BlockRequest, type Extent, type TileGrid } from '@offline/core';
import type { AxisOrder } from '@offline/ogc';
import type { Limits, Link, Matrix } from './capabilities';
import { METRES_PER_DEGREE, UNITS } from './crs-units';

/** A tile matrix in the units of its CRS, easting first. */
export interface Level {
  readonly id: string;
  readonly resolution: number;
  readonly tileSize: Matrix['tileSize'];
  readonly extent: Extent;
  readonly columns: number;
  readonly rows: number;
  /** The tiles that the layer claims to have. Undefined if it claims none. */
  readonly limits: Limits | undefined;
  /** How far the stated top edge may be from the true one. */
  readonly topRounding: number;
}

/** WMTS states scales, for a pixel of 0.28 mm. */
const PIXEL_METRES = 0.00028;

export function metresPerUnitOf(crs: string): number {
  if (crs.startsWith('CRS:')) return METRES_PER_DEGREE;
  const code = Number(/^EPSG:(\d+)$/.exec(crs)?.[1]);
  const isIn = (range: string) => {
    const [first, last = first] = range.split('-');
    return Number(first) <= code && code <= Number(last);
  };
  return UNITS.find(([, codes]) => codes.split(' ').some(isIn))?.[0] ?? 1;
}

/** Coarsest first. */
export function levelsOf({ set, limits }: Link, axisOrder: AxisOrder, metresPerUnit: number): Level[] {
  const hasLimits = set.matrices.some(({ id }) => limits.has(id));
  const levels = set.matrices.map((matrix): Level => {
    const { id, scaleDenominator, tileSize, columns, rows, corner } = matrix;
    if (
      ![scaleDenominator, ...tileSize, columns, rows].every((n) => n > 0) ||
      !corner.every(Number.isFinite)
    ) {
      throw new OfflineError(
        'bad-reply',
        `the tile matrix "${id}" of "${set.id}" lacks a scale, corner or size.`,
      );
    }
    const resolution = (scaleDenominator * PIXEL_METRES) / metresPerUnit;
    const [left, top] = axisOrder === 'xy' ? corner : [corner[1], corner[0]];
    const own: Limits | undefined = hasLimits ? limits.get(id) : [0, 0, columns, rows];
    return {
      id,
      resolution,
      tileSize,
      extent: [left, top - rows * tileSize[1] * resolution, left + columns * tileSize[0] * resolution, top],
      columns,
      rows,
      limits: own && [own[0], own[1], Math.min(own[2], columns - 1), Math.min(own[3], rows - 1)],
      // GeoWebCache rounds each top edge to a whole metre.
      topRounding: Number.isInteger(top) ? 1 / metresPerUnit : 0,
    };
  });
  return levels.sort((a, b) => b.resolution - a.resolution);
}

/** The column and row that have their top left corner here. Undefined if no tile has. */
function tileAt({ extent, resolution, tileSize, topRounding }: Level, left: number, top: number) {
  const count = (distance: number, pixels: number, rounding = 0) => {
    const tiles = Math.round(distance / (pixels * resolution));
    return Math.abs(distance - tiles * pixels * resolution) <= Math.max(resolution / 2, rounding)
      ? tiles
      : NaN;
  };
  const [column, row] = [
    count(left - extent[0], tileSize[0]),
    count(extent[3] - top, tileSize[1], topRounding),
  ];
  return Number.isNaN(column + row) ? undefined : { column, row };
}

const sameSize = (a: Matrix['tileSize'], b: Matrix['tileSize']) => a[0] === b[0] && a[1] === b[1];

/** For each zoom level of the grid, the level whose tiles are the same ones, whatever their numbers. */
export function matchLevels({ resolutions, tileSize, origin }: TileGrid, levels: readonly Level[]) {
  return resolutions.map((resolution) =>
    levels.find(
      (level) =>
        Math.abs(level.resolution / resolution - 1) < 1e-6 &&
        sameSize(level.tileSize, tileSize) &&
        tileAt(level, ...origin),
    ),
  );
}

/** Undefined outside the matrix. */
export function locate(level: Level, { z, extent }: BlockRequest) {
  const tile = tileAt(level, extent[0], extent[3]);
  if (!tile) {
    const drift = `the grid's tiles at zoom ${z} drift away from those of the tile matrix "${level.id}"`;
    throw new OfflineError('unsupported', `${drift}. Its resolution is exactly ${level.resolution}.`);
  }
  const { column, row } = tile;
  return column >= 0 && column < level.columns && row >= 0 && row < level.rows ? tile : undefined;
}

/** A grid has one origin. A set that was laid out from its bottom left has another top at each level. */
export function gridOf(crs: string, levels: readonly Level[], setId: string): TileGrid {
  const finest = levels.at(-1);
  if (!finest) throw new OfflineError('bad-reply', `the tile matrix set "${setId}" is empty.`);
  const { extent, tileSize } = finest;
  const resolutions = [...new Set(levels.map(({ resolution }) => resolution))];
  const grid = [extent[3], extent[1]]
    .map((y) => tileGrid({ crs, extent, resolutions, tileSize, origin: [extent[0], y] }))
    .find((candidate) => matchLevels(candidate, levels).every(Boolean));
  if (grid) return grid;
  throw new OfflineError(
    'unsupported',
    `the matrices of "${setId}" share no corner or no tile size. Make a tileGrid() of those that do.`,
  );
}
