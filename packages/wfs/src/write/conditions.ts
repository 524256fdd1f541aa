import type { Expected, Field, Value } from '@offline/core';
import { element, sameCrs, type XmlContent, type XmlNode } from '@offline/ogc';
import type { Geometry } from 'geojson';
import type { WfsSchema } from '../details';
import { DIALECTS, type Dialect } from '../dialect';
import { isRefusal } from '../faults';
import { isXmlName } from '../formats/names';
import { readPage } from '../formats/page';
import { boundsOfAll, decimalsIn, inDegrees, positionsIn } from '../formats/positions';
import { hasZone } from '../formats/time-zone';
import { isJsonStructure } from '../formats/values';
import { keyIn, spellId } from '../ids';
import { filterXml, group, idXml, isNullXml } from '../read/filter-xml';
import { askForFeatures } from '../read/get-feature';
import { repeating, type Call } from '../service';
import { encodeGeometry } from './encode-geometry';
import { encodeValue } from './encode-value';

export interface Target {
  readonly kind: 'update' | 'delete';
  readonly id: string;
  readonly expected?: Expected;
}

/** So that a request does not grow with the geometry. */
const MAX_VERTICES = 12;
/** A `real` column holds more digits than the server shows, or fewer. */
const SINGLE_PRECISION = 2 ** -22;

export const filterPrefix = (version: string) => (version === '2.0.0' ? 'fes' : 'ogc');

/** Whether the server can be made to change the feature only while it is as expected. */
export function isConditional({ kind, expected }: Target, { details }: WfsSchema): boolean {
  const { conditions } = DIALECTS[details.server];
  return (
    !!expected &&
    (conditions === 'beside-id' || (conditions === 'by-key' && kind === 'update' && !!details.key?.rowNumber))
  );
}

/**
 * Selects the feature, if it is as expected. A value that the server could fail to match against itself is left out,
 * since a miss costs a second request.
 */
export function targetFilter(target: Target, schema: WfsSchema, handle: string): XmlNode {
  const { details, fields } = schema;
  const dialect = DIALECTS[details.server];
  const isNewest = details.version === '2.0.0';
  const ogc = (name: string, content?: XmlContent, attributes?: Record<string, string>) =>
    element(`${filterPrefix(details.version)}:${name}`, content, attributes);
  const column = (name: string) => ogc(isNewest ? 'ValueReference' : 'PropertyName', name);
  const is = (relation: string, subject: XmlNode, literal: XmlContent) =>
    ogc(`PropertyIs${relation}`, [subject, ogc('Literal', literal)]);

  function onValue(field: Field, value: Value): XmlNode[] {
    const subject = column(field.name);
    if (value === null) return [ogc('PropertyIsNull', subject)];
    if (dialect.cannotMatch?.includes(field.type)) return [];
    const [least, most] =
      rangeOf(value, field, dialect)?.map((each) => encodeValue(each, field, details)) ?? [];
    if (least === undefined) return [];
    return least === most || most === undefined
      ? [is('EqualTo', subject, least)]
      : [is('GreaterThanOrEqualTo', subject, least), is('LessThanOrEqualTo', subject, most)];
  }

  /** It lies within its old bounds, and still passes through some of its old vertices. */
  function onGeometry(geometry: Geometry | null | undefined): XmlNode[] {
    if (geometry === undefined || !details.geometry || dialect.cannotMatch?.includes('geometry')) return [];
    const subject = column(details.geometry.name);
    const bounds = boundsOfAll([{ geometry, properties: {} }]);
    if (!bounds) return [ogc('PropertyIsNull', subject)];
    const positions = positionsIn(geometry);
    const isReprojected = !details.nativeCrs || !sameCrs(details.nativeCrs, schema.crs ?? '');
    const [finest, coarsest] = inDegrees(bounds) ? [1e-8, 1e-4] : [1e-3, 0.01];
    const rounding = Math.min(coarsest, 10 ** -decimalsIn(positions));
    const margin = Math.max(finest * (isReprojected ? 30 : 1), rounding);
    const box = (relation: string, [a = 0, b = 0, c = a, d = b]: readonly number[], i: number) => {
      const [west, south, east, north] = [a - margin, b - margin, c + margin, d + margin];
      const ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]; // prettier-ignore
      const polygon = encodeGeometry({ type: 'Polygon', coordinates: [ring] }, details, `${handle}.was${i}`);
      return ogc(relation, [subject, polygon]);
    };
    const step = Math.ceil(positions.length / MAX_VERTICES);
    const vertices = positions.length > 1 ? positions.filter((_, i) => i % step === 0) : [];
    return [
      box('Within', bounds, 0),
      ...vertices.map((vertex, i) => box('Intersects', vertex.slice(0, 2), i + 1)),
    ];
  }

  const id = spellId(target.id, details);
  const byId = isNewest
    ? ogc('ResourceId', undefined, { rid: id })
    : ogc('FeatureId', undefined, { fid: id });
  const { geometry, properties = {} } = (isConditional(target, schema) && target.expected) || {};
  const conditions = [
    ...fields
      .filter(({ name, generated }) => Object.hasOwn(properties, name) && !generated && isXmlName(name))
      .filter(({ name }) => !details.insertOnly?.includes(name))
      .flatMap((field) => onValue(field, properties[field.name] ?? null)),
    ...onGeometry(geometry),
  ];
  if (conditions.length === 0) return ogc('Filter', byId);
  // With more than one operand beside the id, GeoServer drops the id and changes every feature that matches the rest.
  const all = conditions.length > 1 ? ogc('And', conditions) : conditions;
  if (dialect.conditions === 'beside-id') return ogc('Filter', ogc('And', [byId, all]));

  // The key column is only a guess from a sample, and `$id` is the key only for some stores. Together they are certain.
  const key = Number(keyIn(target.id, details));
  const literal = (number: number) => ogc('Literal', String(number));
  // QGIS rounds a number to six digits, unless it is compared with an integer column.
  const inParts = ogc('Add', [
    ogc('Mul', [literal(Math.trunc(key / 1e5)), literal(1e5)]),
    literal(key % 1e5),
  ]);
  const byKey = [
    is('EqualTo', column(details.key?.rowNumber ?? ''), String(key)),
    ogc('PropertyIsEqualTo', [ogc('Function', undefined, { name: '$id' }), inParts]),
  ];
  return ogc('Filter', ogc('And', [byKey, conditions]));
}

