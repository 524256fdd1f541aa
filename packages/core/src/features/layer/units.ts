import { OfflineError } from '../../base/errors';
import { isEpsgCrs } from '../../geo/crs/crs';
import { transformExtent, type Transform } from '../../geo/crs/projections';
import { contains, DEGREES, grow, type Extent } from '../../geo/extent';
import type { Runtime } from '../../runtime/runtime';
import type { Copy } from '../model/feature-records';

/** A layer that lies this near the origin of the map's CRS may well have small coordinates. */
const NEAR_ORIGIN = grow([0, 0, 0, 0], 100_000);

/** Refuses degrees in a map that is in metres, and metres in a map that is in degrees. */
export function checkUnits(
  bounds: Extent,
  { crs, projections }: Pick<Runtime, 'crs' | 'projections'>,
  copy: Copy | undefined,
  toMap: Transform,
): void {
  const refuse = (problem: string) =>
    new OfflineError(
      'invalid-value',
      `the geometry at [${bounds[0]}, ${bounds[1]}] ${problem}. Give [x, y] in the map's CRS, ${crs}.`,
      { field: 'geometry' },
    );
  if (projections.isGeographic(crs)) {
    if (bounds[1] < -90 || bounds[3] > 90) throw refuse('lies outside the range of degrees');
    return;
  }
  if (!contains(DEGREES, bounds)) return;

  const chunks = (copy?.chunks ?? []).filter((chunk) => chunk.bounds.every(Number.isFinite));
  // With no feature to go by, decimals tell a real position from a made-up one, and a local CRS may start at zero.
  const isMisplaced =
    chunks.length > 0
      ? !chunks.some((chunk) => contains(NEAR_ORIGIN, transformExtent(chunk.bounds, toMap)))
      : isEpsgCrs(crs) && !bounds.every(Number.isInteger);
  if (isMisplaced) throw refuse('looks like degrees, and lies far outside the layer');
}
