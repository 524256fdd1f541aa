import { OfflineError, type Field, type SourceFeature, type Value } from '@offline/core';
import { excerpt } from '@offline/ogc';
import type { Geometry } from 'geojson';
import { localName, type WfsSchema } from '../details';
import { DIALECTS } from '../dialect';
import { pacer } from '../pace';
import type { Collection } from './collection';
import { fieldFinder } from './names';
import { allNull, readCount, readValue } from './values';

type Json = Partial<Record<string, unknown>>;

const NESTING = new Map(
  Object.entries({ Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 }),
);
const MAX_DEPTH = 30;
const LONG_INTEGER = /:\s*-?\d{16,}\s*[,}]/;
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"?|(:\s*)(-?\d{16,})(?=\s*[,}])/g;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** GeoJSON has x first on every known server, whatever its CRS. */
export async function readGeoJson(
  text: string,
  schema: WfsSchema,
  signal?: AbortSignal,
): Promise<Collection> {
  const collection = parseCollection(text);
  const blank = allNull(schema.fields);
  const fieldNamed = fieldFinder(schema);
  const layer = localName(schema.details.typeName);
  const pause = pacer(signal);
  const features: SourceFeature[] = [];

  for (const feature of collection.features) {
    if (!isObject(feature))
      throw new OfflineError('bad-reply', 'the reply lists something that is not a feature.');
    const given = isObject(feature.properties) ? feature.properties : {};
    const properties = { ...blank };
    for (const name of Object.keys(given)) {
      const field = fieldNamed(name);
      if (field) properties[field.name] = valueOf(given[name], field);
    }
    features.push({ id: idOf(feature.id, layer, schema), ...shapeOf(feature.geometry), properties });
    if (features.length % 100 === 0) await pause();
  }

  const crs = ((collection.crs as Json | null)?.properties as Json | null)?.name;
  return {
    features,
    matched: readCount(collection.numberMatched) ?? readCount(collection.totalFeatures),
    labels: typeof crs === 'string' && features.length > 0 ? [crs] : [],
  };
}

export function parseCollection(text: string): Json & { features: unknown[] } {
  let json: unknown;
  try {
    // JSON.parse would round a 64-bit key.
    const quote = (all: string, colon?: string, digits?: string) => (digits ? `${colon}"${digits}"` : all);
    json = JSON.parse(LONG_INTEGER.test(text) ? text.replace(STRING_OR_LONG_INTEGER, quote) : text);
  } catch (cause) {
    throw new OfflineError('bad-reply', `the reply is cut off or is not JSON: ${excerpt(text, 80)}`, {
      cause,
    });
  }
  if (isObject(json) && Array.isArray(json.features)) return { ...json, features: json.features };
  const isError = isObject(json) && (json.exceptions ?? json.error);
  throw isError
    ? new OfflineError('refused', `the server refused the request: ${excerpt(text, 500)}`)
    : new OfflineError('bad-reply', `the reply is not a collection of features: ${excerpt(text)}`);
}

/** Spelled as in GML and in lookups. */
function idOf(id: unknown, layer: string, { details }: WfsSchema): string | undefined {
  if (typeof id !== 'string' && typeof id !== 'number') return undefined;
  const isBare =
    typeof id === 'number' || (DIALECTS[details.server].bareIdsInGeoJson && !id.startsWith(`${layer}.`));
  return isBare ? `${layer}.${id}` : id;
}

function valueOf(value: unknown, field: Field): Value {
  if (value === null) return null;
  if (typeof value === 'string') return readValue(value, field);
  try {
    return readValue(JSON.stringify(value), field);
  } catch (cause) {
    throw new OfflineError('limit-exceeded', `the value of "${field.name}" is nested too deeply.`, { cause });
  }
}

function shapeOf(json: unknown): Pick<SourceFeature, 'geometry' | 'unsupportedGeometry'> {
  if (json == null) return { geometry: null };
  const { type, coordinates, geometries } = json as Json;
  const content = coordinates ?? geometries;
  if (Array.isArray(content) && content.length === 0) return { geometry: null };
  const geometry = geometryOf(json, 0);
  if (geometry) return { geometry };
  const name = typeof type === 'string' ? excerpt(type, 40) : 'geometry';
  return {
    geometry: null,
    unsupportedGeometry: NESTING.has(name) ? `malformed ${name}` : name || 'geometry',
  };
}

function geometryOf(json: unknown, depth: number): Geometry | undefined {
  if (!isObject(json) || depth > MAX_DEPTH) return undefined;
  const { type, coordinates } = json;
  if (type === 'GeometryCollection' && Array.isArray(json.geometries)) {
    const geometries = json.geometries.map((part) => geometryOf(part, depth + 1));
    return geometries.every((part) => part !== undefined) ? { type, geometries } : undefined;
  }
  const nesting = NESTING.get(type as string);
  return nesting !== undefined && holdsPositions(coordinates, nesting)
    ? ({ type, coordinates } as Geometry)
    : undefined;
}

function holdsPositions(list: unknown, nesting: number): boolean {
  if (!Array.isArray(list)) return false;
  if (nesting > 0) return list.every((item) => holdsPositions(item, nesting - 1));
  return (list.length === 2 || list.length === 3) && list.every(Number.isFinite);
}
