import { OfflineError, type Extent } from '@offline/core';
import {
  child,
  children,
  decodeText,
  exceptionOf,
  parseXml,
  request,
  textOf,
  type XmlElement,
} from '@offline/ogc';
import type { Server, WmsVersion } from './options';

export interface WmsLayer {
  /** What `layers` takes. */
  readonly name: string;
  readonly title: string;
  /** As the server spells them, inherited ones included. */
  readonly crs: readonly string[];
  readonly styles: readonly string[];
  readonly lonLatExtent?: Extent;
}

export interface ListedLayer extends WmsLayer {
  /** As written, in whichever axis order, inherited ones included. */
  readonly boxes?: readonly { readonly crs: string; readonly numbers: Extent }[];
}

/** Several times the largest that national servers send. */
const MOST_BYTES = 64 * 2 ** 20;

export interface Capabilities {
  readonly version: WmsVersion;
  readonly formats: readonly string[];
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  readonly layers: readonly ListedLayer[];
}

export const capabilitiesUrl = ({ url, params, version = '1.3.0' }: Server) =>
  url.with({ ...params, SERVICE: 'WMS', REQUEST: 'GetCapabilities', VERSION: version });

export async function fetchCapabilities(server: Server, signal?: AbortSignal): Promise<Capabilities> {
  const { fetch, timeout } = server;
  try {
    return readCapabilities(
      decodeText(await request(capabilitiesUrl(server), { fetch, timeout, signal, maxBytes: MOST_BYTES })),
    );
  } catch (error) {
    // A server should answer with the best version it has, but some refuse one that they lack.
    if (server.version || !/version/i.test(exceptionOf(error)?.text ?? '')) throw error;
    return fetchCapabilities({ ...server, version: '1.1.1' }, signal);
  }
}

export function readCapabilities(text: string): Capabilities {
  const root = parseXml(text);
  const capability = child(root, 'Capability');
  if (!/^WM(S|T_MS)_Capabilities$/.test(root.name) || !capability) {
    throw new OfflineError('bad-reply', `the URL is not that of a WMS: it answered with <${root.name}>.`);
  }
  const limit = (name: string) => Math.max(0, Number(textOf(root, 'Service', name))) || undefined;
  return {
    version: root.name === 'WMS_Capabilities' ? '1.3.0' : '1.1.1',
    formats: children(capability, 'Request', 'GetMap', 'Format').map(({ text }) => text.trim()),
    maxWidth: limit('MaxWidth'),
    maxHeight: limit('MaxHeight'),
    layers: readLayers(capability, { crs: [], styles: [] }),
  };
}

function readLayers(parent: XmlElement, inherited: Omit<ListedLayer, 'name' | 'title'>): ListedLayer[] {
  return children(parent, 'Layer').flatMap((element) => {
    // Old servers put several codes in one element.
    const crs = [...children(element, 'CRS'), ...children(element, 'SRS')].flatMap(
      ({ text }) => text.match(/\S+/g) ?? [],
    );
    const styles = children(element, 'Style', 'Name').map(({ text }) => text.trim());
    const own = {
      crs: extend(inherited.crs, crs),
      styles: extend(inherited.styles, styles),
      lonLatExtent: readLonLatExtent(element) ?? inherited.lonLatExtent,
      boxes: child(element, 'BoundingBox')
        ? [...readBoxes(element), ...(inherited.boxes ?? [])]
        : inherited.boxes,
    };
    const name = textOf(element, 'Name');
    const nested = readLayers(element, own);
    return name ? [{ name, title: textOf(element, 'Title') ?? name, ...own }, ...nested] : nested;
  });
}

/** GeoServer gives thousands of layers thousands of inherited CRSs, so a list that gains nothing is shared. */
function extend(inherited: readonly string[], own: readonly string[]): readonly string[] {
  const added = [...new Set(own)].filter((value) => !inherited.includes(value));
  return added.length > 0 ? [...inherited, ...added] : inherited;
}

function readBoxes(layer: XmlElement): NonNullable<ListedLayer['boxes']> {
  return children(layer, 'BoundingBox').map(({ attributes: { CRS = '', minx, miny, maxx, maxy } }) => ({
    crs: CRS,
    numbers: [Number(minx), Number(miny), Number(maxx), Number(maxy)],
  }));
}

function readLonLatExtent(layer: XmlElement): Extent | undefined {
  const box = child(layer, 'LatLonBoundingBox')?.attributes;
  const side = (attribute: string, element: string) =>
    Number(box?.[attribute] ?? textOf(layer, 'EX_GeographicBoundingBox', element));
  const extent = [
    side('minx', 'westBoundLongitude'),
    side('miny', 'southBoundLatitude'),
    side('maxx', 'eastBoundLongitude'),
    side('maxy', 'northBoundLatitude'),
  ] as const;
  return extent.every(Number.isFinite) ? extent : undefined;
}
