import { OfflineError, type Extent } from '@offline/core';
import { child, children, descendants, normalizeCrs, parseXml, textOf, type XmlElement } from '@offline/ogc';

export interface Matrix {
  readonly id: string;
  readonly scaleDenominator: number;
  /** As written, so in the CRS's official axis order if the server obeys the standard. */
  readonly corner: readonly [number, number];
  readonly tileSize: readonly [width: number, height: number];
  readonly columns: number;
  readonly rows: number;
}

export interface MatrixSet {
  readonly id: string;
  readonly crs: string;
  readonly matrices: readonly Matrix[];
}

/** Both ends included. */
export type Limits = readonly [minColumn: number, minRow: number, maxColumn: number, maxRow: number];

export interface Link {
  readonly set: MatrixSet;
  /** By matrix id. Where there are any, the layer claims to have no tiles in the other matrices. */
  readonly limits: ReadonlyMap<string, Limits>;
}

export interface Layer {
  readonly id: string;
  /** The default first. */
  readonly styles: readonly string[];
  readonly formats: readonly string[];
  readonly templates: readonly { readonly format: string; readonly template: string }[];
  readonly dimensions: readonly { readonly id: string; readonly preset?: string }[];
  readonly links: readonly Link[];
  readonly lonLatExtent: Extent | undefined;
  /** As written, in whichever axis order. */
  readonly boxes: readonly { readonly crs: string; readonly numbers: Extent }[];
}

export interface Capabilities {
  readonly layers: readonly Layer[];
  /** Where GetTile takes key-value pairs, if it does. */
  readonly kvpUrl?: string;
  /** Where the server believes this document to be. */
  readonly ownUrl?: string;
}

const idOf = (element: XmlElement) => textOf(element, 'Identifier') ?? '';

export function readCapabilities(text: string): Capabilities {
  const root = parseXml(text);
  const contents = child(root, 'Contents');
  if (root.name !== 'Capabilities' || !contents) {
    throw new OfflineError('bad-reply', `the URL is not that of a WMTS: it answered with <${root.name}>.`);
  }
  const sets = new Map(children(contents, 'TileMatrixSet').map((set) => [idOf(set), readMatrixSet(set)]));
  return {
    layers: children(contents, 'Layer').map((layer) => readLayer(layer, sets)),
    kvpUrl: readKvpUrl(root),
    ownUrl: child(root, 'ServiceMetadataURL')?.attributes.href,
  };
}

function readKvpUrl(root: XmlElement): string | undefined {
  const getTile = children(root, 'OperationsMetadata', 'Operation').find(
    ({ attributes }) => attributes.name === 'GetTile',
  );
  return children(getTile, 'DCP', 'HTTP', 'Get').find((get) => {
    const encodings = descendants(get, 'Value').map(({ text }) => text.trim().toUpperCase());
    return encodings.length === 0 || encodings.includes('KVP');
  })?.attributes.href;
}

function readMatrixSet(set: XmlElement): MatrixSet {
  const matrices = children(set, 'TileMatrix').map((matrix): Matrix => {
    const number = (name: string) => Number(textOf(matrix, name));
    const [first, second] = textOf(matrix, 'TopLeftCorner')?.split(/\s+/) ?? [];
    return {
      id: idOf(matrix),
      scaleDenominator: number('ScaleDenominator'),
      corner: [Number(first), Number(second)],
      tileSize: [number('TileWidth'), number('TileHeight')],
      columns: number('MatrixWidth'),
      rows: number('MatrixHeight'),
    };
  });
  return { id: idOf(set), crs: normalizeCrs(textOf(set, 'SupportedCRS') ?? ''), matrices };
}

function readLimits(limits: XmlElement): [string, Limits] {
  const bound = (name: string, open: number) => {
    const value = Number(textOf(limits, name));
    return Number.isNaN(value) ? open : value;
  };
  return [
    textOf(limits, 'TileMatrix') ?? '',
    [
      bound('MinTileCol', 0),
      bound('MinTileRow', 0),
      bound('MaxTileCol', Infinity),
      bound('MaxTileRow', Infinity),
    ],
  ];
}

/** A matrix may be listed several times, and its limits then hold all the entries. */
function readAllLimits(link: XmlElement): Map<string, Limits> {
  const all = new Map<string, Limits>();
  for (const [id, next] of children(link, 'TileMatrixSetLimits', 'TileMatrixLimits').map(readLimits)) {
    const known = all.get(id) ?? next;
    const [min, max] = [Math.min, Math.max];
    all.set(id, [
      min(known[0], next[0]),
      min(known[1], next[1]),
      max(known[2], next[2]),
      max(known[3], next[3]),
    ]);
  }
  return all;
}

function readBox(box: XmlElement | undefined): Extent | undefined {
  const corners = ['LowerCorner', 'UpperCorner'].flatMap((name) => textOf(box, name)?.split(/\s+/) ?? []);
  const [a = NaN, b = NaN, c = NaN, d = NaN] = corners.map(Number);
  return corners.length === 4 && a <= c && b <= d && Number.isFinite(a + b + c + d)
    ? [a, b, c, d]
    : undefined;
}

function readLayer(layer: XmlElement, sets: ReadonlyMap<string, MatrixSet>): Layer {
  const isDefault = ({ attributes }: XmlElement) =>
    Number(['true', '1'].includes(attributes.isDefault ?? ''));
  return {
    id: idOf(layer),
    styles: children(layer, 'Style')
      .sort((a, b) => isDefault(b) - isDefault(a))
      .map(idOf),
    formats: children(layer, 'Format').map(({ text }) => text.trim()),
    templates: children(layer, 'ResourceURL').flatMap(
      ({ attributes: { resourceType, format = '', template } }) =>
        resourceType === 'tile' && template ? [{ format, template: template.trim() }] : [],
    ),
    dimensions: children(layer, 'Dimension').map((dimension) => ({
      id: idOf(dimension),
      preset: textOf(dimension, 'Default') ?? textOf(dimension, 'Value'),
    })),
    // The standard allows one set in a link, but some servers list more.
    links: children(layer, 'TileMatrixSetLink').flatMap((link) =>
      children(link, 'TileMatrixSet').flatMap(({ text }) => {
        const set = sets.get(text.trim());
        return set ? [{ set, limits: readAllLimits(link) }] : [];
      }),
    ),
    lonLatExtent:
      children(layer, 'WGS84BoundingBox').length === 1
        ? readBox(child(layer, 'WGS84BoundingBox'))
        : undefined,
    boxes: children(layer, 'BoundingBox').flatMap((box) => {
      const numbers = readBox(box);
      return numbers ? [{ crs: normalizeCrs(box.attributes.crs ?? ''), numbers }] : [];
    }),
  };
}
