import { invalidOption, OfflineError, type Extent, type FeatureQuery } from '@offline/core';
import { parseXml, sameCrs, swapAxes, type Parameters, type XmlElement } from '@offline/ogc';
import type { Details } from '../details';
import { DIALECTS, type FilterLanguage, type ServerKind } from '../dialect';
import type { WfsOptions } from '../options';
import { boxXml, filterXml, group, layerBoxXml, oneOfXml, predicateXml, rangeXml } from './filter-xml';

/** The layer's filter. A language is left open until the server is known. */
export type Filter =
  | { readonly language: 'ogc'; readonly predicate: XmlElement }
  | { readonly language?: 'cql' | 'qgis'; readonly text: string };

const PARAMETERS = { cql: 'CQL_FILTER', qgis: 'EXP_FILTER', ogc: 'FILTER' } as const;
const NAMES = { cql: 'CQL', qgis: 'QGIS expressions', ogc: 'OGC filter XML' } as const;

/** From the options, or else from the pasted URL. */
export function filterOf(options: WfsOptions, pasted: ReadonlyMap<string, string>): Filter | undefined {
  const inUrl = (['cql', 'qgis', 'ogc'] as const).filter((language) => pasted.get(PARAMETERS[language]));
  const given = options.filter?.trim();
  if (inUrl.length > (given ? 0 : 1))
    throw invalidOption('filter', 'is given twice: the URL holds a filter too');
  const text = given || (inUrl[0] && pasted.get(PARAMETERS[inUrl[0]]));
  if (!text) return undefined;
  const language = inUrl[0] ?? options.filterLanguage ?? (text.startsWith('<') ? 'ogc' : undefined);
  return language === 'ogc' ? { language, predicate: predicateOf(text) } : { language, text };
}

function predicateOf(xml: string): XmlElement {
  let root: XmlElement;
  try {
    root = parseXml(xml);
  } catch {
    throw invalidOption('filter', 'is not well-formed XML');
  }
  const [predicate, surplus] = root.name === 'Filter' ? root.children : [root];
  if (!predicate || surplus || predicate.name.endsWith('Id')) {
    throw invalidOption(
      'filter',
      'must hold one condition on properties or geometry, such as And or PropertyIsEqualTo',
    );
  }
  return predicate;
}

export function languageOf(filter: Filter, server: ServerKind): FilterLanguage {
  const { title, filterLanguages } = DIALECTS[server];
  const language = filter.language ?? (filterLanguages[0] === 'qgis' ? 'qgis' : 'cql');
  if (filterLanguages.includes(language)) return language;
  const known = filterLanguages.map((each) => NAMES[each]).join(' or ');
  throw new OfflineError(
    'unsupported',
    `${title} ignores ${NAMES[language]} and would send every feature. Write option "filter" in ${known}.`,
  );
}

/** What a request selects by. Boxes are in the server's axis order. */
interface Criteria extends Pick<FeatureQuery, 'oneOf' | 'range' | 'places'> {
  readonly filter?: Filter;
  readonly area?: Extent;
  /** The area with x first, if the geometry itself is to be tested against it. */
  readonly strictArea?: Extent;
}

/** The parameters that select features. No server takes BBOX beside FILTER or CQL_FILTER, so the area goes inside. */
export function selection(
  query: FeatureQuery,
  layerFilter: Filter | undefined,
  details: Details,
): Parameters {
  const { filterLanguages, findsByBounds } = DIALECTS[details.server];
  const filter = query.ignoreFilter ? undefined : layerFilter;
  const extent = details.geometry && query.extent;
  const area = extent && inAxisOrder(extent, details);
  const places = area && joinsBoxes(details, filter) ? query.places : undefined;
  const others = {
    filter,
    oneOf: query.oneOf,
    range: query.range,
    places: places?.map((place) => inAxisOrder(place, details)),
    strictArea: findsByBounds && query.strictly ? extent : undefined,
  };
  const BBOX = area && takesBoxes(details) ? [...area, details.srsName].join(',') : undefined;
  if (!Object.values(others).some(Boolean) && (BBOX ?? !area)) return { BBOX };

  const criteria = { ...others, area };
  const language = filter
    ? languageOf(filter, details.server)
    : filterLanguages[0] === 'qgis'
      ? 'qgis'
      : 'ogc';
  if (language === 'ogc') return { FILTER: asXml(criteria, details) };
  const text = asText(criteria, language, details);
  return language === 'cql' ? { CQL_FILTER: text } : { EXP_FILTER: text, BBOX };
}

