import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import projects from './vitest.workspace';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: '@offline/core/tiles', replacement: `${packages}/core/src/tiles-index.ts` },
      { find: /^@offline\/([\w-]+)\/([\w-]+)$/, replacement: `${packages}/$1/src/$2/index.ts` },
      { find: /^@offline\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  // The default leaves one core free, which on two cores means one file at a time.
  test: { projects, maxWorkers: Math.max(2, availableParallelism() - 1) },
});
