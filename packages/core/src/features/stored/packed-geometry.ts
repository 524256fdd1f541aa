import type { Geometry, Position } from 'geojson';
import type { Extent } from '../../geo/extent';

type NestedPaths = Position[] | NestedPaths[];

/** A geometry is stored as its index here, then its parts. The order is part of the stored format. */
const TYPES = [
  null,
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
  'MultiPolygon',
  'GeometryCollection',
] as const;
/** How many levels of lists lie above a list of positions. */
const DEPTHS = { MultiPoint: 0, LineString: 0, MultiLineString: 1, Polygon: 1, MultiPolygon: 2 };

/** Geometries as one flat run of doubles: exact, half the size of JSON, and no work for the garbage collector. */
export class ShapeWriter {
  numbers = new Float64Array(1024);
  length = 0;
  #bounds: [number, number, number, number] = [0, 0, 0, 0];

  /** Appends the geometry and gives its bounds, found in the same walk. */
  write(geometry: Geometry | null): Extent {
    this.#bounds = [Infinity, Infinity, -Infinity, -Infinity];
    this.#geometry(geometry);
    return this.#bounds;
  }

  #geometry(geometry: Geometry | null): void {
    const type = TYPES.indexOf(geometry?.type ?? null);
    if (type < 0) throw new TypeError(`the source gave a geometry of the unknown type "${geometry?.type}".`);
    this.#push(type);
    if (!geometry) return;
    if (geometry.type === 'Point') this.#path([geometry.coordinates]);
    else if (geometry.type !== 'GeometryCollection')
      this.#nested(geometry.coordinates, DEPTHS[geometry.type]);
    else {
      this.#push(geometry.geometries.length);
      for (const part of geometry.geometries) this.#geometry(part);
    }
  }

  #nested(nested: NestedPaths, depth: number): void {
    if (depth === 0) return this.#path(nested as Position[]);
    this.#push(nested.length);
    for (const inner of nested) this.#nested(inner as NestedPaths, depth - 1);
  }

  /** The count, the dimensions, then the positions. NaN pads a position that has fewer dimensions. */
  #path(path: Position[]): void {
    let dimensions = 0;
    for (const position of path) dimensions = Math.max(dimensions, position.length);
    this.#push(path.length);
    this.#push(dimensions);
    this.#reserve(path.length * dimensions);

    const { numbers } = this;
    const bounds = this.#bounds;
    for (const position of path) {
      for (let axis = 0; axis < dimensions; axis++) numbers[this.length++] = position[axis] ?? NaN;
      const x = position[0]!;
      const y = position[1]!;
      if (x < bounds[0]) bounds[0] = x;
      if (y < bounds[1]) bounds[1] = y;
      if (x > bounds[2]) bounds[2] = x;
      if (y > bounds[3]) bounds[3] = y;
    }
  }

  #push(number: number): void {
    this.#reserve(1);
    this.numbers[this.length++] = number;
  }

  #reserve(count: number): void {
    if (this.length + count <= this.numbers.length) return;
    const larger = new Float64Array(2 * (this.length + count));
    larger.set(this.numbers);
    this.numbers = larger;
  }
}

export function readShape(numbers: Float64Array, start: number): Geometry | null {
  let at = start;
  const next = () => numbers[at++]!;

  function several<T>(read: () => T, count = next()): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  function path(): Position[] {
    const [count, dimensions] = [next(), next()];
    const position = () => several(next, dimensions).filter((value) => !Number.isNaN(value));
    return several(dimensions === 2 ? () => [next(), next()] : position, count);
  }

  const nested = (depth: number): NestedPaths => (depth === 0 ? path() : several(() => nested(depth - 1)));

  function geometry(): Geometry | null {
    const type = TYPES[next()];
    if (!type) return null;
    if (type === 'GeometryCollection') return { type, geometries: several(geometry) as Geometry[] };
    return { type, coordinates: type === 'Point' ? path()[0] : nested(DEPTHS[type]) } as Geometry;
  }
  return geometry();
}
