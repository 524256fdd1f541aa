// When a connection that it has used before is cut, a browser sends the request again by itself, even a POST,
// and shows only the second reply. So a transaction may have been applied twice, or applied and then refused.

import type { Outcome } from '../../features/model/feature-source';
import type { Entry, Sought } from '../../features/model/journal';
import type { Content } from '../../features/model/patch';
import type { Receipt } from '../../features/model/feature-records';
import { byAge, findCopies, findInserts, markOf, type Found } from './find-inserts';
import type { Session } from '../session';

/** Where the outcome is undefined, the edit's fate is open and the server must be asked. */
export type Decision = { readonly entry: Entry; readonly outcome: Outcome | undefined };

function isRefusedInsert({ entry, outcome }: Decision): boolean {
  return (
    entry.attempt?.change.kind === 'insert' &&
    (outcome?.kind === 'rejected' || outcome?.kind === 'rolled-back')
  );
}

/** An insert that is refused as a duplicate may be a duplicate of itself. */
export async function doubtRefusals(
  session: Session,
  decisions: readonly Decision[],
): Promise<readonly Decision[]> {
  const refused = decisions.filter(isRefusedInsert);
  const rolledBack = refused.find(({ outcome }) => outcome?.kind === 'rolled-back');
  // An atomic server holds all of the request or none, so one insert tells.
  const suspects = rolledBack ? [rolledBack] : refused;
  if (suspects.length === 0) return decisions;
  const confirmed = [
    ...decisions.flatMap(({ outcome }) => (outcome?.kind === 'confirmed' ? outcome.id : [])),
    ...(await session.snapshot()).all('receipts', session.name).map(({ id }) => id),
  ];
  const sought = suspects.map(({ entry: { attempt } }) => ({
    patch: attempt!.change.patch!,
    seen: [...(attempt!.seen ?? []), ...confirmed],
  }));
  const matches = await findInserts(session, sought);
  const landed = suspects.filter((_, index) => matches[index]!.kind === 'found');

  const isOpen = (decision: Decision) => (rolledBack ? landed.length > 0 : landed.includes(decision));
  return decisions.map((decision) => (isOpen(decision) ? { ...decision, outcome: undefined } : decision));
}

export interface Double {
  readonly id: string;
  readonly content: Content;
  /** It cannot be anyone's separate feature, so it is deleted without asking. */
  readonly certain: boolean;
}

/** The extra features that a repeated request has made. It doubles all of its inserts, so one is looked at first. */
export async function findDoubles(
  session: Session,
  receipts: readonly Receipt[],
  late: boolean,
): Promise<Double[]> {
  const doubles: Double[] = [];
  const accounted = new Set(receipts.map(({ id }) => id));
  const soughtOf = ({ sent, insert }: Receipt): Sought => ({ patch: sent!, seen: insert!.seen });
  // A repeat's first copy is the older one. This also keeps two devices from deleting each other's.
  const doubleOf = (receipt: Receipt, copies: Found[] = []) =>
    copies.findLast(([id]) => !accounted.has(id) && (byAge(id, receipt.id) < 0 || !isSerial(id)));

  for (const request of new Set(receipts.flatMap(({ insert }) => insert?.request ?? []))) {
    const inserts = receipts.filter(({ insert }) => insert?.request === request);
    const probe = inserts.find(({ insert }) => insert?.witness) ?? inserts[0]!;
    if (!doubleOf(probe, (await findCopies(session, [soughtOf(probe)]))[0])) continue;

    const copies = await findCopies(session, inserts.map(soughtOf));
    for (const [index, receipt] of inserts.entries()) {
      const [id, content] = doubleOf(receipt, copies[index]) ?? [];
      if (id === undefined || !content) continue;
      accounted.add(id);
      // Two crews may well add equal rows to a table in the same second, but not equal features on one spot.
      const witnessed = Boolean(probe.insert?.witness && !late && content.geometry);
      const ours = witnessed || markOf(session, content) !== undefined;
      doubles.push({ id, content, certain: ours && byAge(id, receipt.id) < 0 });
    }
  }
  return doubles;
}

const isSerial = (id: string) => /(^|\.)\d+$/.test(id);
