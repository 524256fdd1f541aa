import type { AreaManager } from '../areas/area-manager';
import { areaKey, changeAreas, partKey, type AreaPart, type AreaRecord } from '../areas/area-records';
import { askToPersist, checkFreeSpace } from '../areas/download/free-space';
import type { DownloadContext } from '../areas/download/layer-job';
import { Retrier } from '../areas/download/retrier';
import type { Download, RetryOptions } from '../areas/download/types';
import { checkCallOptions } from '../base/call-options';
import { OfflineError, toOfflineError } from '../base/errors';
import { uuid } from '../base/ids';
import { sum } from '../base/sum';
import { withAbort } from '../base/timing';
import { canonicalCrs, sameCrs } from '../geo/crs/crs';
import { checkExtent } from '../geo/extent';
import { geometryProblem } from '../geo/validity';
import { downloadLock } from '../runtime/locks';
import type { Runtime } from '../runtime/runtime';
import { keepReserve } from '../store/reserve';
import { read } from '../store/store';
import type { Bookmark, OpenPack, PackErrand, PackFile } from './packed-area';
import { demandIntact, managerOf, misfit, type Unpacker } from './packer';
import { packerFor } from './packers';

interface ImportedArea extends AreaRecord {
  /** How far an unfinished import has come, and for which layers. */
  readonly bookmark?: Bookmark & { readonly of: string };
}

interface Unpacking extends DownloadContext {
  readonly runtime: Runtime;
  readonly stop: AbortController;
  readonly pack: OpenPack;
  readonly area: AreaRecord;
  /** For the layers that this app has. */
  readonly unpackers: ReadonlyMap<string, Unpacker>;
}

/** The download behind `importArea`. It has its area's id and name once `open` has resolved. */
export function unpackArea(
  offline: object,
  options: RetryOptions,
  open: (errand: PackErrand) => Promise<OpenPack>,
): Download {
  const manager = managerOf(offline);
  const { runtime } = manager;
  checkCallOptions(options);
  return manager.start(uuid(), undefined, options, (context, download) =>
    withAbort([context.control.signal], async (stop) => {
      const retrier = new Retrier({ runtime, control: context.control, stop });
      try {
        const pack = await open({ signal: stop.signal, repeat: retrier.repeat });
        const area = areaOf(pack, runtime.crs);
        const unpackers = await acceptLayers(manager, pack, area, context);
        Object.assign(download, { areaId: area.id, name: area.name });
        const work = () => unpackLayers({ ...context, runtime, stop, pack, area, unpackers });
        await runtime.locks.hold(downloadLock(area.id), work, stop.signal);
      } finally {
        retrier.end();
        stop.abort(new OfflineError('cancelled', 'The import has ended.'));
      }
    }),
  );
}

function areaOf({ area: { id, name, crs, outline, shapes } }: OpenPack, mapCrs: string): AreaRecord {
  demandIntact(
    id && [id, name, crs].every((text) => typeof text === 'string') && !geometryProblem(outline),
    'its area is wrongly described',
  );
  if (!sameCrs(crs, mapCrs)) throw misfit(`The pack is for a map in ${crs}, but this map is in ${mapCrs}`);
  demandIntact(shapes?.[canonicalCrs(crs)], 'its area has no shape');
  for (const { extent } of Object.values(shapes)) checkExtent(extent, 'extent');
  return { id, name, crs, outline, shapes, createdAt: Date.now() };
}

async function acceptLayers(
  manager: AreaManager,
  pack: OpenPack,
  area: AreaRecord,
  { shortfall }: DownloadContext,
) {
  const declared = manager.kinds.flatMap((kind) => kind.names());
  if (!pack.layers.some(({ name }) => declared.includes(name))) {
    const theirs = pack.layers.map(({ name }) => name).join(', ');
    throw misfit(`The pack has the layers ${theirs}, but this app has ${declared.join(', ') || 'none'}`);
  }
  const unpackers = new Map<string, Unpacker>();
  for (const layer of pack.layers) {
    const { name, kind } = layer;
    try {
      const packer = packerFor(manager, layer);
      if (packer) unpackers.set(name, await packer.accept(area, layer));
      else if (declared.includes(name)) throw misfit(`in the pack it is a layer of ${kind}`);
      else
        shortfall.warnings.push(
          new OfflineError('not-found', 'the pack has it, but this app has not declared it.', {
            layer: name,
          }),
        );
    } catch (error) {
      throw toOfflineError(error, name);
    }
  }
  return unpackers;
}

