import pLimit from 'p-limit';
import type { LayerDownload } from '../../areas/area-kind';
import { partKey, type AreaRecord } from '../../areas/area-records';
import { checkFreeSpace } from '../../areas/download/free-space';
import type { LayerJob } from '../../areas/download/layer-job';
import { Retrier } from '../../areas/download/retrier';
import { OfflineError, toOfflineError } from '../../base/errors';
import { sum } from '../../base/sum';
import { sourceExtents } from '../../features/layer/feature-kind';
import { queryFor } from '../../features/layer/read-plan';
import type { ListedAttachment } from '../../features/model/attachment';
import type { Share } from '../../features/model/feature-records';
import type { AreaFiles } from '../../features/stored/attachment-records';
import { canonicalCrs } from '../../geo/crs/crs';
import { intersects } from '../../geo/extent';
import { boundsOf } from '../../geo/geometry';
import { coveringRectangles } from '../../geo/rectangles';
import { read } from '../../store/store';
import type { AttachmentSync } from '../attachment-hooks';
import { sweepFiles } from '../sweep-files';
import type { AttachedLayer } from './attached-layer';
import { fetchFile, keepFile, publicId, readLists, renewLists, type ListEntry } from './stored-lists';

/** The estimate lists the files of about this many features, and scales up. */
const SAMPLED_FEATURES = 500;
/** The features' part of a layer's progress, when files follow. */
const FEATURES_PART = 0.2;
const FILES_AT_ONCE = 3;

/** What a download or a sync lends to the fetching of files. */
interface FilesErrand {
  readonly signal: AbortSignal;
  /** Runs one step, with whatever retries and pauses there are. */
  readonly run: <T>(work: (signal: AbortSignal) => Promise<T>) => Promise<T>;
  readonly acceptEmpty?: boolean;
  readonly onProgress?: (fraction: number, bytes: number) => void;
  readonly warn?: (warning: OfflineError) => void;
}

export async function estimateFiles(
  layer: AttachedLayer,
  area: AreaRecord,
  count: number | undefined,
  signal: AbortSignal,
): Promise<number> {
  if (layer.options.download !== true || count === 0) return 0;
  const { declared, runtime } = layer;
  try {
    const schema = await declared.askSchema({ signal });
    const extents = coveringRectangles(area.shapes[canonicalCrs(runtime.crs)]!);
    const keys = new Map<string, string | undefined>();
    let isSample = false;
    for (const extent of await sourceExtents(declared, schema, extents)) {
      if (isSample) break;
      for await (const { features } of declared.pages(queryFor([extent]), { schema, signal })) {
        for (const { id, ...content } of features) if (id != null) keys.set(id, layer.keyOf(id, content));
        if ((isSample = keys.size >= SAMPLED_FEATURES)) break;
      }
    }

    const lists = await layer.list(
      [...keys.values()].filter((key) => key !== undefined),
      signal,
    );
    const [stored, isHere] = await Promise.all([readLists(layer), filesHere(layer)]);
    const lacking = [...keys].flatMap(([id, key]) => {
      const held = stored.get(id)?.entries.filter(isHere).map(publicId);
      return (
        lists.get(key!)?.filter((each) => isWanted(layer, each) && !held?.includes(publicId(each))) ?? []
      );
    });
    return Math.round(bytesOf(lacking) * (isSample ? Math.max(1, (count ?? 0) / keys.size) : 1));
  } catch (error) {
    throw toOfflineError(error, layer.name);
  }
}

