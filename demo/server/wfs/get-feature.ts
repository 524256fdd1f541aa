import type { Geometry } from 'geojson';
import { mapPositions, parseSrs, projector, swap, type Srs } from '../crs';
import { required, ServiceError, toNumber, xmlReply, type Parameters, type Reply } from '../protocol';
import { GEOMETRY_COLUMN, type Row, type Table } from '../table';
import { parseXml, tag, textTag } from '../xml';
import { hasId, inBox, type Condition } from './conditions';
import { cqlFilter } from './cql';
import { writeGeometry } from './gml';
import { ogcFilter } from './ogc-filter';
import { defaultSrs, localName, namespaces, PREFIX, tableNamed, toVersion, VERSIONS } from './versions';
import type { Gml, WfsContext } from './versions';

type Format = Gml | 'json' | 'csv';

export const OUTPUT_FORMATS: Record<string, Format> = {
  'application/gml+xml; version=3.2': '3.2',
  'application/json': 'json',
  'text/xml; subtype=gml/2.1.2': '2',
  'text/xml; subtype=gml/3.1.1': '3.1',
  'text/xml; subtype=gml/3.2': '3.2',
  GML2: '2',
  csv: 'csv',
  gml3: '3.1',
  gml32: '3.2',
  json: 'json',
};

const DECIMALS = 8;

interface Page {
  readonly table: Table;
  readonly srs: Srs;
  readonly rows: readonly Row[];
  readonly matched: number;
}

export function getFeature(parameters: Parameters, context: WfsContext): Reply {
  const { version } = context;
  const ids = (parameters.FEATUREID ?? parameters.RESOURCEID)?.split(',');
  const typeName = parameters.TYPENAMES ?? parameters.TYPENAME ?? ids?.[0]?.replace(/\.[^.]*$/, '');
  const table = tableNamed(typeName ?? required(parameters, 'TYPENAME'), context);
  const srs = parameters.SRSNAME ? parseSrs(parameters.SRSNAME) : defaultSrs(table, version);
  const format = outputFormat(parameters.OUTPUTFORMAT) ?? VERSIONS[version].gml;

  const matches = table.rows().filter(condition(parameters, ids, table, defaultSrs(table, version)));
  sort(matches, parameters, table);
  const start = toNumber(parameters.STARTINDEX ?? '0');
  const asked = parameters.COUNT ?? parameters.MAXFEATURES;
  const limit = Math.min(asked === undefined ? Infinity : toNumber(asked), context.maxFeatures);

  if (parameters.RESULTTYPE?.toLowerCase() === 'hits' && version !== '1.0.0') {
    const matched = Math.min(matches.length, limit);
    return gmlPage({ table, srs, rows: [], matched }, VERSIONS[version].gml, matched);
  }
  const rows = matches.slice(start, start + limit).map(narrow(parameters.PROPERTYNAME, table));
  const page = { table, srs, rows, matched: matches.length };
  if (format === 'csv') return csvPage(page);
  return format === 'json' ? jsonPage(page) : gmlPage(page, format, rows.length);
}

function outputFormat(name: string | undefined): Format | undefined {
  if (!name) return undefined;
  const known = Object.entries(OUTPUT_FORMATS).find(([key]) => key.toLowerCase() === name.toLowerCase());
  if (!known) throw new ServiceError(`Failed to find response for output format ${name}`);
  return known[1];
}

function condition(parameters: Parameters, ids: string[] | undefined, table: Table, srs: Srs): Condition {
  const given = ['BBOX', 'FILTER', 'CQL_FILTER', 'FEATUREID', 'RESOURCEID'].filter(
    (name) => parameters[name],
  );
  if (given.length > 1) {
    throw new ServiceError(`${given.join(' and ').toLowerCase()} both specified but are mutually exclusive`);
  }
  if (parameters.FILTER) return ogcFilter(parseXml(parameters.FILTER), table, srs);
  if (parameters.CQL_FILTER) return cqlFilter(parameters.CQL_FILTER, table, srs);
  if (!parameters.BBOX) return ids ? hasId(ids) : () => true;
  const box = parameters.BBOX.split(',');
  return inBox(table, box.slice(0, 4).map(toNumber), box[4] ? parseSrs(box[4]) : srs);
}

