// The edit is on the server. These steps move it from the journal into the copy.

import { temporaryId } from '../../features/layer/editing';
import type { Ours } from '../../features/model/evidence';
import { joinIdentities } from '../../features/model/identity';
import {
  fold,
  isConfirmed,
  isTemporaryId,
  newEntry,
  updateOf,
  versionsOf,
  withChange,
  withoutAttempt,
  type Entry,
  type SetAside,
} from '../../features/model/journal';
import {
  agree,
  fieldsOf,
  has,
  isEmpty,
  keep,
  nameOf,
  NO_CONTENT,
  NO_FIELDS,
  overlay,
  pick,
  valueOf,
  type Content,
  type FieldKey,
  type Patch,
} from '../../features/model/patch';
import { putAlias } from '../../features/stored/aliases';
import { putEntry } from '../../features/stored/feature-store';
import { oldTime } from '../../features/stored/format-1';
import type { Draft } from '../../features/stored/ledger';
import { revise } from '../../features/stored/server-copy';
import type { SyncCounts, SyncStep } from '../session';
import { reportedId } from './find-inserts';
import type { Sighting } from './look';

export const DELETED: SetAside = {
  code: 'deleted',
  message: 'The feature has been deleted on the server, or is hidden from this user.',
};

/** Adds an edit to the report, and gives it back without what has been reported. */
export function countAsDone(counts: SyncCounts, entry: Entry): Entry {
  const { layer, id, isDouble, overwrites, attempt, change } = entry;
  if (isDouble) counts.doublesRemoved.push({ layer, id });
  else counts.sent++;
  if (overwrites)
    counts.overwritten.push({ layer, id, local: (attempt?.change ?? change)?.patch, ...overwrites });
  return { ...entry, overwrites: undefined };
}

interface ReadBack {
  readonly sent: Patch;
  readonly before: Content;
  readonly stored: Content;
  /** Colleagues have had time to change the feature since. */
  readonly late: boolean;
}

export function updateArrived(step: SyncStep, entry: Entry, stored: Content, late: boolean): void {
  const sent = entry.attempt!.change.patch!;
  putEntry(step.draft, afterReadBack(step, entry, { sent, before: entry.base, stored, late }));
}

/** Gives a new feature its server id, and undoes the doubles that a repeated request has made. */
export function insertArrived(
  step: SyncStep,
  entry: Entry,
  sighting: Sighting & { kind: 'ours' },
  late: boolean,
): void {
  const { content: stored, ours } = sighting;
  // The copy that stays may have been made by another device, from another version.
  const isAsConfirmed = isConfirmed(entry) && !sighting.doubles.some(({ id }) => id === reportedId(entry));
  const versions = isAsConfirmed ? [entry.attempt!.change.patch!] : versionsOf(entry);
  const isStored = (version: Patch) =>
    fieldsOf(version).every(
      (field) => isServersOwn(step, field) || step.session.compare(field, version, stored) !== 'different',
    );
  const exactly = (version: Patch) => fieldsOf(version).every((field) => agree(version, stored, field));
  const arrived = versions.findLast(exactly) ?? versions.findLast(isStored);

  // If no version is the one on the server, any may have been, so what differs from any of them is still to be sent.
  const { patch: latest } = withoutAttempt(entry).change!;
  const differs = (field: FieldKey) =>
    (arrived ? [arrived] : versions).some((version) => !agree(latest!, version, field));
  const change = latest ? updateOf(keep(latest, differs)) : entry.change;
  const readBack = { sent: arrived ?? versions.at(-1)!, before: NO_CONTENT, stored, late };
  adopt(step, entry, ours, afterReadBack(step, { ...entry, id: ours.id, change }, readBack));
  for (const double of sighting.doubles) undoDouble(step, entry.layer, double);
}

