import { warnOfUnknownOptions, type Field, type Schema } from '@offline/core';
import { checkRequestOptions, demand, oneOf, type Fetch } from '@offline/ogc';
import { DIALECTS, type ServerKind } from './dialect';

export interface OgcFeaturesOptions {
  /** The landing page, or the address of a collection or its items. Parameters such as a token go with every request. */
  readonly url: string | URL;
  /** The collection's id. It may be left out if `url` names it. */
  readonly collection?: string;
  /** Only these features are downloaded. CQL2 text. */
  readonly filter?: string;
  /** Columns that the server fills in, besides the key. Edits cannot set them. */
  readonly generated?: readonly string[];
  /** The columns of a key that users choose. Needed where it is one column of numbers or UUIDs. */
  readonly key?: readonly string[];
  /** The types of columns, where the server does not tell them. */
  readonly fields?: Readonly<Record<string, Field['type']>>;
  /** Where neither the server nor its first features tell it. Null is a table. */
  readonly geometryType?: Schema['geometryType'];
  /** `true` refuses edits. `false` allows them although the server does not say that it takes them. */
  readonly readOnly?: boolean;
  /** How many features to ask for in one request. */
  readonly pageSize?: number;
  /** Recognised by default. */
  readonly server?: ServerKind;
  /** For credentials, tokens and tests. It is never given an address on another origin than `url`. */
  readonly fetch?: Fetch;
  /** Milliseconds of silence after which a request is given up. 60,000 by default. */
  readonly timeout?: number;
}

export const GEOMETRY_TYPES = [
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
  'MultiPolygon',
  'GeometryCollection',
] as const;
const FIELD_TYPES = ['text', 'integer', 'number', 'boolean', 'date', 'time', 'datetime'];

export function checkOptions(options: OgcFeaturesOptions): void {
  demand(options?.url !== undefined, 'url', 'the address of the landing page', undefined);
  warnOfUnknownOptions('ogcFeatures()', options, [
    'url',
    'collection',
    'filter',
    'generated',
    'key',
    'fields',
    'geometryType',
    'readOnly',
    'pageSize',
    'server',
    'fetch',
    'timeout',
  ]);
  checkRequestOptions(options);
  const { filter = '', fields = {}, pageSize = 2 } = options;
  demand(typeof filter === 'string', 'filter', 'text', filter);
  demand(Number.isInteger(pageSize) && pageSize >= 2, 'pageSize', 'a whole number, at least 2', pageSize);
  for (const option of ['generated', 'key'] as const) {
    const names = options[option] ?? [];
    const isList = Array.isArray(names) && names.every((name) => typeof name === 'string');
    demand(isList, option, 'a list of column names', names);
  }
  demand(fields?.constructor === Object, 'fields', 'an object of names and types', fields);
  for (const [name, type] of Object.entries(fields)) oneOf(`fields.${name}`, type, FIELD_TYPES);
  oneOf('geometryType', options.geometryType, [...GEOMETRY_TYPES, 'Geometry', null]);
  oneOf('readOnly', options.readOnly, [true, false]);
  oneOf('server', options.server, Object.keys(DIALECTS));
}
