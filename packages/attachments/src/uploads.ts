import { OfflineError } from '@offline/core';

/** Two uploads that share the slowest mobile link each get more. */
const LEAST_BYTES_PER_SECOND = 4000;

/** `fetch` tells nothing until the whole body has gone, so the silence that is allowed grows with it. */
export function uploadTimeout(bytes: number, timeout = 60_000): number {
  return timeout + Math.ceil((bytes / LEAST_BYTES_PER_SECOND) * 1000);
}

export const isRefusal = (error: unknown): error is OfflineError =>
  (error as Partial<OfflineError> | undefined)?.code === 'refused';

/** Code `refused` sets a file aside. A wrong address is not the file's fault, so it must wait instead. */
export function blameService(error: unknown): never {
  if (!isRefusal(error)) throw error;
  throw new OfflineError('not-found', error.message, { status: error.status, cause: error });
}
