import pLimit, { type LimitFunction } from 'p-limit';
import { OfflineError } from '../base/errors';
import { untilAborted, withAbort } from '../base/timing';

/** Sources time out their own requests. This catches one that does not, so that it cannot hold a lock for ever. */
const LONGEST_CALL_MINUTES = 10;

/** Every call to a source goes through here: one concurrency bound per server, across all layers. */
export class Servers {
  readonly #limits = new Map<unknown, LimitFunction>();

  constructor(readonly concurrency: number) {}

  /** Rejects as soon as `signal` aborts, even if the source ignores the signal that it is given. */
  call<T>(
    source: { readonly server?: string },
    signal: AbortSignal,
    work: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const server = source.server ?? source;
    const limit = this.#limits.get(server) ?? pLimit(this.concurrency);
    this.#limits.set(server, limit);

    const timed = async (controller: AbortController) => {
      controller.signal.throwIfAborted();
      const timer = setTimeout(
        () => controller.abort(new OfflineError('timeout', `no answer in ${LONGEST_CALL_MINUTES} minutes.`)),
        LONGEST_CALL_MINUTES * 60_000,
      );
      try {
        return await untilAborted(work(controller.signal), controller.signal);
      } finally {
        clearTimeout(timer);
      }
    };
    return withAbort([signal], (controller) => untilAborted(limit(timed, controller), controller.signal));
  }
}
