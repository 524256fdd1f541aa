import { putEntry } from '../../features/stored/feature-store';
import {
  isWithdrawn,
  updateOf,
  withoutAttempt,
  type Attempt,
  type Entry,
  type Sought,
} from '../../features/model/journal';
import type { Draft } from '../../features/stored/ledger';
import {
  agree,
  fieldsOf,
  keep,
  overlay,
  type Content,
  type FieldKey,
  type Patch,
} from '../../features/model/patch';
import { blockedIn } from '../../features/layer/references';
import { sleep } from '../../base/timing';
import { alike } from '../compare';
import { confirm, type Confirmation } from '../send/confirm';
import { findInserts, markOf } from './find-inserts';
import type { Match } from './match-inserts';
import type { Session } from '../session';
import { readBack } from '../send/read-back';

/** How long a server is assumed to work on a request, at most. It also bounds the wait if the clock is changed. */
const LONGEST_REQUEST = 120_000;

/** Finds out what became of the edits whose outcome is unknown. Afterwards each is confirmed, waiting or set aside. */
export async function settleUnknown(session: Session): Promise<void> {
  const { settleTime, signal } = session.context;
  const now = Date.now();
  const settledAt = ({ startedAt, settledAt }: Attempt) =>
    settledAt ?? Math.min(now, startedAt + LONGEST_REQUEST) + settleTime;
  const deadline = (await session.snapshot())
    .all('journal', session.name)
    .reduce((latest, { attempt }) => (attempt ? Math.max(latest, settledAt(attempt)) : latest), 0);

  // What is there is there. That something is missing means little while its request may still be under way.
  if (deadline > now) {
    if ((await ask(session, false)) === 0) return;
    await sleep(Math.min(deadline - Date.now(), LONGEST_REQUEST + settleTime), signal);
  }
  await ask(session, true);
}

/** Confirms the new features that have arrived without a reply, so that a download does not show them twice. */
export async function recogniseInserts(session: Session): Promise<void> {
  await ask(session, false, soughtOf);
}

/** Resolves to the number of edits that are still open. */
async function ask(
  session: Session,
  final: boolean,
  wanted: (entry: Entry) => unknown = Boolean,
): Promise<number> {
  const records = await session.snapshot();
  // A child's twin cannot be recognised until the parent has its key. A removed parent's must not wait for its children.
  const blocked = blockedIn(records, session.context.layers);
  const open = records
    .all('journal', session.name)
    .filter(
      (entry) => wanted(entry) && (entry.attempt ?? (entry.twin && (isWithdrawn(entry) || !blocked(entry)))),
    );
  if (open.length === 0) return 0;
  const inserts = open.filter(soughtOf);
  const matches = await findInserts(
    session,
    inserts.map((entry) => soughtOf(entry)!),
  );
  const onServer = await session.fetch(open.filter((entry) => !soughtOf(entry)).map(({ id }) => id));

  return session.step((draft, tally) => {
    const confirmations: Confirmation[] = [];
    for (const asked of open) {
      // The user may have gone on editing, or discarded the edit.
      const entry = draft.get('journal', session.name, asked.id);
      if (!entry || entry.attempt?.startedAt !== asked.attempt?.startedAt || !(entry.attempt ?? entry.twin))
        continue;
      const match = doubtingTwinRows(session, entry, matches[inserts.indexOf(asked)]);
      const server = onServer.get(entry.id);
      const confirmation = match ? insertFound(session, entry, match) : changeFound(session, entry, server);
      if (confirmation) confirmations.push(confirmation);
      else if (final && match) insertMissing(draft, session, entry, match);
      else if (final) changeMissing(draft, entry);
    }
    confirm(draft, tally, confirmations);
    // In this same step, since by a later read a colleague's value could hide that an update never arrived.
    for (const { applied, serverId: id, stored } of confirmations) {
      if (applied.kind === 'update') readBack(draft, tally, session, { id, stored, late: false });
    }
    return open.length - confirmations.length;
  });
}

