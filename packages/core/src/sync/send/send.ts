import { OfflineError, toOfflineError } from '../../base/errors';
import type { Outcome, SourceChange } from '../../features/model/feature-source';
import { putEntry } from '../../features/stored/feature-store';
import { withoutAttempt, type Entry } from '../../features/model/journal';
import type { Draft } from '../../features/stored/ledger';
import { uuid } from '../../base/ids';
import { confirm, type Confirmation } from './confirm';
import { doubtRefusals, type Decision } from '../recover/repeats';
import type { Session } from '../session';

const FAILURES_TO_BLAME = 3;

/**
 * Sends claimed edits and records each outcome. A request that is rolled back is halved until the edits
 * to blame stand alone. Resolves to those that the server rejected.
 */
export async function send(session: Session, claimed: readonly Entry[]): Promise<Entry[]> {
  const { layer, schema, context } = session;
  const requests = claimed.length > 0 ? [claimed] : [];
  const rejected: Entry[] = [];

  for (let entries = requests.shift(); entries; entries = requests.shift()) {
    const startedAt = Date.now();
    let outcomes: Outcome[];
    try {
      outcomes = await layer.write(entries.map(toSourceChange), schema, context.signal);
    } catch (error) {
      await recordFault(session, { entries, unsent: requests.flat(), startedAt, error });
      throw blamed(session, entries, error);
    }

    const answered = entries.map((entry, index) => ({ entry, outcome: outcomes[index] }));
    const decisions = await doubtRefusals(session, answered).catch(async (error: unknown) => {
      await recordOutcomes(
        session,
        answered.filter(({ outcome }) => outcome?.kind === 'confirmed'),
      );
      throw error;
    });

    const again = decisions.filter(({ outcome }) => answered.length > 1 && outcome?.kind === 'rolled-back');
    requests.unshift(...halves(again.map(({ entry }) => entry)));
    const decided = decisions.filter((decision) => !again.includes(decision));
    if (decided.length > 0) rejected.push(...(await recordOutcomes(session, decided)));
  }
  return rejected;
}

function halves(entries: Entry[]): Entry[][] {
  const half = Math.ceil(entries.length / 2);
  return [entries.slice(0, half), entries.slice(half)].filter(({ length }) => length > 0);
}

function toSourceChange({ id, attempt }: Entry): SourceChange {
  const { kind, patch } = attempt!.change;
  if (kind === 'delete') return { kind, id };
  return kind === 'insert' ? { kind, geometry: null, ...patch } : { kind, id, ...patch };
}

/** The entry as it is now, with what the user has done since, provided that this attempt is still its own. */
function stillClaimed(draft: Draft, { layer, id, attempt }: Entry): Entry | undefined {
  const entry = draft.get('journal', layer, id);
  return entry?.attempt?.startedAt === attempt?.startedAt ? entry : undefined;
}

function recordOutcomes(session: Session, decided: readonly Decision[]): Promise<Entry[]> {
  const request = uuid();
  return session.step(async (draft, tally) => {
    const stored = await session.layer.features.copy.getMany(
      draft,
      session.name,
      decided.filter(({ entry }) => entry.attempt?.change.kind !== 'insert').map(({ entry }) => entry.id),
    );
    const confirmations: Confirmation[] = [];
    const rejected: Entry[] = [];
    for (const { entry: claimed, outcome } of decided) {
      const entry = stillClaimed(draft, claimed);
      if (!entry?.attempt) continue;
      const { attempt } = entry;
      const { change: applied } = attempt;

      if (outcome?.kind === 'confirmed' && applied.kind !== 'insert') {
        confirmations.push({ entry, applied, serverId: entry.id, stored: stored.get(entry.id) });
      } else if (outcome?.kind === 'confirmed' && outcome.id != null) {
        confirmations.push({ entry, applied, serverId: String(outcome.id), request });
      } else if (outcome?.kind === 'rejected' || outcome?.kind === 'rolled-back') {
        // A change made since may be the fix, so the edit gets another try with it.
        const setAside = entry.change ? undefined : ({ code: 'rejected', message: outcome.reason } as const);
        putEntry(draft, { ...withoutAttempt(entry), setAside });
        rejected.push(entry);
      } else
        putEntry(draft, { ...entry, attempt: { ...attempt, answered: outcome !== undefined, settledAt: 0 } });
    }
    confirm(draft, tally, confirmations);
    return rejected;
  });
}

interface Fault {
  readonly entries: readonly Entry[];
  readonly unsent: readonly Entry[];
  readonly startedAt: number;
  readonly error: unknown;
}

function recordFault(session: Session, { entries, unsent, startedAt, error }: Fault): Promise<void> {
  const { status = 0 } = toOfflineError(error);
  // Only these statuses prove that a request was turned away at the door. A login page or a 5xx may come from a proxy.
  const turnedAway = session.layer.options.source.writesInOneRequest && [401, 403, 429].includes(status);
  // A server that was slow to answer may be as slow to finish.
  const settledAt = Date.now() + Math.max(session.context.settleTime, Date.now() - startedAt);

  return session.step((draft) => {
    for (const claimed of [...entries, ...unsent]) {
      const entry = stillClaimed(draft, claimed);
      if (!entry?.attempt) continue;
      // A 403 counts, since a firewall may object to the text of one edit.
      const blameless = unsent.includes(claimed) || status === 401 || status === 429;
      const failures = (entry.failures ?? 0) + (blameless ? 0 : 1);
      const open = { ...entry, attempt: { ...entry.attempt, settledAt } };
      putEntry(draft, {
        ...(turnedAway || unsent.includes(claimed) ? withoutAttempt(entry) : open),
        failures,
      });
    }
  });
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