async function unpackLayers(unpacking: Unpacking): Promise<void> {
  const { runtime, pack, area, unpackers, control, meter, shortfall, stop } = unpacking;
  const reading = JSON.stringify([pack.edition, ...unpackers.keys()]);
  const sizeOf = (files: readonly { size: number }[]) => sum(files.map(({ size }) => size));
  // An area that is stored already is mostly replaced in place.
  if (!(await read(runtime.store, areaKey(area.id))))
    await checkFreeSpace(
      sizeOf(pack.layers.flatMap(({ name, files }) => (unpackers.has(name) ? files : []))),
    );
  askToPersist();
  await keepReserve(runtime.store);
  const start = await changeAreas(runtime, () => recordArea(unpacking, reading));
  runtime.bus.announce('areas', undefined);

  let first = 0;
  const layers = pack.layers.map(({ name, files }) => {
    const skipped = Math.max(0, (start?.files ?? 0) - first);
    first += files.length;
    return {
      name,
      size: sizeOf(files),
      stored: sizeOf(files.slice(0, skipped)),
      left: Math.max(0, files.length - skipped),
    };
  });
  for (const { name, size, stored } of layers)
    if (unpackers.has(name)) meter.add(name, size, stored / size || 0);
  meter.flush();

  const next = readingAhead(pack.filesFrom(start));
  let bookmark = start;
  /** The bookmark stays before a layer that has failed. */
  const markPlace = () =>
    shortfall.errors.length > 0
      ? undefined
      : saveBookmark(unpacking, bookmark && { ...bookmark, of: reading });

  for (const layer of layers) {
    const { name, size, stored } = layer;
    const unpacker = unpackers.get(name);
    let bytes = 0;
    let packFault: unknown;
    async function* files(): AsyncGenerator<PackFile> {
      while (layer.left > 0) {
        const file = await next().catch((error: unknown) => Promise.reject((packFault = error) as Error));
        await control.whilePaused(stop.signal);
        layer.left--;
        bookmark = file.end;
        yield file;
        if (unpacker?.storesEachFile) await markPlace();
        if (unpacker) meter.advance(name, (stored + (bytes += file.bytes.length)) / size, bytes);
      }
    }
    try {
      const job = { ...unpacking, name, mode: 'new', since: 0 } as const;
      await unpacker?.unpack(job, files());
      if (unpacker) meter.complete(name);
    } catch (thrown) {
      stop.signal.throwIfAborted();
      if (thrown === packFault) throw thrown;
      shortfall.errors.push(toOfflineError(thrown, name));
      // Tiles from before the bookmark may be what is missing.
      if (unpacker?.storesEachFile) await saveBookmark(unpacking, undefined);
    }
    for (; layer.left > 0; layer.left--) bookmark = (await next()).end;
    await markPlace();
    runtime.bus.announce('areas', undefined);
  }
  if (shortfall.errors.length === 0) await saveBookmark(unpacking, undefined);
}

/** One file is read and checked while the one before it is being stored. */
function readingAhead<T>(files: AsyncIterator<T>): () => Promise<T> {
  let ahead: Promise<IteratorResult<T>> | undefined;
  return async () => {
    const result = await (ahead ?? files.next());
    demandIntact(!result.done, 'it has fewer files than it lists');
    (ahead = files.next()).catch(() => {});
    return result.value;
  };
}

/** Writes the area and its parts. Resolves to where an earlier import of the same pack stopped. */
async function recordArea(
  { runtime: { store }, area, unpackers }: Unpacking,
  reading: string,
): Promise<Bookmark | undefined> {
  const keys = [...unpackers.keys()].map((name) => partKey(area.id, name));
  const [stored, ...parts] = (await store.getMany([areaKey(area.id), ...keys])) as [
    ImportedArea | undefined,
    ...(AreaPart | undefined)[],
  ];
  if (stored && JSON.stringify(stored.outline) !== JSON.stringify(area.outline)) {
    const problem = `The area "${stored.name}" is stored with another outline than the pack has.`;
    throw new OfflineError('layer-mismatch', `${problem} Remove it first.`);
  }
  const bookmark =
    stored?.bookmark?.of === reading && !parts.includes(undefined) ? stored.bookmark : undefined;
  const { createdAt, shapes } = stored ?? area;
  const record: ImportedArea = { ...area, createdAt, shapes: { ...shapes, ...area.shapes }, bookmark };
  const recorded = [...unpackers.values()].map(
    (unpacker, at) => [keys[at]!, unpacker.part(parts[at])] as const,
  );
  await store.write({ put: [[areaKey(area.id), record], ...recorded] });
  return bookmark;
}

function saveBookmark({ runtime, area }: Unpacking, bookmark: ImportedArea['bookmark']): Promise<void> {
  return changeAreas(runtime, async () => {
    const stored = await read<ImportedArea>(runtime.store, areaKey(area.id));
    if (stored) await runtime.store.write({ put: [[areaKey(area.id), { ...stored, bookmark }]] });
    // On a full disk the import only loses its place.
  }).catch(() => {});
}
