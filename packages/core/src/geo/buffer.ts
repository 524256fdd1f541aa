export type Point = readonly [x: number, y: number];
/** Closed: the last point repeats the first. */
export type Ring = readonly Point[];

const ARC_STEP = Math.PI / 12;
/** Detail smaller than this share of the distance is dropped, and the distance grown to make up for it. */
const DETAIL = 1 / 20;

/** The ring around everything within a distance of a point or a line. */
export function around(path: readonly Point[], distance: number): Ring {
  const { points, error } = simplify(path, distance * DETAIL);
  return offset([...points, ...points.slice(0, -1).reverse()], distance + error);
}

/** Moves a ring to its right: outwards if it runs anticlockwise. */
export function widen(ring: Ring, distance: number): Ring {
  const { points, error } = simplify(ring, distance * DETAIL);
  return offset(points, distance + error);
}

/**
 * The result may cross itself at tight bends. Filled by the nonzero rule it is still right, since it winds
 * once more around each strip beside an edge and each wedge at a corner. That spares a polygon clipper.
 */
function offset(ring: Ring, distance: number): Ring {
  // Arcs are drawn as chords, which must not cut into the distance.
  const radius = distance / Math.cos(ARC_STEP / 2);
  const distinct = ring.filter(
    ([x, y], index) => index > 0 && (x !== ring[index - 1]![0] || y !== ring[index - 1]![1]),
  );
  const corners = distinct.length > 0 ? distinct : [ring[0]!];

  const result = corners.flatMap(([x, y], index): Point[] => {
    const before = corners.at(index - 1)!;
    const after = corners[(index + 1) % corners.length]!;
    const [inX, inY, outX, outY] = [x - before[0], y - before[1], after[0] - x, after[1] - y];
    // `|| 0` turns -0 into 0, so that the end of a line is a left turn.
    const turn =
      corners.length === 1 ? 2 * Math.PI : Math.atan2(inX * outY - inY * outX || 0, inX * outX + inY * outY);
    const at = (share: number, reach = radius): Point => {
      const angle = Math.atan2(-inX, inY) + turn * share;
      return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    };

    if (turn >= 0) {
      const steps = Math.ceil(turn / ARC_STEP);
      return Array.from({ length: steps + 1 }, (_, step) => at(step && step / steps));
    }
    const room = Math.min(Math.hypot(inX, inY), Math.hypot(outX, outY)) / 2;
    return radius * Math.tan(-turn / 2) <= room
      ? [at(0.5, radius / Math.cos(turn / 2))]
      : [at(0), [x, y], at(1)];
  });
  return [...result, result[0]!];
}

/** Douglas-Peucker. `error` is how far the furthest dropped point lies from what is left. */
function simplify(path: readonly Point[], tolerance: number): { points: Point[]; error: number } {
  const points = [path[0]!];
  const ends = path.length > 1 ? [path.length - 1] : [];
  let error = 0;
  for (let start = 0; ends.length > 0;) {
    const end = ends.at(-1)!;
    let [furthest, distance] = [start, 0];
    for (let index = start + 1; index < end; index++) {
      const away = distanceToSegment(path[index]!, path[start]!, path[end]!);
      if (away > distance) [furthest, distance] = [index, away];
    }
    if (distance > tolerance) {
      ends.push(furthest);
    } else {
      error = Math.max(error, distance);
      start = ends.pop()!;
      points.push(path[start]!);
    }
  }
  return { points, error };
}

function distanceToSegment(point: Point, a: Point, b: Point): number {
  const x = point[0] - a[0];
  const y = point[1] - a[1];
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const along = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
  return Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
}
