import { toOfflineError } from '../../base/errors';
import type { Runtime } from '../../runtime/runtime';
import { blockLimit, blocksOf, type BlockLimit } from './blocks';
import type { Coverage } from '../../geo/coverage';
import type { TileRange } from '../../geo/grid';
import { sum } from '../../base/sum';
import { MOST_COUNTED_ROWS, type TilePlan } from './tile-plan';
import { describeService, requestBlock } from './requests';

/** In pixels. Small, so that a sample is quick and no server refuses it. */
const BLOCK_SIZE = 1024;
const PICKS_PER_ROUND = 6;
/** Round n measures every eighth pick from this one, so each round is spread over the area and between earlier ones. */
const ROUND_STARTS = [3, 7, 1, 5, 2, 6, 0, 4];
const FEWEST_PICKS = 12;
/** The standard error, as a share of the mean, at which the sample is large enough. */
const PRECISION = 0.08;
/** Picking walks the blocks of a level, so larger levels are judged by the ones above them. */
const MOST_TILES = 1_000_000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * Measures the bytes per tile in a few blocks. An even map such as a photo needs few, and an uneven one,
 * which needs more, is mostly blocks that are nearly empty and cheap.
 */
export async function sampleTiles(
  { servers }: Runtime,
  plan: TilePlan,
  signal: AbortSignal,
): Promise<number | undefined> {
  const { layer } = plan;
  const levels = plan.levels.filter((level) => level.count(MOST_COUNTED_ROWS) <= MOST_TILES);
  if (levels.length === 0) return undefined;

  try {
    const service = await servers.call(layer.source, signal, (signal) => describeService(layer, signal));
    const picks = pickBlocks(levels, blockLimit(layer.grid, Math.min(layer.blockSize, BLOCK_SIZE), service));
    const measured = new Map<TileRange, Promise<number>>();
    const measure = (range: TileRange) => {
      const request = async (signal: AbortSignal) => {
        const block = await requestBlock(layer, range, { details: service.details, signal });
        return (block?.bytes.byteLength ?? 0) / (range.columns * range.rows);
      };
      if (!measured.has(range)) measured.set(range, servers.call(layer.source, signal, request));
      return measured.get(range)!;
    };

    const sizes: number[] = [];
    for (const start of ROUND_STARTS) {
      const round = picks.filter((_, index) => index % ROUND_STARTS.length === start);
      sizes.push(...(await Promise.all(round.map(measure))));
      if (sizes.length >= FEWEST_PICKS && standardError(sizes) < PRECISION * mean(sizes)) break;
    }
    return sizes.length > 0 ? mean(sizes) : undefined;
  } catch (error) {
    throw toOfflineError(error, layer.name);
  }
}

const mean = (values: readonly number[]) => sum(values) / values.length;

function standardError(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)) / (values.length - 1));
}

/** Every tile is as likely as any other to be picked, and stands for its block. A block can come up twice. */
function pickBlocks(levels: readonly Coverage[], limit: BlockLimit): TileRange[] {
  const stretch = sum(levels.map((level) => level.count())) / (PICKS_PER_ROUND * ROUND_STARTS.length);
  // One pick in each stretch of tiles, at an offset that varies so that the picks do not line up in a column.
  const pickAt = (index: number) => (index + ((0.5 + index * GOLDEN_RATIO) % 1)) * stretch;
  const picks: TileRange[] = [];
  let passed = 0;
  for (const level of levels) {
    for (const place of level.places()) {
      for (const range of blocksOf(place, level.mask(place), () => limit)) {
        passed += range.columns * range.rows;
        while (pickAt(picks.length) < passed) picks.push(range);
      }
    }
  }
  return picks;
}
