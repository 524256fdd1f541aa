import type { OfflineError } from '../../base/errors';
import type { AreaRecord } from '../area-records';
import type { Control } from './control';
import type { ProgressMeter } from './progress';
import type { LayerControl } from './retrier';

/** What a running download lends to its work. */
export interface DownloadContext {
  readonly control: Control;
  readonly meter: ProgressMeter;
  readonly shortfall: Shortfall;
}

/** What the download of one layer is given. */
export interface LayerJob extends LayerControl, Omit<DownloadContext, 'meter'> {
  readonly meter: Pick<ProgressMeter, 'advance'>;
  readonly area: AreaRecord;
  readonly mode: 'new' | 'resume' | 'refresh';
  /** What was stored before this time is fetched again. */
  readonly since: number;
}

/** What the layers of a download add to its report. */
export interface Shortfall {
  missingTiles: number;
  readonly errors: OfflineError[];
  readonly warnings: OfflineError[];
}
