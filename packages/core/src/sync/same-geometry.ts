import type { Geometry, Position } from 'geojson';
import { forEachPosition, partsOf } from '../geo/geometry';

type Path = readonly Position[];

/** The fewest decimals that a server is taken to round to, and the least difference that counts as one. */
const PRECISION = {
  metres: { decimals: 2, noise: 5e-4 },
  // GeoServer's built-in default is four decimals.
  degrees: { decimals: 4, noise: 5e-9 },
};

export function decimalsOf(value: number): number {
  const [digits = '', exponent = '0'] = String(value).split('e');
  return Math.max(0, (digits.split('.')[1]?.length ?? 0) - Number(exponent));
}

/**
 * Whether `stored` is `sent` as a server may give it back: rounded, wrapped in a Multi type, or with rings
 * turned around. A height that was sent must be there; one that the server added is ignored.
 */
export function sameGeometry(sent: Geometry, stored: Geometry, geographic: boolean, slack = 0): boolean {
  const [mine, theirs] = [pathsOf(sent), pathsOf(stored)];
  const sameSize = (path: Path, index: number) => path.length === theirs[index]?.path.length;
  if (mine.length !== theirs.length || !mine.every(({ path }, index) => sameSize(path, index))) return false;

  const flat = slack + tolerance(stored, [0, 1], geographic ? PRECISION.degrees : PRECISION.metres);
  const tolerances = [flat, flat, tolerance(stored, [2], PRECISION.metres)];
  const near = (a: Position, b: Position) =>
    a.every((value, axis) => Math.abs(value - b[axis]!) <= tolerances[axis]!);

  return mine.every(({ path, ring }, index) => {
    const other = theirs[index]!.path;
    if (!ring) return path.every((position, at) => near(position, other[at]!));
    const length = path.length - 1;
    const follows = (start: number, step: number) =>
      path.every((position, at) => near(position, other[(start + step * at + length) % length]!));
    return other.some((_, start) => follows(start, 1) || follows(start, -1));
  });
}

function pathsOf(geometry: Geometry): { path: Path; ring: boolean }[] {
  return partsOf(geometry).flatMap(({ paths, filled }) => paths.map((path) => ({ path, ring: filled })));
}

/** Half a step of the finest decimal that the server wrote. */
function tolerance(stored: Geometry, axes: number[], least: { decimals: number; noise: number }): number {
  let { decimals } = least;
  forEachPosition(stored, (position) => {
    for (const axis of axes) decimals = Math.max(decimals, decimalsOf(position[axis] ?? 0));
  });
  return 10 ** -decimals / 2 + least.noise;
}
