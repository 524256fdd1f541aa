import type { AreaRecord } from '../area-records';
import type { OfflineError } from '../../base/errors';
import type { ProgressMeter } from './progress';
import type { LayerControl } from './retrier';

/** What the download of one layer is given. */
export interface LayerJob extends LayerControl {
  readonly area: AreaRecord;
  /** What was stored before this time is fetched again. */
  readonly since: number;
  readonly meter: ProgressMeter;
  readonly shortfall: Shortfall;
}

/** What the layers of a download add to its report. */
export interface Shortfall {
  missingTiles: number;
  readonly errors: OfflineError[];
  readonly warnings: OfflineError[];
}
