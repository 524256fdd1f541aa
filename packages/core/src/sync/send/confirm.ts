import { temporaryId } from '../../features/layer/editing';
import { aliasKey, putEntry, type Alias } from '../../features/stored/feature-store';
import { fold, type Change, type Entry, type SetAside } from '../../features/model/journal';
import type { Draft } from '../../features/stored/ledger';
import { NO_CONTENT, overlay, type Content } from '../../features/model/patch';
import { revise } from '../../features/stored/server-copy';
import type { Tally } from '../session';

export const DELETED: SetAside = { code: 'deleted', message: 'The feature has been deleted on the server.' };

export interface Confirmation {
  /** Its `change` is what the user has done since. */
  readonly entry: Entry;
  readonly applied: Change;
  readonly serverId: string;
  /** The server's version, where it is known. */
  readonly stored?: Content;
  /** Set for an insert that a repeated request may have doubled. */
  readonly request?: string;
}

/** Moves changes from the journal into the server's copy, and leaves receipts for reading them back. */
export function confirm(draft: Draft, tally: Tally, confirmations: readonly Confirmation[]): void {
  for (const { entry, applied, serverId: id, stored = entry.base, request } of confirmations) {
    const { layer, order, savedAt, base, change, overwrites } = entry;
    const { patch } = applied;
    countAsDone(tally, entry);
    if (overwrites) tally.overwritten.push({ layer, id, local: patch, ...overwrites });

    draft.delete('journal', layer, entry.id);
    revise(draft, layer, id, patch && overlay(stored, patch));
    const { seen = [], witness } = entry.attempt ?? {};
    const insert = request === undefined ? undefined : { request, seen, witness };
    draft.put('receipts', {
      layer,
      id,
      sent: patch,
      before: applied.kind === 'insert' ? NO_CONTENT : base,
      insert,
    });
    if (!patch) continue;

    const rest: Entry = { layer, id, order, savedAt, base: overlay(base, patch), change };
    if (applied.kind === 'update') putEntry(draft, rest);
    else {
      draft.writes.set(aliasKey(layer, entry.id), { id, savedAt } satisfies Alias);
      takeOverId(draft, rest, entry.attempt?.startedAt ?? 0);
    }
  }
  markAsSeen(draft, confirmations);
}

export function countAsDone(tally: Tally, { layer, id, isDouble }: Entry): void {
  if (isDouble) tally.doublesRemoved.push({ layer, id });
  else tally.sent++;
}

/** The journal may already hold an edit under a new feature's server id. */
function takeOverId(draft: Draft, rest: Entry, sentAt: number): void {
  const other = draft.get('journal', rest.layer, rest.id);
  if (!other) return putEntry(draft, rest);
  if (other.savedAt >= sentAt && other.setAside?.code !== 'deleted') {
    // A download brought the feature while its outcome was unknown, and the user edited that copy.
    // Removing just one of the two was meant to remove a double, not the feature.
    const changes = [rest.change, other.change];
    const [mine, theirs] = changes.every((change) => change?.kind === 'delete')
      ? changes
      : changes.filter((change) => change?.patch);
    return putEntry(draft, { ...other, change: fold(mine, theirs) });
  }
  // The server has reused the id of a deleted feature.
  const change = fold(other.attempt?.change, other.change);
  if (change?.patch)
    putEntry(draft, { ...other, id: temporaryId(), attempt: undefined, change, setAside: DELETED });
  putEntry(draft, rest);
}

/** A feature that is accounted for must not be taken for an equal one whose outcome is still open. */
function markAsSeen(draft: Draft, confirmations: readonly Confirmation[]): void {
  const inserts = confirmations.filter(({ applied }) => applied.kind === 'insert');
  if (!inserts[0]) return;
  const ids = inserts.map(({ serverId }) => serverId);
  for (const entry of draft.all('journal', inserts[0].entry.layer)) {
    const { attempt } = entry;
    if (attempt?.seen)
      putEntry(draft, { ...entry, attempt: { ...attempt, seen: [...attempt.seen, ...ids] } });
  }
}
