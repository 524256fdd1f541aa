import { isSameSave, joinIdentities, knows, slotOf, slotsOf, type Clock } from '../features/model/identity';
import {
  netChange,
  updateOf,
  versionsOf,
  withVersions,
  type Change,
  type Entry,
} from '../features/model/journal';
import { agree, fieldsOf, has, keep, NO_FIELDS, overlay, type FieldKey } from '../features/model/patch';
import { joinLookalikes } from '../sync/recover/lookalikes';

/** `known`: the file holds nothing new. `clash`: both set something to different values, neither knowing of the other. */
export type Joined = Entry | 'known' | 'clash';

/**
 * One edit with all that is new in a file's edit to the same feature. `past` is what has been here before. The result
 * does not depend on the order or the number of imports.
 */
export function joinEdits(mine: Entry | undefined, theirs: Entry, past: Clock): Joined {
  const stampIn = (entry: Entry | undefined, slot: string) =>
    entry && slotsOf(netChange(entry)).includes(slot) ? entry.identity.stamps[slot] : undefined;
  const isFresh = (slot: string) =>
    ![past, mine?.identity.clock ?? {}].some((clock) => knows(clock, theirs.identity.stamps[slot]!));
  const theirSlots = slotsOf(netChange(theirs));
  const fresh = theirSlots.filter(isFresh);
  // A save that the other device knows and no longer holds has been replaced or synced there.
  const mySlots = mine ? slotsOf(netChange(mine)) : [];
  const isShared = (slot: string) => isSameSave(stampIn(mine, slot), stampIn(theirs, slot));
  const own = mySlots.filter((slot) => !knows(theirs.identity.clock, stampIn(mine, slot)!));
  if (fresh.length === 0 && mySlots.every((slot) => own.includes(slot) || isShared(slot))) return 'known';

  const shared = {
    order: (mine ?? theirs).order,
    versionsOut: withVersions(mine?.versionsOut, theirs.versionsOut),
    lookalikes: joinLookalikes(mine?.lookalikes, theirs.lookalikes),
  };
  const identityWith = (slots: readonly string[]) => {
    const stamps = Object.fromEntries(slots.map((slot) => [slot, theirs.identity.stamps[slot]!]));
    return joinIdentities(mine?.identity ?? theirs.identity, { ...theirs.identity, stamps });
  };
  // Theirs is all of mine and more, so it comes as it is, in the state that it had.
  if (own.length === 0 && !mine?.attempt && theirSlots.every((slot) => isFresh(slot) || isShared(slot)))
    return { ...theirs, ...shared, identity: identityWith(theirSlots) };

  const kept = part(mine?.change, (slot) => own.includes(slot) || isShared(slot));
  const added = part(netChange(theirs), isFresh);
  const all = mine && part(netChange(mine), (slot) => own.includes(slot));
  if (all && added && clash(all, added)) return 'clash';

  const entry = mine ?? { ...theirs, attempt: undefined, setAside: undefined };
  const pending = mine ? (netChange(mine).patch ?? NO_FIELDS) : NO_FIELDS;
  const isAdded = (field: FieldKey) => !added?.patch || (has(added.patch, field) && !has(pending, field));
  return {
    ...entry,
    ...shared,
    savedAt: Math.max(entry.savedAt, theirs.savedAt),
    identity: identityWith(fresh),
    base: added ? overlay(entry.base, keep(theirs.base, isAdded)) : entry.base,
    change: together(mine, kept, added),
    versionsOut: withVersions(shared.versionsOut, versionsOf(theirs)),
    alwaysAsk: entry.alwaysAsk ?? theirs.alwaysAsk,
  };
}

/** The part of a change in some slots. The fields of an insert, without the insert itself, are an update. */
function part(change: Change | undefined, wanted: (slot: string) => boolean): Change | undefined {
  if (!change?.patch) return change && wanted('delete') ? change : undefined;
  const patch = keep(change.patch, (field) => wanted(slotOf(field)));
  return change.kind === 'insert' && wanted('insert') ? { kind: 'insert', patch } : updateOf(patch);
}

function clash({ patch: mine }: Change, { patch: theirs }: Change): boolean {
  if (!mine || !theirs) return Boolean(mine ?? theirs);
  return fieldsOf(mine).some((field) => has(theirs, field) && !agree(mine, theirs, field));
}

function together(
  mine: Entry | undefined,
  kept: Change | undefined,
  added: Change | undefined,
): Change | undefined {
  if (!kept?.patch || !added?.patch) return added ?? kept;
  // Whatever was replaced in it, a new feature that has not left this device is still to be inserted.
  const kind = mine?.change?.kind === 'insert' ? 'insert' : 'update';
  return { kind, patch: overlay(kept.patch, added.patch) };
}
