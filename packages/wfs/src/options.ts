import { warnOfUnknownOptions } from '@offline/core';
import { checkRequestOptions, demand, oneOf, type Fetch } from '@offline/ogc';
import { DIALECTS, type FilterLanguage, type ServerKind } from './dialect';
import { offsetAt } from './formats/time-zone';

export const VERSIONS = ['2.0.0', '1.1.0', '1.0.0'] as const;
export type Version = (typeof VERSIONS)[number];

export interface ServiceOptions {
  /** The service's address, as pasted. Parameters such as `map` or a token go with every request. */
  readonly url: string | URL;
  /** The newest that the server offers by default. */
  readonly version?: Version;
  /** For credentials, tokens and tests. */
  readonly fetch?: Fetch;
  /** Milliseconds of silence after which a request is given up. 60,000 by default. */
  readonly timeout?: number;
  /** 256 MiB by default. */
  readonly maxReplyBytes?: number;
}

/** Only `url` and `typeName` are needed. From `server` on, the options override what is negotiated. */
export interface WfsOptions extends ServiceOptions {
  /** The layer. Its prefix may be left out where that is unambiguous. */
  readonly typeName: string;
  /** Only these features are downloaded: CQL, a QGIS expression or OGC filter XML. */
  readonly filter?: string;
  /** By default `ogc` for XML, else `qgis` on QGIS Server and `cql` elsewhere. */
  readonly filterLanguage?: FilterLanguage;
  /** Columns that the server fills in, besides the key. Edits cannot set them. */
  readonly generated?: readonly string[];
  /** NOT NULL columns that an edit may leave out. GeoServer and QGIS Server apply no default but a key's. */
  readonly optional?: readonly string[];
  /** The columns of a primary key that users choose. Needed for an integer key, and while the layer is empty. */
  readonly key?: readonly string[];
  /** The time zone of the server and its database, such as `Europe/Stockholm`. A datetime without a zone is in it. */
  readonly timeZone?: string;
  /** `true` refuses edits. `false` allows them although the capabilities offer no transactions. */
  readonly readOnly?: boolean;

  readonly server?: ServerKind;
  /** `false` never asks for the capabilities. */
  readonly capabilities?: boolean;
  /** The CRS to read and write in. The layer's own by default. */
  readonly crs?: string;
  /** The order of coordinates in requests and GML: easting or northing first. */
  readonly axisOrder?: 'xy' | 'yx';
  readonly outputFormat?: string;
  /** How features are asked for. By default GET, or a form POST where the URL would be too long. */
  readonly method?: 'get' | 'post';
  /** The layer's namespace URI and its prefix, for transactions. */
  readonly namespace?: string;
  readonly prefix?: string;
  /** Which geometry column to use. The first by default. */
  readonly geometryName?: string;
  /** Whether a feature has the same id on every read. */
  readonly stableIds?: boolean;
  /** Features per request. By default it follows their size. */
  readonly pageSize?: number;
  /** The most features that the server gives in one reply. It proves a shorter reply whole where paging fails. */
  readonly serverCap?: number;
  /** `true` sends geometries with heights even to a server that is known to drop them. */
  readonly sendHeights?: boolean;
}

const isText = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

function isTimeZone(value: unknown): boolean {
  try {
    return isText(value) && Number.isFinite(offsetAt(0, value));
  } catch {
    return false;
  }
}

export function checkServiceOptions(options: ServiceOptions): void {
  demand(typeof options === 'object' && options !== null, 'url', 'given in an object of options', undefined);
  checkRequestOptions(options);
  oneOf('version', options.version, VERSIONS);
  const { maxReplyBytes } = options;
  demand(
    maxReplyBytes === undefined || maxReplyBytes > 0,
    'maxReplyBytes',
    'a positive number',
    maxReplyBytes,
  );
}

export function checkOptions(options: WfsOptions): void {
  checkServiceOptions(options);
  warnOfUnknownOptions('wfs()', options, [
    'url',
    'version',
    'fetch',
    'timeout',
    'maxReplyBytes',
    'typeName',
    'filter',
    'filterLanguage',
    'generated',
    'optional',
    'key',
    'readOnly',
    'server',
    'capabilities',
    'crs',
    'axisOrder',
    'outputFormat',
    'method',
    'namespace',
    'prefix',
    'geometryName',
    'stableIds',
    'pageSize',
    'serverCap',
    'sendHeights',
    'timeZone',
  ]);
  const { typeName } = options;
  demand(isText(typeName) && !typeName.includes(','), 'typeName', 'the name of one layer', typeName);
  oneOf('filterLanguage', options.filterLanguage, ['cql', 'qgis', 'ogc']);
  oneOf('server', options.server, Object.keys(DIALECTS));
  oneOf('axisOrder', options.axisOrder, ['xy', 'yx']);
  oneOf('method', options.method, ['get', 'post']);

  const each = (names: (keyof WfsOptions)[], expected: string, holds: (value: unknown) => boolean) => {
    for (const name of names)
      demand(options[name] === undefined || holds(options[name]), name, expected, options[name]);
  };
  each(['filter'], 'text', (value) => typeof value === 'string');
  each(['crs', 'outputFormat', 'namespace', 'geometryName'], 'a name', isText);
  each(['timeZone'], 'a time zone such as "Europe/Stockholm"', isTimeZone);
  each(['prefix'], 'an XML prefix', (value) => isText(value) && /^[\p{L}_][\p{L}\d_.-]*$/u.test(value));
  each(
    ['generated', 'optional', 'key'],
    'a list of column names',
    (value) => Array.isArray(value) && value.every(isText),
  );
  each(
    ['readOnly', 'capabilities', 'stableIds', 'sendHeights'],
    'true or false',
    (value) => typeof value === 'boolean',
  );
  each(
    ['pageSize', 'serverCap'],
    'a whole number, at least 2',
    (value) => Number.isInteger(value) && Number(value) >= 2,
  );
}
