import type { Geometry, Position } from 'geojson';
import { identity } from '../../geo/crs/projections';
import { OfflineError } from '../../base/errors';
import type { Extent } from '../../geo/extent';
import { boundsOf, forEachPosition, mapPositions } from '../../geo/geometry';
import { geometryProblem } from '../../geo/validity';
import type { FeatureInput, Field, Schema } from '../model/feature';
import type { Transforms } from '../stored/feature-store';
import {
  GEOMETRY,
  identical,
  patchOf,
  valueOf,
  type Content,
  type FieldKey,
  type FieldValue,
  type Patch,
} from '../model/patch';
import type { LayerSchema } from '../model/feature-records';
import { toFieldValue } from '../model/values';

/** What is needed to turn a user's input into a patch for one layer. */
export interface InputRules extends Transforms {
  readonly schema: LayerSchema;
  readonly geographic: boolean;
  /** Throws if bounds in the map's CRS are plainly in another. */
  readonly checkUnits: (bounds: Extent) => void;
  /** Whether a value is a parent's temporary id, standing in for a key that does not exist yet. */
  readonly isPendingKey: (field: string, value: unknown) => boolean;
}

export function invalidValue(problem: string, field?: string): OfflineError {
  return new OfflineError('invalid-value', problem, { field });
}

/** Copies the input at the moment of the call, so that what the caller does to it afterwards is not saved. */
export function captureInput(input: FeatureInput): FeatureInput {
  const isRecord = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);
  if (!isRecord(input) || !isRecord(input.properties ?? {}))
    throw invalidValue('an edit must be { geometry, properties }.');
  // GeoJSON lets a Feature have members of its own, such as GeoServer's "geometry_name".
  const isForeign = (key: string) =>
    (input as { type?: unknown }).type === 'Feature' &&
    input.properties &&
    !Object.hasOwn(input.properties, key);
  const strays = Object.keys(input).filter((key) => !FEATURE_MEMBERS.includes(key) && !isForeign(key));
  if (strays.length > 0) {
    throw invalidValue(`an edit must be { geometry, properties }. Put "${strays[0]}" inside "properties".`);
  }

  const problem = input.geometry == null ? undefined : geometryProblem(input.geometry);
  if (problem) throw invalidValue(`the geometry ${problem}.`);
  const values = Object.entries(input.properties ?? {}).filter(([, value]) => value !== undefined);
  return {
    geometry: input.geometry && mapPositions(input.geometry, (position) => [...position]),
    properties: Object.fromEntries(
      values.map(([name, value]) => [name, value instanceof Date ? new Date(value) : value]),
    ),
  };
}

const FEATURE_MEMBERS = ['geometry', 'properties', 'type', 'id', 'bbox', 'unsupportedGeometry'];

/** The fields of the input that differ from `current`, checked and converted. No `current` means a new feature. */
export function toPatch(input: FeatureInput, rules: InputRules, current?: Content): Patch {
  const values: [FieldKey, FieldValue][] = [];
  const set = (field: FieldKey, value: FieldValue) => {
    if (!current || !identical(value, valueOf(current, field))) values.push([field, value]);
  };

  if (input.geometry !== undefined) set(GEOMETRY, toSourceGeometry(input.geometry, rules, current));
  for (const [name, given] of Object.entries(input.properties ?? {})) {
    // What the server itself gave may break the schema, and passing it back is no edit.
    if (current && Object.hasOwn(current.properties, name) && current.properties[name] === given) continue;
    const field = fieldNamed(rules.schema, name);
    if (rules.isPendingKey(name, given)) set(name, given as string);
    else if (!field.generated) set(name, toFieldValue(given, field));
    else checkUnchanged(field, given, current && valueOf(current, name));
  }
  return patchOf(values);
}

/** A form passes back every field, and may leave one empty that the server fills in. */
function checkUnchanged(field: Field, given: unknown, held: FieldValue | undefined): void {
  const { name, unwritable } = field;
  const isUnchanged =
    given === null || given === ''
      ? !unwritable || held == null
      : held !== undefined && toFieldValue(given, field) === held;
  if (isUnchanged) return;
  const why = unwritable
    ? 'is of a kind that the server does not store faithfully,'
    : 'is filled in automatically';
  throw invalidValue(`field "${name}" ${why} and cannot be set.`, name);
}

