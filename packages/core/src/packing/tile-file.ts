// A file of tiles: the length of a JSON list in four bytes, that list of blocks, and then the bytes of each.

import type { TileRange } from '../geo/grid';
import { PAGE_SIDE, pageIndex, type Mask } from '../geo/page';
import type { Block } from '../tiles/tile-source';
import { demandIntact, jsonBytes } from './packer';

export interface PackedBlock {
  readonly range: TileRange;
  /** Undefined where the server has no tile. */
  readonly block: Block | undefined;
  readonly savedAt: number;
  /** The tiles of its page that it stands for, if not all in its range. */
  readonly mask?: Mask;
}

interface ListedBlock
  extends TileRange, Partial<Omit<Block, 'bytes'>>, Pick<PackedBlock, 'savedAt' | 'mask'> {
  readonly size?: number;
}

export function writeTileFile(blocks: readonly PackedBlock[]): Uint8Array<ArrayBuffer> {
  const list = jsonBytes(
    blocks.map(({ range, block, savedAt, mask }): ListedBlock => {
      const { bytes, type, gutter, validator } = block ?? {};
      return { ...range, savedAt, mask, size: bytes?.byteLength, type, gutter, validator };
    }),
  );
  const parts = [list, ...blocks.flatMap(({ block }) => (block ? [new Uint8Array(block.bytes)] : []))];
  const file = new Uint8Array(parts.reduce((size, { length }) => size + length, 4));
  new DataView(file.buffer).setUint32(0, list.length, true);
  parts.reduce((at, part) => (file.set(part, at), at + part.length), 4);
  return file;
}

export function readTileFile(file: Uint8Array<ArrayBuffer>): PackedBlock[] {
  let at = 4 + new DataView(file.buffer, file.byteOffset).getUint32(0, true);
  const list = JSON.parse(new TextDecoder().decode(file.subarray(4, at))) as ListedBlock[];
  const blocks = list.map(({ z, x, y, columns, rows, savedAt, mask, size, type, gutter, validator }) => {
    const fitsPage = (first: number, count: number) =>
      count > 0 && pageIndex(first) === pageIndex(first + count - 1);
    demandIntact(
      [z, x, y, columns, rows, size ?? 0, gutter ?? 0].every(Number.isInteger) &&
        fitsPage(x, columns) &&
        fitsPage(y, rows) &&
        savedAt > 0 &&
        (mask?.length ?? PAGE_SIDE) === PAGE_SIDE &&
        (size === undefined || (size >= 0 && typeof type === 'string')),
      'a block of tiles is wrongly described',
    );
    const block =
      size === undefined
        ? undefined
        : {
            bytes: file.slice(at, (at += size)).buffer,
            type: type!,
            ...(gutter && { gutter }),
            ...(validator && { validator }),
          };
    return { range: { z, x, y, columns, rows }, block, savedAt, mask };
  });
  demandIntact(at === file.length, 'a file of tiles has another size than its list says');
  return blocks;
}