function asXml({ filter, oneOf, range, places, area, strictArea }: Criteria, details: Details): string {
  const { server, version } = details;
  const boxes = places?.map((place) => boxXml(place, details));
  const conditions = [
    filter && 'predicate' in filter && predicateXml(filter.predicate, version),
    oneOf && oneOfXml(oneOf, version),
    ...(range ? rangeXml(range, version) : []),
    boxes && group('Or', boxes),
    area && takesBoxes(details)
      ? boxXml(area, details, strictArea && 'Intersects')
      : DIALECTS[server].searchesMapExtent && layerBoxXml(details),
  ].filter((each) => typeof each === 'object');
  return filterXml(group('And', conditions), details);
}

function asText(criteria: Criteria, language: 'cql' | 'qgis', details: Details): string {
  const { filter, oneOf, range, places, area, strictArea } = criteria;
  const isQgis = language === 'qgis';
  const literal = (text: string) => quote(isQgis ? text.replaceAll('\\', '\\\\') : text, "'");
  // QGIS would compare a time with a text letter by letter.
  const time = (text: string) => (isQgis ? `to_datetime(${literal(text)})` : literal(text));
  const touching = (box: Extent) => (isQgis ? qgisBox(box, details, literal) : cqlBox(box, details));
  const conditions = [
    // A QGIS expression may end in a line comment.
    filter && 'text' in filter && `(${filter.text}${filter.text.includes('--') ? '\n' : ''})`,
    oneOf && `${quote(oneOf.field, '"')} IN (${oneOf.values.map(literal).join(',')})`,
    range && `${quote(range.field, '"')} >= ${time(range.from)}`,
    range?.before && `${quote(range.field, '"')} < ${time(range.before)}`,
    area && !(isQgis && takesBoxes(details)) && touching(area),
    places && `(${places.map(touching).join(' OR ')})`,
    strictArea && cqlIntersects(strictArea, details),
  ];
  return conditions.filter(Boolean).join(' AND ');
}

/** Whether one request can ask for several boxes. QGIS Server takes that only as an expression. */
export function joinsBoxes({ server }: Details, filter: Filter | undefined): boolean {
  const { maxBoxesPerRequest = 1, filterLanguages } = DIALECTS[server];
  return maxBoxesPerRequest > 1 && !(filterLanguages[0] === 'qgis' && filter?.language === 'ogc');
}

/** If not, the area is sent as an expression. Beside an OGC filter it cannot be sent at all. */
export function takesBoxes({ server, srsName, nativeCrs }: Details): boolean {
  return !DIALECTS[server].shrinksForeignBoxes || !srsName || !nativeCrs || sameCrs(srsName, nativeCrs);
}

function qgisBox([a, b, c, d]: Extent, details: Details, literal: (text: string) => string): string {
  const geometry = takesBoxes(details)
    ? '$geometry'
    : `transform($geometry,${literal(details.nativeCrs ?? '')},${literal(details.srsName ?? '')})`;
  return `intersects_bbox(${geometry},geom_from_wkt('LINESTRING(${a} ${b},${c} ${d})'))`;
}

const cqlBox = (box: Extent, { geometry, srsName }: Details) =>
  `BBOX(${quote(geometry?.name ?? '', '"')},${box.join(',')},'${srsName}')`;

/** A geometry with an SRID has x first. */
function cqlIntersects([a, b, c, d]: Extent, { geometry, srsName = '' }: Details): string | undefined {
  const code = /EPSG\D.*?(\d+)$/i.exec(srsName)?.[1];
  const ring = `${a} ${b},${c} ${b},${c} ${d},${a} ${d},${a} ${b}`;
  return code && `INTERSECTS(${quote(geometry?.name ?? '', '"')},SRID=${code};POLYGON((${ring})))`;
}

const quote = (text: string, mark: string) => mark + text.replaceAll(mark, mark + mark) + mark;

function inAxisOrder([minX, minY, maxX, maxY]: Extent, { northFirst }: Details): Extent {
  // Servers refuse a box with no area, or take it for no box at all.
  const pad = minX === maxX || minY === maxY ? 1e-6 : 0;
  const extent: Extent = [minX - pad, minY - pad, maxX + pad, maxY + pad];
  return northFirst ? swapAxes(extent) : extent;
}
