import { sleep } from '../../base/timing';
import { blockedIn } from '../../features/layer/references';
import { settledAt } from '../../features/model/evidence';
import { isNew, isWaiting, versionsOf, type Entry } from '../../features/model/journal';
import type { Session } from '../session';
import { conclude } from './conclude';
import { look, type Occasion } from './look';

/** Reads the server to learn what became of the attempts. Afterwards each edit has arrived, waits or is set aside. */
export async function settle(session: Session, moment: 'after sending' | 'later'): Promise<void> {
  const { settleTime } = session.context;
  // One that is hidden is looked for once in a sync.
  const open = async () =>
    (await session.entries()).filter(({ attempt, setAside }) => attempt && (moment === 'later' || !setAside));
  const deadline = async (now = Date.now()) =>
    (await open()).reduce((latest, { attempt }) => Math.max(latest, settledAt(attempt!, now, settleTime)), 0);

  // What is there is there. That something is missing means little while its request may still be under way.
  const landsAt = await deadline();
  if (landsAt > Date.now()) {
    await examine(session, await open(), { moment, afterSettling: false });
    if ((await deadline()) > Date.now()) await sleep(landsAt - Date.now(), session.signal);
  }
  await examine(session, await open(), { moment, afterSettling: true });
}

/** Finds the new features that are on the server already, so that a download does not show them twice. */
export async function recogniseInserts(session: Session): Promise<void> {
  const records = await session.snapshot();
  const blocked = blockedIn(records, session.context.layers);
  const sought = records
    .all('journal', session.name)
    .filter((entry) => mayHaveArrived(entry) && (entry.attempt ?? (isWaiting(entry) && !blocked(entry))));
  await examine(session, sought, { moment: 'later', afterSettling: false });
}

export const mayHaveArrived = (entry: Entry): boolean => isNew(entry) && versionsOf(entry).length > 0;

async function examine(session: Session, entries: readonly Entry[], occasion: Occasion): Promise<void> {
  if (entries.length === 0) return;
  const sightings = await look(session, entries, occasion);
  await session.step((step) => {
    for (const [asked, sighting] of sightings) {
      // The user may have gone on editing, or discarded the edit.
      const entry = step.draft.get('journal', session.name, asked.id);
      if (entry?.order === asked.order && entry.attempt?.startedAt === asked.attempt?.startedAt)
        conclude(step, entry, sighting, occasion);
    }
  });
}
