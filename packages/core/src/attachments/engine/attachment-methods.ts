import { checkCallOptions } from '../../base/call-options';
import { invalidOption, messageOf, OfflineError, toOfflineError } from '../../base/errors';
import { uuid } from '../../base/ids';
import { withAbort } from '../../base/timing';
import { CONTENT_ID_PREFIX } from '../../features/layer/editing';
import type { Attachment, AttachmentMethods, AttachmentReadOptions } from '../../features/model/attachment';
import type { PendingAttachment } from '../../features/model/feature-records';
import { isTemporaryId } from '../../features/model/journal';
import { NO_CONTENT } from '../../features/model/patch';
import { pastOf } from '../../features/stored/aliases';
import { pendingAttachments } from '../../features/stored/attachment-records';
import type { Draft, Snapshot } from '../../features/stored/ledger';
import { keepReserve } from '../../store/reserve';
import { read } from '../../store/store';
import { toUnsynced } from '../unsynced-attachments';
import type { AttachedLayer } from './attached-layer';
import { downscale } from './downscale';
import { fetchFile, keepFile, publicId, readList, renewLists, tooLarge } from './stored-lists';

const ANY_TYPE = 'application/octet-stream';
/** Types that a browser shows or saves, and never runs. All that are XML have a `+` or are left out. */
const INERT_TYPE =
  /^((image|audio|video)\/[\w.-]+|application\/(pdf|zip|json|msword|vnd\.[\w.-]+)|text\/(plain|csv))(; ?charset=[\w-]+)?$/i;

export function attachmentMethods(layer: AttachedLayer): AttachmentMethods {
  const named = <T>(work: Promise<T>) =>
    work.catch((error: unknown) => Promise.reject(toOfflineError(error, layer.name)));
  return {
    attach: (featureId, file, options = {}) => named(attach(layer, `${featureId}`, file, options)),
    attachments: (featureId, options = {}) => named(attachmentsOf(layer, `${featureId}`, options)),
    attachment: (featureId, id, options = {}) => named(fileOf(layer, `${featureId}`, `${id}`, options)),
    detach: (featureId, id) => layer.save((draft) => detach(layer, draft, `${featureId}`, `${id}`)),
    retryAttachment: (featureId, id, { moveTo } = {}) =>
      layer.save((draft) => retry(layer, draft, `${featureId}`, `${id}`, moveTo)),
    discardAttachment: (featureId, id) =>
      layer.save(async (draft) =>
        drop(layer, draft, await unsyncedOne(layer, draft, `${featureId}`, `${id}`)),
      ),
  };
}

async function attach(
  layer: AttachedLayer,
  featureId: string,
  given: Blob,
  options: { name?: string; group?: string },
): Promise<string> {
  if (typeof given?.arrayBuffer !== 'function') throw invalidOption('file', 'must be a Blob or a File');
  checkCallOptions(options);
  const { name = (given as Partial<File>).name || 'attachment', group } = options;
  if (typeof name !== 'string' || !name.trim())
    throw invalidOption('name', 'must be a text that is not empty');
  if (typeof (group ?? '') !== 'string') throw invalidOption('group', 'must be a text');

  const { downscale: longestSide } = layer.options;
  const file = longestSide ? await downscale(given, longestSide) : given;
  if (file.size > layer.maxBytes) throw tooLarge(name, file.size, layer.maxBytes);
  const bytes = await file.arrayBuffer().catch((cause: unknown) => {
    throw new OfflineError('invalid-value', `"${name}" cannot be read: ${messageOf(cause)}`, { cause });
  });

  const { store } = layer.runtime;
  const id = uuid();
  const key = layer.storeKey('file', id);
  const facts = { name, type: file.type || ANY_TYPE, size: bytes.byteLength, group: group || undefined };
  try {
    // Past the ledger, whose commits may use the room that is kept for edits.
    await keepReserve(store);
    await store.write({ put: [[key, bytes]], durable: true });
    await layer.save(async (draft) => {
      draft.put('attachments', {
        ...newRecord(layer, draft, id),
        ...(await parentOf(layer, draft, featureId)),
        ...facts,
      });
      // Nothing named the bytes until now, so removing an area may have swept them.
      if ((await store.keys(key)).length === 0) draft.writes.set(key, bytes);
    });
    return id;
  } catch (error) {
    await dropUnlessSaved(layer, id).catch(() => {});
    throw error;
  }
}

/** A commit can report a failure and be on disk all the same. */
async function dropUnlessSaved(layer: AttachedLayer, id: string): Promise<void> {
  if ((await layer.features.ledger.snapshot()).get('attachments', layer.name, id)) return;
  await layer.runtime.store.write({ delete: [layer.storeKey('file', id)] });
}

const newRecord = (layer: AttachedLayer, draft: Draft, id: string) => ({
  layer: layer.name,
  id,
  order: draft.nextOrder(),
  savedAt: Date.now(),
});

async function parentOf(layer: AttachedLayer, records: Snapshot, anyId: string) {
  const { id, shown, stored } = await layer.features.locate(records, layer.name, anyId);
  if (!shown) throw new OfflineError('not-found', `there is no feature "${anyId}".`);
  if (id.startsWith(CONTENT_ID_PREFIX))
    throw new OfflineError(
      'read-only',
      'it takes no attachments: the server gives its features no stable ids.',
    );
  return { featureId: id, parent: stored ?? shown, parentEdited: undefined };
}