/** Compares what the server holds with what was sent, and gives what is left of the edit. */
function afterReadBack(step: SyncStep, entry: Entry, readBack: ReadBack): Entry {
  const { session, draft, counts } = step;
  const { layer, id, order, savedAt, identity, versionsOut } = entry;
  const { sent, before, stored, late } = readBack;
  if (!isConfirmed(entry)) countAsDone(counts, entry);
  revise(draft, layer, id, stored);

  const likeness = (field: FieldKey) => session.compare(field, sent, stored);
  // A new feature's empty field may have been filled by the column's default.
  const isDefault = (field: FieldKey) => valueOf(sent, field) === null && !has(before, field);
  const altered = fieldsOf(sent).filter(
    (field) => likeness(field) !== 'same' && !isDefault(field) && !isServersOwn(step, field),
  );
  if (altered.length > 0)
    counts.altered.push({ layer, id, before, local: sent, server: pick(stored, altered) });
  const lost = pick(
    sent,
    altered.filter((field) => isLoss(step, readBack, field)),
  );

  // What the server made of the values must not look like a colleague's change to the next edit. Where it may be one,
  // and nobody is going to be asked, the layer's policy decides.
  const mayBeColleagues = (field: FieldKey) =>
    likeness(field) === 'different' &&
    !agree(before, stored, field) &&
    !isServersOwn(step, field) &&
    (late || (entry.change && has(lost, field)));
  const own = fieldsOf(sent).filter((field) => !mayBeColleagues(field));
  const seen = overlay(late ? before : overlay(stored, before), sent);
  const rest: Entry = {
    layer,
    id,
    order,
    savedAt,
    identity,
    versionsOut,
    base: overlay(seen, pick(stored, own)),
    change: entry.change,
  };
  if (isEmpty(lost)) return rest;

  // Under the user's next change, it is tried again.
  const change = fold({ kind: 'update', patch: lost }, entry.change);
  const names = fieldsOf(lost).map((field) => `"${nameOf(field)}"`);
  const message = `The server stored something other than what was sent in ${names.join(', ')}.`;
  const setAside = entry.change
    ? undefined
    : ({ code: 'altered', message, server: pick(stored, fieldsOf(lost)) } as const);
  return { ...rest, base: overlay(stored, rest.base), change, setAside };
}

/** The UUID is not the user's text, and the server may replace it. */
const isServersOwn = ({ session }: SyncStep, field: FieldKey) => field === session.layer.options.idProperty;

/** Whether the original must stay in the journal until the user decides. Other differences are only reported. */
function isLoss({ session }: SyncStep, { sent, before, stored, late }: ReadBack, field: FieldKey): boolean {
  const isText = session.schema.fields.some(({ name, type }) => name === field && type === 'text');
  if (session.compare(field, sent, stored) !== 'different') return isText && Boolean(valueOf(sent, field));
  // Late, a value that is neither the old one nor anything like the new one is a colleague's.
  return !late || agree(before, stored, field);
}

/** Moves what is left of a new feature's edit to its server id, where the journal may already hold one. */
function adopt({ draft }: SyncStep, entry: Entry, { id }: Ours, rest: Entry): void {
  const { layer } = entry;
  draft.delete('journal', layer, entry.id);
  if (isTemporaryId(entry.id)) putAlias(draft, layer, entry.id, id);
  const other = draft.get('journal', layer, id);
  const sentAt = entry.attempt?.startedAt ?? 0;
  if (
    other &&
    (other.savedAt < sentAt || other.attempt?.startedAt === sentAt || other.setAside?.code === 'deleted')
  ) {
    // The server has reused the id of a deleted feature.
    const { change } = withoutAttempt(other);
    draft.delete('journal', layer, id);
    if (change?.patch)
      putEntry(draft, { ...other, id: temporaryId(), attempt: undefined, change, setAside: DELETED });
  }
  putUnder(draft, rest);
}

/** A download may have shown the feature under its server id too, and the user may have edited it there. */
export function putUnder(draft: Draft, entry: Entry): void {
  const other = draft.get('journal', entry.layer, entry.id);
  if (!other) return putEntry(draft, entry);
  // Removing just one of the two was meant to remove a double, not the feature. Another device saw only one.
  const { run, stamps } = other.identity;
  const isDeletedElsewhere = other.change?.kind === 'delete' && !run && !oldTime(stamps.delete!);
  const changes = [entry.change, other.change];
  const [under, over] =
    isDeletedElsewhere || changes.every((change) => change?.kind === 'delete')
      ? changes
      : changes.filter((change) => change?.patch);
  const before = keep(
    entry.base,
    (field) => has(entry.change?.patch ?? NO_FIELDS, field) && !has(other.change?.patch ?? NO_FIELDS, field),
  );
  putEntry(draft, {
    ...other,
    identity: joinIdentities(entry.identity, other.identity),
    base: overlay(other.base, before),
    change: fold(under, over),
  });
}

function undoDouble(
  { draft, session }: SyncStep,
  layer: string,
  { id, content, ours }: { id: string; content: Content; ours: Ours | undefined },
): void {
  if (draft.get('journal', layer, id)) return;
  const message =
    'A repeated request may have made this second copy of a new feature. Retry to delete it, or discard to keep it.';
  const entry = withChange(newEntry(layer, id, draft.nextOrder()), { kind: 'delete' }, content);
  revise(draft, layer, id, content);
  putEntry(draft, {
    ...entry,
    isDouble: true,
    alwaysAsk: true,
    setAside: ours ? undefined : { code: 'uncertain', message },
  });
  session.ownEdits.add(entry.order);
}
