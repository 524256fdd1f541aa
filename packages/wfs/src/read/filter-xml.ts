import type { Extent, FeatureQuery } from '@offline/core';
import { crsUrn, escapeXml, swapAxes, type XmlElement } from '@offline/ogc';
import type { Details } from '../details';
import type { Version } from '../options';

const GML = /^(Envelope|Box|Point|LineString|Polygon|Curve|Surface|Multi\w+|Time(Instant|Period))$/;

export function namespacesOf(version: Version): { wfs: string; filter: string; gml: string } {
  const [wfs, filter, gml] = version === '2.0.0' ? ['wfs/2.0', 'fes/2.0', 'gml/3.2'] : ['wfs', 'ogc', 'gml'];
  const base = 'http://www.opengis.net/';
  return { wfs: base + wfs, filter: base + filter, gml: base + gml };
}

export function filterXml(condition: string, { version, prefix, namespace }: Details): string {
  const { filter, gml } = namespacesOf(version);
  const own = namespace ? ` xmlns:${prefix}="${escapeXml(namespace)}"` : '';
  // In this parameter, parentheses separate the filters of several layers.
  return `<Filter xmlns="${filter}" xmlns:gml="${gml}"${own}>${condition}</Filter>`.replace(
    /[()]/g,
    (mark) => (mark === '(' ? '&#40;' : '&#41;'),
  );
}

export function idXml(id: string, version: Version, prefix = ''): string {
  return `<${prefix}${version === '2.0.0' ? 'ResourceId rid' : 'FeatureId fid'}="${escapeXml(id)}"/>`;
}

const propertyTag = (version: Version) => (version === '2.0.0' ? 'ValueReference' : 'PropertyName');
const tag = (name: string, content: string) => `<${name}>${content}</${name}>`;
export const group = (operator: string, conditions: readonly string[]) =>
  conditions.length === 1 ? (conditions[0] as string) : tag(operator, conditions.join(''));

export const isNullXml = (field: string, version: Version) =>
  tag('PropertyIsNull', tag(propertyTag(version), escapeXml(field)));

export function oneOfXml({ field, values }: NonNullable<FeatureQuery['oneOf']>, version: Version): string {
  const property = tag(propertyTag(version), escapeXml(field));
  return group(
    'Or',
    values.map((value) => tag('PropertyIsEqualTo', property + tag('Literal', escapeXml(value)))),
  );
}

export function boxXml([a, b, c, d]: Extent, { version, geometry, srsName = '' }: Details): string {
  const [name, corners] =
    version === '1.0.0'
      ? ['Box', tag('gml:coordinates', `${a},${b} ${c},${d}`)]
      : ['Envelope', tag('gml:lowerCorner', `${a} ${b}`) + tag('gml:upperCorner', `${c} ${d}`)];
  const property = tag(propertyTag(version), escapeXml(geometry?.name ?? ''));
  return tag('BBOX', `${property}<gml:${name} srsName="${escapeXml(srsName)}">${corners}</gml:${name}>`);
}

/** Writes the user's condition for the negotiated version, whichever version it was written for. */
export function predicateXml(
  { name, attributes, children, text }: XmlElement,
  version: Version,
  inGml = false,
): string {
  const isGml = inGml || GML.test(name);
  const renamed = /^(PropertyName|ValueReference)$/.test(name) ? propertyTag(version) : name;
  const qualified = isGml ? `gml:${name}` : renamed;
  const rename = (key: string) =>
    /^escape(Char)?$/.test(key)
      ? version === '1.0.0'
        ? 'escape'
        : 'escapeChar'
      : isGml && key === 'id'
        ? 'gml:id'
        : key;
  const written = Object.entries(attributes)
    .filter(([key]) => key !== 'xmlns' && key !== 'xmlns:gml')
    .map(([key, value = '']) => ` ${rename(key)}="${escapeXml(value)}"`);
  const content = children.length
    ? children.map((each) => predicateXml(each, version, isGml)).join('')
    : escapeXml(text);
  return `<${qualified}${written.join('')}>${content}</${qualified}>`;
}

/** A box around the whole layer, with room for features added since its bounds were worked out. */
export function layerBoxXml(details: Details): string {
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
