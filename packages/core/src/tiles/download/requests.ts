import { OfflineError } from '../../base/errors';
import type { DeclaredTileLayer } from '../declared-tile-layer';
import { extentOfRange, type TileRange } from '../../geo/grid';
import type { Block, TileContext, TileService } from '../tile-source';

export async function describeService(
  { source, grid }: DeclaredTileLayer,
  signal: AbortSignal,
): Promise<TileService> {
  return (await source.describe?.({ grid, signal })) ?? {};
}

export async function requestBlock(
  { source, grid }: DeclaredTileLayer,
  range: TileRange,
  context: Omit<TileContext, 'grid'>,
): Promise<Block | undefined> {
  const { z, x, y, columns, rows } = range;
  const [width, height] = [columns * grid.tileSize[0], rows * grid.tileSize[1]];
  const request = { z, x, y, extent: extentOfRange(grid, range), width, height };
  const block = await source.fetchBlock(request, { ...context, grid });
  if (!block || block === context.stored) return block;
  const { bytes, type, gutter, validator } = block;
  // Not `instanceof`, which fails for a buffer from another realm.
  if (Object.prototype.toString.call(bytes) !== '[object ArrayBuffer]' || typeof type !== 'string') {
    throw new OfflineError(
      'unsupported',
      "the source's fetchBlock must give { bytes: ArrayBuffer, type: string }.",
    );
  }
  return { bytes, type, ...(gutter && { gutter }), ...(validator && { validator }) };
}
