import { OfflineError } from '../../base/errors';
import type { StorageStatus } from './types';

/** Missing in Node and on plain HTTP, and without `persist` in a worker. */
const manager = () =>
  (globalThis.navigator as Partial<Navigator> | undefined)?.storage as Partial<StorageManager> | undefined;

export async function storageStatus(): Promise<StorageStatus> {
  const unknown = () => undefined;
  const [{ usage, quota } = {}, persistent = false] = await Promise.all([
    manager()?.estimate?.().catch(unknown),
    manager()?.persisted?.().catch(unknown),
  ]);
  return {
    used: usage,
    free: quota === undefined ? undefined : Math.max(0, quota - (usage ?? 0)),
    persistent,
  };
}

/** Not awaited: Firefox asks the user, who may never answer. */
export function askToPersist(): void {
  manager()
    ?.persist?.()
    .catch(() => {});
}

export async function checkFreeSpace(bytes: number): Promise<void> {
  const { free = Infinity } = await storageStatus();
  if (bytes <= free) return;
  const megabytes = (size: number) => `${(size / 1e6).toFixed(1)} MB`;
  const sizes = `The download needs about ${megabytes(bytes)}, but only ${megabytes(free)} is free.`;
  throw new OfflineError(
    'storage-full',
    `${sizes} Remove an area, or choose a smaller one or a lower maxZoom.`,
  );
}