export function withAreaFiles(layer: AttachedLayer, download: LayerDownload): LayerDownload {
  const { store } = layer.runtime;
  const part = layer.options.download === true ? FEATURES_PART : 1 - FEATURES_PART;
  async function prepare(job: LayerJob) {
    const key = layer.storeKey('area', job.area.id);
    if (!layer.options.download) {
      if (job.mode !== 'new') await store.write({ delete: [key] });
      return download.prepare(job);
    }
    if (!(await read(store, key))) await store.write({ put: [[key, { complete: false, bytes: 0 }]] });

    let featureBytes = 0;
    const advance = (name: string, fraction: number, bytes: number) =>
      job.meter.advance(name, fraction * part, (featureBytes = bytes));
    const features = await download.prepare({ ...job, meter: { advance } });
    const onProgress = (fraction: number, bytes: number) =>
      job.meter.advance(job.name, part + fraction * (1 - part), featureBytes + bytes);
    return {
      ...features,
      weight: features.weight / part,
      start: features.start * part,
      run: () => features.run().then(() => downloadFiles(layer, job, onProgress)),
    };
  }
  return { ...download, prepare };
}

async function downloadFiles(layer: AttachedLayer, job: LayerJob, onProgress: FilesErrand['onProgress']) {
  const { area, stop, shortfall } = job;
  const retrier = new Retrier(job);
  // The features' own server has answered, so silence from it is an outage to wait out, and not a wrong address.
  if (layer.options.source.server === layer.declared.options.source.server) retrier.succeeded();
  try {
    await bringFiles(layer, ({ areaId }) => areaId === area.id, {
      signal: stop.signal,
      run: (work) => retrier.run(work),
      onProgress,
      warn: (warning) => shortfall.warnings.push(warning),
    });
  } finally {
    retrier.end();
    // Another tab may have removed the area meanwhile.
    if (!(await read(layer.runtime.store, partKey(area.id, layer.name))))
      await sweepFiles(layer.features, layer.name, area.id);
  }
}

/** A sync's re-read brings what colleagues have attached since, in the areas whose download has ended. */
export async function renewAreaFiles(
  layer: AttachedLayer,
  { signal, acceptEmpty }: AttachmentSync,
): Promise<void> {
  if (!layer.options.download) return;
  const areas = (await layer.runtime.store.entries(layer.storeKey('area'))) as [string, AreaFiles][];
  const unfinished = areas.filter(([, { complete }]) => !complete).map(([key]) => key);
  await bringFiles(
    layer,
    ({ areaId, complete }) => complete && !unfinished.includes(layer.storeKey('area', areaId)),
    {
      signal,
      run: (work) => work(signal),
      acceptEmpty: acceptEmpty?.includes(layer.name),
    },
  );
  await sweepFiles(layer.features, layer.name);
}

/** Renews the lists of the areas' features, and fetches the files that are missing. */
async function bringFiles(layer: AttachedLayer, isChosen: (share: Share) => boolean, errand: FilesErrand) {
  const { features, runtime, name } = layer;
  const start = await features.ledger.snapshot();
  const shares = start.get('copies', name)?.shares.filter(isChosen) ?? [];
  const keysByArea = await Promise.all(shares.map((share) => keysIn(layer, share)));
  const keys = new Map(keysByArea.flatMap((each) => [...each]));
  const lists = await errand.run((signal) => layer.list(keys.values(), signal));

  const hadFiles = [...(await readLists(layer))].filter(([id, { entries }]) => keys.has(id) && entries[0]);
  if (hadFiles.length > 1 && !errand.acceptEmpty && ![...lists.values()].some(([first]) => first)) {
    throw new OfflineError(
      'incomplete',
      'its features had attachments, and the server now lists none. Its storage may be down, so the stored files are kept. ' +
        `If they really are gone, call sync({ acceptEmpty: [${JSON.stringify(name)}] }).`,
      { overrule: 'acceptEmpty' },
    );
  }
  await renewLists(layer, start, new Map([...keys].map(([id, key]) => [id, lists.get(key)!])));

  const stored = await readLists(layer);
  const entriesIn = (ids: Iterable<string>) =>
    [...ids].flatMap(
      (featureId) => stored.get(featureId)?.entries.map((entry) => ({ featureId, entry })) ?? [],
    );
  const failures =
    layer.options.download === true ? await fetchFiles(layer, entriesIn(keys.keys()), errand) : [];

  const isHere = await filesHere(layer);
  for (const [index, { areaId }] of shares.entries()) {
    const key = layer.storeKey('area', areaId);
    const bytes = bytesOf(
      entriesIn(keysByArea[index]!.keys()).flatMap(({ entry }) => (isHere(entry) ? entry : [])),
    );
    // As with features, a renewal that fails leaves the area as whole as it was.
    const complete = failures.length === 0 || ((await read<AreaFiles>(runtime.store, key))?.complete ?? true);
    await runtime.store.write({ put: [[key, { complete, bytes } satisfies AreaFiles]] });
  }
  if (failures[0]) throw failures[0];
}

