import type { AreaPart, AreaRecord } from '../areas/area-records';
import { Coverage } from '../geo/coverage';
import { canonicalCrs } from '../geo/crs/crs';
import type { Extent } from '../geo/extent';
import type { TileGrid, ZoomRange } from '../geo/grid';

/** One tile layer of one area. */
export interface TilePart extends AreaPart, TileNeed {
  readonly kind: 'tiles';
  readonly tiles: number;
  readonly missingTiles: number;
  readonly bytes: number;
  readonly updatedAt: number;
}

/** Which of a layer's tiles an area needs. */
export interface TileNeed extends ZoomRange {
  /** What the area shares with the layer and its grid, in the grid's CRS. Undefined if nothing. */
  readonly extent: Extent | undefined;
}

export const isTilePart = (part: AreaPart): part is TilePart => part.kind === 'tiles';

/** The needed tiles, coarsest level first. */
export function levelsOf(
  area: AreaRecord,
  { extent, minZoom, maxZoom }: TileNeed,
  grid: TileGrid,
): Coverage[] {
  const shape = area.shapes[canonicalCrs(grid.crs)];
  if (!shape || !extent) return [];
  return [...grid.resolutions.keys()]
    .slice(minZoom, maxZoom + 1)
    .map((z) => new Coverage(grid, z, { ...shape, extent }));
}
