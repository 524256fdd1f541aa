import pLimit, { type LimitFunction } from 'p-limit';
import { OfflineError } from '../base/errors';
import { untilAborted, withAbort } from '../base/timing';
import { ExtraLane } from './extra-lane';

/** Sources time out their own requests. This catches one that does not, so that it cannot hold a lock for ever. */
const LONGEST_CALL_MINUTES = 10;

const USUAL_CONCURRENCY = 6;

/** A source, or what stands for one. */
export interface Caller {
  readonly server?: string;
  readonly extraLane?: ExtraLane;
}

/** Every call to a source goes through here: one concurrency bound per server, across all layers. */
export class Servers {
  readonly #limits = new Map<unknown, LimitFunction>();
  readonly #extraLanes = new Map<string, ExtraLane>();

  /** `concurrency` is the app's own bound, which is never passed. */
  constructor(private readonly concurrency: number | undefined) {}

  /** How many calls can be under way just now. */
  roomFor({ extraLane }: Caller = {}): number {
    return (this.concurrency ?? USUAL_CONCURRENCY) + (extraLane?.width ?? 0);
  }

  /**
   * What to call with for single tiles, which may pass the usual bound. Only in a browser and over HTTPS, where
   * HTTP/2 carries them on one connection, and where the browser itself keeps an older server to six.
   */
  forSingleTiles(source: Caller): Caller {
    const { server } = source;
    if (this.concurrency || !server?.startsWith('https:') || typeof location === 'undefined') return source;
    const extraLane = this.#extraLanes.get(server) ?? new ExtraLane(USUAL_CONCURRENCY);
    this.#extraLanes.set(server, extraLane);
    return { server, extraLane };
  }

  /** Rejects as soon as `signal` aborts, even if the source ignores the signal that it is given. */
  call<T>(source: Caller, signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const server = source.server ?? source;
    const limit = this.#limits.get(server) ?? pLimit(this.roomFor());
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
    return withAbort([signal], (controller) => {
      const { extraLane } = source;
      const start = () => extraLane?.watch(() => timed(controller)) ?? timed(controller);
      return untilAborted(extraLane?.tryRun(start) ?? limit(start), controller.signal);
    });
  }
}
