import type { AreaRecord } from '../../areas/area-records';
import { OfflineError } from '../../base/errors';
import { sum } from '../../base/sum';
import type { Coverage } from '../../geo/coverage';
import { canonicalCrs } from '../../geo/crs/crs';
import { transformExtent, type Transform } from '../../geo/crs/projections';
import { intersection } from '../../geo/extent';
import { hasSurface, type ZoomRange } from '../../geo/grid';
import type { DeclaredTileLayer } from '../declared-tile-layer';
import { levelsOf, type TileNeed } from '../tile-part';

/** The tiles of one layer that an area needs. */
export interface TilePlan {
  readonly layer: DeclaredTileLayer;
  readonly need: TileNeed;
  readonly levels: readonly Coverage[];
}

/** Above this many rows on one level, estimates and the limit count a polygon from a sample of its rows. */
export const MOST_COUNTED_ROWS = 8192;

/** `area` must have its shape in the grid's CRS, and `transform` lead there from the map's. */
export function planTiles(
  area: AreaRecord,
  layer: DeclaredTileLayer,
  { minZoom, maxZoom }: ZoomRange,
  transform: Transform,
): TilePlan {
  const { grid } = layer;
  const inGrid = intersection(area.shapes[canonicalCrs(grid.crs)]!.extent, grid.extent);
  const shared =
    inGrid && layer.extent ? intersection(inGrid, transformExtent(layer.extent, transform)) : inGrid;
  const need = { extent: shared && hasSurface(shared) ? shared : undefined, minZoom, maxZoom };
  return { layer, need, levels: levelsOf(area, need, grid) };
}

export function checkTileLimit(plans: readonly TilePlan[], maxTiles: number): void {
  const levels = plans.flatMap(({ levels }) => levels);
  if (sum(levels.map(({ most }) => most)) <= maxTiles) return;
  let tiles = 0;
  // Stops at the first level that is too much: the finer ones can be millions of times larger.
  for (const level of levels) {
    tiles += level.count(MOST_COUNTED_ROWS);
    if (tiles <= maxTiles) continue;
    const advice = 'Choose a smaller area or a lower maxZoom, or raise the option "maxTiles".';
    throw new OfflineError(
      'limit-exceeded',
      `The area has more tiles than the limit of ${maxTiles}. ${advice}`,
    );
  }
}
