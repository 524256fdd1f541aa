import { demandSameData } from '../../features/layer/same-data';
import { notApplied, type NotApplied } from '../../features/model/evidence';
import { isNew, type Entry } from '../../features/model/journal';
import { isEmpty, overlay, type Content, type Patch } from '../../features/model/patch';
import { putEntry } from '../../features/stored/feature-store';
import { revise } from '../../features/stored/server-copy';
import { countAsDone } from '../recover/arrive';
import { conclude } from '../recover/conclude';
import { look, type Sighting } from '../recover/look';
import { joinLookalikes } from '../recover/lookalikes';
import type { Session, SyncStep } from '../session';
import { isStranger, planEdit, type Plan } from './plan-edit';

/** Compares waiting edits with the server, and marks those that should go as `sending`. */
export async function claim(session: Session, batch: readonly Entry[]): Promise<Entry[]> {
  const sightings = await look(session, batch, 'before sending');
  const serverOf = (sighting: Sighting) => (sighting.kind === 'present' ? sighting.content : undefined);
  const meetsStranger = ([entry, sighting]: [Entry, Sighting]) =>
    sighting.kind === 'present' && isStranger(session, entry, sighting.content);
  if ([...sightings].some(meetsStranger) && !session.context.acceptSource?.includes(session.name))
    await demandSameData(session, { newAddress: false });

  const plans = new Map<Entry, Plan>();
  for (const [entry, sighting] of sightings) {
    if (sighting.kind === (isNew(entry) ? 'absent' : 'present'))
      plans.set(entry, await planEdit(session, entry, serverOf(sighting)));
  }

  return session.step((step) => {
    const claimed: Entry[] = [];
    for (const [entry, sighting] of sightings) {
      const current = step.draft.get('journal', entry.layer, entry.id);
      // An edit that the user changed meanwhile stays waiting, and is planned anew.
      if (current !== entry && JSON.stringify(current) !== JSON.stringify(entry)) continue;
      if (!conclude(step, entry, sighting, 'before sending')) continue;

      const server = serverOf(sighting);
      if (server) revise(step.draft, entry.layer, entry.id, server);
      const next = carryOut(step, entry, plans.get(entry)!, server);
      const proof =
        sighting.kind === 'present'
          ? notApplied({ showsEdit: !next.change, conclusive: true, settled: sighting.settled })
          : sighting.kind === 'absent' && sighting.notApplied;
      const sending = proof && !next.setAside && startAttempt(next, sighting, proof);
      if (sending) claimed.push(sending);
      putEntry(step.draft, sending || next);
    }
    return claimed;
  });
}

/** The entry with only what is still to be sent. */
function carryOut({ counts }: SyncStep, entry: Entry, plan: Plan, server: Content | undefined): Entry {
  if (plan.kind === 'set-aside') return { ...entry, setAside: plan.setAside };
  const { layer, id, base, change } = entry;
  const { send, overwritten, prevailing } = plan;
  if (!isEmpty(prevailing))
    counts.superseded.push({ layer, id, before: base, local: change?.patch, server: prevailing });
  else if (!send) countAsDone(counts, entry);

  // The conflicts are settled, so another try must not raise them again.
  return { ...entry, base: server ?? base, overwrites: withOverwrites(entry, overwritten), change: send };
}

function startAttempt(entry: Entry, sighting: Sighting, _proof: NotApplied): Entry {
  const attempt = { change: entry.change!, startedAt: Date.now() };
  // This look has found none of the earlier versions, so the list is now whole for them too.
  const now = sighting.kind === 'absent' ? sighting.lookalikes : undefined;
  const lookalikes = now && { ...joinLookalikes(entry.lookalikes, now)!, whole: now.whole };
  return { ...entry, change: undefined, attempt, lookalikes };
}

function withOverwrites({ overwrites, base }: Entry, server: Patch): Entry['overwrites'] {
  if (isEmpty(server)) return overwrites;
  return { before: overwrites?.before ?? base, server: overlay(overwrites?.server ?? server, server) };
}
