import { OfflineError, type Extent } from '@offline/core';
import {
  child,
  children,
  decodeText,
  descendants,
  escapeBareAmpersands,
  normalizeCrs,
  textOf,
  type Parameters,
  type XmlElement,
} from '@offline/ogc';
import { ACTIONS, type Action } from '../details';
import { readCount } from '../formats/values';
import { VERSIONS, type Version } from '../options';
import { readXml } from '../pace';
import type { Service } from '../service';

export interface Capabilities {
  readonly version: Version;
  readonly featureTypes: readonly OfferedType[];
  readonly formats: readonly string[];
  /** The advertised limit on features per reply. A layer may have a lower, hidden one. */
  readonly cap?: number;
  /** The document itself, to recognize the server by. */
  readonly text: string;
}

export interface OfferedType {
  readonly name: string;
  readonly title: string;
  /** What the prefix of the name stands for. */
  readonly namespace?: string;
  readonly crs?: string;
  readonly otherCrs: readonly string[];
  readonly lonLatExtent?: Extent;
  readonly actions: readonly Action[];
}

export function capabilitiesQuery(version?: Version): Parameters {
  return {
    SERVICE: 'WFS',
    REQUEST: 'GetCapabilities',
    VERSION: version,
    // WFS 1.0.0 has no such parameter, and GeoServer refuses it there.
    ACCEPTVERSIONS: version === '1.0.0' ? undefined : (version ?? VERSIONS.join(',')),
  };
}

export async function fetchCapabilities(
  service: Service,
  version?: Version,
  signal?: AbortSignal,
): Promise<Capabilities> {
  return readCapabilities(decodeText(await service.ask(capabilitiesQuery(version), signal, 'get')), signal);
}

export async function readCapabilities(text: string, signal?: AbortSignal): Promise<Capabilities> {
  const root = /^\s*</.test(text) ? await readXml(escapeBareAmpersands(text), signal) : undefined;
  if (root?.name !== 'WFS_Capabilities') {
    const found = root ? `a <${root.name}>` : 'no XML';
    throw new OfflineError(
      'refused',
      `the server sent ${found} in place of WFS capabilities. Is the URL a WFS?`,
    );
  }
  const version = VERSIONS.find((known) => root.attributes.version?.startsWith(known.slice(0, 3)));
  if (!version)
    throw new OfflineError('unsupported', `WFS version "${root.attributes.version}" is not supported.`);

  const operation = (name: string) =>
    child(root, 'Capability', 'Request', name) ??
    named(children(root, 'OperationsMetadata', 'Operation'), name);
  const constraint = (name: string) => {
    const element = named(descendants(child(root, 'OperationsMetadata'), 'Constraint'), name);
    return textOf(element, 'DefaultValue') ?? textOf(descendants(element, 'Value')[0]);
  };
  const transacts =
    operation('Transaction') && !/false/i.test(constraint('ImplementsTransactionalWFS') ?? '');
  const list = child(root, 'FeatureTypeList');
  const getFeature = operation('GetFeature');
  const formats =
    named(children(getFeature, 'Parameter'), 'outputFormat') ??
    named(children(root, 'OperationsMetadata', 'Parameter'), 'outputFormat');

  return {
    version,
    text,
    cap: readCount(constraint('CountDefault') ?? constraint('DefaultMaxFeatures')),
    formats: [
      ...(child(getFeature, 'ResultFormat')?.children.map(({ name }) => name) ?? []),
      ...descendants(formats, 'Value').map(({ text }) => text.trim()),
    ],
    featureTypes: children(list, 'FeatureType').flatMap((type) => {
      const name = textOf(type, 'Name');
      if (!name) return [];
      const crsList = (pattern: RegExp) =>
        type.children
          .filter((each) => pattern.test(each.name) && textOf(each))
          .map(({ text }) => normalizeCrs(text));
      return {
        name,
        title: textOf(type, 'Title') ?? name,
        namespace: [child(type, 'Name'), type, list, root]
          .map((holder) => holder?.attributes[`xmlns:${name.split(':')[0]}`])
          .find(Boolean),
        crs: crsList(/^(Default)?[SC]RS$/)[0],
        otherCrs: crsList(/^Other[SC]RS$/),
        lonLatExtent: lonLatExtentOf(type),
        actions: transacts ? actionsOf([list, type]) : [],
      };
    }),
  };
}

function named(elements: readonly XmlElement[], name: string): XmlElement | undefined {
  return elements.find(({ attributes }) => attributes.name?.toLowerCase() === name.toLowerCase());
}

/** A layer has the operations of the list and its own. WFS 2.0 lists none, which allows all. */
function actionsOf(holders: readonly (XmlElement | undefined)[]): Action[] {
  const listed = holders
    .flatMap((holder) => child(holder, 'Operations')?.children ?? [])
    .map((operation) => (textOf(operation) ?? operation.name).toLowerCase());
  return ACTIONS.filter((action) => listed.length === 0 || listed.includes(action));
}

function lonLatExtentOf(type: XmlElement): Extent | undefined {
  const { minx, miny, maxx, maxy } = child(type, 'LatLongBoundingBox')?.attributes ?? {};
  const corner = (name: string) => textOf(type, 'WGS84BoundingBox', name)?.split(/\s+/) ?? [];
  const texts = minx ? [minx, miny, maxx, maxy] : [...corner('LowerCorner'), ...corner('UpperCorner')];
  const [west = NaN, south = NaN, east = NaN, north = NaN] = texts.map(Number);
  // In WFS 1.0.0, QGIS Server and MapServer give metres here. QGIS gives a table zeros.
  const isLonLat =
    Math.max(-west, east) <= 181 && Math.max(-south, north) <= 91 && west <= east && south <= north;
  return isLonLat && (west || south || east || north) ? [west, south, east, north] : undefined;
}