/** Like GeoServer, it sorts by key only for a STARTINDEX, and adds no tie-breaker to a SORTBY. */
function sort(rows: Row[], { SORTBY, STARTINDEX }: Parameters, table: Table): void {
  if (SORTBY) {
    for (const key of SORTBY.split(',').reverse()) {
      const [property = '', direction = 'A'] = key.trim().split(/\s+/);
      const { name } = table.column(localName(property));
      const sign = /^D/i.test(direction) ? -1 : 1;
      rows.sort(({ properties: { [name]: a } }, { properties: { [name]: b } }) => {
        if (a === b) return 0;
        return a == null || (b != null && a > b) ? sign : -sign;
      });
    }
  } else if (STARTINDEX !== undefined) {
    const keyOf = ({ id }: Row) => Number(id.slice(table.name.length + 1));
    rows.sort((a, b) => keyOf(a) - keyOf(b));
  }
}

function narrow(propertyNames: string | undefined, table: Table): (row: Row) => Row {
  if (!propertyNames) return (row) => row;
  const names = propertyNames.split(',').map(localName);
  const columns = names.filter((name) => name !== GEOMETRY_COLUMN).map((name) => table.column(name));
  return ({ id, geometry, properties }) => ({
    id,
    geometry: names.includes(GEOMETRY_COLUMN) ? geometry : null,
    properties: Object.fromEntries(columns.map(({ name }) => [name, properties[name] ?? null])),
  });
}

function outgoing({ table, srs }: Page, swapped: boolean): (geometry: Geometry) => Geometry {
  const project = projector(table.definition.epsg, srs.epsg);
  return (geometry) =>
    mapPositions(geometry, (stored) => {
      const position = project(stored).map((number) => Number(number.toFixed(DECIMALS)));
      return swapped ? swap(position) : position;
    });
}

/** GeoJSON is easting first however the CRS is spelled. */
function jsonPage(page: Page): Reply {
  const convert = outgoing(page, false);
  const collection = {
    type: 'FeatureCollection',
    features: page.rows.map(({ id, geometry, properties }) => ({
      type: 'Feature',
      id,
      geometry: geometry && convert(geometry),
      geometry_name: geometry ? GEOMETRY_COLUMN : undefined,
      properties,
    })),
    totalFeatures: page.matched,
    numberMatched: page.matched,
    numberReturned: page.rows.length,
    crs: page.rows.some(({ geometry }) => geometry)
      ? { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${page.srs.epsg}` } }
      : null,
  };
  return { type: 'application/json; charset=UTF-8', body: JSON.stringify(collection) };
}

/** Unlike GeoServer's, it has no geometry. */
function csvPage({ rows }: Page): Reply {
  const header = ['FID', ...Object.keys(rows[0]?.properties ?? {})];
  const cell = (text: string) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const lines = [
    header,
    ...rows.map(({ id, properties }) => [id, ...header.slice(1).map((name) => properties[name])]),
  ];
  const body = lines.map((line) => `${line.map((value) => cell(String(value ?? ''))).join()}\r\n`).join('');
  return { type: 'text/csv; charset=UTF-8', body };
}

function gmlPage(page: Page, gml: Gml, numberOfFeatures: number): Reply {
  const convert = outgoing(page, page.srs.swapped);
  const features = page.rows.map(({ id, geometry, properties }) =>
    tag(
      `${PREFIX}:${page.table.name}`,
      { [gml === '2' ? 'fid' : 'gml:id']: id },
      geometry
        ? tag(`${PREFIX}:${GEOMETRY_COLUMN}`, {}, writeGeometry(convert(geometry), gml, page.srs.name))
        : '',
      Object.entries(properties).map(([name, value]) =>
        value === null ? '' : textTag(`${PREFIX}:${name}`, value),
      ),
    ),
  );
  const each = (member: string) => features.map((feature) => tag(member, {}, feature));
  const { version, type, counts, members } = {
    '2': {
      version: '1.0.0',
      type: 'text/xml; subtype=gml/2.1.2',
      counts: {},
      members: each('gml:featureMember'),
    },
    '3.1': {
      version: '1.1.0',
      type: 'text/xml; subtype=gml/3.1.1',
      counts: { numberOfFeatures },
      members: tag('gml:featureMembers', {}, features),
    },
    '3.2': {
      version: '2.0.0',
      type: 'application/gml+xml; version=3.2',
      counts: { numberMatched: page.matched, numberReturned: page.rows.length },
      members: each('wfs:member'),
    },
  }[gml];
  return xmlReply(
    tag('wfs:FeatureCollection', { ...namespaces(toVersion(version)), ...counts }, members),
    type,
  );
}
