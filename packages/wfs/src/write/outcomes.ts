import type { Outcome, SourceChange } from '@offline/core';
import type { Dialect } from '../dialect';
import { serviceFault } from '../faults';
import { MADE_UP_ID } from '../read/tally';
import type { Receipt } from './receipt';

export interface Sent {
  readonly change: SourceChange;
  readonly handle: string;
}

const UNKNOWN: Outcome = { kind: 'unknown' };
/** Stand-ins that a store gives a row before it has a key. */
const PROVISIONAL_ID = /^new\d+$|\.(null|-\d+)?$/i;

/** What a receipt proves about each change that was sent. Whatever it does not prove is unknown. */
export function outcomesOf(sent: readonly Sent[], receipt: Receipt, dialect: Dialect): Outcome[] {
  const { status, failures, totals, inserted } = receipt;
  const [failure] = failures;
  if (failure && dialect.commits !== 'each' && (status === 'FAILED' || dialect.commits === 'all')) {
    // Such a reply may still list the ids of inserts that it has undone.
    return sent.map(() => ({ kind: 'rolled-back', reason: failure.reason }));
  }

  const reasons = new Map(failures.map(({ handle, reason }) => [handle, reason]));
  const unnamed = sent.filter(({ handle }) => !reasons.has(handle));
  const allFailuresPlaced = sent.length - unnamed.length === failures.length;
  const restCommitted = !failure || dialect.commits === 'each';
  const ofKind = (kind: string) => unnamed.filter(({ change }) => change.kind === kind);
  const ids = insertIds(ofKind('insert'), receipt, dialect);

  return sent.map(({ change, handle }) => {
    const reason = reasons.get(handle);
    if (reason !== undefined) {
      const isInDoubt = serviceFault(reason) || inserted.some((each) => each.handle === handle);
      return isInDoubt ? UNKNOWN : { kind: 'rejected', reason };
    }
    if (!restCommitted) return UNKNOWN;
    if (change.kind === 'insert') {
      const id = ids.get(handle);
      return id && !PROVISIONAL_ID.test(id) && !MADE_UP_ID.test(id) ? { kind: 'confirmed', id } : UNKNOWN;
    }
    // WFS 1.0.0 has no totals, and succeeds also where it found no feature.
    const isCounted = totals[change.kind] === ofKind(change.kind).length;
    return isCounted && allFailuresPlaced ? { kind: 'confirmed', id: change.id } : UNKNOWN;
  });
}

function insertIds(
  inserts: readonly Sent[],
  { inserted, totals }: Receipt,
  dialect: Dialect,
): Map<string, string | undefined> {
  const isSound =
    new Set(inserted.map(({ id }) => id)).size === inserted.length &&
    (totals.insert ?? inserted.length) === inserted.length;
  if (!isSound) return new Map();

  const ours = new Set(inserts.map(({ handle }) => handle));
  const byHandle = new Map(inserted.map(({ handle = '', id }) => [handle, id]));
  const handlesTell =
    byHandle.size === inserted.length && [...byHandle.keys()].every((handle) => ours.has(handle));
  if (handlesTell && dialect.insertIds !== 'by-position') return byHandle;

  // The standard lists ids in the order of the request.
  const orderTells =
    inserted.length === inserts.length && (dialect.insertIds !== 'by-handle' || inserts.length === 1);
  return new Map(orderTells ? inserts.map(({ handle }, i) => [handle, inserted[i]?.id]) : []);
}
