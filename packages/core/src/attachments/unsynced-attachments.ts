import { toBase64 } from '../base/base64';
import { invalidOption, OfflineError } from '../base/errors';
import { sum } from '../base/sum';
import type { AttachmentReason, UnsyncedAttachment } from '../features/model/attachment';
import type { PendingAttachment } from '../features/model/feature-records';
import { edited, isTemporaryId, netChange } from '../features/model/journal';
import { serverId } from '../features/stored/aliases';
import { attachmentKey, pendingAttachments } from '../features/stored/attachment-records';
import type { FeatureStore } from '../features/stored/feature-store';
import { Draft, type Snapshot } from '../features/stored/ledger';
import { read } from '../store/store';

/** In base64, more than this no longer fits in one string. */
const MOST_EXPORTED_BYTES = 350e6;

const ORPHANED: AttachmentReason = { code: 'orphaned', message: 'Its feature was removed on this device.' };

/** Being an orphan is never stored, so it ends by itself if the feature's removal is undone. */
export async function toUnsynced(
  features: FeatureStore,
  records: Snapshot,
  pending: PendingAttachment,
): Promise<UnsyncedAttachment> {
  const { layer, id, removes, name, type, size = 0, group, parent, parentEdited = parent, savedAt } = pending;
  const featureId = await serverId(features.runtime.store, records, layer, pending.featureId);
  const entry = records.get('journal', layer, featureId);
  const isOrphan = !removes && (entry ? netChange(entry).kind === 'delete' : isTemporaryId(featureId));
  const reason = isOrphan ? ORPHANED : pending.setAside;
  return {
    layer,
    featureId,
    id: removes ?? id,
    kind: removes ? 'detach' : 'attach',
    name,
    type,
    size,
    group,
    state: reason ? 'set-aside' : 'waiting',
    ...(reason && { reason: { ...reason } }),
    properties: { ...(entry ? edited(entry) : parentEdited).properties },
    savedAt,
  };
}

export async function listUnsynced(
  features: FeatureStore,
  layers?: readonly string[],
): Promise<UnsyncedAttachment[]> {
  const records = await features.ledger.snapshot();
  return Promise.all(pendingAttachments(records, layers).map((each) => toUnsynced(features, records, each)));
}

/** As a file of edits holds it. `data` is base64. */
export type ExportedAttachment = Omit<PendingAttachment, 'order'> & { readonly data?: string };

/** Like the export of edits, it needs no declared layer and no successful write. */
export async function exportAttachments(
  features: FeatureStore,
  { layers, attachments: ids }: { layers?: readonly string[]; attachments?: readonly string[] },
): Promise<ExportedAttachment[]> {
  if (ids !== undefined && !Array.isArray(ids)) throw invalidOption('attachments', 'must be a list of ids');
  const { store } = features.runtime;
  function choose(records: Snapshot) {
    const chosen = pendingAttachments(records, layers)
      .filter(({ id, removes = id }) => ids?.includes(removes) ?? true)
      .map((pending) => ({ ...pending, hasLeft: true as const }));
    if (sum(chosen.map(({ size = 0, removes }) => (removes ? 0 : size))) > MOST_EXPORTED_BYTES) {
      throw new OfflineError(
        'limit-exceeded',
        'One file holds at most 350 MB of attachments. Export them in parts, with option "attachments".',
      );
    }
    if (records instanceof Draft) for (const pending of chosen) records.put('attachments', pending);
    return chosen;
  }
  const chosen = await features.ledger
    .transact('sync', choose)
    .catch(async () => choose(await features.ledger.snapshot()));

  const records = await features.ledger.snapshot();
  const exported: ExportedAttachment[] = [];
  for (const { order, ...pending } of chosen) {
    const { layer, id, removes } = pending;
    const bytes = await read<ArrayBuffer>(store, attachmentKey(layer, 'file', id));
    const featureId = await serverId(store, records, layer, pending.featureId);
    // Without its bytes, it has been detached meanwhile.
    if (bytes ?? removes)
      exported.push({ ...structuredClone(pending), featureId, data: bytes && toBase64(bytes) });
  }
  return exported;
}