export function fieldNamed({ fields }: Schema, name: string): Field {
  const field = fields.find((candidate) => candidate.name === name);
  if (field) return field;
  const known = fields.map((candidate) => candidate.name).join(', ');
  throw invalidValue(`the server has no field "${name}". Its fields are: ${known}.`, name);
}

export function checkAble({ cannot }: Schema, action: NonNullable<Schema['cannot']>[number]): void {
  if (cannot?.includes(action)) throw new OfflineError('unsupported', `the server cannot ${action} here.`);
}

export function checkRequired({ properties }: Patch, { fields }: Schema): void {
  const missing = fields.find(
    ({ name, required, generated }) => required && !generated && !Object.hasOwn(properties, name),
  );
  if (!missing) return;
  throw invalidValue(
    `field "${missing.name}" needs a value. If a trigger fills it in, name it as generated in the source's options.`,
    missing.name,
  );
}

function toSourceGeometry(
  given: Geometry | null,
  rules: InputRules,
  current: Content | undefined,
): Geometry | null {
  const { schema, geographic } = rules;
  if (given === null) {
    if (current?.geometry) checkAble(schema, 'clear a geometry');
    return null;
  }
  if (current?.unsupportedGeometry) {
    const problem = `the geometry (${current.unsupportedGeometry}) cannot be edited here. Its other fields can.`;
    throw new OfflineError('unsupported', problem);
  }

  const geometry = transformed(asLayerType(given, schema.geometryType), rules, current?.geometry);
  const before = current?.geometry;
  if (before && identical(geometry, before)) return before;
  if (before && hasHeights(before) && identical(geometry, mapPositions(before, flat))) return before;
  rules.checkUnits(boundsOf(given));
  if (hasHeights(geometry)) checkAble(schema, 'store heights');
  const [, south, , north] = boundsOf(geometry);
  if (geometryProblem(geometry) || (geographic && (south < -90 || north > 90))) {
    throw invalidValue(`the geometry lies outside ${schema.crs}. Give [x, y] in the map's CRS.`);
  }
  return geometry;
}

const flat = (position: Position) => position.slice(0, 2);

function hasHeights(geometry: Geometry): boolean {
  let found = false;
  forEachPosition(geometry, ({ length }) => (found ||= length > 2));
  return found;
}

/** Vertices that did not move keep the server's own coordinates: a round trip through the map's CRS would shift them. */
function transformed(
  geometry: Geometry,
  { toMap, toSource }: Transforms,
  before: Geometry | null | undefined,
): Geometry {
  if (toSource === identity) return geometry;
  // By x and then y, since spelling the numbers out as one key would cost more than all the rest.
  const originals = new Map<unknown, Map<unknown, Position>>();
  const remember = (position: Position) => {
    const [x, y] = toMap(position);
    originals.set(x, (originals.get(x) ?? new Map<unknown, Position>()).set(y, position));
  };
  if (before) forEachPosition(before, remember);
  return mapPositions(geometry, (position) => {
    const original = originals.get(position[0])?.get(position[1]);
    return original ? [...flat(original), ...position.slice(2)] : toSource(position);
  });
}

function asLayerType(geometry: Geometry, type: Schema['geometryType']): Geometry {
  if (type === null) throw invalidValue('it is a table, and holds no geometry.');
  if (type === 'Geometry' || type === geometry.type) return geometry;
  if (geometry.type !== 'GeometryCollection') {
    const { coordinates } = geometry;
    if (type === `Multi${geometry.type}`) return { type, coordinates: [coordinates] } as Geometry;
    if (geometry.type === `Multi${type}` && coordinates.length === 1)
      return { type, coordinates: coordinates[0] } as Geometry;
  }
  throw invalidValue(`it holds ${type} geometries, not ${geometry.type}.`);
}
