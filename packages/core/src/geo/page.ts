import type { TileRange } from './grid';

/** Each level is indexed in square pages of this many tiles a side. No block crosses a page's edge. */
export const PAGE_SIDE = 16;
const PAGE_TILES = PAGE_SIDE ** 2;

/** Which page: its level, and its column and row among that level's pages. */
export interface PagePlace {
  readonly z: number;
  readonly column: number;
  readonly row: number;
}

/** What is stored for each tile of a page, in slots that run row by row. */
export interface Page {
  /** When the tile was stored, in milliseconds since 1970; 0 if it is not. */
  readonly savedAt: Float64Array;
  /** The id of the block that holds it. */
  readonly block: Uint16Array;
  /** The size of that block, or `NO_TILE`. */
  readonly bytes: Int32Array;
}

/** The server said that there is no tile. */
export const NO_TILE = -1;

export const emptyPage = (): Page => ({
  savedAt: new Float64Array(PAGE_TILES),
  block: new Uint16Array(PAGE_TILES),
  bytes: new Int32Array(PAGE_TILES),
});

export const pageIndex = (tile: number): number => Math.floor(tile / PAGE_SIDE);
const withinPage = (tile: number) => tile - pageIndex(tile) * PAGE_SIDE;

export const placeOf = (z: number, x: number, y: number): PagePlace => ({
  z,
  column: pageIndex(x),
  row: pageIndex(y),
});
export const slotOf = (x: number, y: number): number => withinPage(y) * PAGE_SIDE + withinPage(x);

/** A block's id within its page: the slots of its first and last tile. */
export const blockId = ({ x, y, columns, rows }: TileRange): number =>
  slotOf(x, y) * PAGE_TILES + slotOf(x + columns - 1, y + rows - 1);

export function rangeOfBlock({ z, column, row }: PagePlace, id: number): TileRange {
  const first = Math.floor(id / PAGE_TILES);
  const diagonal = (id % PAGE_TILES) - first;
  return {
    z,
    x: column * PAGE_SIDE + withinPage(first),
    y: row * PAGE_SIDE + pageIndex(first),
    columns: withinPage(diagonal) + 1,
    rows: pageIndex(diagonal) + 1,
  };
}

export function blockIdsIn(page: Page): Set<number> {
  return new Set(page.block.filter((_, slot) => page.savedAt[slot]! > 0 && page.bytes[slot] !== NO_TILE));
}

/** Some of a page's tiles: a number for each row, with a bit for each column. */
export type Mask = readonly number[];

export const bits = (first: number, count: number): number => ((1 << count) - 1) << first;
export const hasSlot = (mask: Mask, slot: number): boolean =>
  ((mask[pageIndex(slot)]! >> (slot % PAGE_SIDE)) & 1) === 1;

export function maskOfRange({ x, y, columns, rows }: TileRange): Mask {
  const top = withinPage(y);
  return new Array<number>(PAGE_SIDE).fill(0).fill(bits(withinPage(x), columns), top, top + rows);
}

export function forEachSlot(mask: Mask, visit: (slot: number) => void): void {
  mask.forEach((columns, row) => {
    for (let slot = row * PAGE_SIDE; columns > 0; columns >>= 1, slot++) if (columns & 1) visit(slot);
  });
}

export const isFresh = (page: Page, slot: number, since: number): boolean =>
  page.savedAt[slot]! >= Math.max(since, 1);

/** The tiles of the mask that are not stored, or were stored before `since`. */
export function lacking(mask: Mask, page: Page | undefined, since: number): Mask {
  if (!page) return mask;
  const left = [...mask];
  forEachSlot(mask, (slot) => {
    if (isFresh(page, slot, since)) left[pageIndex(slot)]! &= ~bits(slot % PAGE_SIDE, 1);
  });
  return left;
}
