import type { Geometry } from 'geojson';
import type { Properties, Value } from './feature';

/** Some of a feature's fields, in the source's CRS. The geometry counts as a field. */
export interface Patch {
  readonly geometry?: Geometry | null;
  readonly properties: Properties;
}

/** All of a feature's fields. */
export interface Content extends Patch {
  readonly geometry: Geometry | null;
  readonly unsupportedGeometry?: string;
}

/** A symbol, since a property may well be called "geometry". */
export const GEOMETRY = Symbol('geometry');
export type FieldKey = string | typeof GEOMETRY;
export type FieldValue = Value | Geometry;

export const NO_CONTENT: Content = { geometry: null, properties: {} };
export const NO_FIELDS: Patch = { properties: {} };

export const nameOf = (field: FieldKey): string => (field === GEOMETRY ? 'geometry' : field);

export function fieldsOf(patch: Patch): FieldKey[] {
  const names = Object.keys(patch.properties);
  return patch.geometry === undefined ? names : [GEOMETRY, ...names];
}

export function has(patch: Patch, field: FieldKey): boolean {
  return field === GEOMETRY ? patch.geometry !== undefined : Object.hasOwn(patch.properties, field);
}

export function propertyOf(patch: Patch, name: string): Value {
  return has(patch, name) ? (patch.properties[name] ?? null) : null;
}

export function valueOf(patch: Patch, field: FieldKey): FieldValue {
  return field === GEOMETRY ? (patch.geometry ?? null) : propertyOf(patch, field);
}

export function patchOf(values: readonly (readonly [FieldKey, FieldValue])[]): Patch {
  const geometry = values.find(([field]) => field === GEOMETRY);
  // `fromEntries` keeps a field named `__proto__` as data.
  const properties = Object.fromEntries(values.filter(([field]) => field !== GEOMETRY)) as Properties;
  return geometry ? { geometry: geometry[1] as Geometry | null, properties } : { properties };
}

export function pick(patch: Patch, fields: readonly FieldKey[]): Patch {
  return patchOf(fields.map((field) => [field, valueOf(patch, field)]));
}

export function keep(patch: Patch, wanted: (field: FieldKey) => boolean): Patch {
  return pick(patch, fieldsOf(patch).filter(wanted));
}

export const isEmpty = (patch: Patch): boolean => fieldsOf(patch).length === 0;

export function overlay<Under extends Patch>(under: Under, over: Patch): Under {
  return {
    ...under,
    ...(over.geometry !== undefined && { geometry: over.geometry }),
    properties: { ...under.properties, ...over.properties },
  };
}

export function identical(a: FieldValue, b: FieldValue): boolean {
  return a === b || (isGeometry(a) && isGeometry(b) && sameShape(a, b));
}

export const agree = (a: Patch, b: Patch, field: FieldKey): boolean =>
  identical(valueOf(a, field), valueOf(b, field));

export function isGeometry(value: FieldValue | undefined): value is Geometry {
  return typeof value === 'object' && value !== null;
}

function sameShape(a: Geometry, b: Geometry): boolean {
  if (a.type !== 'GeometryCollection' && b.type !== 'GeometryCollection')
    return a.type === b.type && sameNumbers(a.coordinates, b.coordinates);
  return (
    a.type === 'GeometryCollection' &&
    b.type === 'GeometryCollection' &&
    a.geometries.length === b.geometries.length &&
    a.geometries.every((part, at) => sameShape(part, b.geometries[at]!))
  );
}

function sameNumbers(a: unknown, b: unknown): boolean {
  // A server's NaN becomes null in a file of edits.
  if (!Array.isArray(a) || !Array.isArray(b))
    return a === b || [a, b].every((each) => !Array.isArray(each) && !Number.isFinite(each));
  return a.length === b.length && a.every((inner, at) => sameNumbers(inner, b[at]));
}
