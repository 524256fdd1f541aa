import type { Geometry, Position } from 'geojson';
import { sameCrs } from './crs/crs';
import type { Transform, Projections } from './crs/projections';
import { invalidOption, quoted, type OfflineError } from '../base/errors';
import { contains, DEGREES, type Extent } from './extent';
import { boundsOf, partsOf } from './geometry';
import { geometryProblem } from './validity';
import { checkSurface, hasSurface } from './grid';
import type { Area } from './area';
import { around, widen, type Point, type Ring } from './buffer';

/** An outer ring that runs anticlockwise, then holes that run clockwise. Filled by the nonzero rule. */
export type Polygon = readonly Ring[];

/** The ground that an area covers, in one CRS. */
export interface Shape {
  readonly extent: Extent;
  /** They may overlap. Left out for a rectangle. */
  readonly polygons?: readonly Polygon[];
}

interface MapCrs {
  readonly crs: string;
  readonly projections: Projections;
}

/** Checks an area, and turns its lines, points and buffer into polygons. */
export function shapeOfArea(area: Area, map: MapCrs): { shape: Shape; outline: Geometry } {
  const given = (area ?? {}) as { extent?: Extent; geometry?: Geometry; buffer?: number; name?: unknown };
  const { extent, geometry, buffer = 0, name = '' } = given;
  if (typeof name !== 'string') throw invalidOption('name', 'must be a text');
  if (!extent === !geometry) throw invalidOption('area', 'needs either an "extent" or a "geometry"');
  if (!Number.isFinite(buffer) || buffer < 0) {
    throw invalidOption('buffer', `must be a number of metres from 0, but is ${quoted(buffer)}`);
  }
  if (geometry) return shapeOfGeometry(geometry, buffer, map);

  checkSurface(extent, 'extent');
  const shape: Shape = { extent: [...extent] };
  const outline = toGeometry(polygonsOf(shape));
  return buffer ? shapeOfGeometry(outline, buffer, map) : { shape, outline };
}

/** Only a warning, since a CRS may have real ground at its origin. A buffer does not move the centre. */
export function unitWarnings(
  [west, south, east, north]: Extent,
  { crs, projections }: MapCrs,
): OfflineError[] {
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  const isInDegrees = contains(DEGREES, [x, y, x, y]);
  const startsAtOrigin = (west === 0 && south === 0) || (x === 0 && y === 0);
  const problem = projections.isGeographic(crs)
    ? (south > 90 || north < -90) && 'lies outside the range of degrees'
    : isInDegrees && !startsAtOrigin && 'looks like degrees';
  return problem ? [invalidOption('area', `${problem}. Give it in the map's CRS, ${crs}`)] : [];
}

function shapeOfGeometry(
  geometry: Geometry,
  buffer: number,
  map: MapCrs,
): { shape: Shape; outline: Geometry } {
  const problem = geometryProblem(geometry);
  if (problem) throw invalidOption('geometry', problem);

  const [scaleX, scaleY] = buffer ? metresPerUnit(boundsOf(geometry), map) : [1, 1];
  const toMetres = (path: readonly Position[]) => path.map(([x, y]): Point => [x! * scaleX, y! * scaleY]);
  const toUnits = (polygon: Polygon) =>
    polygon.map((ring) => ring.map(([x, y]): Point => [x / scaleX, y / scaleY]));

  const covered: Polygon[] = [];
  const drawn: Polygon[] = [];
  for (const part of partsOf(geometry)) {
    const paths = part.paths.map(toMetres);
    if (!part.filled && !buffer) throw invalidOption('buffer', 'must be above 0 for a line or a point');
    if (part.filled) {
      const rings = paths.map((ring, index) =>
        isAnticlockwise(ring) === (index === 0) ? ring : ring.reverse(),
      );
      const kept = rings.filter((ring, index) => index === 0 || shortSide(ring) > 2 * buffer);
      covered.push(rings);
      drawn.push(buffer ? kept.map((ring) => widen(ring, buffer)) : rings);
    }
    // A band on both sides of each ring, since a ring that crosses itself has no one outside to widen.
    for (const path of buffer ? paths : []) covered.push([around(path, buffer)]);
    if (!part.filled) drawn.push(covered.at(-1)!);
  }

  const polygons = covered.map(toUnits);
  const extent = extentOf(polygons);
  if (!hasSurface(extent)) throw invalidOption('geometry', 'has no width or no height');
  return { shape: { extent, polygons }, outline: toGeometry(drawn.map(toUnits)) };
}

const EARTH_RADIUS = 6_378_137;
const METRES_PER_DEGREE = { east: 111_320, north: 110_574 };

/** Taken at the edge nearest a pole, where a unit is shortest, so that a buffer is nowhere too narrow. */
function metresPerUnit([, south, , north]: Extent, { crs, projections }: MapCrs): Point {
  const furthest = Math.max(-south, north);
  if (projections.isGeographic(crs)) {
    const latitude = (Math.min(furthest, 89) * Math.PI) / 180;
    return [METRES_PER_DEGREE.east * Math.cos(latitude), METRES_PER_DEGREE.north];
  }
  const scale = sameCrs(crs, 'EPSG:3857')
    ? 1 / Math.cosh(furthest / EARTH_RADIUS)
    : projections.metresPerUnit(crs);
  return [scale, scale];
}

function isAnticlockwise(ring: Ring): boolean {
  const turn = (sum: number, [x, y]: Point, index: number) => {
    const [lastX, lastY] = ring.at(index - 1)!;
    return sum + (lastX - x) * (lastY + y - 2 * ring[0]![1]);
  };
  return ring.reduce(turn, 0) > 0;
}

function shortSide(ring: Ring): number {
  const [minX, minY, maxX, maxY] = extentOf([[ring]]);
  return Math.min(maxX - minX, maxY - minY);
}

function toGeometry(polygons: readonly Polygon[]): Geometry {
  const coordinates = polygons as unknown as Position[][][];
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: coordinates[0]! }
    : { type: 'MultiPolygon', coordinates };
}

export const extentOf = (polygons: readonly Polygon[]): Extent => boundsOf(toGeometry(polygons));

export function polygonsOf({ extent: [west, south, east, north], polygons }: Shape): readonly Polygon[] {
  // prettier-ignore
  return polygons ?? [[[[west, south], [east, south], [east, north], [west, north], [west, south]]]];
}

/** Straight edges bend in another CRS, so none is left longer than this share of the shape. */
const LONGEST_EDGE = 1 / 256;

export function transformShape(shape: Shape, transform: Transform): Shape {
  const [minX, minY, maxX, maxY] = shape.extent;
  const longest = Math.hypot(maxX - minX, maxY - minY) * LONGEST_EDGE;
  const transformRing = (ring: Ring): Ring => {
    const points = ring
      .flatMap(([x, y], index) => {
        const [nextX, nextY] = ring[index + 1] ?? [x, y];
        const length = Math.ceil(Math.hypot(nextX - x, nextY - y) / longest);
        return Array.from({ length }, (_, step) =>
          transform([x + ((nextX - x) * step) / length, y + ((nextY - y) * step) / length]),
        );
      })
      .filter((point) => point.every(Number.isFinite)) as unknown as Point[];
    return [...points, ...points.slice(0, 1)];
  };
  const polygons = polygonsOf(shape).map((rings) => rings.map(transformRing));
  return { extent: extentOf(polygons), polygons };
}
