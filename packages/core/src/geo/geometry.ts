import type { Geometry, Position } from 'geojson';
import type { Extent } from './extent';

type Nested = Position | Nested[];

const isPosition = (nested: Nested): nested is Position => typeof nested[0] === 'number';

export function forEachPosition(geometry: Geometry, visit: (position: Position) => void): void {
  const walk = (nested: Nested): void => (isPosition(nested) ? visit(nested) : nested.forEach(walk));
  if (geometry.type !== 'GeometryCollection') walk(geometry.coordinates);
  else for (const part of geometry.geometries) forEachPosition(part, visit);
}

/** A copy that holds only the type and the mapped positions. */
export function mapPositions<G extends Geometry>(geometry: G, map: (position: Position) => Position): G {
  const walk = (nested: Nested): Nested => (isPosition(nested) ? map(nested) : nested.map(walk));
  return (
    geometry.type === 'GeometryCollection'
      ? { type: geometry.type, geometries: geometry.geometries.map((part) => mapPositions(part, map)) }
      : { type: geometry.type, coordinates: walk(geometry.coordinates) }
  ) as G;
}

/** `NOWHERE` for a missing or empty geometry. */
export function boundsOf(geometry: Geometry | null | undefined): Extent {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  if (geometry) {
    forEachPosition(geometry, (position) => {
      const x = position[0]!;
      const y = position[1]!;
      if (x < minX) minX = x;
      if (x > maxX) maxX = x;
      if (y < minY) minY = y;
      if (y > maxY) maxY = y;
    });
  }
  return [minX, minY, maxX, maxY];
}

/** One point (a path of one position), one line, or the rings of one polygon. */
export interface Part {
  readonly paths: readonly (readonly Position[])[];
  readonly filled: boolean;
}

export function partsOf(geometry: Geometry): Part[] {
  const open = (path: Position[]) => ({ paths: [path], filled: false });
  switch (geometry.type) {
    case 'Point':
      return [open([geometry.coordinates])];
    case 'MultiPoint':
      return geometry.coordinates.map((point) => open([point]));
    case 'LineString':
      return [open(geometry.coordinates)];
    case 'MultiLineString':
      return geometry.coordinates.map(open);
    case 'Polygon':
      return [{ paths: geometry.coordinates, filled: true }];
    case 'MultiPolygon':
      return geometry.coordinates.map((paths) => ({ paths, filled: true }));
    case 'GeometryCollection':
      return geometry.geometries.flatMap(partsOf);
  }
}
