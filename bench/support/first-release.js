import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { run } from '../../test/support/index.ts';

const COMMIT = '73e29f6';
const core = fileURLToPath(new URL('../../packages/core/', import.meta.url));

/** Unpacks the first release's core from git, beside the packages that it imports. Gives its entry. */
export async function firstRelease() {
  const folder = `${core}.cache/${COMMIT}`;
  mkdirSync(folder, { recursive: true });
  await run('git', ['-C', core, 'archive', `--output=${folder}.tar`, COMMIT, 'src']);
  await run('tar', ['-xf', `${folder}.tar`, '-C', folder]);
  return `${folder}/src/index.ts`;
}
