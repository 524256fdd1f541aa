import { isOfflineError } from '../base/errors';
import type { Batch, Store } from './store';

const RESERVE_KEY = 'reserve';
const RESERVE_BYTES = 4 * 2 ** 20;
const RANDOM_BYTES_PER_CALL = 65_536;

/** Sets room aside before a download, so that edits can be saved after it has filled the disk. */
export async function keepReserve(store: Store): Promise<void> {
  if ((await store.keys(RESERVE_KEY)).length > 0) return;
  // Random, because browsers compress what they store.
  const filler = new Uint8Array(RESERVE_BYTES);
  for (let start = 0; start < RESERVE_BYTES; start += RANDOM_BYTES_PER_CALL) {
    crypto.getRandomValues(filler.subarray(start, start + RANDOM_BYTES_PER_CALL));
  }
  await store.write({ put: [[RESERVE_KEY, filler.buffer]] });
}

export async function releaseReserve(store: Store): Promise<void> {
  await store.write({ delete: [RESERVE_KEY], durable: true });
}

/** Gives up the reserve if the batch does not fit otherwise. */
export async function writeUsingReserve(store: Store, batch: Batch): Promise<boolean> {
  try {
    return await store.write(batch);
  } catch (error) {
    if (!isOfflineError(error) || error.code !== 'storage-full') throw error;
    await releaseReserve(store);
    return store.write(batch);
  }
}
