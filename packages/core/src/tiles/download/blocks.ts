import type { TileGrid, TileRange } from '../../geo/grid';
import { bits, PAGE_SIDE, type Mask, type PagePlace } from '../../geo/page';
import type { TileService } from '../tile-source';

/** The largest block to ask for, in tiles. */
export type BlockLimit = readonly [columns: number, rows: number];

/** The largest block that both the layer's `blockSize` and the server allow. */
export function blockLimit(
  { tileSize }: TileGrid,
  blockSize: number,
  { maxBlockSize }: TileService,
): BlockLimit {
  const along = (axis: 0 | 1) => {
    const pixels = Math.min(blockSize, maxBlockSize?.[axis] || 0);
    return Math.max(1, Math.min(PAGE_SIDE, Math.floor(pixels / tileSize[axis])));
  };
  return [along(0), along(1)];
}

/** Halves the longest side of a block that the server refused. It must hold more than one tile. */
export function shrunk(limit: BlockLimit, { columns, rows }: TileRange, { tileSize }: TileGrid): BlockLimit {
  const [width, height] = tileSize;
  const pixels = Math.max(columns > 1 ? columns * width : 0, rows > 1 ? rows * height : 0) / 2;
  return [Math.min(limit[0], Math.ceil(pixels / width)), Math.min(limit[1], Math.ceil(pixels / height))];
}

/**
 * Cuts a page's tiles into blocks. They hold exactly those tiles, so nothing outside an area is fetched,
 * and nothing twice. The limit is asked for each block, since it can shrink on the way.
 */
export function* blocksOf(place: PagePlace, mask: Mask, limit: () => BlockLimit): Generator<TileRange> {
  const left = [...mask];
  for (let top = 0; top < PAGE_SIDE; top++) {
    while (left[top]) {
      const [maxColumns, maxRows] = limit();
      const first = lowestBit(left[top]!);
      const columns = Math.min(maxColumns, lowestBit(~(left[top]! >> first)));
      const run = bits(first, columns);
      let rows = 0;
      while (rows < maxRows && ((left[top + rows] ?? 0) & run) === run) left[top + rows++]! &= ~run;
      yield {
        z: place.z,
        x: place.column * PAGE_SIDE + first,
        y: place.row * PAGE_SIDE + top,
        columns,
        rows,
      };
    }
  }
}

const lowestBit = (value: number) => 31 - Math.clz32(value & -value);
