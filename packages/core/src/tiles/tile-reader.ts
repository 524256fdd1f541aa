import type { TileGrid, TileRange } from '../geo/grid';
import { NO_TILE, placeOf, rangeOfBlock, slotOf, type Page } from '../geo/page';
import type { Tile } from './tile-layer';
import type { TileLayerRecord, TileRecords } from './tile-records';
import type { Block } from './tile-source';

/** Where a stored tile's block is. */
export interface BlockLocation {
  readonly key: string;
  readonly range: TileRange;
  readonly savedAt: number;
}

/** Finds tiles in the store. It keeps nothing between reads, so it is never behind another tab. */
export class TileReader {
  #next: { readonly keys: Map<string, number>; readonly values: Promise<unknown[]> } | undefined;

  constructor(
    readonly records: TileRecords,
    readonly grid: TileGrid,
  ) {}

  async tile(z: number, x: number, y: number): Promise<Tile | undefined> {
    return this.withBlock(z, x, y, async ({ key, range }) => {
      const block = await this.read<Block>(key);
      if (!block) return undefined;
      const [width, height] = this.grid.tileSize;
      const { bytes, type, gutter = 0 } = block;
      const crop = { x: gutter + (x - range.x) * width, y: gutter + (y - range.y) * height, width, height };
      // A copy, because tiles of one block share a read, and MapLibre transfers what it is given.
      return { bytes: bytes.slice(0), type, crop };
    });
  }

  /** Looks once more if `use` finds the block gone: a refresh may have replaced it between the two reads. */
  async withBlock<T>(
    z: number,
    x: number,
    y: number,
    use: (location: BlockLocation) => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const { records, grid } = this;
    const place = placeOf(z, x, y);
    const slot = slotOf(x, y);
    for (let attempt = 0; attempt < 2; attempt++) {
      const [layer, page] = await Promise.all([
        this.read<TileLayerRecord>(records.layerKey),
        this.read<Page>(records.pageKey(place)),
      ]);
      records.checked(layer, grid);
      const savedAt = page?.savedAt[slot];
      if (!savedAt || page.bytes[slot] === NO_TILE) break;
      const id = page.block[slot]!;
      const result = await use({ key: records.blockKey(place, id), range: rangeOfBlock(place, id), savedAt });
      if (result !== undefined) return result;
    }
    return undefined;
  }

  /** A map asks for a whole view at once, so the reads of one tick share a transaction. */
  async read<T>(key: string): Promise<T | undefined> {
    const { keys, values } = (this.#next ??= {
      keys: new Map<string, number>(),
      values: Promise.resolve().then((): Promise<unknown[]> => {
        this.#next = undefined;
        return this.records.store.getMany([...keys.keys()]);
      }),
    });
    if (!keys.has(key)) keys.set(key, keys.size);
    return (await values)[keys.get(key)!] as T | undefined;
  }
}
