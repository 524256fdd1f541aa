import type { Geometry } from 'geojson';
import type { Field, Value } from '../features/model/feature';
import { identical, isGeometry, valueOf, type FieldKey, type Patch } from '../features/model/patch';
import { decimalsOf, sameGeometry } from './same-geometry';

/**
 * How a value on the server relates to one that this device holds.
 * - `same`: equal, but for spelling and the rounding of coordinates.
 * - `as-stored`: what this server is known to make of it.
 * - `similar`: what a column or a trigger might make of it: rounded, cut, trimmed or reprojected.
 */
export type Likeness = 'same' | 'as-stored' | 'similar' | 'different';

export type Compare = (field: FieldKey, local: Patch, server: Patch) => Likeness;

export interface ServerHabits {
  readonly fields: readonly Field[];
  readonly geographic: boolean;
  readonly storedAs?: (value: Value, field: Field) => Value;
}

export const alike = (likeness: Likeness): boolean => likeness === 'same' || likeness === 'as-stored';

export function comparer({ fields, geographic, storedAs }: ServerHabits): Compare {
  const byName = new Map<FieldKey, Field>(fields.map((field) => [field.name, field]));
  return (key, localPatch, serverPatch) => {
    const [local, server] = [valueOf(localPatch, key), valueOf(serverPatch, key)];
    if (identical(local, server)) return 'same';
    if (isGeometry(local) || isGeometry(server)) {
      return isGeometry(local) && isGeometry(server)
        ? compareGeometries(local, server, geographic)
        : 'different';
    }
    const field = byName.get(key);
    if (!field) return 'different';
    if (sameValue(local, server, field)) return 'same';
    if (storedAs && sameValue(storedAs(local, field), server, field)) return 'as-stored';
    return similar(local, server, field) ? 'similar' : 'different';
  };
}

/** Reprojecting there and back moves a position by some millimetres. */
const REPROJECTION_ERROR = { metres: 0.02, degrees: 2e-7 };

function compareGeometries(local: Geometry, server: Geometry, geographic: boolean): Likeness {
  if (sameGeometry(local, server, geographic)) return 'same';
  const slack = REPROJECTION_ERROR[geographic ? 'degrees' : 'metres'];
  return sameGeometry(local, server, geographic, slack) ? 'similar' : 'different';
}

/** `a` is this device's value, and `b` the server's. */
function sameValue(a: Value, b: Value, { type }: Field): boolean {
  if (a === b) return true;
  if (a === null || b === null) return false;
  if (type === 'time' || type === 'datetime') {
    // A server may add its own offset to a time that was given without one.
    const asGiven = ZONE.test(String(a)) ? b : String(b).replace(ZONE, '');
    return [b, asGiven].some((each) => instant(a, type) === instant(each, type));
  }
  if (type === 'text') return sameText(String(a), String(b));
  // GeoServer writes a plain date with a trailing Z.
  if (type === 'date') return String(a).slice(0, 10) === String(b).slice(0, 10);
  // A double has 15 digits that survive any printing.
  return (
    typeof a === 'number' &&
    typeof b === 'number' &&
    type === 'number' &&
    a.toPrecision(15) === b.toPrecision(15)
  );
}

const UUID = /^\{?[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}\}?$/i;

/** A schema calls `char(n)`, `uuid` and `jsonb` text, but the database respells their values. */
function sameText(a: string, b: string): boolean {
  if (a.padEnd(b.length) === b) return true;
  const digits = (uuid: string) => uuid.replace(/\W/g, '').toLowerCase();
  if (UUID.test(a) && UUID.test(b)) return digits(a) === digits(b);
  const json = sortedJson(a);
  return json !== undefined && json === sortedJson(b);
}

/** An object or a list, spelled in one way. */
function sortedJson(text: string): string | undefined {
  const sorted = (_key: string, value: unknown) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  try {
    return /^\s*[[{]/.test(text) ? JSON.stringify(JSON.parse(text), sorted) : undefined;
  } catch {
    return undefined;
  }
}

const ZONE = /(Z|[+-]\d\d:\d\d)$/;
const QUARTER_HOUR = 900_000;

/** A time without a zone is read as UTC, never as the device's own. */
function instant(value: Value, type: 'time' | 'datetime'): number {
  const text = type === 'time' ? `1970-01-01T${value}` : String(value);
  return Date.parse(ZONE.test(text) ? text : `${text}Z`);
}

function similar(local: Value, server: Value, { type }: Field): boolean {
  if (local === null || server === null) return (local ?? '') === (server ?? '');
  if (type === 'time' || type === 'datetime') {
    const gap = Math.abs(instant(local, type) - instant(server, type));
    // Where one side names no zone, the server has applied its own.
    const shifted = !(ZONE.test(String(local)) && ZONE.test(String(server))) && gap <= 57 * QUARTER_HOUR;
    return (shifted ? (gap + 999) % QUARTER_HOUR : gap + 999) < 1999;
  }
  if (typeof local === 'number' && typeof server === 'number') {
    const singlePrecision = Math.fround(local) === Math.fround(server);
    return (
      type === 'number' &&
      (singlePrecision || Math.abs(local - server) <= 0.500001 * 10 ** -decimalsOf(server))
    );
  }
  // A wrong encoding garbles all but ASCII, often into question marks.
  const plain = (value: Value) =>
    String(value)
      .replace(/[^!->@-~]/g, '')
      .toLowerCase();
  return (
    type === 'text' && (plain(server) === '' ? plain(local) === '' : plain(local).startsWith(plain(server)))
  );
}
