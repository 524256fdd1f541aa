import { OfflineError, sameCrs, warnOfUnknownOptions, webMercatorGrid } from '@offline/core';
import type { Block, BlockRequest, TileContext, TileGrid, TileSource } from '@offline/core';
import { checkRequestOptions, readImage, serviceUrl, type Fetch } from '@offline/ogc';
import { TileType } from 'pmtiles';
import { Archive, decompress, type ByteRange } from './archive';
import { JoinedRanges } from './joined-ranges';

export interface PmtilesOptions {
  /** The archive, on a web server that answers Range requests. */
  readonly url: string;
  readonly fetch?: Fetch;
  /** Milliseconds after which a request that is silent, or only drips, fails; 60,000 by default. */
  readonly timeout?: number;
}

const MEDIA_TYPES: Partial<Record<TileType, string>> = {
  [TileType.Mvt]: 'application/vnd.mapbox-vector-tile',
  [TileType.Mlt]: 'application/vnd.maplibre-tile',
  [TileType.Avif]: 'image/avif',
};

/** A tile source for a PMTiles archive of images or vector tiles. It makes no request until it is used. */
export function pmtiles(options: PmtilesOptions): TileSource {
  const address = serviceUrl(options?.url);
  checkRequestOptions(options);
  warnOfUnknownOptions('pmtiles()', options, ['url', 'fetch', 'timeout']);
  const open = () => new Archive(address.with({}), options);
  let latest = open();
  /** They go with the download's own list, so nothing is kept once it has moved on. */
  const neighbourhoods = new WeakMap<object, { archive: Archive; ranges: Promise<JoinedRanges> }>();

  function rangesAround(archive: Archive, z: number, neighbours: NonNullable<TileContext['neighbours']>) {
    const known = neighbourhoods.get(neighbours);
    if (known?.archive === archive) return known.ranges;
    const locating = Promise.all(neighbours().map(({ x, y }) => archive.locate(z, x, y)));
    const ranges = locating.then(
      (found) =>
        new JoinedRanges(
          archive,
          found.filter((range): range is ByteRange => !!range),
        ),
    );
    neighbourhoods.set(neighbours, { archive, ranges });
    return ranges;
  }

  async function fetchBlock(
    block: BlockRequest,
    { grid, neighbours, signal }: TileContext,
  ): Promise<Block | undefined> {
    const archive = latest.isSpent ? (latest = open()) : latest;
    const z = zoomOf(grid, block.z);
    const range = await archive.locate(z, block.x, block.y);
    if (!range?.length) return undefined;
    const stored = await (neighbours ? await rangesAround(archive, z, neighbours) : archive).read(
      range,
      signal,
    );
    const { tileCompression, tileType } = await archive.header();
    const bytes = await decompress(stored, tileCompression);
    const known = MEDIA_TYPES[tileType];
    if (known) return bytes.byteLength > 0 ? { bytes, type: known } : undefined;

    const { type, width, height } = readImage(bytes);
    if (width === block.width && height === block.height) return { bytes, type };
    const sizes = `the archive's tiles are ${width} × ${height} pixels, but the grid's are ${block.width} × ${block.height}`;
    throw new OfflineError('unsupported', `${sizes}. Give the grid that tileSize.`);
  }

  /** Each download looks at the file anew. */
  async function openFor(grid: TileGrid) {
    for (const z of grid.resolutions.keys()) zoomOf(grid, z);
    return (latest = open()).header();
  }

  return {
    server: address.origin,
    describe: ({ grid }) => openFor(grid).then(() => ({})),
    fetchBlock,
    async check({ grid }) {
      const { tileType, minZoom, maxZoom } = await openFor(grid);
      const message = `The archive holds ${TileType[tileType]?.toUpperCase()} tiles from zoom ${minZoom} to ${maxZoom}.`;
      return [{ topic: 'reachable', level: 'ok', message }];
    },
  };
}

/** The archive's zoom for a level of the grid. */
function zoomOf({ crs, origin, resolutions, tileSize }: TileGrid, z: number): number {
  const [left, , right, top] = webMercatorGrid({ maxZoom: 0 }).extent;
  const zoom = Math.log2((right - left) / (resolutions[z]! * tileSize[0]));
  const fits = Math.hypot(origin[0] - left, origin[1] - top) < 1 && Math.abs(zoom - Math.round(zoom)) < 1e-6;
  if (sameCrs(crs, 'EPSG:3857') && fits && tileSize[0] === tileSize[1]) return Math.round(zoom);
  throw new OfflineError('unsupported', 'a PMTiles archive needs the grid of webMercatorGrid().');
}
