import { OfflineError, toOfflineError } from '../../base/errors';
import type { Outcome, SourceChange } from '../../features/model/feature-source';
import { isOnLastTry, type Attempt, type Entry } from '../../features/model/journal';
import { fieldsOf, pick } from '../../features/model/patch';
import { putEntry } from '../../features/stored/feature-store';
import { countAsDone } from '../recover/arrive';
import type { Session, SyncStep } from '../session';

const FAILURES_TO_BLAME = 3;

/** Sends claimed edits in one request, and notes what the reply says. It concludes nothing from that. */
export async function send(session: Session, claimed: readonly Entry[]): Promise<Outcome[]> {
  const { layer, schema, signal } = session;
  const startedAt = Date.now();
  let outcomes: Outcome[];
  try {
    const changes = claimed.map((entry) => toSourceChange(entry, layer.options.source.writesConditionally));
    outcomes = (await layer.write(changes, schema, signal)).map((outcome, index) =>
      readOutcome(outcome, claimed, index),
    );
  } catch (error) {
    await noteFault(session, claimed, startedAt, error);
    throw blamed(session, claimed, error);
  }

  await session.step((step) =>
    amend(step, claimed, (entry, index) => {
      const outcome = outcomes[index]!;
      return withAttempt(outcome.kind === 'confirmed' ? countAsDone(step.counts, entry) : entry, {
        outcome,
        settledAt: 0,
      });
    }),
  );
  return outcomes;
}

function toSourceChange(entry: Entry, conditionally = false): SourceChange {
  const { id, attempt, base } = entry;
  const { kind, patch } = attempt!.change;
  if (kind === 'insert') return { kind, geometry: null, ...patch };
  // A server cannot match every value against itself. If the condition keeps failing with nothing changed, it is left out.
  const condition = conditionally && !isOnLastTry(entry) && { expected: pick(base, fieldsOf(patch ?? base)) };
  return kind === 'delete' ? { kind, id, ...condition } : { kind, id, ...patch, ...condition };
}

function readOutcome(outcome: Outcome | undefined, claimed: readonly Entry[], index: number): Outcome {
  if (outcome?.kind === 'rolled-back' && claimed.length === 1) return { ...outcome, kind: 'rejected' };
  if (outcome?.kind !== 'confirmed') return outcome ?? { kind: 'unknown' };
  const { id, attempt } = claimed[index]!;
  if (attempt?.change.kind !== 'insert') return { kind: 'confirmed', id };
  return outcome.id == null ? { kind: 'unknown' } : { kind: 'confirmed', id: String(outcome.id) };
}

/** Changes each entry as it is now, with what the user has done since, provided that the attempt is still its own. */
function amend(
  { draft }: SyncStep,
  claimed: readonly Entry[],
  change: (entry: Entry, index: number) => Entry,
): void {
  for (const [index, { layer, id, attempt }] of claimed.entries()) {
    const entry = draft.get('journal', layer, id);
    if (entry?.attempt && entry.attempt.startedAt === attempt?.startedAt)
      putEntry(draft, change(entry, index));
  }
}

const withAttempt = (entry: Entry, news: Partial<Attempt>): Entry => ({
  ...entry,
  attempt: { ...entry.attempt!, ...news },
});

function noteFault(
  session: Session,
  claimed: readonly Entry[],
  startedAt: number,
  error: unknown,
): Promise<void> {
  const { status = 0 } = toOfflineError(error);
  const turnedAway = session.layer.options.source.writesInOneRequest && [401, 403, 429].includes(status);
  const outcome = turnedAway ? ({ kind: 'turned-away' } as const) : undefined;
  // A server that was slow to answer may be as slow to finish.
  const settledAt = Date.now() + Math.max(session.context.settleTime, Date.now() - startedAt);
  // A 403 counts, since a firewall may object to the text of one edit.
  const blame = status === 401 || status === 429 ? 0 : 1;
  return session.step((step) =>
    amend(step, claimed, (entry) =>
      withAttempt({ ...entry, failures: (entry.failures ?? 0) + blame }, { outcome, settledAt }),
    ),
  );
}

/** Names an edit that keeps drawing an error when it is sent alone. */
function blamed(session: Session, [entry, ...others]: readonly Entry[], cause: unknown): unknown {
  const { code, message, status, retryAfter } = toOfflineError(cause);
  if (!entry || others.length > 0 || (entry.failures ?? 0) < FAILURES_TO_BLAME) return cause;
  if (code === 'offline' || code === 'cancelled' || code === 'closed') return cause;
  session.stuckOnOneEdit = true;
  return new OfflineError(code, `the edit to "${entry.id}" keeps failing: ${message}`, {
    status,
    retryAfter,
    cause,
  });
}
