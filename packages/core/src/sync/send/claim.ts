import { putEntry } from '../../features/stored/feature-store';
import type { Entry } from '../../features/model/journal';
import { isEmpty, overlay, type Content, type Patch } from '../../features/model/patch';
import { revise } from '../../features/stored/server-copy';
import { countAsDone } from './confirm';
import { seenBefore, type Seen } from '../recover/find-inserts';
import { planEdit, type Plan } from './plan-edit';
import type { Session, Tally } from '../session';

/** Compares waiting edits with the server, and marks those that should go as `sending`. */
export async function claim(session: Session, batch: readonly Entry[]): Promise<Entry[]> {
  const isInsert = ({ change }: Entry) => change?.kind === 'insert';
  const onServer = await session.fetch(batch.filter((entry) => !isInsert(entry)).map(({ id }) => id));
  const seen = await seenBefore(
    session,
    batch.filter(isInsert).map(({ change }) => change!.patch!),
  );
  const plans = new Map<Entry, Plan>();
  for (const entry of batch) plans.set(entry, await planEdit(session, entry, onServer.get(entry.id)));

  return session.step((draft, tally) => {
    const claimed: Entry[] = [];
    for (const [entry, plan] of plans) {
      const current = draft.get('journal', entry.layer, entry.id);
      // An edit that the user changed meanwhile stays waiting, and is planned anew.
      if (current !== entry && JSON.stringify(current) !== JSON.stringify(entry)) continue;
      const server = onServer.get(entry.id);
      if (!isInsert(entry)) revise(draft, entry.layer, entry.id, server);
      const lookalikes = entry.change?.patch && seen.get(entry.change.patch);
      const next = carryOut(tally, entry, plan, { server, ...lookalikes });
      if (next.attempt) claimed.push(next);
      putEntry(draft, next);
    }
    return claimed;
  });
}

function carryOut(
  tally: Tally,
  entry: Entry,
  plan: Plan,
  { server, ...seen }: Seen & { server?: Content },
): Entry {
  if (plan.kind === 'set-aside') return { ...entry, setAside: plan.setAside };
  const { layer, id, base, change } = entry;
  const { send, overwritten, prevailing } = plan;
  if (!isEmpty(prevailing))
    tally.superseded.push({ layer, id, before: base, local: change?.patch, server: prevailing });
  else if (!send) countAsDone(tally, entry);

  return {
    ...entry,
    // The conflicts are settled, so another try must not raise them again.
    base: server ?? base,
    overwrites: withOverwrites(entry, overwritten),
    change: undefined,
    attempt: send && { change: send, startedAt: Date.now(), ...seen },
  };
}

function withOverwrites({ overwrites, base }: Entry, server: Patch): Entry['overwrites'] {
  if (isEmpty(server)) return overwrites;
  return { before: overwrites?.before ?? base, server: overlay(overwrites?.server ?? server, server) };
}