/** What the device holds for a feature, under either of its ids. */
async function holdings(layer: AttachedLayer, records: Snapshot, anyId: string) {
  const [past] = await pastOf(layer.runtime.store, records, layer.name, [anyId]);
  const { id: featureId, formerId } = past!;
  const pending = pendingAttachments(records, [layer.name]).filter((each) =>
    [featureId, formerId].includes(each.featureId),
  );
  const listed = ((await readList(layer, featureId))?.entries ?? []).filter(
    (entry) => !pending.some(({ id, removes = id }) => removes === publicId(entry)),
  );
  return { featureId, pending, listed };
}

async function attachmentsOf(
  layer: AttachedLayer,
  anyId: string,
  options: AttachmentReadOptions,
): Promise<Attachment[]> {
  checkCallOptions(options);
  if (options.fromServer) await renewList(layer, anyId, options.signal);
  const records = await layer.features.ledger.snapshot();
  const { pending, listed } = await holdings(layer, records, anyId);
  const known = listed.map(async (entry): Promise<Attachment> => {
    const { name, type = ANY_TYPE, size = 0, group, file } = entry;
    const isHere = (await layer.runtime.store.keys(layer.storeKey('file', file))).length > 0;
    return { id: publicId(entry), name, type, size, group, state: isHere ? 'synced' : 'remote' };
  });
  const added = pending
    .filter(({ removes }) => !removes)
    .map(async (each): Promise<Attachment> => {
      const { id, name, type, size, group, state, reason } = await toUnsynced(layer.features, records, each);
      return { id, name, type, size, group, state, ...(reason && { reason }) };
    });
  return Promise.all([...known, ...added]);
}

async function renewList(layer: AttachedLayer, anyId: string, callers: AbortSignal | undefined) {
  const { features, runtime } = layer;
  const start = await features.ledger.snapshot();
  const { id, stored, shown } = await features.reading((records) =>
    features.locate(records, layer.name, anyId),
  );
  const key = isTemporaryId(id) ? undefined : layer.keyOf(id, stored ?? shown ?? NO_CONTENT);
  if (key === undefined) return;
  const lists = await withAbort([callers, runtime.closed], ({ signal }) => layer.list([key], signal));
  await renewLists(layer, start, new Map([[id, lists.get(key)!]]));
}

async function fileOf(
  layer: AttachedLayer,
  anyId: string,
  id: string,
  options: AttachmentReadOptions,
): Promise<Blob | undefined> {
  checkCallOptions(options);
  const { features, runtime, maxBytes } = layer;
  const { featureId, pending, listed } = await holdings(layer, await features.ledger.snapshot(), anyId);
  const own = pending.find((each) => each.id === id);
  const entry = listed.find((each) => publicId(each) === id);
  if (!own && !entry) return undefined;

  let bytes = await read<ArrayBuffer>(runtime.store, layer.storeKey('file', entry?.file ?? id));
  if (!bytes && entry && options.fromServer) {
    bytes = await withAbort([options.signal, runtime.closed], ({ signal }) =>
      layer.call(signal, (signal) => fetchFile(layer, entry, { signal, maxBytes })),
    );
    // A full disk does not keep the user from seeing it.
    await keepFile(layer, featureId, entry.file, bytes).catch(() => {});
  }
  const type = (own ?? entry)!.type ?? '';
  return bytes && new Blob([bytes], { type: INERT_TYPE.test(type) ? type : ANY_TYPE });
}

async function detach(layer: AttachedLayer, draft: Draft, anyId: string, id: string): Promise<void> {
  const { featureId, pending, listed } = await holdings(layer, draft, anyId);
  const own = pending.find((each) => each.id === id);
  const entry = listed.find((each) => publicId(each) === id);
  if (own) {
    drop(layer, draft, own);
    if (!own.hasLeft) return;
    // It may be on the server, or get there from another device.
    draft.writes.set(layer.storeKey('ended', id), true);
    draft.put('attachments', {
      ...own,
      ...newRecord(layer, draft, uuid()),
      removes: id,
      setAside: undefined,
    });
  } else if (entry) {
    const { name, type = ANY_TYPE, size, group } = entry;
    const { stored, shown } = await layer.features.locate(draft, layer.name, featureId);
    const facts = { featureId, parent: stored ?? shown ?? NO_CONTENT, name, type, size, group };
    draft.put('attachments', { ...newRecord(layer, draft, uuid()), ...facts, removes: id });
  } else throw new OfflineError('not-found', `feature "${anyId}" has no attachment "${id}".`);
}

export function drop(layer: AttachedLayer, draft: Draft, { id }: PendingAttachment): void {
  draft.delete('attachments', layer.name, id);
  draft.writes.set(layer.storeKey('file', id), undefined);
}

async function unsyncedOne(layer: AttachedLayer, draft: Draft, anyId: string, attachmentId: string) {
  const { pending } = await holdings(layer, draft, anyId);
  const found = pending.find(({ id, removes = id }) => removes === attachmentId);
  if (found) return found;
  throw new OfflineError('not-found', `feature "${anyId}" has no unsynced attachment "${attachmentId}".`);
}

async function retry(layer: AttachedLayer, draft: Draft, anyId: string, id: string, moveTo?: string) {
  const pending = await unsyncedOne(layer, draft, anyId, id);
  const { reason } = await toUnsynced(layer.features, draft, pending);
  if (moveTo !== undefined && (!reason || pending.removes))
    throw invalidOption('moveTo', 'is only for a file that is set aside');
  if (!reason) return;
  draft.put('attachments', {
    ...pending,
    // The user says that the file to delete, or the feature, is the one that is there now.
    ...(pending.removes ? { size: undefined } : await parentOf(layer, draft, `${moveTo ?? anyId}`)),
    attempt: undefined,
    setAside: undefined,
    failures: undefined,
  });
}
