import type { Block, BlockRequest, Extent, OfflineError } from '@offline/core';
import { shareWithin } from '@offline/ogc';
import type { Level } from './levels';

/** A level that the limits leave out altogether is believed to be empty once this many of its tiles were. */
const TRIES_OF_UNLISTED_LEVEL = 32;

/** What the tiles outside a layer's limits have shown, during one download. By matrix id. */
export type LimitTrials = Record<string, { misses: number; found?: boolean } | undefined>;

export const isWithinLimits = ({ limits }: Level, column: number, row: number): boolean =>
  limits !== undefined && column >= limits[0] && row >= limits[1] && column <= limits[2] && row <= limits[3];

/**
 * Limits are often a row off, so they alone never prove that a tile is missing. One that they leave out
 * is asked for, unless it also lies outside the layer's bounding box.
 */
export async function tryOutsideLimits(
  level: Level,
  { extent }: BlockRequest,
  { dataExtent, trials }: { readonly dataExtent: Extent | undefined; readonly trials: LimitTrials },
  getTile: () => Promise<Block | undefined>,
  isAnswered: () => Promise<boolean>,
): Promise<Block | undefined> {
  if (dataExtent && shareWithin(dataExtent, extent) === 0) return undefined;
  const trial = (trials[level.id] ??= { misses: 0 });
  if (!level.limits && !trial.found && trial.misses >= TRIES_OF_UNLISTED_LEVEL) return undefined;
  const tile = await getTile().catch(async (error: OfflineError) => {
    // Servers say "outside the limits" in many ways, and in a browser an error without CORS headers looks like no network.
    if (error.code === 'refused' || error.status === 500) return undefined;
    if (error.code === 'offline' && (await isAnswered())) return undefined;
    throw error;
  });
  if (tile) trial.found = true;
  else trial.misses++;
  return tile;
}
