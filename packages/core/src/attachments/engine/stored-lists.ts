import { OfflineError } from '../../base/errors';
import { uuid } from '../../base/ids';
import type { ListedAttachment } from '../../features/model/attachment';
import type { PendingAttachment } from '../../features/model/feature-records';
import type { StoredList } from '../../features/stored/attachment-records';
import type { Draft, Snapshot } from '../../features/stored/ledger';
import { read } from '../../store/store';
import type { AttachedLayer } from './attached-layer';

export type ListEntry = StoredList['entries'][number];

/** The id that the app knows a file by. */
export const publicId = ({ id, serverId }: ListedAttachment): string => id ?? serverId;

export function readList(layer: AttachedLayer, featureId: string): Promise<StoredList | undefined> {
  return read<StoredList>(layer.runtime.store, layer.storeKey('list', featureId));
}

export async function readLists(layer: AttachedLayer): Promise<Map<string, StoredList>> {
  const stored = (await layer.runtime.store.entries(layer.storeKey('list'))) as [string, StoredList][];
  return new Map(stored.map(([, list]) => [list.featureId, list]));
}

interface NewList {
  readonly featureId: string;
  readonly old: StoredList | undefined;
  readonly listed: readonly ListedAttachment[];
  /** What this device has sent. The bytes stay where they are. */
  readonly sent?: readonly PendingAttachment[];
}

/** Replaces a feature's list, and frees the files that it no longer names. */
export function putList(layer: AttachedLayer, draft: Draft, { featureId, old, listed, sent }: NewList): void {
  const entries = new Map<string, ListEntry>();
  for (const each of listed) {
    const id = publicId(each);
    // Some servers make the id from the name, so another size is another file.
    const known = old?.entries.find((entry) => publicId(entry) === id && entry.size === each.size);
    const own = sent?.find((pending) => pending.id === id);
    // A server may guess the type from the name.
    const type = own?.type ?? known?.type ?? each.type;
    if (!entries.has(id)) entries.set(id, { ...each, type, file: own?.id ?? known?.file ?? uuid() });
  }
  const list: StoredList = { featureId, revision: draft.revision, entries: [...entries.values()] };
  if (JSON.stringify(list.entries) === JSON.stringify(old?.entries ?? [])) return;

  for (const { file } of old?.entries ?? []) {
    const isNeeded =
      list.entries.some((entry) => entry.file === file) || draft.get('attachments', layer.name, file);
    if (!isNeeded) draft.writes.set(layer.storeKey('file', file), undefined);
  }
  draft.writes.set(layer.storeKey('list', featureId), list);
}

/** Stores what the server listed, by feature id. `start` is from before it was asked. */
export function renewLists(
  layer: AttachedLayer,
  start: Snapshot,
  lists: ReadonlyMap<string, readonly ListedAttachment[]>,
): Promise<void> {
  const epochIn = (records: Snapshot) => records.get('schemas', layer.name)?.epoch;
  return layer.features.ledger.transact('download', async (draft) => {
    if (epochIn(draft) !== epochIn(start)) return;
    const [only] = lists.keys();
    const stored =
      lists.size === 1 ? new Map([[only, await readList(layer, only!)]]) : await readLists(layer);
    for (const [featureId, listed] of lists) {
      const old = stored.get(featureId);
      if (!old || old.revision <= start.revision) putList(layer, draft, { featureId, old, listed });
    }
  });
}

export async function fetchFile(
  layer: AttachedLayer,
  { file: _file, ...listed }: ListEntry,
  context: { signal: AbortSignal; maxBytes: number },
): Promise<ArrayBuffer> {
  const { name, size } = listed;
  const demandRoom = (bytes = 0) => {
    if (bytes > context.maxBytes) throw tooLarge(name, bytes, context.maxBytes);
  };
  demandRoom(size);
  const blob = await layer.options.source.get(listed, context);
  demandRoom(blob.size);
  if (size === undefined || size === blob.size) return blob.arrayBuffer();
  throw new OfflineError('bad-reply', `"${name}" came with ${blob.size} bytes, but is listed with ${size}.`);
}

/** It goes past the ledger, since a download must not use the room that is kept for edits. */
export async function keepFile(layer: AttachedLayer, featureId: string, file: string, bytes: ArrayBuffer) {
  const { store } = layer.runtime;
  const key = layer.storeKey('file', file);
  await store.write({ put: [[key, bytes]] });
  const isListed = (await readList(layer, featureId))?.entries.some((entry) => entry.file === file);
  if (!isListed) await store.write({ delete: [key] });
}

export function tooLarge(name: string, bytes: number, limit: number): OfflineError {
  const inWords = (size: number) => (size < 1e6 ? `${size} bytes` : `${Math.ceil(size / 1e5) / 10} MB`);
  return new OfflineError(
    'limit-exceeded',
    `"${name}" is ${inWords(bytes)}, and the limit is ${inWords(limit)}.`,
  );
}
