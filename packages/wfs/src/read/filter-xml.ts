import type { Extent, FeatureQuery } from '@offline/core';
import {
  crsUrn,
  element,
  swapAxes,
  writeXml,
  type XmlContent,
  type XmlElement,
  type XmlNode,
} from '@offline/ogc';
import type { Details } from '../details';
import type { Version } from '../options';

const GML = /^(Envelope|Box|Point|LineString|Polygon|Curve|Surface|Multi\w+|Time(Instant|Period))$/;

export function namespacesOf(version: Version): { wfs: string; filter: string; gml: string } {
  const [wfs, filter, gml] = version === '2.0.0' ? ['wfs/2.0', 'fes/2.0', 'gml/3.2'] : ['wfs', 'ogc', 'gml'];
  const base = 'http://www.opengis.net/';
  return { wfs: base + wfs, filter: base + filter, gml: base + gml };
}

export function filterXml(condition: XmlContent, { version, prefix, namespace }: Details): string {
  const { filter, gml } = namespacesOf(version);
  const namespaces = { xmlns: filter, 'xmlns:gml': gml, [`xmlns:${prefix}`]: namespace };
  // In this parameter, parentheses separate the filters of several layers.
  return writeXml(element('Filter', condition, namespaces)).replace(
    /[()]/g,
    (mark) => `&#${mark.charCodeAt(0)};`,
  );
}

export const idXml = (id: string, version: Version): XmlNode =>
  version === '2.0.0' ? element('ResourceId', [], { rid: id }) : element('FeatureId', [], { fid: id });

const propertyTag = (version: Version) => (version === '2.0.0' ? 'ValueReference' : 'PropertyName');

export const group = (operator: string, conditions: readonly XmlNode[]): XmlNode =>
  conditions.length === 1 ? conditions[0]! : element(operator, conditions);

export const isNullXml = (field: string, version: Version): XmlNode =>
  element('PropertyIsNull', element(propertyTag(version), field));

const comparison = (operator: string, field: string, value: string, version: Version) =>
  element(`PropertyIs${operator}`, [element(propertyTag(version), field), element('Literal', value)]);

export function oneOfXml({ field, values }: NonNullable<FeatureQuery['oneOf']>, version: Version): XmlNode {
  return group(
    'Or',
    values.map((value) => comparison('EqualTo', field, value, version)),
  );
}

export function rangeXml(
  { field, from, before }: NonNullable<FeatureQuery['range']>,
  version: Version,
): XmlNode[] {
  const lower = comparison('GreaterThanOrEqualTo', field, from, version);
  return before === undefined ? [lower] : [lower, comparison('LessThan', field, before, version)];
}

export function boxXml(
  [a, b, c, d]: Extent,
  { version, geometry, srsName = '' }: Details,
  operator = 'BBOX',
): XmlNode {
  const corners = [element('gml:lowerCorner', `${a} ${b}`), element('gml:upperCorner', `${c} ${d}`)];
  return element(operator, [
    element(propertyTag(version), geometry?.name ?? ''),
    version === '1.0.0'
      ? element('gml:Box', element('gml:coordinates', `${a},${b} ${c},${d}`), { srsName })
      : element('gml:Envelope', corners, { srsName }),
  ]);
}

/** Writes the user's condition for the negotiated version, whichever version it was written for. */
export function predicateXml(
  { name, attributes, children, text }: XmlElement,
  version: Version,
  inGml = false,
): XmlNode {
  const isGml = inGml || GML.test(name);
  const renamed = /^(PropertyName|ValueReference)$/.test(name) ? propertyTag(version) : name;
  const rename = (key: string) => {
    if (/^escape(Char)?$/.test(key)) return version === '1.0.0' ? 'escape' : 'escapeChar';
    return isGml && key === 'id' ? 'gml:id' : key;
  };
  const written = Object.entries(attributes)
    .filter(([key]) => key !== 'xmlns' && key !== 'xmlns:gml')
    .map(([key, value = '']) => [rename(key), value] as const);
  const content = children.length ? children.map((each) => predicateXml(each, version, isGml)) : text;
  return element(isGml ? `gml:${name}` : renamed, content, Object.fromEntries(written));
}

/** A box around the whole layer, with room for features added since its bounds were worked out. */
export function layerBoxXml(details: Details): XmlNode {
  const [west, south, east, north] = details.lonLatExtent ?? [-180, -90, 180, 90];
  const box: Extent = [
    Math.max(west - 1, -180),
    Math.max(south - 1, -90),
    Math.min(east + 1, 180),
    Math.min(north + 1, 90),
  ];
  return details.version === '1.0.0'
    ? boxXml(box, { ...details, srsName: 'EPSG:4326' })
    : boxXml(swapAxes(box), { ...details, srsName: crsUrn('EPSG:4326') });
}
