import type { AttachmentReason } from '../../features/model/attachment';
import { gone } from '../../features/model/evidence';
import type { PendingAttachment } from '../../features/model/feature-records';
import { isTemporaryId } from '../../features/model/journal';
import type { Content } from '../../features/model/patch';
import { toUnsynced } from '../unsynced-attachments';
import { finish, setAside, type Delivery, type Parcel } from './delivery';

const PARENT_GONE: AttachmentReason = {
  code: 'deleted',
  message: 'Its feature has been deleted on the server, or is hidden from this user.',
};
const NO_KEY: AttachmentReason = {
  code: 'rejected',
  message: 'Its feature has no value in the key for attachments.',
};

/**
 * Gives each attachment its feature's key, as the server has it now. Attachment servers take a file under any key,
 * so one whose feature is gone would vanish there unseen. It is set aside, and one whose feature is still new waits.
 */
export async function addressParcels(
  { layer, session }: Delivery,
  batch: readonly PendingAttachment[],
): Promise<Parcel[]> {
  const { features } = layer;
  const records = await features.ledger.snapshot();
  const ready: { pending: PendingAttachment; featureId: string }[] = [];
  const needless: PendingAttachment[] = [];
  for (const pending of batch) {
    const { featureId, reason } = await toUnsynced(features, records, pending);
    if (reason?.code === 'orphaned') continue;
    if (!isTemporaryId(featureId)) ready.push({ pending, featureId });
    // The detach of a file whose feature never reached the server.
    else if (!records.get('journal', layer.name, featureId)) needless.push(pending);
  }

  const answer = await session.lookUp([...new Set(ready.map(({ featureId }) => featureId))], (id) =>
    ready.some(({ pending, featureId }) => featureId === id && !pending.removes),
  );
  // A database may give a deleted feature's id to a new one.
  const isStranger = ({ parent, parentEdited = parent }: PendingAttachment, found: Content) =>
    [parent, parentEdited].every((known) => session.kinship(known, found) === 'stranger');

  return features.ledger.transact('sync', (draft) => {
    for (const pending of needless) finish(layer, draft, pending);
    return ready.flatMap(({ pending, featureId }) => {
      const found = answer.found.get(featureId);
      const key = layer.keyOf(featureId, found ?? pending.parent);
      const isGone = !pending.removes && (found ? isStranger(pending, found) : gone(featureId, answer));
      if (isGone || key === undefined) return (setAside(draft, pending, isGone ? PARENT_GONE : NO_KEY), []);
      if (pending.setAside?.code === 'deleted') setAside(draft, pending, undefined);
      return { pending, featureId, key };
    });
  });
}
