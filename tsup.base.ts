import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Options } from 'tsup';

/** Node before 20.19 cannot `require` these, so the CommonJS build holds a copy, with its licence. */
const ESM_ONLY = /^(p-limit|yocto-queue)$/;

const copyEsmOnly: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'copy-esm-only',
  setup(build) {
    const external = build.initialOptions.define?.TSUP_FORMAT === '"esm"';
    build.onResolve({ filter: ESM_ONLY }, () => (external ? { external } : undefined));
    build.onLoad({ filter: /node_modules[/\\](p-limit|yocto-queue)[/\\]index\.js$/ }, async ({ path }) => {
      const licence = await readFile(join(dirname(path), 'license'), 'utf8');
      return { contents: `/*! ${licence} */\n${await readFile(path, 'utf8')}` };
    });
  },
};

export const library = {
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  // Older than the browsers that are supported, so that a script gets far enough in those to say so.
  target: ['es2022', 'safari15', 'chrome94', 'firefox93'],
  platform: 'neutral',
  tsconfig: '../../tsconfig.base.json',
  noExternal: [ESM_ONLY],
  esbuildPlugins: [copyEsmOnly],
  // `tsc` checks the types, once for all packages.
  dts: { compilerOptions: { noCheck: true } },
  sourcemap: true,
  clean: true,
} satisfies Options;
