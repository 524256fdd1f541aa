import { OfflineError } from '../../base/errors';
import { untilAborted } from '../../base/timing';

/** The switches of one download, which all of its layers obey. */
export class Control {
  readonly #abort = new AbortController();
  readonly signal = this.#abort.signal;
  /** When each server may be asked again, after a Retry-After. */
  readonly holds = new Map<unknown, { readonly until: number; readonly error: OfflineError }>();
  readonly #outages = new Map<object, OfflineError>();
  readonly #sleepers = new Set<() => void>();
  #activeLayers = 0;
  pausedByUser = false;
  resumedAt = 0;

  constructor(
    readonly patience: number,
    private readonly onChange: () => void,
  ) {}

  /** One server that is away does not pause the layers of another, but a full disk pauses all. */
  get pausedBy(): OfflineError | undefined {
    const outages = [...this.#outages.values()];
    const full = outages.find(({ code }) => code === 'storage-full');
    return full ?? (outages.length >= this.#activeLayers ? outages[0] : undefined);
  }

  pause(): void {
    this.pausedByUser = true;
    this.onChange();
  }

  resume(): void {
    this.pausedByUser = false;
    this.resumedAt = performance.now();
    this.wake();
    this.onChange();
  }

  cancel(): void {
    this.#abort.abort(new OfflineError('cancelled', 'The download was cancelled.'));
  }

  setOutage(owner: object, error: OfflineError | undefined): void {
    if (error) this.#outages.set(owner, error);
    else this.#outages.delete(owner);
    this.onChange();
  }

  countLayers(change: number): void {
    this.#activeLayers += change;
    this.onChange();
  }

  /** Cuts every back-off short. */
  readonly wake = (): void => this.#sleepers.forEach((wake) => wake());

  /** Waits until the time is up, or until woken. */
  async rest(signal: AbortSignal, milliseconds?: number): Promise<void> {
    let wake!: () => void;
    const woken = new Promise<void>((resolve) => this.#sleepers.add((wake = resolve)));
    const timer = milliseconds === undefined ? undefined : setTimeout(wake, Math.min(milliseconds, 60_000));
    try {
      await untilAborted(woken, signal);
    } finally {
      clearTimeout(timer);
      this.#sleepers.delete(wake);
    }
  }

  async whilePaused(signal: AbortSignal): Promise<void> {
    while (this.pausedByUser) await this.rest(signal);
    signal.throwIfAborted();
  }
}
