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

const entry = { index: 'src/index.ts', tiles: 'src/tiles-index.ts' };

export default {
  ...library,
  entry,
  esbuildPlugins: [...library.esbuildPlugins, tilesFromMainEntry],
  // Sources import the main entry. With features and sync in a chunk of their own, a bundler can drop them whole.
  esbuildOptions(options, { format }) {
    if (format === 'esm') options.entryPoints = { ...entry, 'open-offline': 'src/open-offline.ts' };
  },
} satisfies Options;
