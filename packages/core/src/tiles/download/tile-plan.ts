import { levelsOf, type AreaRecord, type TileNeed } from '../../areas/area-records';
import { transformShape } from '../../geo/shape';
import { canonicalCrs, sameCrs } from '../../geo/crs/crs';
import { identity, transformExtent, type Transform } from '../../geo/crs/projections';
import { OfflineError } from '../../base/errors';
import { intersection } from '../../geo/extent';
import type { Runtime } from '../../runtime/runtime';
import type { Coverage } from '../../geo/coverage';
import type { DeclaredTileLayer } from '../declared-tile-layer';
import { hasSurface, type ZoomRange } from '../../geo/grid';

/** A tile layer, and the levels of it that were asked for. */
export interface TileChoice extends ZoomRange {
  readonly layer: DeclaredTileLayer;
}

/** The tiles of one layer that an area needs. */
export interface TilePlan {
  readonly layer: DeclaredTileLayer;
  readonly need: TileNeed;
  readonly levels: readonly Coverage[];
}

/** Above this many rows on one level, estimates and the limit count a polygon from a sample of its rows. */
export const MOST_COUNTED_ROWS = 8192;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** `area` must have its shape in the grid's CRS, and `transform` lead there from the map's. */
function planLayer(
  area: AreaRecord,
  { layer, minZoom, maxZoom }: TileChoice,
  transform: Transform,
): TilePlan {
  const { grid } = layer;
  const inGrid = intersection(area.shapes[canonicalCrs(grid.crs)]!.extent, grid.extent);
  const shared =
    inGrid && layer.extent ? intersection(inGrid, transformExtent(layer.extent, transform)) : inGrid;
  const need = { extent: shared && hasSurface(shared) ? shared : undefined, minZoom, maxZoom };
  return { layer, need, levels: levelsOf(area, need, grid) };
}

/** The plans that need no transform, and so no waiting. */
export function planInMapCrs({ crs }: Runtime, area: AreaRecord, choices: readonly TileChoice[]): TilePlan[] {
  return choices
    .filter(({ layer }) => sameCrs(layer.grid.crs, crs))
    .map((choice) => planLayer(area, choice, identity));
}

/** Also gives the area a shape in each CRS that it lacks one in. */
export async function planTiles(
  { crs, projections }: Runtime,
  given: AreaRecord,
  choices: readonly TileChoice[],
): Promise<{ area: AreaRecord; plans: TilePlan[] }> {
  const shapes = { ...given.shapes };
  const area = { ...given, shapes };
  for (const target of [crs, ...choices.map(({ layer }) => layer.grid.crs)]) {
    const drawn = shapes[canonicalCrs(area.crs)]!;
    shapes[canonicalCrs(target)] ??= transformShape(drawn, await projections.transform(area.crs, target));
  }
  const plan = async (choice: TileChoice) =>
    planLayer(area, choice, await projections.transform(crs, choice.layer.grid.crs));
  return { area, plans: await Promise.all(choices.map(plan)) };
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