function soughtOf({ attempt, twin }: Entry): Sought | undefined {
  if (!attempt) return twin;
  return attempt.change.kind === 'insert'
    ? { patch: attempt.change.patch, seen: attempt.seen ?? [] }
    : undefined;
}

/** A row that this device never sent has only its values to go by, and a colleague's may have the same. */
function doubtingTwinRows(session: Session, { attempt }: Entry, match: Match | undefined): Match | undefined {
  if (attempt || match?.kind !== 'found' || match.content.geometry || markOf(session, match.content))
    return match;
  return { kind: 'uncertain', ids: [match.id] };
}

function insertFound(session: Session, entry: Entry, match: Match): Confirmation | undefined {
  if (match.kind !== 'found') return undefined;
  const { id: serverId, content: stored } = match;
  // Without a mark, a double would have made the match uncertain.
  const request = markOf(session, stored) && `unanswered ${entry.attempt?.startedAt}`;

  // Either version may be the one that arrived, so what differs from any of them is still to be sent.
  const versions = [entry.attempt?.change.patch, entry.twin?.patch].filter((patch) => patch !== undefined);
  const isStored = (patch: Patch) =>
    fieldsOf(patch).every((field) => alike(session.compare(field, patch, stored)));
  const arrived = versions.find(isStored);
  const latest = withoutAttempt(entry).change?.patch;
  const differs = (field: FieldKey) =>
    (arrived ? [arrived] : versions).some((version) => !agree(latest!, version, field));
  const change = latest ? updateOf(keep(latest, differs)) : entry.change;
  const applied = { kind: 'insert', patch: arrived ?? versions[0]! } as const;
  return { entry: { ...entry, change }, applied, serverId, stored, request };
}

function insertMissing(draft: Draft, session: Session, entry: Entry, match: Match): void {
  const sought = soughtOf(entry)!;
  const marked = markOf(session, sought.patch) !== undefined;
  const unsent = withoutAttempt(entry);
  const change = unsent.change?.patch && unsent.change;
  if (match.kind === 'absent' && (marked || !entry.attempt?.answered)) {
    // A marked feature is looked for again before each try, in case the first request arrives after all.
    const twin = marked ? (entry.twin ?? sought) : undefined;
    if (entry.attempt || !change || twin !== entry.twin) putEntry(draft, { ...unsent, change, twin });
    return;
  }
  const doubt =
    match.kind === 'uncertain'
      ? `The server may already have this new feature, as ${match.ids.join(' or ')}.`
      : 'The server did not say whether it took this new feature, and it cannot be found there.';
  const advice = change
    ? ''
    : ' It was removed on this device: remove that one too if so, and discard this edit.';
  putEntry(draft, {
    ...unsent,
    twin: undefined,
    ...(!change && { base: overlay(entry.base, sought.patch), change: { kind: 'delete' } }),
    setAside: { code: 'uncertain', message: doubt + advice },
  });
}

/** Whether the server can be seen to hold the whole attempt. A change too small to see does not count. */
function isVisible({ compare }: Session, { attempt, base }: Entry, server: Content | undefined): boolean {
  const patch = attempt?.change.patch;
  if (!patch || !server) return !patch && !server;
  return fieldsOf(patch).every((field) => {
    const likeness = compare(field, patch, server);
    const held = alike(likeness) || (attempt.answered && likeness === 'similar');
    return agree(patch, server, field) || (held && !alike(compare(field, base, server)));
  });
}

function changeFound(session: Session, entry: Entry, server: Content | undefined): Confirmation | undefined {
  const { change: applied, answered } = entry.attempt!;

  // A server that has answered twice will not do better a third time. The read-back sets aside what it left undone.
  const done = isVisible(session, entry, server) || (server && answered && entry.failures);
  return done ? { entry, applied, serverId: entry.id, stored: server } : undefined;
}

function changeMissing(draft: Draft, entry: Entry): void {
  const failures = (entry.failures ?? 0) + (entry.attempt?.answered ? 1 : 0);
  putEntry(draft, { ...withoutAttempt(entry), failures });
}
