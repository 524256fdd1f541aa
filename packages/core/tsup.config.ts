import { library } from '../../tsup.base';

export default {
  ...library,
  entry: { index: 'src/index.ts', tiles: 'src/tiles-index.ts' },
  // For CommonJS too, so that both entries have the same OfflineError.
  splitting: true,
};
