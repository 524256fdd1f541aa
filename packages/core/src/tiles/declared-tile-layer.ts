import { readAreas } from '../areas/area-records';
import type { Shape } from '../geo/shape';
import { runCheck } from '../base/check';
import { canonicalCrs } from '../geo/crs/crs';
import { invalidOption, quoted } from '../base/errors';
import { warnOfUnknownOptions } from '../base/unknown-options';
import type { Extent } from '../geo/extent';
import type { Runtime } from '../runtime/runtime';
import type { DecodedBlocks } from './decoded-blocks';
import { drawTile } from './draw';
import { checkSurface, tileGrid, zoomRange, type TileGrid, type ZoomRange } from '../geo/grid';
import type { TileLayer, TileLayerOptions } from './tile-layer';
import { TileReader } from './tile-reader';
import { TileRecords } from './tile-records';
import type { Payload, TileSource } from './tile-source';

/** A tile layer's options, checked and with their defaults filled in. */
export interface DeclaredTileLayer extends ZoomRange {
  readonly name: string;
  readonly source: TileSource;
  readonly grid: TileGrid;
  readonly extent: Extent | undefined;
  readonly compressionFactor: number;
  readonly blockSize: number;
  readonly clip: boolean;
  readonly records: TileRecords;
  /** From the latest sample, until the next download. */
  sampledBytesPerTile?: number;
}

export function declareLayer(runtime: Runtime, name: string, options: TileLayerOptions): DeclaredTileLayer {
  const given: Partial<TileLayerOptions> = options ?? {};
  warnOfUnknownOptions(`layer "${name}"`, given, [
    'source',
    'grid',
    'minZoom',
    'maxZoom',
    'extent',
    'compressionFactor',
    'blockSize',
    'clip',
  ]);
  const { source, extent, compressionFactor = 0.1, blockSize = 2048, clip = false } = given;
  if (typeof source?.fetchBlock !== 'function') {
    throw invalidOption('source', 'must be a tile source, such as wms({ url, layers })', name);
  }
  if (!given.grid)
    throw invalidOption('grid', 'is missing. Make one with tileGrid() or webMercatorGrid()', name);
  const grid = tileGrid(given.grid);
  const { crs, projections, store } = runtime;
  runtime.projections.check(grid.crs, 'grid.crs', name);
  if (!projections.canTransform(crs, grid.crs)) {
    throw invalidOption('projections', `needs proj4 definitions to transform ${crs} to ${grid.crs}`, name);
  }
  if (extent !== undefined) checkSurface(extent, 'extent', name);
  for (const [option, value] of Object.entries({ compressionFactor, blockSize })) {
    if (!Number.isFinite(value) || value <= 0)
      throw invalidOption(option, `must be above 0, but is ${quoted(value)}`, name);
  }
  const zooms = zoomRange(given, grid.resolutions.length - 1, name);
  const records = new TileRecords(store, name);
  return { name, source, grid, ...zooms, extent, compressionFactor, blockSize, clip, records };
}

export function openTileLayer(runtime: Runtime, layer: DeclaredTileLayer, blocks: DecodedBlocks): TileLayer {
  const { name, source, grid, minZoom, maxZoom, records } = layer;
  const { bus, servers, store, closed } = runtime;
  const reader = new TileReader(records, grid);
  let clipShapes: Promise<Shape[]> | undefined;

  bus.on('areas', () => (clipShapes = undefined));
  bus.onLayerChange(name, ({ cause }) => {
    if (cause !== 'removal') return;
    clipShapes = undefined;
    blocks.clear(reader);
  });
  closed.addEventListener('abort', () => blocks.clear(reader));

  async function readClipShapes(): Promise<Shape[]> {
    try {
      const areas = (await readAreas(store)).filter(({ parts }) => parts.some((part) => part.name === name));
      return areas.flatMap(({ area }) => area.shapes[canonicalCrs(grid.crs)] ?? []);
    } catch (error) {
      clipShapes = undefined;
      throw error;
    }
  }

  function checkTile(z: number, x: number, y: number): void {
    if ([z, x, y].every(Number.isInteger)) return;
    throw invalidOption('z, x, y', `must be whole numbers, but is ${z}, ${x}, ${y}`, name);
  }

  return {
    kind: 'tiles',
    name,
    grid,
    minZoom,
    maxZoom,
    async tile(z, x, y) {
      checkTile(z, x, y);
      return reader.tile(z, x, y);
    },
    async image(z, x, y) {
      checkTile(z, x, y);
      const clip = layer.clip ? await (clipShapes ??= readClipShapes()) : undefined;
      return drawTile(reader, blocks, { z, x, y, columns: 1, rows: 1 }, clip);
    },
    legend: () => reader.read<Payload>(records.legendKey),
    check: ({ signal = closed } = {}) =>
      runCheck(name, signal, async (findings) => {
        await records.layerRecord(grid);
        const found = await servers.call(source, signal, async (signal) => {
          if (source.check) return source.check({ grid, signal });
          await source.describe?.({ grid, signal });
          return [
            {
              topic: 'reachable',
              level: 'warning',
              message: 'This source has no check of its own.',
            } as const,
          ];
        });
        findings.push(...found);
      }),
    on: (_event, listener) => bus.onLayerChange(name, listener),
  };
}