/**
 * Whether this server keeps to the id when a condition stands beside it. The standard does not allow the two together,
 * and a release that dropped the id would change other features. So a read of the same form is tried before each write.
 */
export async function keepsToId(id: string, call: Call): Promise<boolean> {
  const { details, fields } = call.schema;
  const name = details.geometry?.name ?? fields.map(({ name }) => name).find(isXmlName) ?? '';
  const isNull = isNullXml(name, details.version);
  const always = group('Or', [isNull, element('Not', isNull)]);
  const both = group('And', [idXml(spellId(id, details), details.version), group('And', [always, always])]);
  try {
    const { features } = await repeating(call, async () => {
      const reply = await askForFeatures(call, { FILTER: filterXml(both, details) }, { count: 2 });
      return readPage(reply, call.schema, call.signal);
    });
    return features.length === 1 && features[0]?.id === id;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
}

/** The stored value that reads as this one, or the least and the most that do. */
function rangeOf(
  value: NonNullable<Value>,
  { type }: Field,
  dialect: Dialect,
): NonNullable<Value>[] | undefined {
  if (type === 'number') {
    if (typeof value !== 'number') return undefined;
    const margin = Math.abs(value) * (dialect.comparesNumbersWithin ?? SINGLE_PRECISION);
    return Number.isFinite(Math.abs(value) + margin) ? [value - margin, value + margin] : undefined;
  }
  if (type === 'datetime') {
    // The column has microseconds.
    const instant = Date.parse(String(value));
    return hasZone(String(value)) && instant ? [value, new Date(instant + 1).toISOString()] : undefined;
  }
  if (typeof value !== 'string' || type !== 'text') return [value];
  // PostgreSQL cannot compare `json`, and servers drop a literal that is all white space.
  return isJsonStructure(value) || /^\s+$|[^\P{Cc}\t\n\r]|[\ufffe\uffff]/u.test(value) ? undefined : [value];
}
