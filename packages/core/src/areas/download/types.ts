import type { OfflineError } from '../../base/errors';
import type { Unsubscribe } from '../../base/events';

export interface RetryOptions {
  /**
   * How long a download that has paused by itself keeps trying before it ends as `incomplete`, in
   * milliseconds; 30,000 by default. An app that shows the pause can pass `Infinity`.
   */
  readonly patience?: number;
}

export interface DownloadOptions extends RetryOptions {
  /** Names of the layers to download; all by default. */
  readonly layers?: readonly string[];
  /** Narrows each tile layer's own range. */
  readonly minZoom?: number;
  readonly maxZoom?: number;
}

export interface EstimateOptions extends DownloadOptions {
  /** Make a few requests to measure real sizes and count features. */
  readonly sample?: boolean;
  readonly signal?: AbortSignal;
}

/** What is still to be fetched. */
export interface Estimate {
  readonly tiles: number;
  readonly bytes: number;
  readonly layers: readonly {
    readonly name: string;
    readonly tiles: number;
    readonly bytes: number;
    /** Known only from a sample. */
    readonly features?: number;
  }[];
}

export interface LayerProgress {
  readonly name: string;
  /** From 0 to 1, never backwards. */
  readonly fraction: number;
  readonly bytes: number;
  readonly secondsLeft: number | undefined;
}

export interface Progress extends Omit<LayerProgress, 'name'> {
  readonly layers: readonly LayerProgress[];
}

export interface DownloadReport {
  readonly status: 'complete' | 'incomplete' | 'cancelled';
  readonly areaId: string;
  readonly missingTiles: number;
  readonly errors: readonly OfflineError[];
  /** Worth telling, though nothing is missing: for example geometries that cannot be shown. */
  readonly warnings: readonly OfflineError[];
}

export type DownloadState = 'running' | 'paused' | 'done';

export interface Download {
  readonly areaId: string;
  readonly name: string;
  readonly state: DownloadState;
  /** Why it paused by itself: `offline`, `sign-in-needed` or `storage-full`. */
  readonly pausedBy: OfflineError | undefined;
  readonly progress: Progress;
  readonly done: Promise<DownloadReport>;
  pause(): void;
  resume(): void;
  cancel(): void;
  on(event: 'progress', listener: (progress: Progress) => void): Unsubscribe;
  on(event: 'state', listener: (state: DownloadState) => void): Unsubscribe;
}

export interface StorageStatus {
  /** Bytes, where the platform tells. */
  readonly used: number | undefined;
  readonly free: number | undefined;
  /** Whether the browser has promised not to evict the data. */
  readonly persistent: boolean;
}