/** The key of each stored feature in the area, by its id. */
function keysIn(layer: AttachedLayer, { extents }: Share): Promise<Map<string, string>> {
  const { features, name } = layer;
  return features.reading(async (records) => {
    const keys = new Map<string, string | undefined>();
    const revised = records.all('revised', name);
    for (const extent of extents) {
      for await (const rows of features.copy.scan(records.get('copies', name), extent))
        for (const row of rows) keys.set(row.id, layer.keyOf(row.id, row.content()));
    }
    for (const { id, content } of revised) {
      const isInside = content && extents.some((extent) => intersects(boundsOf(content.geometry), extent));
      keys.set(id, isInside ? layer.keyOf(id, content) : undefined);
    }
    return new Map([...keys].filter((pair): pair is [string, string] => pair[1] !== undefined));
  });
}

/** A file that the server will not give leaves the others going. Resolves to the failures. */
async function fetchFiles(
  layer: AttachedLayer,
  listed: readonly { featureId: string; entry: ListEntry }[],
  { signal, run, onProgress, warn }: FilesErrand,
): Promise<OfflineError[]> {
  const isHere = await filesHere(layer);
  const lacking = listed.filter(({ entry }) => !isHere(entry));
  const wanted = lacking.filter(({ entry }) => isWanted(layer, entry));
  const total = bytesOf(wanted.map(({ entry }) => entry));
  await checkFreeSpace(total);

  const failures: OfflineError[] = [];
  const done = { files: 0, bytes: 0 };
  let oversized = lacking.length - wanted.length;
  await pLimit(FILES_AT_ONCE).map(wanted, async ({ featureId, entry }) => {
    if (signal.aborted || failures.some(({ code }) => ENDS_ALL.includes(code))) return;
    try {
      const size = await run(async (signal) => {
        const maxBytes = layer.maxDownloadBytes;
        const bytes = await layer.call(signal, (signal) => fetchFile(layer, entry, { signal, maxBytes }));
        await keepFile(layer, featureId, entry.file, bytes);
        return bytes.byteLength;
      });
      done.bytes += size;
    } catch (thrown) {
      const error = toOfflineError(thrown, layer.name);
      if (error.code === 'limit-exceeded') oversized++;
      else failures.push(error);
    }
    done.files++;
    onProgress?.(total > 0 ? done.bytes / total : done.files / wanted.length, done.bytes);
  });

  if (signal.aborted) failures.unshift(toOfflineError(signal.reason));
  const problem = `files over ${layer.maxDownloadBytes / 1e6} MB are listed but not downloaded: ${oversized} of ${listed.length}.`;
  if (oversized > 0) warn?.(new OfflineError('limit-exceeded', problem, { layer: layer.name }));
  return failures;
}

const ENDS_ALL: readonly string[] = ['offline', 'sign-in-needed', 'storage-full'];

const isWanted = (layer: AttachedLayer, { size = 0 }: ListedAttachment) => size <= layer.maxDownloadBytes;
const bytesOf = (files: readonly ListedAttachment[]) => sum(files.map(({ size = 0 }) => size));

/** A test for entries whose bytes are on the device. */
async function filesHere(layer: AttachedLayer): Promise<(entry: ListEntry) => boolean> {
  const keys = new Set(await layer.runtime.store.keys(layer.storeKey('file')));
  return ({ file }) => keys.has(layer.storeKey('file', file));
}
