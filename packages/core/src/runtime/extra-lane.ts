import { isOfflineError } from '../base/errors';

/** Enough small tiles to fill 25 Mbit/s at a round trip of 100 ms. */
const MOST_REQUESTS = 32;
/** Replies that take this much longer than they can have stood in a queue. */
const QUEUED = 1.2;
const SLOW_DOWN = [429, 503];

/**
 * Room for requests to one server beyond its usual bound. A small tile spends nearly all of its time travelling, so
 * six at a time leave a mobile link idle. The lane widens while that makes replies no slower, and narrows until only
 * a few requests wait at the server or on the link.
 */
export class ExtraLane {
  #width = 0;
  #widest: number;
  #running = 0;
  /** The milliseconds that replies take when they need not wait. */
  #travel = Infinity;
  #round = { replies: 0, milliseconds: 0 };

  constructor(private readonly usual: number) {
    this.#widest = MOST_REQUESTS - usual;
  }

  get width(): number {
    return this.#width;
  }

  /** Undefined if the lane is full. */
  tryRun<T>(work: () => Promise<T>): Promise<T> | undefined {
    if (this.#running >= this.#width) return undefined;
    this.#running++;
    return work().finally(() => this.#running--);
  }

  /** Learns from a request, in this lane or the usual one. */
  async watch<T>(request: () => Promise<T>): Promise<T> {
    const [start, round] = [performance.now(), this.#round];
    try {
      const reply = await request();
      // "No tile" may have been said without asking the server, and an earlier round had another width.
      if (typeof reply === 'object' && round === this.#round) this.#replied(performance.now() - start);
      return reply;
    } catch (error) {
      const isTooMany = isOfflineError(error) && SLOW_DOWN.includes(error.status ?? 0);
      if (isTooMany && this.#width > 0) this.#widest = Math.floor(this.#width / 2);
      this.#resize(0);
      throw error;
    }
  }

  #replied(milliseconds: number): void {
    const requests = this.usual + this.#width;
    this.#round.milliseconds += milliseconds;
    if (++this.#round.replies < requests) return;
    const mean = this.#round.milliseconds / requests;
    this.#travel = this.#width === 0 ? mean : Math.min(this.#travel, mean);
    const travelling = (requests * this.#travel) / mean;
    const wanted = mean <= this.#travel * QUEUED ? 2 * requests : travelling + this.usual / 2;
    this.#resize(Math.round(wanted) - this.usual);
  }

  #resize(width: number): void {
    this.#width = Math.max(0, Math.min(width, this.#widest));
    this.#round = { replies: 0, milliseconds: 0 };
  }
}
