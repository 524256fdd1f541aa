import { OfflineError } from '../base/errors';
import { sum } from '../base/sum';
import type { Coverage } from '../geo/coverage';
import { gridDifference, tileGrid, type TileGrid } from '../geo/grid';
import {
  bits,
  blockId,
  forEachSlot,
  maskOfRange,
  NO_TILE,
  PAGE_SIDE,
  pageIndex,
  placeOf,
  rangeOfBlock,
} from '../geo/page';
import type { Mask, Page, PagePlace } from '../geo/page';
import { read } from '../store/store';
import type { DeclaredTileLayer } from '../tiles/declared-tile-layer';
import { countTiles } from '../tiles/download/tile-count';
import { MOST_COUNTED_ROWS } from '../tiles/download/tile-plan';
import { TileSaver } from '../tiles/download/tile-saver';
import { PageChanges } from '../tiles/tile-changes';
import { levelsOf, type TileNeed, type TilePart } from '../tiles/tile-part';
import type { TileLayerRecord, TileRecords } from '../tiles/tile-records';
import type { Block, Payload } from '../tiles/tile-source';
import type { PackedLayer, PackFile } from './packed-area';
import { demandIntact, misfit, notWhole, type Packer } from './packer';
import { readTileFile, writeTileFile, type PackedBlock } from './tile-file';

interface PackedTiles extends PackedLayer, TileNeed {
  readonly grid: TileGrid;
  readonly tiles: number;
  readonly legendType?: string;
}

/** A file is what an import holds in memory, writes in one step, and reads again after a restart. */
const FILE = { blocks: 1024, bytes: 4 * 2 ** 20 };
const LEGEND = 'legend';

const tilesIn = (levels: readonly Coverage[], mostRows?: number) =>
  sum(levels.map((level) => level.count(mostRows)));

export function tilePacker(layer: DeclaredTileLayer): Packer {
  const { name, grid, records } = layer;
  return {
    async pack(area, part) {
      const { extent, minZoom, maxZoom } = part as TilePart;
      await records.layerRecord(grid);
      const levels = levelsOf(area, part as TilePart, grid);
      const { stored: tiles, oldest } = await countTiles(records, levels);
      if (tiles < tilesIn(levels)) throw notWhole();
      const stored = await read<Payload>(records.store, records.legendKey);
      const legend = stored?.bytes.byteLength ? stored : undefined;
      const updatedAt = tiles > 0 ? oldest : (part as TilePart).updatedAt;
      const packed: PackedTiles = {
        name,
        kind: 'tiles',
        updatedAt,
        grid,
        extent,
        minZoom,
        maxZoom,
        tiles,
        legendType: legend?.type,
      };
      async function* files() {
        if (legend) yield { name: LEGEND, bytes: new Uint8Array(legend.bytes) };
        yield* tileFiles(records, levels);
      }
      return { layer: packed, files };
    },

    async accept(area, given) {
      const packed = given as PackedTiles;
      const theirs = tileGrid(packed.grid);
      const differing = gridDifference(theirs, grid);
      if (differing) {
        throw misfit(
          `the pack's grid has ${differing} ${String(theirs[differing])}, but this app's has ${String(grid[differing])}`,
        );
      }
      await records.layerRecord(grid);
      const need = {
        extent: packed.extent,
        minZoom: Math.max(packed.minZoom, layer.minZoom),
        maxZoom: Math.min(packed.maxZoom, layer.maxZoom, theirs.resolutions.length - 1),
      };
      const levels = levelsOf(area, need, grid);
      // From a sample first, since counting a wrong outline exactly could take hours.
      demandIntact(
        tilesIn(levels, MOST_COUNTED_ROWS) <= 2 * packed.tiles,
        'its area has more tiles than it holds',
      );
      const total = tilesIn(levels);
      if (total === 0 && packed.tiles > 0) throw misfit('the pack has none of its zoom levels');

      return {
        storesEachFile: true,
        part(stored): TilePart {
          const empty = { tiles: 0, missingTiles: total, bytes: 0, updatedAt: packed.updatedAt };
          const since = Math.max(stored?.since ?? 0, packed.updatedAt);
          return { ...empty, ...stored, ...need, kind: 'tiles', name, since };
        },
        async unpack(job, files) {
          const saver = new TileSaver({ ...job, since: packed.updatedAt }, { layer, need, levels });
          const { savedAt: latest = 0 } = (await records.layerRecord(grid)) ?? {};
          let fresh: number;
          await saver.recount(total);
          try {
            for await (const file of files) {
              if (file.name !== LEGEND) {
                const blocks = readTileFile(file.bytes);
                await saver.saveBlocks(blocks, () => placeBlocks(layer, levels, blocks));
                job.stop.signal.throwIfAborted();
              } else if (latest < packed.updatedAt || !(await read(records.store, records.legendKey))) {
                await saver.saveLegend({ bytes: file.bytes.slice().buffer, type: String(packed.legendType) });
              }
            }
          } finally {
            saver.announce();
            ({ fresh } = await saver.recount(total));
            job.shortfall.missingTiles += total - fresh;
          }
          if (fresh < total)
            throw new OfflineError(
              'incomplete',
              `${total - fresh} of its tiles were not in the pack. Import it again.`,
            );
        },
      };
    },
  };
}

