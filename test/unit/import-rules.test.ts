import { join } from 'node:path';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';
import { repository } from '../support';

// The project's own configuration, without the rules that need a compiler.
const eslint = new ESLint({ cwd: repository, overrideConfig: tseslint.configs.disableTypeChecked });

it.each([
  ['core/src/tiles/draw.ts', "export * from '../features/model/feature';", /tiles\/ may import only/],
  [
    'core/src/features/layer/input.ts',
    "export * from '../../tiles/draw';",
    /features\/layer\/ may import only/,
  ],
  ['core/src/geo/area.ts', "export type { Offline } from '../offline';", /geo\/ may import only/],
  ['core/src/base/ids.ts', "export const late = import('../store/reserve');", /base\/ may import only/],
  ['core/src/photos/photo.ts', "export * from '../base/ids';", /no place in the order/],
  ['ogc/src/text.ts', "export type { Fetch } from './request';", /circle: request.ts -> .*text.ts/],
  ['ogc/src/text.ts', "export * from '@offline/wms';", /ogc may import: core/],
  ['core/src/search/a.ts', "export * from '../sync/sync';", /search\/ may import only/],
  ['core/src/sync/sync.ts', "export * from '../transfer/edit-file';", /sync\/ may import only/],
  ['core/src/tiles/sync.ts', '', /sync.sync.ts also uses the name sync.ts/],
  ['core/src/tiles/draw.ts', 'export type Edit = string;', /edit.ts also uses the name Edit/],
  ['core/src/tiles/draw.ts', "export * from '../base/ids';", /^$/],
])('in %s, ESLint judges %s', async (file, code, verdict) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(repository, 'packages', file) });
  expect(messages.map(({ message }) => message).join('\n')).toMatch(verdict);
});
