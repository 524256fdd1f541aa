import type { Options } from 'tsup';
import { library } from '../../tsup.base';

/** One file for a script tag, with the other packages built in from their source. */
const script = {
  entry: { 'origo-offline': 'src/index.ts' },
  format: 'iife',
  globalName: 'OrigoOffline',
  outExtension: () => ({ js: '.js' }),
  target: library.target,
  platform: 'browser',
  tsconfig: '../../tsconfig.json',
  // Origo's own proj4 does the transforms, so core never loads another.
  noExternal: [/^(?!proj4$)/],
  esbuildOptions: (options) => void (options.external = ['proj4']),
  minify: true,
} satisfies Options;

// The two builds run at once, so neither may clean away the other's files.
export default [
  {
    ...library,
    entry: { index: 'src/index.ts', config: 'src/config/index.ts' },
    clean: ['!origo-offline.js'],
  },
  script,
];
