import type { Field, SourceFeature, Value } from '@offline/core';
import { excerpt } from '@offline/ogc';
import type { Geometry, Position } from 'geojson';
import type { ApiSchema, Axes } from './dialect';
import { digitsOf, objectIn, writeJson, type Json } from './json';

/** How many lists lie around a position. */
const DEPTHS = new Map<unknown, number>(
  Object.entries({ Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
);

export const idOf = ({ id }: Json): string | undefined =>
  typeof id === 'string' || typeof id === 'number' ? (digitsOf(id) ?? String(id)) : undefined;

export function featureReader({ fields, details }: ApiSchema): (json: Json) => SourceFeature {
  const types = new Map(fields.map(({ name, type }) => [name, type]));
  const blank = Object.fromEntries(fields.map(({ name }) => [name, null]));
  return (json) => {
    const given = Object.entries(objectIn(json.properties));
    const values = Object.fromEntries(given.map(([name, value]) => [name, toValue(value, types.get(name))]));
    return { id: idOf(json), ...shapeOf(json, details), properties: { ...blank, ...values } };
  };
}

/** An object or a list becomes its JSON. What does not fit the column is kept as it came. */
export function toValue(value: unknown, type?: Field['type']): Value {
  const digits = digitsOf(value);
  if (digits) return type === 'number' && String(Number(digits)) === digits ? Number(digits) : digits;
  if (value === null || typeof value === 'string') return value;
  return type === 'text' || typeof value === 'object' ? writeJson(value) : (value as Value);
}

export function shapeOf(
  { geometry }: Json,
  axes: Axes,
): Pick<SourceFeature, 'geometry' | 'unsupportedGeometry'> {
  const { type, coordinates, geometries } = objectIn(geometry);
  const parts = coordinates ?? geometries;
  if (geometry == null || (Array.isArray(parts) && parts.length === 0)) return { geometry: null };
  try {
    return { geometry: moved(geometry, ordering(axes)) };
  } catch {
    const name = excerpt(typeof type === 'string' ? type : 'geometry', 40);
    return { geometry: null, unsupportedGeometry: DEPTHS.has(type) ? `malformed ${name}` : name };
  }
}

/** From [x, y] to the server's order, or back. */
export const ordering =
  ({ northFirst }: Axes) =>
  (position: Position): Position =>
    northFirst ? [position[1]!, position[0]!, ...position.slice(2)] : position;

/** A copy with each position moved. Throws unless it is a geometry that GeoJSON allows. */
export function moved(geometry: unknown, move: (position: Position) => Position): Geometry {
  const { type, coordinates, geometries } = objectIn(geometry);
  if (type === 'GeometryCollection')
    return { type, geometries: (geometries as unknown[]).map((part) => moved(part, move)) };
  function walk(list: unknown, depth = NaN): unknown {
    if (Array.isArray(list) && depth > 0) return list.map((item) => walk(item, depth - 1));
    const isPosition = Array.isArray(list) && [2, 3].includes(list.length) && list.every(Number.isFinite);
    if (isPosition && depth === 0) return move(list as Position);
    throw new TypeError('not a position');
  }
  return { type, coordinates: walk(coordinates, DEPTHS.get(type)) } as Geometry;
}

const EARTH_RADIUS = 6_378_137;
const DEGREES = 180 / Math.PI;

export const mercatorToLonLat = ([x, y, ...height]: Position): Position => [
  (x! / EARTH_RADIUS) * DEGREES,
  Math.atan(Math.sinh(y! / EARTH_RADIUS)) * DEGREES,
  ...height,
];
