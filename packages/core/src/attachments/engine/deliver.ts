import pLimit from 'p-limit';
import { OfflineError, toOfflineError } from '../../base/errors';
import { sleep, untilAborted } from '../../base/timing';
import { settledAt } from '../../features/model/evidence';
import type { PendingAttachment } from '../../features/model/feature-records';
import { pendingAttachments } from '../../features/stored/attachment-records';
import { read } from '../../store/store';
import { addressParcels } from './address-parcels';
import { current, type Delivery, type Parcel } from './delivery';
import { examineParcels } from './examine-parcels';

/** A batch shares its commits and its reads of the lists. */
const BATCH_SIZE = 25;
/** One file is read from the disk while the other is on its way. */
const AT_ONCE = 2;
/** After this many failures in a row it is the server or the network, and not a file. */
const FAILING_STREAK = 3;

interface Failures {
  first?: OfflineError;
  streak: number;
}

/** Sends one layer's attachments, batch by batch: looks for those that have left before, sends, and looks again. */
export async function deliver(delivery: Delivery): Promise<void> {
  const { layer, sync } = delivery;
  const isDue = ({ setAside }: PendingAttachment) =>
    !setAside || setAside.code === 'deleted' || setAside.code === 'uncertain';
  const due = pendingAttachments(await layer.features.ledger.snapshot(), [layer.name])
    .filter(isDue)
    // A file that always fails must not stand in the others' way.
    .sort((a, b) => (a.failures ?? 0) - (b.failures ?? 0));

  const failures: Failures = { streak: 0 };
  while (due.length > 0 && failures.streak < FAILING_STREAK) {
    sync.signal.throwIfAborted();
    const parcels = await addressParcels(delivery, due.splice(0, BATCH_SIZE));
    const needsLook = ({ pending }: Parcel) => pending.hasLeft ?? pending.removes;
    const open = new Set(await settleParcels(delivery, parcels.filter(needsLook)));
    const unsent = parcels.filter((each) => !each.pending.removes && (!needsLook(each) || open.has(each)));
    await examineParcels(delivery, await sendParcels(delivery, unsent, failures));
  }
  if (failures.first) throw failures.first;
}

/** A request with no reply may still land, as the file or as its second copy, so the list is read after that. */
async function settleParcels(delivery: Delivery, parcels: readonly Parcel[]): Promise<Parcel[]> {
  const { settleTime, signal } = delivery.sync;
  const now = Date.now();
  const waits = parcels.map(({ pending: { attempt } }) =>
    attempt ? settledAt(attempt, now, settleTime) - now : 0,
  );
  if (waits.some((wait) => wait > 0)) await sleep(Math.max(...waits), signal);
  return examineParcels(delivery, parcels);
}

/** Notes on disk that the files may have left, sends them, and notes the replies. Resolves to those that got one. */
async function sendParcels(
  delivery: Delivery,
  parcels: readonly Parcel[],
  failures: Failures,
): Promise<Parcel[]> {
  const { ledger } = delivery.layer.features;
  const claimed = await ledger.transact('sync', (draft) =>
    parcels.filter(({ pending }) => {
      const now = current(draft, pending);
      const attempt = { startedAt: Date.now() };
      if (now) draft.put('attachments', { ...now, hasLeft: true, attempt, setAside: undefined });
      return now;
    }),
  );
  const news = await pLimit(AT_ONCE).map(claimed, (parcel) => sendOne(delivery, parcel, failures));

  return ledger.transact('sync', (draft) =>
    claimed.flatMap((parcel, index) => {
      const now = current(draft, parcel.pending);
      if (!now) return [];
      const pending = { ...now, attempt: undefined, ...news[index] };
      draft.put('attachments', pending);
      return pending.attempt?.settledAt === 0 ? { ...parcel, pending } : [];
    }),
  );
}

async function sendOne(
  { layer, sync }: Delivery,
  { pending, key }: Parcel,
  failures: Failures,
): Promise<Partial<PendingAttachment>> {
  const { signal, settleTime } = sync;
  const { id, name, type, group } = pending;
  if (signal.aborted || failures.streak >= FAILING_STREAK) return {};
  const startedAt = Date.now();
  try {
    const bytes = await read<ArrayBuffer>(layer.runtime.store, layer.storeKey('file', id));
    if (!bytes) throw new OfflineError('refused', 'The file is missing from the store on this device.');
    signal.throwIfAborted();
    // Outside the server's concurrency bound and its time limit: a large file is slow, and must take no edit's turn.
    const file = { key, id, name, group, blob: new Blob([bytes], { type }) };
    await untilAborted(layer.options.source.add(file, { signal }), signal);
    failures.streak = 0;
    sync.uploaded(pending.order);
    return { attempt: { startedAt, settledAt: 0, confirmed: true } };
  } catch (cause) {
    const { code, message, status, retryAfter } = toOfflineError(cause);
    if (code === 'refused') return { attempt: { startedAt, settledAt: 0, refusal: message } };
    failures.first ??= new OfflineError(code, `"${name}" was not sent: ${message}`, {
      status,
      retryAfter,
      cause,
    });
    failures.streak += retryAfter || status === 401 ? FAILING_STREAK : 1;
    // A server that was slow to answer may be as slow to finish. A cut connection says nothing of its pace.
    const patience = code === 'offline' || signal.aborted ? 0 : Date.now() - startedAt;
    return {
      attempt: { startedAt, settledAt: Date.now() + Math.max(settleTime, patience) },
      failures: (pending.failures ?? 0) + (signal.aborted ? 0 : 1),
    };
  }
}
