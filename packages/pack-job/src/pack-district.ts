import { openAsBlob } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { toMapCrs, type Download, type Offline, type StoredArea } from '@offline/core';
import type { IndexLayers } from '@offline/origo-adapter/config';
import { exportArea, importArea, type ListedPack } from '@offline/packs';
import { digest, type District } from './districts';
import { readJsonIfThere, replaceFile } from './files';
import { folderStore } from './folder-store';
import { openProject } from './project';

export interface Job {
  readonly project: IndexLayers;
  /** Changes with whatever decides what a pack holds. */
  readonly settings: string;
  readonly out: string;
  readonly work: string;
  /** Shared by an interrupted run and those that take it up. */
  readonly run: number;
  readonly onProgress: (text: string, fraction: number) => void;
  readonly onWarning: (text: string) => void;
}

/** What is known of a district's work folder. */
interface DistrictState {
  readonly settings: string;
  /** The latest run that began to read from the servers. */
  readonly run?: number;
  /** What that run made. */
  readonly pack?: ListedPack;
}

/**
 * Downloads the district into a store of its own and writes its pack. The store is kept, so that the next night
 * reads only what has changed, and a layer that suddenly shows nothing is not taken for empty.
 */
export async function packDistrict(job: Job, district: District): Promise<ListedPack> {
  const { project, out, work, run } = job;
  const [folder, path] = [join(work, 'districts', district.slug), join(out, `${district.slug}.zip`)];
  const [settings, statePath] = [digest([job.settings, district]), join(folder, 'state.json')];
  const note = (state: Omit<DistrictState, 'settings'>) =>
    replaceFile(statePath, [JSON.stringify({ settings, ...state })]);
  const known = await readJsonIfThere<DistrictState>(statePath);
  const state = known?.settings === settings ? known : undefined;
  if (state?.run === run && state.pack && state.pack.bytes === (await stat(path).catch(() => {}))?.size)
    return state.pack;
  if (!state) await rm(folder, { recursive: true, force: true });

  const offline = await openProject(project, folder, folderStore(join(folder, 'store')));
  try {
    if (!state) await note({});
    const download = await startDownload(offline, district, state?.run === run);
    // Only once it is under way is a refresh on record, and can be resumed.
    let noted: Promise<void> | undefined;
    download.on('progress', () => void (noted ??= note({ run }).catch(() => {})));
    await finish(job, 'downloading', download).finally(() => noted);

    const [area] = (await offline.areas()) as [StoredArea];
    job.onProgress('writing', 0);
    await replaceFile(path, await exportArea(offline, area.id, { id: district.id }), (draft) =>
      prove(job, draft, area),
    );
    const [{ id, name }, { outline, updatedAt }, { size, mtimeMs }] = [district, area, await stat(path)];
    // The parameter gets a new pack past a cache that still holds the old one.
    const url = `${encodeURIComponent(district.slug)}.zip?v=${Math.floor(mtimeMs).toString(36)}`;
    const pack = { id, name, crs: project.crs, url, bytes: size, updatedAt, outline };
    await note({ run, pack });
    return pack;
  } finally {
    await offline.close();
  }
}

async function startDownload(
  offline: Offline,
  { name, geometry, crs }: District,
  hasBegun: boolean,
): Promise<Download> {
  const [area] = await offline.areas();
  if (!area)
    return offline.download({ name, geometry: await toMapCrs(offline, geometry, crs ?? offline.crs) });
  return hasBegun || area.state !== 'complete' ? offline.resumeArea(area.id) : offline.refreshArea(area.id);
}

/** Imports the file as a device would, and compares the outcome with the download. */
async function prove(job: Job, file: string, downloaded: StoredArea): Promise<void> {
  const folder = join(job.work, 'trial');
  await rm(folder, { recursive: true, force: true });
  const offline = await openProject(job.project, folder, folderStore(folder));
  try {
    await finish(job, 'checking', importArea(offline, await openAsBlob(file)));
    const counts = (area?: StoredArea) =>
      JSON.stringify(area?.layers.map(({ name, state, tiles, features }) => [name, state, tiles, features]));
    const [imported, expected] = [counts((await offline.areas())[0]), counts(downloaded)];
    if (imported !== expected)
      throw new Error(`The pack holds ${imported}, but the download has ${expected}.`);
  } finally {
    await offline.close();
    await rm(folder, { recursive: true, force: true });
  }
}

async function finish({ onProgress, onWarning }: Job, step: string, download: Download): Promise<void> {
  download.on('progress', ({ fraction }) => onProgress(step, fraction));
  const { status, errors, warnings } = await download.done;
  for (const { message } of warnings) onWarning(message);
  // The library's advice is for an app.
  const told = errors.map(({ message }) =>
    message.replace(/call sync\(.*/, "delete the district's work folder."),
  );
  if (status !== 'complete') throw new AggregateError(errors, told.join(' '));
}
