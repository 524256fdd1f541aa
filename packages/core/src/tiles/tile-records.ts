import { OfflineError } from '../base/errors';
import { layerPrefix, read, type Store } from '../store/store';
import { gridDifference, type TileGrid, type TileRange } from '../geo/grid';
import type { Page, PagePlace } from '../geo/page';

/** Written with a layer's first tiles. */
export interface TileLayerRecord {
  readonly grid: TileGrid;
  /** The latest `savedAt` of any tile. It never goes back, even if the device's clock does. */
  readonly savedAt: number;
  /** All that was ever fetched on each level, to correct estimates. */
  readonly seen: Readonly<Record<number, { readonly tiles: number; readonly bytes: number }>>;
  /** The latest block that the server had tiles for. Asking for it again shows whether the server still works. */
  readonly served: TileRange | undefined;
  /** Some block has had a validator, so a refresh looks at each block before it asks for it. */
  readonly validated?: boolean;
}

const PAGES_PER_READ = 32;

/** Where one layer's tiles lie in the store. */
export class TileRecords {
  readonly prefix: string;
  readonly layerKey: string;
  readonly legendKey: string;

  constructor(
    readonly store: Store,
    readonly layer: string,
  ) {
    this.prefix = layerPrefix('tiles', layer);
    this.layerKey = `${this.prefix}layer`;
    this.legendKey = `${this.prefix}legend`;
  }

  pageKey({ z, column, row }: PagePlace): string {
    return `${this.prefix}page/${z}/${row}/${column}`;
  }

  blockKey({ z, column, row }: PagePlace, id: number): string {
    return `${this.prefix}block/${z}/${row}/${column}/${id}`;
  }

  /** Throws if the tiles were saved with a grid that does not fit this one. */
  checked(record: TileLayerRecord | undefined, grid: TileGrid): TileLayerRecord | undefined {
    const part = record && gridDifference(record.grid, grid);
    if (!part) return record;
    const difference = `${part} ${String(record.grid[part])}, but the grid now has ${String(grid[part])}`;
    const advice = 'Use the same grid, or clear the layer and download it again.';
    throw new OfflineError('layer-mismatch', `the tiles were saved with ${difference}. ${advice}`, {
      layer: this.layer,
    });
  }

  async layerRecord(grid: TileGrid): Promise<TileLayerRecord | undefined> {
    return this.checked(await read<TileLayerRecord>(this.store, this.layerKey), grid);
  }

  /** Pages of one row come together, which is the order that a `Coverage` is fastest in. */
  async storedPlaces(): Promise<PagePlace[]> {
    return (await this.store.keys(`${this.prefix}page/`)).map((key) => {
      const [z, row, column] = key.split('/').slice(-3).map(Number) as [number, number, number];
      return { z, column, row };
    });
  }

  /** Reads a few pages at a time, so that neither memory nor a transaction grows with the layer. */
  async *pages(places: Iterable<PagePlace>): AsyncGenerator<(readonly [PagePlace, Page | undefined])[]> {
    const load = async (group: PagePlace[]) => {
      const pages = await this.store.getMany(group.map((place) => this.pageKey(place)));
      return group.map((place, index) => [place, pages[index] as Page | undefined] as const);
    };
    const group: PagePlace[] = [];
    for (const place of places) if (group.push(place) === PAGES_PER_READ) yield load(group.splice(0));
    if (group.length > 0) yield load(group);
  }
}
