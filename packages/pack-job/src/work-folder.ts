import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readJsonIfThere, replaceFile } from './files';

/** An unfinished run is taken up for this long. After that its packs are last night's, and are made anew. */
const RESUME_WITHIN = 12 * 3_600_000;

/** Runs `work` as the only job in the folder. It is given its run, and resolves to whether that is finished. */
export async function inWorkFolder(
  folder: string,
  work: (run: number) => Promise<boolean>,
): Promise<boolean> {
  const [lock, unfinished] = [join(folder, 'pid'), join(folder, 'unfinished.json')];
  await mkdir(folder, { recursive: true });
  const holder = Number(await readFile(lock, 'utf8').catch(() => 0));
  // In a container, each run may get the same pid.
  if (holder > 0 && holder !== process.pid && isRunning(holder))
    throw new Error(`Process ${holder} is at work in ${folder}. If it is not offline-pack, delete ${lock}.`);
  await writeFile(lock, String(process.pid));
  try {
    const earlier = (await readJsonIfThere<number>(unfinished)) ?? 0;
    const run = Math.abs(Date.now() - earlier) < RESUME_WITHIN ? earlier : Date.now();
    await replaceFile(unfinished, [String(run)]);
    const isFinished = await work(run);
    if (isFinished) await rm(unfinished);
    return isFinished;
  } finally {
    await rm(lock, { force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
