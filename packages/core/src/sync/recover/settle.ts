import { blockedIn } from '../../features/layer/references';
import { isNew, isWaiting, versionsOf, type Entry } from '../../features/model/journal';
import type { Session } from '../session';
import { conclude } from './conclude';
import type { Moment } from './find-inserts';
import { look, type Sighting } from './look';

/** Reads the server to learn what became of the attempts. Afterwards each edit has arrived, waits or is set aside. */
export async function settle(session: Session, moment: 'after sending' | 'later'): Promise<void> {
  // One that is hidden is looked for once in a sync.
  const isOpen = ({ attempt, setAside }: Entry) => attempt && (moment === 'later' || !setAside);
  await examine(session, (await session.entries()).filter(isOpen), moment);
}

/** Finds the new features that are on the server already, so that a download does not show them twice. */
export async function recogniseInserts(session: Session): Promise<void> {
  const records = await session.snapshot();
  const blocked = blockedIn(records, session.context.layers);
  const sought = records
    .all('journal', session.name)
    .filter((entry) => mayHaveArrived(entry) && (entry.attempt ?? (isWaiting(entry) && !blocked(entry))));
  await examine(session, sought, 'later', ({ kind }) => kind === 'ours');
}

export const mayHaveArrived = (entry: Entry): boolean => isNew(entry) && versionsOf(entry).length > 0;

async function examine(
  session: Session,
  entries: readonly Entry[],
  moment: Moment,
  matters = (_: Sighting) => true,
): Promise<void> {
  if (entries.length === 0) return;
  const sightings = await look(session, entries, moment);
  await session.step((step) => {
    for (const [asked, sighting] of sightings) {
      if (!matters(sighting)) continue;
      // The user may have gone on editing, or discarded the edit.
      const entry = step.draft.get('journal', session.name, asked.id);
      if (entry?.order === asked.order && entry.attempt?.startedAt === asked.attempt?.startedAt)
        conclude(step, entry, sighting, moment);
    }
  });
}
