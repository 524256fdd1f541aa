import type { Options } from 'tsup';
import { library } from '../../tsup.base';

export default {
  ...library,
  entry: ['src/bin.ts'],
  platform: 'node',
  format: ['esm'],
  dts: false,
  sourcemap: false,
} satisfies Options;
