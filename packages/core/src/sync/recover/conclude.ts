// What becomes of an edit, given what the server shows of its feature.

import { notApplied, type Gone, type NotApplied } from '../../features/model/evidence';
import { stamped } from '../../features/model/identity';
import {
  isConfirmed,
  isNew,
  isOnLastTry,
  isWithdrawn,
  netChange,
  updateOf,
  versionsOf,
  withoutAttempt,
  type Entry,
} from '../../features/model/journal';
import {
  agree,
  fieldsOf,
  GEOMETRY,
  keep,
  overlay,
  pick,
  type Content,
  type FieldKey,
} from '../../features/model/patch';
import { putAlias } from '../../features/stored/aliases';
import { putEntry } from '../../features/stored/feature-store';
import { revise } from '../../features/stored/server-copy';
import { alike } from '../compare';
import type { Session, SyncStep } from '../session';
import { countAsDone, DELETED, insertArrived, putUnder, updateArrived } from './arrive';
import type { Moment } from './find-inserts';
import { isCountedDelete, type Sighting } from './look';
import { markOf } from './resemblance';
import { bury } from './tombstones';

/** Does all that the sighting proves. True if it proves nothing but that the waiting edit may be sent. */
export function conclude(step: SyncStep, entry: Entry, sighting: Sighting, moment: Moment): boolean {
  switch (sighting.kind) {
    case 'open':
      return false;
    case 'ours':
      insertArrived(step, entry, sighting, moment !== 'after sending');
      return false;
    case 'gone':
      whenGone(step, entry, sighting.gone);
      return false;
    case 'uncertain':
      whenUncertain(step, entry, sighting.ids);
      return false;
    case 'absent':
      if (!entry.attempt && !isWithdrawn(entry)) return true;
      whenAbsent(step, entry, sighting, moment);
      return false;
    case 'present':
      if (entry.attempt) whenPresent(step, entry, sighting, moment);
      else if (isNew(entry)) whenOriginalIsBack(step, entry, sighting.content);
      else return true;
      return false;
  }
}

function whenGone(step: SyncStep, entry: Entry, gone: Gone): void {
  const { draft, counts } = step;
  const { layer, id } = entry;
  revise(draft, layer, id, undefined);
  if (netChange(entry).kind === 'delete') {
    draft.delete('journal', layer, id);
    if (isCountedDelete(entry)) return;
    countAsDone(counts, entry);
    bury(draft, entry, gone);
  } else if (isConfirmed(entry)) {
    const sent = entry.attempt!.change.patch!;
    counts.outOfView.push({ layer, id, message: OUT_OF_VIEW });
    putEntry(draft, { ...entry, base: overlay(entry.base, sent), attempt: undefined, setAside: HIDDEN });
  } else {
    const doubt = entry.attempt
      ? ' This edit may itself have taken it out of the view that the server publishes.'
      : '';
    putEntry(draft, { ...withoutAttempt(entry), setAside: { ...DELETED, message: DELETED.message + doubt } });
  }
}

const OUT_OF_VIEW =
  'The server stored this edit, but does not show the feature. It may lie outside the view that the server publishes.';
const HIDDEN = {
  code: 'hidden',
  message:
    'The server stored an earlier edit, but has not shown the feature since. This one is sent when it does.',
} as const;

/** A confirmed insert is stored, whether or not it can be found. It is never sent again. */
function whenUnreadable({ draft, counts }: SyncStep, entry: Entry, message: string, id?: string): void {
  if (entry.setAside?.code !== 'hidden')
    counts.outOfView.push({ layer: entry.layer, id: id ?? entry.id, message });
  if (entry.change) return putEntry(draft, { ...entry, setAside: HIDDEN });
  draft.delete('journal', entry.layer, entry.id);
  if (id !== undefined && id !== entry.id) putAlias(draft, entry.layer, entry.id, id);
}

function whenUncertain(step: SyncStep, entry: Entry, ids: readonly string[]): void {
  const candidates = ids.join(' or ');
  if (isConfirmed(entry))
    return whenUnreadable(
      step,
      entry,
      `The server stored this new feature under another id than it said, perhaps ${candidates}.`,
    );
  setAsideAsUncertain(step, entry, `The server may already have this new feature, as ${candidates}.`);
}

function setAsideAsUncertain({ draft }: SyncStep, entry: Entry, doubt: string): void {
  const unsent = withoutAttempt(entry);
  const removed = isWithdrawn(unsent);
  const advice = removed
    ? ' It was removed on this device: remove that one too if so, and discard this edit.'
    : '';
  putEntry(draft, {
    ...unsent,
    base: removed ? overlay(entry.base, versionsOf(entry).at(-1)!) : entry.base,
    setAside: { code: 'uncertain', message: doubt + advice },
  });
}

