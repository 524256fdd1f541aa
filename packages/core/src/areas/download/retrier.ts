import { isTransient, toOfflineError, type OfflineError } from '../../base/errors';
import type { Caller } from '../../runtime/request-limits';
import type { Runtime } from '../../runtime/runtime';
import { keepReserve } from '../../store/reserve';
import type { Control } from './control';

const ATTEMPTS = 5;
/** A server that has never answered is more likely misspelt, or behind a login, than away for a moment. */
const FIRST_CONTACT_ATTEMPTS = 3;
/** After this many requests in a row have failed for good, the server is taken to be failing as a whole. */
const FAILING_STREAK = 6;
const BACK_OFF = { first: 100, longest: 5000 };
/** A Retry-After up to this long is waited for, however little patience the download has. */
const SHORT_RETRY_AFTER = 60_000;
const UNAVAILABLE = [429, 502, 503, 504];

/** What a request that waited for its turn gives when it finds the download paused. */
const NOT_SENT = Symbol();

export interface LayerControl {
  readonly name: string;
  readonly runtime: Runtime;
  readonly control: Control;
  /** Aborted when the download is cancelled, or with the fault that ends this layer. */
  readonly stop: AbortController;
}

/**
 * Repeats one layer's requests. It tells an outage, which pauses the layer until it is over or patience runs out,
 * from a fault of one request, which is thrown after a few attempts while the others go on.
 */
export class Retrier {
  /** A request that has worked before. Failing requests alone cannot tell whether it is they or the server. */
  probe: ((signal: AbortSignal) => Promise<unknown>) | undefined;
  #probing: Promise<void> | undefined;
  #probedAfterFailures = 1;
  #sent = 0;
  /** The number of the latest request that succeeded. */
  #latestSuccess = 0;
  #answered = false;
  #streak = 0;
  #outageSince: number | undefined;

  constructor(
    private readonly layer: Omit<LayerControl, 'name'> & { readonly name?: string },
    public source?: Caller,
  ) {}

  get #failing(): boolean {
    return this.#streak >= FAILING_STREAK;
  }

  /** `provesServer` is false for work that can succeed without the server, such as a source's `describe`. */
  async run<T>(work: (signal: AbortSignal) => Promise<T>, provesServer = true, isAlone = false): Promise<T> {
    const { name, runtime, control, stop } = this.layer;
    let firstFailure: number | undefined;
    let error: OfflineError | undefined;
    for (let failures = 0, attempts = 0; ;) {
      try {
        // An edit may have given up the reserve, and the room that this made is not for downloads.
        if (error?.code === 'storage-full') await keepReserve(runtime.store);
        const number = ++this.#sent;
        const result = await this.#send(work);
        if (provesServer) this.succeeded(number);
        return result;
      } catch (thrown) {
        stop.signal.throwIfAborted();
        error = toOfflineError(thrown, name);
      }
      if (error.code === 'block-too-large') throw error;
      failures++;
      firstFailure ??= this.#sent;
      if (this.#isOutage(error, firstFailure, isAlone)) await this.#sendProbe(failures);

      let wait = Math.min(BACK_OFF.first * 2 ** (failures - 1), BACK_OFF.longest) * (1 + Math.random() / 4);
      if (this.#isOutage(error, firstFailure, isAlone)) {
        // The tries made during an outage count as one.
        attempts = 1;
        wait = Math.min(wait, this.#endure(error, failures));
      } else if (!isTransient(error) || this.#failing || ++attempts >= ATTEMPTS) {
        this.#streak++;
        throw error;
      }
      await control.rest(stop.signal, wait);
    }
  }

  /** For one request in a chain, where no other runs that could show whether the server is there. */
  readonly repeat = <T>(request: () => Promise<T>): Promise<T> => {
    let own: unknown;
    const noting = () => request().catch((error: unknown) => Promise.reject((own = error) as Error));
    return this.run(noting, true, true).catch((error: OfflineError) => {
      // Starting the chain over would only come to the same request.
      if (isTransient(error)) this.layer.stop.abort(error);
      this.layer.stop.signal.throwIfAborted();
      throw own;
    });
  };

  /** Also called by long work whenever it gets further than before. */
  succeeded(number = 0): void {
    this.#streak = 0;
    this.#reached(number);
  }

  #reached(number: number): void {
    this.#latestSuccess = Math.max(this.#latestSuccess, number);
    this.#answered = true;
    this.#probedAfterFailures = 1;
    if (this.#outageSince === undefined) return;
    this.end();
    this.layer.control.wake();
  }

  end(): void {
    this.#outageSince = undefined;
    this.layer.control.setOutage(this, undefined);
  }

  /** The requests that are failing share one probe for each round of tries. */
  #sendProbe(failures: number): Promise<void> | undefined {
    if (this.probe && failures > this.#probedAfterFailures) {
      this.#probedAfterFailures = failures;
      const number = ++this.#sent;
      this.#probing = this.#send(this.probe).then(
        () => this.#reached(number),
        () => {},
      );
    }
    return this.#probing;
  }

  async #send<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { runtime, control, stop } = this.layer;
    const server = this.source?.server ?? this;
    const delay = () => (control.holds.get(server)?.until ?? 0) - performance.now();
    const inTurn = async (signal: AbortSignal) => {
      if (control.pausedByUser || delay() > 0) return NOT_SENT;
      try {
        return await work(signal);
      } catch (thrown) {
        // Noted before the turn passes to the next request.
        const error = toOfflineError(thrown);
        const { retryAfter = 0 } = error;
        if (retryAfter > delay()) control.holds.set(server, { until: performance.now() + retryAfter, error });
        throw error;
      }
    };
    for (;;) {
      await control.whilePaused(stop.signal);
      if (delay() > Math.max(control.patience, SHORT_RETRY_AFTER))
        this.#giveUp(control.holds.get(server)!.error);
      if (delay() > 0) await control.rest(stop.signal, delay());
      const result = await (this.source
        ? runtime.servers.call(this.source, stop.signal, inTurn)
        : inTurn(stop.signal));
      if (result !== NOT_SENT) return result;
    }
  }

  #isOutage({ code, status = 0 }: OfflineError, firstFailure: number, isAlone: boolean): boolean {
    if (code === 'storage-full') return true;
    // A request sent after this one first failed has succeeded, so the server is there.
    if (this.#latestSuccess > firstFailure) return false;
    if (code === 'offline' || code === 'timeout' || code === 'sign-in-needed') return true;
    return (this.#failing || isAlone) && UNAVAILABLE.includes(status);
  }

  /** Pauses the layer, or ends it. Gives the milliseconds of patience that are left. */
  #endure(error: OfflineError, failures: number): number {
    const { control } = this.layer;
    if (!this.#answered && error.code !== 'storage-full') {
      if (failures >= FIRST_CONTACT_ATTEMPTS) this.#giveUp(error);
      return Infinity;
    }
    // One dropped request is not worth showing as a pause.
    if (failures === 1 || control.pausedByUser) return Infinity;
    const now = performance.now();
    const left = Math.max((this.#outageSince ??= now), control.resumedAt) + control.patience - now;
    if (left <= 0) this.#giveUp(error);
    control.setOutage(this, error);
    return left;
  }

  #giveUp(error: OfflineError): never {
    this.layer.stop.abort(error);
    throw error;
  }
}
