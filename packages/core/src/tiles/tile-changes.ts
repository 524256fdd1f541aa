import type { OfflineError } from '../base/errors';
import type { Batch } from '../store/store';
import type { Coverage } from '../geo/coverage';
import type { TileGrid, TileRange } from '../geo/grid';
import {
  blockId,
  blockIdsIn,
  emptyPage,
  forEachSlot,
  hasSlot,
  maskOfRange,
  NO_TILE,
  placeOf,
} from '../geo/page';
import type { Page, PagePlace } from '../geo/page';
import type { TileLayerRecord, TileRecords } from './tile-records';
import type { Block } from './tile-source';

export interface FetchedBlock {
  readonly range: TileRange;
  /** Undefined where the server has no tile. */
  readonly block: Block | undefined;
  /** It is the block that was stored, so its bytes need no writing. */
  readonly unchanged?: boolean;
}

/** Changes to pages, and the batch that saves them and drops each block that no tile points to any more. */
export class PageChanges {
  readonly #open = new Map<string, { place: PagePlace; page: Page; before: Set<number> }>();

  constructor(private readonly records: TileRecords) {}

  open(place: PagePlace, page = emptyPage()): Page {
    this.#open.set(this.records.pageKey(place), { place, page, before: blockIdsIn(page) });
    return page;
  }

  had(place: PagePlace, id: number): boolean {
    return this.#open.get(this.records.pageKey(place))!.before.has(id);
  }

  batch() {
    const batch = { put: [] as [string, unknown][], delete: [] as string[] };
    for (const [key, { place, page, before }] of this.#open) {
      const after = blockIdsIn(page);
      for (const id of before) if (!after.has(id)) batch.delete.push(this.records.blockKey(place, id));
      if (page.savedAt.some(Boolean)) batch.put.push([key, page]);
      else batch.delete.push(key);
    }
    return batch;
  }
}

/**
 * The batch that stores blocks in place of what their tiles held, and what that adds.
 * The caller holds the areas lock until it is written.
 */
export async function addBlocks(
  records: TileRecords,
  grid: TileGrid,
  blocks: readonly FetchedBlock[],
  since: number,
): Promise<{ batch: Batch; tiles: number; bytes: number }> {
  const places = blocks.map(({ range: { z, x, y } }) => placeOf(z, x, y));
  const distinct = [...new Map(places.map((place) => [records.pageKey(place), place]))];
  const [stored, ...found] = await records.store.getMany([records.layerKey, ...distinct.map(([key]) => key)]);
  const layer = records.checked(stored as TileLayerRecord | undefined, grid);
  const changes = new PageChanges(records);
  const pages = new Map(
    distinct.map(([key, place], index) => [key, changes.open(place, found[index] as Page)]),
  );

  const savedAt = Math.max(Date.now(), layer?.savedAt ?? 1, since);
  const seen = { ...layer?.seen };
  let { served, validated } = layer ?? {};
  const added = { tiles: 0, bytes: 0 };
  const values = blocks.flatMap(({ range, block, unchanged }, index) => {
    const place = places[index]!;
    const page = pages.get(records.pageKey(place))!;
    const id = blockId(range);
    const size = block?.bytes.byteLength ?? 0;
    if (block) served = range;
    if (block?.validator) validated = true;
    const isStored = unchanged && changes.had(place, id);
    const tilesBefore = added.tiles;
    forEachSlot(maskOfRange(range), (slot) => {
      if (page.savedAt[slot] === 0) added.tiles++;
      page.savedAt[slot] = savedAt;
      page.block[slot] = id;
      page.bytes[slot] = block ? size : NO_TILE;
    });
    if (added.tiles > tilesBefore) added.bytes += size;
    const { tiles = 0, bytes = 0 } = seen[range.z] ?? {};
    seen[range.z] = { tiles: tiles + range.columns * range.rows, bytes: bytes + size };
    return block && !isStored ? [[records.blockKey(place, id), block] as [string, unknown]] : [];
  });

  const batch = changes.batch();
  const longest = layer && layer.grid.resolutions.length > grid.resolutions.length ? layer.grid : grid;
  batch.put.push(...values, [
    records.layerKey,
    { grid: longest, savedAt, seen, served, ...(validated && { validated }) } satisfies TileLayerRecord,
  ]);
  return { batch, ...added };
}

/** Frees every tile that none of the levels holds. The caller holds the areas lock. */
export async function keepOnly(records: TileRecords, levels: readonly Coverage[]): Promise<void> {
  for await (const group of records.pages(await records.storedPlaces())) {
    const [emptied, trimmed] = [new PageChanges(records), new PageChanges(records)];
    for (const [place, page] of group) {
      if (!page) continue;
      const masks = levels.filter(({ z }) => z === place.z).map((level) => level.mask(place));
      const kept = page.savedAt.map((savedAt, slot) =>
        masks.some((mask) => hasSlot(mask, slot)) ? savedAt : 0,
      );
      if (kept.every((savedAt, slot) => savedAt === page.savedAt[slot])) continue;
      (kept.some(Boolean) ? trimmed : emptied).open(place, page).savedAt.set(kept);
    }
    // A full disk allows deleting, but not rewriting a page. Its spare tiles then wait for the next removal.
    await records.store.write(emptied.batch());
    await records.store.write(trimmed.batch()).catch((error: OfflineError) => {
      if (error.code !== 'storage-full') throw error;
    });
  }
}
