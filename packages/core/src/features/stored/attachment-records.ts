// Where attachments lie in the store. Only what is unsynced is in the ledger, but a commit writes the rest too.

import { layerPrefix, type Store } from '../../store/store';
import type { ListedAttachment } from '../model/attachment';
import type { PendingAttachment } from '../model/feature-records';
import type { Entry } from '../model/journal';
import { serverId } from './aliases';
import type { Draft, Snapshot } from './ledger';

/** What the server listed for one feature. */
export interface StoredList {
  readonly featureId: string;
  /** The ledger's, when it was written. A read from before that is out of date. */
  readonly revision: number;
  /** `file` names the bytes, whether or not they have been fetched. */
  readonly entries: readonly (ListedAttachment & { readonly file: string })[];
}

/** How far one area's files have come. */
export interface AreaFiles {
  readonly complete: boolean;
  readonly bytes: number;
}

export const attachmentPrefix = (layer: string): string => layerPrefix('attachment', layer);

/** `file` holds bytes, `list` a `StoredList`, `area` an `AreaFiles`, and `ended` marks what a file of edits must not bring back. */
export const attachmentKey = (layer: string, kind: 'file' | 'list' | 'area' | 'ended', id = ''): string =>
  `${attachmentPrefix(layer)}${kind}/${id}`;

/** Oldest first. */
export function pendingAttachments(records: Snapshot, layers?: readonly string[]): PendingAttachment[] {
  return records
    .all('attachments')
    .filter(({ layer }) => layers?.includes(layer) ?? true)
    .sort((a, b) => a.order - b.order);
}

/** Gives the unsent files of a deleted feature to the one that takes its place. */
export async function adoptAttachments(store: Store, draft: Draft, { layer, id }: Entry, featureId: string) {
  for (const pending of draft.all('attachments', layer)) {
    if (!pending.removes && (await serverId(store, draft, layer, pending.featureId)) === id)
      draft.put('attachments', { ...pending, featureId, attempt: undefined, setAside: undefined });
  }
}
