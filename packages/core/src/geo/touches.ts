import type { Geometry, Position } from 'geojson';
import type { Extent } from './extent';
import { partsOf } from './geometry';

/** Whether the geometry itself, and not just its bounds, reaches the extent. */
export function touches(geometry: Geometry, extent: Extent): boolean {
  return partsOf(geometry).some(
    ({ paths, filled }) =>
      paths.some((path) => path.some((end, index) => segmentTouches(path[index - 1] ?? end, end, extent))) ||
      (filled && ringsEnclose(paths, extent[0], extent[1])),
  );
}

function segmentTouches(a: Position, b: Position, [minX, minY, maxX, maxY]: Extent): boolean {
  const [ax, ay, bx, by] = [a[0]!, a[1]!, b[0]!, b[1]!];
  if (Math.max(ax, bx) < minX || Math.min(ax, bx) > maxX) return false;
  if (Math.max(ay, by) < minY || Math.min(ay, by) > maxY) return false;
  // The bounds overlap, so the segment misses only if all four corners lie on one side of it.
  const side = (x: number, y: number) => Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  return Math.abs(side(minX, minY) + side(minX, maxY) + side(maxX, minY) + side(maxX, maxY)) < 4;
}

/** The even-odd rule, so holes count as outside. */
function ringsEnclose(rings: readonly (readonly Position[])[], x: number, y: number): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let index = 1; index < ring.length; index++) {
      const [ax, ay] = ring[index - 1] as [number, number];
      const [bx, by] = ring[index] as [number, number];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
    }
  }
  return inside;
}
