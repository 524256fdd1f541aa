import { OfflineError, type SourceFeature } from '@offline/core';
import { child, excerpt, isNorthFirst, normalizeCrs, type XmlElement } from '@offline/ogc';
import type { Details, WfsSchema } from '../details';
import { DIALECTS } from '../dialect';
import { readXml } from '../pace';
import type { Collection } from './collection';
import { readGeometry } from './gml-geometry';
import { fieldFinder } from './names';
import { allNull, readCount, readValue } from './values';

const MEMBERS = new Set(['featureMember', 'featureMembers', 'member']);
/** Compound CRSs, and WGS 84, ETRS89 and SWEREF 99 in three dimensions. */
const CRS_WITH_HEIGHTS = /,crs:|crs-compound|CRS84h$|\D(4979|4937|4977)$/i;

/** Reads GML 2, 3.1 and 3.2. Each feature's XML is dropped as soon as it is read. */
export async function readGml(text: string, schema: WfsSchema, signal?: AbortSignal): Promise<Collection> {
  const { details } = schema;
  const fieldNamed = fieldFinder(schema);
  const blank = allNull(schema.fields);
  const features: SourceFeature[] = [];
  const labels = new Set<string>();
  let label: string | undefined;
  let northFirst = details.northFirst;
  let collectionHasHeights = false;

  const isSwapped = (geometry: XmlElement) => {
    const srsName = labelOf(geometry);
    if (srsName && srsName !== label) {
      label = srsName;
      labels.add(srsName);
      northFirst = labelIsNorthFirst(srsName, details);
    }
    return northFirst;
  };

  function readFeature({ attributes, children, prefix }: XmlElement): SourceFeature {
    const properties = { ...blank };
    let shape: Pick<SourceFeature, 'geometry' | 'unsupportedGeometry'> = { geometry: null };
    for (const element of children) {
      // GeoServer writes a column "name" as gml:name, but where both exist the column is the feature's own.
      const isShadowed =
        element.prefix !== prefix &&
        children.some((own) => own.name === element.name && own.prefix === prefix);
      if (isShadowed) continue;
      const field = fieldNamed(element.name);
      const [content] = element.children;
      if (field) {
        const { nil } = element.attributes;
        if (nil === 'true' || nil === '1') continue;
        const value = readValue(copyOf(contentOf(element)), field);
        const earlier = properties[field.name];
        properties[field.name] = earlier === null ? value : `${earlier}, ${value}`;
      } else if (content && element.name === details.geometry?.name) {
        const northFirst = isSwapped(content);
        const expectsHeights =
          collectionHasHeights || children.some(boundsHaveHeights) || CRS_WITH_HEIGHTS.test(label ?? '');
        shape = readGeometry(content, { northFirst, expectsHeights });
      }
    }
    const id = attributes.id ?? attributes.fid;
    return { id: id && copyOf(id), ...shape, properties };
  }

  const root = await readXml(text, signal, (element, ancestors) => {
    if (ancestors.length === 2 && MEMBERS.has((ancestors[1] as XmlElement).name)) {
      features.push(readFeature(element));
      return true;
    }
    if (ancestors.length === 1) collectionHasHeights ||= boundsHaveHeights(element);
    if (ancestors.length > 1 || !MEMBERS.has(element.name)) return false;
    if (element.attributes.href) {
      throw new OfflineError('unsupported', 'the reply holds a link in place of a feature.');
    }
    // The white space between members would otherwise pile up.
    (ancestors[0] as XmlElement).text = '';
    return true;
  });

  if (!root.name.endsWith('FeatureCollection')) {
    throw new OfflineError('bad-reply', `the reply is a <${root.name}>, not a collection of features.`);
  }
  const { numberMatched, numberReturned, numberOfFeatures } = root.attributes;
  const breach = root.children.find(({ name }) => /truncatedResponse|Exception/.test(name));
  if (breach) {
    throw new OfflineError('bad-reply', `the server broke off its reply: ${excerpt(contentOf(breach))}`);
  }
  if ((readCount(numberReturned) ?? 0) > features.length) {
    throw new OfflineError(
      'bad-reply',
      `the reply announces ${numberReturned} features but holds ${features.length}.`,
    );
  }
  // In WFS 1.1.0 the number is the total only when no features were asked for, or on servers that give more.
  const announced = readCount(numberOfFeatures);
  const total =
    announced !== undefined && (announced > features.length || announced === 0) ? announced : undefined;
  return { features, matched: readCount(numberMatched) ?? total, labels: [...labels] };
}

function boundsHaveHeights(element: XmlElement): boolean {
  return element.name === 'boundedBy' && child(element, 'Envelope')?.attributes.srsDimension === '3';
}

/** A Multi geometry may leave the label to its members. */
function labelOf({ attributes, children: [first] }: XmlElement): string | undefined {
  return attributes.srsName ?? (first && labelOf(first));
}

function labelIsNorthFirst(label: string, { server, northFirst, ignoreLabels }: Details): boolean {
  if (ignoreLabels) return northFirst;
  if (normalizeCrs(label).startsWith('CRS:')) return false;
  if (/^(urn:|https?:.*\/def\/)/i.test(label)) return isNorthFirst(label);
  return label.includes('epsg.xml#') || DIALECTS[server].axes === 'by-label' ? false : northFirst;
}

/** In V8 a piece of a string keeps the whole string alive, which here is the whole reply. */
const copyOf = (text: string) => ` ${text}`.slice(1);

/** MapServer wraps dates in gml:timePosition; other nested content is flattened to its text. */
function contentOf({ text, children, attributes }: XmlElement): string {
  if (children.length === 0) return text || (attributes.href ?? '');
  return [text, ...children.map(contentOf)]
    .map((part) => part.trim())
    .filter(Boolean)
    .join(' ');
}