async function* tileFiles(records: TileRecords, levels: readonly Coverage[]): AsyncGenerator<PackFile> {
  let gathered: (Omit<PackedBlock, 'block'> & { key: string | undefined })[] = [];
  let [size, count] = [0, 0];
  async function finish(): Promise<PackFile> {
    const stored = (await records.store.getMany(gathered.flatMap(({ key }) => key ?? []))) as (
      Block | undefined
    )[];
    if (stored.includes(undefined)) throw notWhole();
    let at = 0;
    const bytes = writeTileFile(
      gathered.map(({ key, ...rest }) => ({ ...rest, block: key ? stored[at++] : undefined })),
    );
    [gathered, size] = [[], 0];
    return { name: `${++count}.tiles`, bytes };
  }

  for (const level of levels) {
    for await (const group of records.pages(level.places())) {
      for (const [place, page] of group) {
        for (const { bytes, ...block } of blocksIn(records, place, page, level.mask(place))) {
          size += bytes;
          if (gathered.push(block) >= FILE.blocks || size >= FILE.bytes) yield await finish();
        }
      }
    }
  }
  if (gathered.length > 0) yield await finish();
}

/** A block may reach beyond the area, and later blocks may have taken over some of its tiles. */
function blocksIn(records: TileRecords, place: PagePlace, page: Page | undefined, wanted: Mask) {
  const found = new Map<number, { mask: number[]; savedAt: number; bytes: number }>();
  forEachSlot(wanted, (slot) => {
    if (!page?.savedAt[slot]) throw notWhole();
    const [id, bytes] = [page.block[slot]!, page.bytes[slot]!];
    const key = bytes === NO_TILE ? ~id : id;
    const block = found.get(key) ?? {
      mask: new Array<number>(PAGE_SIDE).fill(0),
      savedAt: Infinity,
      bytes: Math.max(bytes, 0),
    };
    block.mask[pageIndex(slot)]! |= bits(slot % PAGE_SIDE, 1);
    block.savedAt = Math.min(block.savedAt, page.savedAt[slot]);
    found.set(key, block);
  });
  return [...found].map(([id, { mask, savedAt, bytes }]) => {
    const range = rangeOfBlock(place, id < 0 ? ~id : id);
    const isWhole = maskOfRange(range).every((row, at) => row === mask[at]);
    return {
      range,
      savedAt,
      bytes,
      mask: isWhole ? undefined : mask,
      key: id < 0 ? undefined : records.blockKey(place, id),
    };
  });
}

/** As `addBlocks`, but each block keeps its own age, and takes only the tiles that are missing or older. */
async function placeBlocks(
  { records, grid }: DeclaredTileLayer,
  levels: readonly Coverage[],
  blocks: readonly PackedBlock[],
) {
  const placeOfBlock = ({ range: { z, x, y } }: PackedBlock) => placeOf(z, x, y);
  const places = [...new Map(blocks.map(placeOfBlock).map((place) => [records.pageKey(place), place]))];
  const [stored, ...found] = await records.store.getMany([records.layerKey, ...places.map(([key]) => key)]);
  const before = records.checked(stored as TileLayerRecord | undefined, grid);
  const changes = new PageChanges(records);
  const pages = new Map(
    places.map(([key, place], at) => [
      key,
      {
        page: changes.open(place, found[at] as Page),
        needed: levels.find(({ z }) => z === place.z)?.mask(place),
      },
    ]),
  );

  const longest = before && before.grid.resolutions.length > grid.resolutions.length ? before.grid : grid;
  const record = { savedAt: 1, served: undefined, ...before, seen: { ...before?.seen }, grid: longest };
  const added = { tiles: 0, bytes: 0 };
  const values: [string, unknown][] = [];
  for (const packed of blocks) {
    const { range, block, mask } = packed;
    const [place, id, whole] = [placeOfBlock(packed), blockId(range), maskOfRange(range)];
    const { page, needed } = pages.get(records.pageKey(place))!;
    const slots: number[] = [];
    forEachSlot(
      whole.map((row, at) => row & (mask?.[at] ?? row) & (needed?.[at] ?? 0)),
      (slot) => page.savedAt[slot]! < packed.savedAt && slots.push(slot),
    );
    if (slots.length === 0) continue;

    // A stored block of the same range has the same key, so the newer of the two serves the tiles of both.
    let { savedAt } = packed;
    let size = block?.bytes.byteLength ?? NO_TILE;
    forEachSlot(block ? whole : [], (slot) => {
      if (page.savedAt[slot] === 0 || page.block[slot] !== id || page.bytes[slot] === NO_TILE) return;
      slots.push(slot);
      if (page.savedAt[slot]! > savedAt) [savedAt, size] = [page.savedAt[slot]!, page.bytes[slot]!];
    });
    const tilesBefore = added.tiles;
    for (const slot of slots) {
      if (page.savedAt[slot] === 0) added.tiles++;
      [page.savedAt[slot], page.block[slot], page.bytes[slot]] = [savedAt, id, size];
    }
    record.savedAt = Math.max(record.savedAt, savedAt);
    const { tiles = 0, bytes = 0 } = record.seen[range.z] ?? {};
    record.seen[range.z] = { tiles: tiles + range.columns * range.rows, bytes: bytes + Math.max(size, 0) };
    if (!block || savedAt > packed.savedAt) continue;
    if (added.tiles > tilesBefore) added.bytes += size;
    Object.assign(record, { served: range }, block.validator && { validated: true });
    values.push([records.blockKey(place, id), block]);
  }

  const batch = changes.batch();
  batch.put.push(...values, [records.layerKey, record satisfies TileLayerRecord]);
  return { batch, ...added };
}
