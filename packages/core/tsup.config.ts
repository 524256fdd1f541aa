import type { Options } from 'tsup';
import { library } from '../../tsup.base';

/** Both entries must have the same OfflineError. In ESM they share a chunk; in CommonJS one takes it all from the other. */
const tilesFromMainEntry: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'tiles-from-main-entry',
  setup(build) {
    if (build.initialOptions.define?.TSUP_FORMAT !== '"cjs"') return;
    build.onResolve({ filter: /^\.\// }, ({ importer }) =>
      importer.endsWith('tiles-index.ts') ? { path: './index.cjs', external: true } : undefined,
    );
  },
};

export default {
  ...library,
  entry: { index: 'src/index.ts', tiles: 'src/tiles-index.ts' },
  esbuildPlugins: [...library.esbuildPlugins, tilesFromMainEntry],
};
