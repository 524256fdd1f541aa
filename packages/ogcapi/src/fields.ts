import { invalidOption, type Field, type Schema } from '@offline/core';
import { OF_ONE_REQUEST, type Api } from './api';
import type { ApiSchema, Dialect } from './dialect';
import { idOf, toValue } from './geojson';
import { digitsOf, objectIn, type Json } from './json';
import { GEOMETRY_TYPES } from './options';

const DATETIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
export const ZONE = /(Z|[+-]\d\d:\d\d)$/;

const matching = (pattern: RegExp) => (value: unknown) => typeof value === 'string' && pattern.test(value);
/** Whole numbers alone do not show that a column takes no others. */
const SIGNS: [Field['type'], (value: unknown) => boolean][] = [
  ['boolean', (value) => typeof value === 'boolean'],
  ['number', (value) => typeof value === 'number' || digitsOf(value) !== undefined],
  ['date', matching(/^\d{4}-\d\d-\d\d$/)],
  ['time', matching(/^\d\d:\d\d:\d\d(\.\d+)?$/)],
  ['datetime', matching(DATETIME)],
];
const STATED = new Map<unknown, Field['type']>(
  Object.entries({
    integer: 'integer',
    number: 'number',
    boolean: 'boolean',
    string: 'text',
    date: 'date',
    time: 'time',
    'date-time': 'datetime',
  } as const),
);

export interface Clues {
  /** A JSON Schema of the properties, as far as the server has one. */
  readonly stated: Json;
  readonly sample: readonly Json[];
  /** What an empty sample cannot show stays as it was, since a database that is down may look empty. */
  readonly previous: ApiSchema | undefined;
}

const isGeometry = ({ format, $ref, 'x-ogc-role': role }: Json) =>
  role === 'primary-geometry' || /^geometry-|geojson\.org/.test(String(format ?? $ref));
const typesIn = ({ type }: Json) => [type].flat();

export function columnsOf({ options, pasted }: Api, dialect: Dialect, { stated, sample, previous }: Clues) {
  const described = new Map(
    Object.entries(objectIn(stated.properties)).map(([name, each]) => [name, objectIn(each)]),
  );
  const rows = sample.map(({ properties }) => new Map(Object.entries(objectIn(properties))));
  const before = new Map(previous?.fields.map((field) => [field.name, field]));
  const given = new Map(Object.entries(options.fields ?? {}));
  const valuesOf = (name: string) => rows.map((row) => row.get(name)).filter((value) => value != null);

  // The standard describes the id beside the properties, though a feature has it apart from them.
  const isId = (name: string) => described.get(name)?.['x-ogc-role'] === 'id';
  const isApart = (name: string) => isId(name) && rows[0]?.has(name) === false;
  const listed = [...described].flatMap(([name, about]) => (isGeometry(about) || isApart(name) ? [] : name));
  const sampled = rows.length > 0 ? rows.flatMap((row) => [...row.keys()]) : before.keys();
  const names = [...new Set([...listed, ...sampled, ...given.keys()])];

  for (const option of ['key', 'generated'] as const) {
    const unknown = options[option]?.find((name) => !names.includes(name));
    if (unknown) throw invalidOption(option, `names "${unknown}", but the columns are: ${names.join(', ')}`);
  }
  const query = new URL(pasted.with({})).searchParams;
  const hidden = names.find(
    (name) => query.has(name) && ![...OF_ONE_REQUEST, 'MAP'].includes(name.toUpperCase()),
  );
  if (hidden) throw invalidOption('url', `selects features by "${hidden}". Do that with option "filter"`);

  const key =
    options.key ??
    (sample.length > 0
      ? keyOf(sample, [...described.keys()].some(isId) ? names.filter(isId) : names)
      : (previous?.details.key ?? names.filter(isId)));

  const fields = names.map((name): Field => {
    const [about, values] = [described.get(name) ?? {}, valuesOf(name)];
    const known = values.length === 0 ? before.get(name) : undefined;
    const shown = values.length > 0 ? SIGNS.find(([, fits]) => values.every(fits))?.[0] : known?.type;
    const type =
      given.get(name) ??
      [about.format, ...typesIn(about)].map((each) => STATED.get(each)).find(Boolean) ??
      shown ??
      'text';
    const unwritable =
      known?.unwritable ||
      name === dialect.reservedProperty ||
      typesIn(about).some((each) => each === 'object' || each === 'array') ||
      values.some((value) => typeof value === 'object');
    const isKey = key.includes(name);
    const isSerial = known?.generated ?? (type !== 'text' || values.every(matching(UUID)));
    const generated =
      unwritable ||
      about.readOnly === true ||
      options.generated?.includes(name) ||
      (isKey && !options.key && key.length === 1 && isSerial);
    const isDemanded = [stated.required].flat().includes(name) && !typesIn(about).includes('null');
    const limits = Object.entries({ maxLength: about.maxLength, min: about.minimum, max: about.maximum });
    return {
      name,
      type,
      ...(generated ? { generated } : (isKey || isDemanded) && { required: true }),
      ...(unwritable && { unwritable }),
      ...Object.fromEntries(limits.filter(([, limit]) => typeof limit === 'number')),
    };
  });

  const lacksZone = ({ name, type }: Field) =>
    type === 'datetime' &&
    (valuesOf(name).length > 0
      ? !valuesOf(name).some(matching(ZONE))
      : previous?.details.zoneless.includes(name));
  return { fields, key, zoneless: fields.filter(lacksZone).map(({ name }) => name) };
}

/** The columns that hold the ids. QGIS Server joins several with `@@`. */
function keyOf(sample: readonly Json[], names: readonly string[]): string[] {
  const ids = sample.map((item) => idOf(item)?.split('@@') ?? []);
  const columns = ids[0]!.map((_, part) => {
    const holding = names.filter((name) =>
      sample.every(
        ({ properties }, at) => String(toValue(objectIn(properties)[name] ?? null)) === ids[at]![part],
      ),
    );
    return holding.find((name) => /id$/i.test(name)) ?? holding[0];
  });
  return columns.every((name) => name !== undefined) ? columns : [];
}

export function geometryTypeOf({ stated, sample, previous }: Clues): Schema['geometryType'] {
  const format = Object.values(objectIn(stated.properties)).map(objectIn).find(isGeometry)?.format;
  const named = GEOMETRY_TYPES.find((type) => `geometry-${type.toLowerCase()}` === format);
  const shown = [...new Set(sample.flatMap(({ geometry }) => objectIn(geometry).type ?? []))];
  if (named) return named;
  if (shown.length > 0)
    return GEOMETRY_TYPES.find((type) => shown.length === 1 && shown[0] === type) ?? 'Geometry';
  if (previous) return previous.geometryType;
  return sample.length > 0 ? null : 'Geometry';
}
