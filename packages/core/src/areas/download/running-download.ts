import { downloadLock } from '../../runtime/locks';
import { partKey } from '../area-records';
import { invalidOption, toOfflineError, type OfflineError, quoted } from '../../base/errors';
import { Emitter } from '../../base/events';
import type { Runtime } from '../../runtime/runtime';
import { Control } from './control';
import type { Download, DownloadReport, DownloadState, Progress, RetryOptions } from './types';
import type { DownloadContext, Shortfall } from './layer-job';
import { ProgressMeter } from './progress';

interface DownloadEvents {
  progress: Progress;
  state: DownloadState;
}

export type DownloadWork = (context: DownloadContext, download: RunningDownload) => Promise<void>;

/** A download as its user sees it: its state, its events and its report. */
export class RunningDownload implements Download {
  readonly done: Promise<DownloadReport>;
  state: DownloadState = 'running';
  pausedBy: OfflineError | undefined;
  readonly #events = new Emitter<DownloadEvents>();
  readonly #meter = new ProgressMeter((progress) => this.#events.emit('progress', progress));
  readonly #control: Control;

  constructor(
    runtime: Runtime,
    public areaId: string,
    public name: string,
    { patience = 30_000 }: RetryOptions,
    work: DownloadWork,
    isNew: boolean,
  ) {
    if (typeof patience !== 'number' || !(patience >= 0)) {
      throw invalidOption('patience', `must be a number of milliseconds from 0, but is ${quoted(patience)}`);
    }
    this.#control = new Control(patience, () => this.#updateState());
    this.done = this.#run(runtime, work, isNew);
  }

  get progress(): Progress {
    return this.#meter.progress;
  }

  /** Done, or cancelled and about to be. */
  get ending(): boolean {
    return this.state === 'done' || this.#control.signal.aborted;
  }

  // Bound, so that they can be handed to a button as they are.
  readonly pause = (): void => this.#control.pause();
  readonly resume = (): void => this.#control.resume();
  readonly cancel = (): void => this.#control.cancel();

  on<Name extends keyof DownloadEvents>(event: Name, listener: (value: DownloadEvents[Name]) => void) {
    return this.#events.on(event, listener);
  }

  async #run(runtime: Runtime, work: DownloadWork, isNew: boolean): Promise<DownloadReport> {
    const control = this.#control;
    const shortfall: Shortfall = { missingTiles: 0, errors: [], warnings: [] };
    const stopWatching = runtime.bus.on('areas', () => void this.#cancelIfRemoved(runtime));
    globalThis.addEventListener?.('online', control.wake);
    this.#meter.setRunning(true);
    try {
      // A new area waits for no other download, and is recorded even if cancelled at once.
      const signal = isNew ? undefined : control.signal;
      await runtime.locks.hold(
        downloadLock(this.areaId),
        () => work({ control, meter: this.#meter, shortfall }, this),
        signal,
      );
    } catch (error) {
      shortfall.errors.push(toOfflineError(error));
    }
    stopWatching();
    globalThis.removeEventListener?.('online', control.wake);

    const cancelled = control.signal.aborted;
    const errors = shortfall.errors.filter((error) => !cancelled || error.code !== 'cancelled');
    const status = cancelled ? 'cancelled' : errors.length > 0 ? 'incomplete' : 'complete';
    this.#setState('done', undefined);
    runtime.bus.announce('areas', undefined);
    return { ...shortfall, status, areaId: this.areaId, errors };
  }

  /** A paused download writes nothing, so it would not notice by itself that another tab removed its area. */
  async #cancelIfRemoved({ store }: Runtime): Promise<void> {
    const keys = this.progress.layers.map(({ name }) => partKey(this.areaId, name));
    if (keys.length > 0 && (await store.getMany(keys).catch((): unknown[] => [])).includes(undefined))
      this.cancel();
  }

  #updateState(): void {
    const { pausedByUser, pausedBy } = this.#control;
    if (this.state !== 'done') this.#setState(pausedByUser || pausedBy ? 'paused' : 'running', pausedBy);
  }

  #setState(state: DownloadState, pausedBy: OfflineError | undefined): void {
    const changed = state !== this.state || pausedBy?.code !== this.pausedBy?.code;
    this.state = state;
    this.pausedBy = pausedBy;
    if (!changed) return;
    this.#meter.setRunning(state === 'running');
    this.#events.emit('state', state);
  }
}
