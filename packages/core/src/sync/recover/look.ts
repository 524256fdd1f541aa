import { sleep } from '../../base/timing';
import {
  gone,
  notApplied,
  settled,
  type Double,
  type Gone,
  type NotApplied,
  type Ours,
  type Settled,
} from '../../features/model/evidence';
import { isConfirmed, isNew, isTemporaryId, type Entry, type Lookalikes } from '../../features/model/journal';
import type { Content } from '../../features/model/patch';
import type { Session } from '../session';
import { findInserts, reportedId, sentVersions, type Moment } from './find-inserts';

/** What the server shows of the feature that an edit is about. */
export type Sighting =
  /** A feature with the edit's id or, for one that is created again, with its old id. */
  | { readonly kind: 'present'; readonly content: Content; readonly settled: Settled }
  | { readonly kind: 'gone'; readonly gone: Gone }
  | {
      readonly kind: 'ours';
      readonly ours: Ours;
      readonly content: Content;
      readonly doubles: readonly (Double & { readonly content: Content })[];
    }
  /** A new feature may be any of these, or none. */
  | { readonly kind: 'uncertain'; readonly ids: readonly string[] }
  /** A new feature is not there. `id` is the one that the server gave it, if no other feature has that. */
  | {
      readonly kind: 'absent';
      readonly notApplied: NotApplied;
      readonly lookalikes?: Lookalikes;
      readonly id?: string;
      /** The feature whose place it takes is not there either. */
      readonly original?: Gone;
    }
  /** The server's answer proves nothing. */
  | { readonly kind: 'open' };

const OPEN: Sighting = { kind: 'open' };

/** Reads the server for each of the edits. It changes nothing. */
export async function look(
  session: Session,
  entries: readonly Entry[],
  moment: Moment,
): Promise<Map<Entry, Sighting>> {
  const landed = await settled(
    entries.flatMap(({ attempt }) => attempt ?? []),
    { now: Date.now(), settleTime: session.context.settleTime, wait: (time) => sleep(time, session.signal) },
  );
  const present = (content: Content): Sighting => ({ kind: 'present', content, settled: landed });

  const inserts = entries.filter(isNew);
  const idsOf = (entry: Entry) => (isNew(entry) ? [reportedId(entry), originalOf(entry)] : [entry.id]);
  const wereCounted = new Set(entries.filter(isCountedDelete).map(({ id }) => id));
  const answer = await session.lookUp(
    [...new Set(entries.flatMap(idsOf))].filter((id) => id !== undefined),
    (id) => !wereCounted.has(id),
    { expectedGone: entries.length > 0 && entries.every(isUncountedDelete) },
  );

  const reported = new Map(
    [...answer.found].filter(([id]) => inserts.some((entry) => reportedId(entry) === id)),
  );
  const { findings, features, credible, lookalikes } = await findInserts(session, inserts, {
    reported,
    moment,
  });

  function ofExisting({ id }: Entry): Sighting {
    const content = answer.found.get(id);
    const proof = gone(id, answer, wereCounted.has(id));
    return content ? present(content) : proof ? { kind: 'gone', gone: proof } : OPEN;
  }

  function ofNew(entry: Entry): Sighting {
    const finding = findings[inserts.indexOf(entry)]!;
    if (finding.kind === 'ours') {
      const doubles = finding.doubles.map((double) => ({ ...double, content: features.get(double.id)! }));
      return { ...finding, content: features.get(finding.ours.id)!, doubles };
    }
    if (finding.kind === 'uncertain') return finding;
    const original = answer.found.get(originalOf(entry) ?? '');
    if (original && !entry.attempt && session.kinship(entry.base, original) !== 'stranger')
      return present(original);

    const conclusive = credible !== undefined || sentVersions(entry).length === 0;
    const proof = notApplied({ showsEdit: false, conclusive, settled: landed });
    const id = reportedId(entry);
    return proof
      ? {
          kind: 'absent',
          notApplied: proof,
          lookalikes: lookalikes.get(entry),
          original: gone(originalOf(entry) ?? '', answer),
          id: id && !features.has(id) ? id : undefined,
        }
      : OPEN;
  }

  // New features first: one of them may have been given the id of one that was deleted.
  return new Map([
    ...inserts.map((entry) => [entry, ofNew(entry)] as const),
    ...entries.filter((entry) => !isNew(entry)).map((entry) => [entry, ofExisting(entry)] as const),
  ]);
}

const originalOf = ({ recreates }: Entry) => (isTemporaryId(recreates) ? undefined : recreates);

const isUncountedDelete = ({ attempt }: Entry) =>
  attempt?.change.kind === 'delete' && attempt.outcome?.kind === 'unknown';

export const isCountedDelete = (entry: Entry): boolean =>
  isConfirmed(entry) && entry.attempt?.change.kind === 'delete';