function whenAbsent(
  step: SyncStep,
  entry: Entry,
  sighting: Sighting & { kind: 'absent' },
  moment: Moment,
): void {
  const { attempt, versionsOut, recreates } = entry;
  if (isConfirmed(entry)) {
    const doubt = versionsOut?.length ? ' An earlier try may have been stored too.' : '';
    return whenUnreadable(step, entry, OUT_OF_VIEW + doubt, sighting.id);
  }
  if (attempt?.outcome?.kind === 'unknown' && !markOf(step.session.layer.options, attempt.change.patch!)) {
    return setAsideAsUncertain(
      step,
      entry,
      'The server did not say whether it took this new feature, and it cannot be found there.',
    );
  }
  if (attempt) return sendAgain(step, entry, sighting.notApplied, moment);

  // The user has removed it, so there is nothing left to do.
  step.draft.delete('journal', entry.layer, entry.id);
  if (recreates && sighting.original) bury(step.draft, { ...entry, id: recreates }, sighting.original);
}

function whenPresent(
  step: SyncStep,
  entry: Entry,
  { content: server, settled }: Sighting & { kind: 'present' },
  moment: Moment,
): void {
  const { session, draft } = step;
  const { change, outcome } = entry.attempt!;
  const isUntouched = fieldsOf(change.patch ?? entry.base).every((field) => agree(entry.base, server, field));
  const ignored = outcome?.kind === 'unknown' && isUntouched;
  // The read-back sets aside what the server has left undone.
  const isFinal = outcome?.kind === 'confirmed' || (ignored && isOnLastTry(entry));
  const showsEdit = holdsAttempt(session, entry, server);

  if (change.patch && (isFinal || showsEdit))
    return updateArrived(step, entry, server, moment !== 'after sending' && !ignored);
  revise(draft, entry.layer, entry.id, server);
  if (isFinal && session.kinship(entry.base, server) === 'stranger')
    return draft.delete('journal', entry.layer, entry.id);
  if (isFinal) {
    const message = 'The server accepted the delete, but still holds the feature.';
    return putEntry(draft, { ...withoutAttempt(entry), setAside: { code: 'rejected', message } });
  }
  const proof = notApplied({ showsEdit, conclusive: true, settled });
  if (proof)
    sendAgain(step, { ...entry, ...(ignored && { ignored: (entry.ignored ?? 0) + 1 }) }, proof, moment);
}

/** Whether the server can be seen to hold the whole attempt. A change too small to see counts only if it was answered. */
function holdsAttempt({ compare }: Session, { attempt, base }: Entry, server: Content): boolean {
  const patch = attempt?.change.patch;
  const wasAnswered = attempt?.outcome?.kind === 'unknown';
  function holds(field: FieldKey): boolean {
    const likeness = compare(field, patch!, server);
    const isReprojected = field === GEOMETRY && likeness === 'similar';
    if (agree(patch!, server, field) || (wasAnswered && (alike(likeness) || isReprojected))) return true;
    return likeness !== 'different' && !alike(compare(field, base, server));
  }
  return patch !== undefined && fieldsOf(patch).every(holds);
}

/** Ends an attempt that came to nothing. The edit waits for its next try, or is set aside if the server refused it. */
function sendAgain({ draft }: SyncStep, entry: Entry, _proof: NotApplied, moment: Moment): void {
  const { outcome } = entry.attempt!;
  const unsent = withoutAttempt(entry);
  // A refused insert cannot land later. Any other may, so it is looked for again before each try.
  const isRefused = isNew(entry) && (outcome?.kind === 'rejected' || outcome?.kind === 'rolled-back');
  // A change made since may be the fix. If the server could not be read after its refusal, it may have been down.
  const isRejected = outcome?.kind === 'rejected' && !entry.change && moment === 'after sending';
  putEntry(draft, {
    ...unsent,
    ...(isRefused && { versionsOut: entry.versionsOut }),
    ...(isRejected && { setAside: { code: 'rejected', message: outcome.reason } }),
  });
}

/** The feature that was to be created again was only hidden, so the edit goes to that one after all. */
function whenOriginalIsBack({ draft, session }: SyncStep, entry: Entry, server: Content): void {
  const { layer, base, change, recreates: id } = entry as Entry & { recreates: string };
  const settable = session.layer
    .schemaIn(draft)!
    .fields.filter(({ generated }) => !generated)
    .map(({ name }) => name);
  const wanted = pick(change?.patch ?? base, [GEOMETRY, ...settable]);
  const update = change?.patch ? updateOf(keep(wanted, (field) => !agree(wanted, base, field))) : change;
  draft.delete('journal', layer, entry.id);
  putAlias(draft, layer, entry.id, id);
  revise(draft, layer, id, server);

  const { order, savedAt } = entry;
  const identity = update ? stamped(entry.identity, update) : entry.identity;
  putUnder(draft, { layer, id, order, savedAt, identity, base, change: update });
}
