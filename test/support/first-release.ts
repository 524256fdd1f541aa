import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { repository, run } from './index';
import { FIRST_RELEASE } from './needs';

/** Unpacks the first release's core from git, beside the packages that it imports. */
export async function unpackFirstRelease() {
  const folder = join(repository, 'packages/core/.cache', `release-${process.pid}`);
  await mkdir(folder, { recursive: true });
  await run(
    'git',
    ['archive', `--output=${folder}/src.tar`, `${FIRST_RELEASE}:packages/core/src`, '--', ':!*.test.ts'],
    { cwd: repository },
  );
  await run('tar', ['-xf', 'src.tar'], { cwd: folder });
  return { entry: join(folder, 'index.ts'), remove: () => rm(folder, { recursive: true }) };
}
