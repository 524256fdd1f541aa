import { putEntry } from '../../features/stored/feature-store';
import { fold, newEntry, type Change, type Entry, type SetAside } from '../../features/model/journal';
import type { Draft } from '../../features/stored/ledger';
import {
  agree,
  fieldsOf,
  has,
  isEmpty,
  keep,
  nameOf,
  overlay,
  pick,
  valueOf,
  type Content,
  type FieldKey,
  type Patch,
} from '../../features/model/patch';
import type { Receipt } from '../../features/model/feature-records';
import { revise } from '../../features/stored/server-copy';
import { DELETED } from './confirm';
import { findDoubles, type Double } from '../recover/repeats';
import type { Session, Tally } from '../session';

/**
 * Reads confirmed changes back, since a server can say yes and store something else.
 * `late` means that colleagues have had time to change the features since. Resolves to the deletes that undo doubles.
 */
export async function verifyReceipts(session: Session, { late = false } = {}): Promise<Entry[]> {
  const receipts = (await session.snapshot()).all('receipts', session.name);
  if (receipts.length === 0) return [];
  const onServer = await session.fetch(receipts.map(({ id }) => id));

  const doubles = await findDoubles(session, receipts, late);

  return session.step((draft, tally) => {
    for (const { id } of receipts) readBack(draft, tally, session, { id, stored: onServer.get(id), late });
    return doubles.flatMap((double) => undoDouble(draft, session.name, double));
  });
}

/** Settles a feature's receipt, if it has one, by what the server holds. */
export function readBack(
  draft: Draft,
  tally: Tally,
  session: Session,
  { id, stored, late }: { id: string; stored: Content | undefined; late: boolean },
): void {
  const receipt = draft.get('receipts', session.name, id);
  if (!receipt) return;
  const { layer, sent, before } = receipt;
  draft.delete('receipts', layer, id);
  revise(draft, layer, id, stored);
  if (sent && stored) compareWithSent(draft, tally, session, { ...receipt, sent, stored, late });
  else if (sent) reopen(draft, receipt, overlay(before, sent), { kind: 'update', patch: sent }, DELETED);
  else if (stored) {
    const message = 'The server accepted the delete, but still holds the feature.';
    reopen(draft, receipt, stored, { kind: 'delete' }, { code: 'rejected', message });
  }
}

function undoDouble(draft: Draft, layer: string, { id, content, certain }: Double): Entry[] {
  if (draft.get('journal', layer, id)) return [];
  const message =
    'A repeated request may have made this second copy of a new feature. Retry to delete it, or discard to keep it.';
  const setAside = certain ? undefined : ({ code: 'uncertain', message } as const);
  const entry: Entry = {
    ...newEntry(layer, id, draft.nextOrder()),
    base: content,
    change: { kind: 'delete' },
    isDouble: true,
    setAside,
  };
  revise(draft, layer, id, content);
  putEntry(draft, entry);
  return [entry];
}

interface ReadBack extends Receipt {
  readonly sent: Patch;
  readonly stored: Content;
  readonly late: boolean;
}

function compareWithSent(draft: Draft, tally: Tally, session: Session, receipt: ReadBack): void {
  const { layer, id, sent, before, stored } = receipt;
  const altered = fieldsOf(sent).filter(
    (field) => session.compare(field, sent, stored) !== 'same' && !isDefault(receipt, field),
  );
  if (altered.length > 0)
    tally.altered.push({ layer, id, before, local: sent, server: pick(stored, altered) });
  const lost = pick(
    sent,
    altered.filter((field) => isLoss(session, receipt, field)),
  );

  // The server's own rounding of what was sent must not look like a colleague's change to the next edit.
  const next = draft.get('journal', layer, id);
  const accepted = fieldsOf(sent).filter(
    (field) => next && agree(next.base, sent, field) && session.compare(field, sent, stored) !== 'different',
  );
  if (next) putEntry(draft, { ...next, base: overlay(next.base, pick(stored, accepted)) });

  if (isEmpty(lost)) return;
  const names = fieldsOf(lost).map((field) => `"${nameOf(field)}"`);
  const message = `The server stored something other than what was sent in ${names.join(', ')}.`;
  const server = pick(stored, fieldsOf(lost));
  reopen(
    draft,
    receipt,
    overlay(stored, lost),
    { kind: 'update', patch: lost },
    { code: 'altered', message, server },
  );
}

/** An empty field of a new feature, which the column's default has filled. */
function isDefault({ sent, before }: ReadBack, field: FieldKey): boolean {
  return valueOf(sent, field) === null && !has(before, field);
}

/** Whether the original must stay in the journal until the user decides. Other differences are only reported. */
function isLoss(
  { compare, schema }: Session,
  { sent, before, stored, late }: ReadBack,
  field: FieldKey,
): boolean {
  const likeness = compare(field, sent, stored);
  const isText = schema.fields.some(({ name, type }) => name === field && type === 'text');
  if (likeness !== 'different') return isText && Boolean(valueOf(sent, field));
  // Late, a value that is neither the old one nor anything like the new one is a colleague's.
  return !late || agree(before, stored, field);
}

/** Puts a change back in the journal: set aside, or under the user's next edit, where it is tried again. */
function reopen(
  draft: Draft,
  { layer, id }: Receipt,
  base: Content,
  change: Change,
  setAside: SetAside,
): void {
  const next = draft.get('journal', layer, id);
  if (!next) {
    const entry: Entry = { ...newEntry(layer, id, draft.nextOrder()), base, change, setAside };
    return putEntry(draft, setAside.server ? { ...entry, base: overlay(base, setAside.server) } : entry);
  }
  const inFlight = next.attempt?.change;
  if (!change.patch || inFlight?.kind === 'delete') return;
  const patch = keep(change.patch, (field) => !inFlight || !has(inFlight.patch, field));
  putEntry(draft, { ...next, change: fold({ kind: 'update', patch }, next.change) });
}
