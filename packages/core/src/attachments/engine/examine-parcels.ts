// Only the server's list ends an attachment's journey. Each file carries its id there, so a copy that a repeated
// request has made is known for certain, on any device, and is deleted.

import { toOfflineError } from '../../base/errors';
import { confirmAbsence } from '../../features/layer/absence';
import type { AttachmentReason, ListedAttachment } from '../../features/model/attachment';
import { byAge } from '../../features/model/evidence';
import type { PendingAttachment } from '../../features/model/feature-records';
import { current, finish, setAside, type Delivery, type Parcel } from './delivery';
import { publicId, putList, readList } from './stored-lists';

type ParcelVerdict =
  /** Done, once the `surplus` is deleted. */
  | { readonly kind: 'done'; readonly surplus: readonly ListedAttachment[] }
  | { readonly kind: 'set-aside'; readonly reason: AttachmentReason }
  | { readonly kind: 'open' };

const OPEN: ParcelVerdict = { kind: 'open' };
const aside = (code: AttachmentReason['code'], message: string): ParcelVerdict => ({
  kind: 'set-aside',
  reason: { code, message },
});

function verdictOnAttach(
  { size, attempt }: PendingAttachment,
  copies: readonly ListedAttachment[],
): ParcelVerdict {
  // The oldest stays, so that two devices never delete each other's.
  const [kept] = copies
    .filter((copy) => (copy.size ?? size) === size)
    .sort((a, b) => byAge(a.serverId, b.serverId));
  if (kept) return { kind: 'done', surplus: copies.filter(({ serverId }) => serverId !== kept.serverId) };
  if (attempt?.refusal !== undefined) return aside('rejected', attempt.refusal);
  if (!attempt?.confirmed) return OPEN;
  return copies[0]
    ? aside('altered', `The server stored ${copies[0].size} bytes of a file that has ${size}.`)
    : aside('uncertain', 'The server took the file, but does not list it.');
}

function verdictOnDetach({ size }: PendingAttachment, copies: readonly ListedAttachment[]): ParcelVerdict {
  const isReplaced = copies.some((copy) => !copy.id && size !== undefined && (copy.size ?? size) !== size);
  return isReplaced
    ? aside('conflict', 'Someone has replaced the file on the server since it was listed.')
    : { kind: 'done', surplus: copies };
}

/** Asks the server's lists what has become of the parcels. Resolves to those that are neither done nor set aside. */
export async function examineParcels(delivery: Delivery, parcels: readonly Parcel[]): Promise<Parcel[]> {
  if (parcels.length === 0) return [];
  const { layer, session, sync } = delivery;
  const keys = parcels.map(({ key }) => key);
  let lists = await layer.list(keys, sync.signal);
  const copiesOf = ({ key, pending: { id, removes = id } }: Parcel) =>
    lists.get(key)!.filter((each) => publicId(each) === removes);
  // A server whose database is down may list nothing, and a detach must not end on that.
  if (parcels.some(({ pending, key }) => pending.removes && lists.get(key)!.length === 0))
    await confirmAbsence(session, async () => (lists = await layer.list(keys, sync.signal)));

  const verdicts = new Map<Parcel, ParcelVerdict>();
  for (const parcel of parcels) {
    const verdictOn = parcel.pending.removes ? verdictOnDetach : verdictOnAttach;
    const verdict = verdictOn(parcel.pending, copiesOf(parcel));
    const refusal = verdict.kind === 'done' && (await removeAll(delivery, parcel, verdict.surplus));
    verdicts.set(parcel, refusal || verdict);
  }
  sync.report.sent += await conclude(delivery, verdicts, lists);
  return parcels.filter((parcel) => verdicts.get(parcel) === OPEN);
}

/** Resolves to a verdict if the server will not. */
async function removeAll(
  { layer, sync: { signal } }: Delivery,
  { pending }: Parcel,
  copies: readonly ListedAttachment[],
): Promise<ParcelVerdict | undefined> {
  // The user may have taken the detach back.
  if (
    copies.length > 0 &&
    !(await layer.features.ledger.snapshot()).get('attachments', layer.name, pending.id)
  )
    return OPEN;
  for (const copy of copies) {
    let reason = 'The server still holds it.';
    try {
      if (await layer.call(signal, (signal) => layer.options.source.remove(copy, { signal }))) continue;
    } catch (error) {
      const { code, message } = toOfflineError(error);
      if (code !== 'refused') throw error;
      reason = message;
    }
    // The reply may be the one to a repeated request, which found nothing left to delete.
    const listed = (await layer.list([copy.key], signal)).get(copy.key)!;
    if (listed.some(({ serverId }) => serverId === copy.serverId))
      return aside(
        'rejected',
        `${pending.removes ? 'The' : 'A second copy of the'} file was not deleted: ${reason}`,
      );
  }
  return undefined;
}

/** Resolves to how many are done. */
function conclude(
  { layer }: Delivery,
  verdicts: ReadonlyMap<Parcel, ParcelVerdict>,
  lists: ReadonlyMap<string, readonly ListedAttachment[]>,
): Promise<number> {
  const deleted = new Set(
    [...verdicts.values()].flatMap((each) => (each.kind === 'done' ? each.surplus : [])),
  );
  return layer.features.ledger.transact('sync', async (draft) => {
    const done: Parcel[] = [];
    for (const [parcel, verdict] of verdicts) {
      if (verdict.kind === 'set-aside') setAside(draft, parcel.pending, verdict.reason);
      if (verdict.kind !== 'done' || !current(draft, parcel.pending)) continue;
      finish(layer, draft, parcel.pending);
      done.push(parcel);
    }

    const sent = done.map(({ pending }) => pending);
    const renewals = [...new Map(done.map(({ featureId, key }) => [featureId, key]))];
    await Promise.all(
      renewals.map(async ([featureId, key]) => {
        const listed = lists.get(key)!.filter((each) => !deleted.has(each));
        putList(layer, draft, { featureId, old: await readList(layer, featureId), listed, sent });
      }),
    );
    return done.length;
  });
}
