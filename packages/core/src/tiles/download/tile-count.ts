import type { Coverage } from '../../geo/coverage';
import { forEachSlot, isFresh, NO_TILE } from '../../geo/page';
import type { TileRecords } from '../tile-records';

/** How much of some tiles the store holds. */
export interface TileCount {
  readonly stored: number;
  /** Those of them that were stored at or after `since`. */
  readonly fresh: number;
  /** Of every block that holds one of them. */
  readonly bytes: number;
  /** Infinity if none is stored. */
  readonly oldest: number;
  /** The levels on which the server had one of them. */
  readonly served: ReadonlySet<number>;
}

/** Reads only the pages that exist, so its cost follows what is stored and not what is asked about. */
export async function countTiles(
  records: TileRecords,
  levels: readonly Coverage[],
  since = 0,
): Promise<TileCount> {
  const byZoom = new Map(levels.map((level) => [level.z, level]));
  const places = (await records.storedPlaces()).filter((place) =>
    byZoom.get(place.z)?.mask(place).some(Boolean),
  );
  const sum = { stored: 0, fresh: 0, bytes: 0, oldest: Infinity, served: new Set<number>() };
  for await (const group of records.pages(places)) {
    for (const [place, page] of group) {
      if (!page) continue;
      const counted = new Set<number>();
      forEachSlot(byZoom.get(place.z)!.mask(place), (slot) => {
        const savedAt = page.savedAt[slot]!;
        if (savedAt === 0) return;
        sum.stored++;
        sum.oldest = Math.min(sum.oldest, savedAt);
        if (isFresh(page, slot, since)) sum.fresh++;
        if (page.bytes[slot] === NO_TILE || counted.has(page.block[slot]!)) return;
        sum.served.add(place.z);
        counted.add(page.block[slot]!);
        sum.bytes += page.bytes[slot]!;
      });
    }
  }
  return sum;
}
