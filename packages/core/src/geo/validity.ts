import type { Geometry, Position } from 'geojson';
import { forEachPosition } from './geometry';

type Check = (value: unknown) => string | undefined;

const position: Check = (value) =>
  Array.isArray(value) &&
  Number.isFinite(value[0]) &&
  Number.isFinite(value[1]) &&
  (value.length === 2 || (value.length === 3 && Number.isFinite(value[2])))
    ? undefined
    : `has a position that is not two or three finite numbers: [${String(value)}]`;

const listOf =
  (item: Check, least: number, problem: string): Check =>
  (value) =>
    Array.isArray(value) && value.length >= least ? Array.from(value, item).find(Boolean) : problem;

const line = listOf(position, 2, 'has a line of fewer than two positions');
const ringPositions = listOf(position, 4, 'has a ring of fewer than four positions');
const ring: Check = (value) => ringPositions(value) ?? closed(value as Position[]);
const polygon = listOf(ring, 1, 'has a polygon with no ring');
const several = (part: Check) => listOf(part, 1, 'has no parts');

function closed(positions: Position[]): string | undefined {
  return String(positions[0]) === String(positions.at(-1))
    ? undefined
    : 'has a ring that does not end where it starts';
}

const COORDINATES = new Map<unknown, Check>([
  ['Point', position],
  ['LineString', line],
  ['Polygon', polygon],
  ['MultiPoint', several(position)],
  ['MultiLineString', several(line)],
  ['MultiPolygon', several(polygon)],
]);

const structure: Check = (value) => {
  const { type, coordinates, geometries } = (value ?? {}) as Record<string, unknown>;
  if (type === 'GeometryCollection') return several(structure)(geometries);
  const check = COORDINATES.get(type);
  return check ? check(coordinates) : 'is not a GeoJSON geometry';
};

/** What is wrong with a supposed GeoJSON geometry, as the end of a sentence. */
export function geometryProblem(value: unknown): string | undefined {
  const problem = structure(value);
  if (problem) return problem;
  const dimensions = new Set<number>();
  forEachPosition(value as Geometry, ({ length }) => dimensions.add(length));
  return dimensions.size > 1 ? 'mixes positions with and without a height' : undefined;
}
