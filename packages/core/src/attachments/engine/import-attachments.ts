import { fromBase64 } from '../../base/base64';
import type { Step } from '../../features/layer/layer-registry';
import type { PendingAttachment } from '../../features/model/feature-records';
import type { Draft } from '../../features/stored/ledger';
import { read } from '../../store/store';
import { isPatch, isRecord, isText, optional, unreadable } from '../../transfer/edit-file';
import type { ExportedAttachment } from '../unsynced-attachments';
import type { AttachedLayer } from './attached-layer';
import { drop } from './attachment-methods';

interface Arrival {
  readonly pending: Omit<PendingAttachment, 'order'>;
  readonly bytes: ArrayBuffer | undefined;
}

/** An attachment is known by its id, so one that is here, or has been sent or detached from here, is skipped. */
export function importAttachments(layer: AttachedLayer, items: readonly unknown[]): Step<number> {
  const arrivals = items.map(toArrival);
  async function apply(draft: Draft): Promise<number> {
    let imported = 0;
    for (const { pending, bytes } of arrivals) {
      const { id, removes } = pending;
      const ended = layer.storeKey('ended', id);
      if (
        draft.get('attachments', layer.name, id) ??
        draft.writes.get(ended) ??
        (await read(layer.runtime.store, ended))
      )
        continue;
      const undone = removes === undefined ? undefined : draft.get('attachments', layer.name, removes);
      if (undone) drop(layer, draft, undone);
      if (removes) draft.writes.set(layer.storeKey('ended', removes), true);
      else draft.writes.set(layer.storeKey('file', id), bytes);
      const attempt = undone?.attempt ?? pending.attempt;
      draft.put('attachments', { ...pending, attempt, hasLeft: true, order: draft.nextOrder() });
      imported++;
    }
    return imported;
  }
  return { layer: layer.declared, apply };
}

function toArrival(item: unknown, index: number): Arrival {
  if (isExported(item)) {
    const { data, ...pending } = item;
    const bytes = data === undefined ? undefined : fromBase64(data);
    if (pending.removes ?? (bytes && bytes.byteLength === pending.size)) return { pending, bytes };
  }
  throw unreadable(`is damaged: attachment ${index + 1} is not whole`);
}

function isExported(item: unknown): item is ExportedAttachment {
  if (!isRecord(item)) return false;
  const { id, featureId, name, type, group = '', removes = '', data = '', size = 0, savedAt } = item;
  return (
    [id, featureId, name, type, group, removes, data].every(isText) &&
    /^[0-9a-f-]{36}$/.test(id as string) &&
    [size, savedAt, item.failures ?? 0].every(Number.isFinite) &&
    isPatch(item.parent) &&
    optional(item.parentEdited, isPatch) &&
    optional(
      item.attempt,
      ({ startedAt, settledAt = 0, refusal = '' }) =>
        [startedAt, settledAt].every(Number.isFinite) && isText(refusal),
    ) &&
    optional(item.setAside, ({ code, message }) => isText(code) && isText(message))
  );
}
