import type { AttachmentReason } from '../../features/model/attachment';
import type { PendingAttachment } from '../../features/model/feature-records';
import type { Draft } from '../../features/stored/ledger';
import type { Session } from '../../sync/session';
import type { AttachmentSync } from '../attachment-hooks';
import type { AttachedLayer } from './attached-layer';

/** One layer's attachments, in one sync. */
export interface Delivery {
  readonly layer: AttachedLayer;
  readonly session: Session;
  readonly sync: AttachmentSync;
}

/** An attachment whose feature is on the server. */
export interface Parcel {
  readonly pending: PendingAttachment;
  /** The server's id for the feature. */
  readonly featureId: string;
  readonly key: string;
}

/** The record as it is now, unless the user has dropped or moved it since. */
export function current(
  draft: Draft,
  { layer, id, featureId }: PendingAttachment,
): PendingAttachment | undefined {
  const now = draft.get('attachments', layer, id);
  return now?.featureId === featureId ? now : undefined;
}

export function setAside(
  draft: Draft,
  pending: PendingAttachment,
  reason: AttachmentReason | undefined,
): void {
  const now = current(draft, pending);
  if (now && now.setAside?.message !== reason?.message)
    draft.put('attachments', { ...now, setAside: reason });
}

/** The server holds what the user asked for. */
export function finish(layer: AttachedLayer, draft: Draft, { id }: PendingAttachment): void {
  draft.delete('attachments', layer.name, id);
  draft.writes.set(layer.storeKey('ended', id), true);
}
