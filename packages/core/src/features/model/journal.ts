import type { SetAsideReason } from './edit';
import { agree, fieldsOf, isEmpty, keep, NO_CONTENT, overlay, pick, type Content, type Patch } from './patch';

export type Change =
  | { readonly kind: 'insert' | 'update'; readonly patch: Patch }
  | { readonly kind: 'delete'; readonly patch?: undefined };

/** Everything unconfirmed about one feature. It holds an attempt, a change, or both. */
export interface Entry {
  readonly layer: string;
  readonly id: string;
  /** Sorts entries by their first save. */
  readonly order: number;
  readonly savedAt: number;
  /** The server's version that the user edited. Whole, so that the edit outlives the copy. */
  readonly base: Content;
  readonly attempt?: Attempt;
  /** Not yet sent. It lies on top of the attempt. */
  readonly change?: Change;
  /** A version of this new feature that may reach the server by another way: a late request, or another device. */
  readonly twin?: Sought;
  readonly setAside?: SetAside;
  /** Not the user's edit, but sync's delete of a second copy. */
  readonly isDouble?: boolean;
  /** The last update that was sent and not confirmed. QGIS Server may have stored part of it all the same. */
  readonly tried?: Patch;
  /** A colleague's values that it replaces, to report once it is confirmed. */
  readonly overwrites?: { readonly before: Patch; readonly server: Patch };
  /** Requests with this edit in them that got no usable reply. */
  readonly failures?: number;
}

/** A change that has left, or is about to leave, for the server. */
export interface Attempt {
  readonly change: Change;
  readonly startedAt: number;
  /** When it is safe to take absence as "not applied". Missing while the request is under way, or after a crash. */
  readonly settledAt?: number;
  /** The server replied, but the reply did not tell. */
  readonly answered?: boolean;
  /** For an insert: features that looked like it before it was sent. */
  readonly seen?: readonly string[];
  /** `seen` came from the server just before the request, not from the copy. */
  readonly witness?: boolean;
}

/** A new feature to look for on the server. */
export interface Sought {
  readonly patch: Patch;
  readonly seen: readonly string[];
}

export interface SetAside extends Omit<SetAsideReason, 'differences'> {
  /** The server's values for the fields in question. */
  readonly server?: Patch;
}

export const TEMPORARY_PREFIX = 'new-';
const TEMPORARY_ID = new RegExp(`^${TEMPORARY_PREFIX}[0-9a-f-]{36}$`);

export const isTemporaryId = (id: unknown): id is `new-${string}` =>
  typeof id === 'string' && TEMPORARY_ID.test(id);

/** One change with the effect of both. Undefined when they cancel out. */
export function fold(earlier: Change | undefined, later: Change | undefined): Change | undefined {
  if (!earlier || !later) return earlier ?? later;
  if (later.kind === 'delete') return earlier.kind === 'insert' ? undefined : later;
  if (earlier.kind === 'delete') return earlier;
  return { kind: earlier.kind, patch: overlay(earlier.patch, later.patch) };
}

export function updateOf(patch: Patch): Change | undefined {
  return isEmpty(patch) ? undefined : { kind: 'update', patch };
}

/** What the entry does, all in all. A new feature that was removed while in flight still needs its delete. */
export function netChange({ attempt, change }: Entry): Change {
  return fold(attempt?.change, change) ?? { kind: 'delete' };
}

/** The feature with every value that the entry sets. `stored` is the server's copy of it, if there is one. */
export function edited(entry: Entry, stored?: Content): Content {
  const patches = [entry.attempt?.change.patch, entry.change?.patch];
  return patches.reduce<Content>(
    (content, patch) => (patch ? overlay(content, patch) : content),
    stored ?? entry.base,
  );
}

/** What a read shows. */
export function shown(entry: Entry | undefined, stored: Content | undefined): Content | undefined {
  if (!entry) return stored;
  return netChange(entry).kind === 'delete' || entry.setAside?.code === 'deleted'
    ? undefined
    : edited(entry, stored);
}

export function newEntry(layer: string, id: string, order: number): Entry {
  return { layer, id, order, savedAt: Date.now(), base: NO_CONTENT };
}

/** The entry after the user's next change. It may be left with nothing to do. */
export function withChange(entry: Entry, next: Change, stored: Content | undefined): Entry {
  // "Before" is what the user saw when first changing each field, and the copy may have been renewed since.
  const pending = fold(entry.attempt?.change, entry.change)?.patch;
  let base =
    stored && pending ? overlay(stored, pick(entry.base, fieldsOf(pending))) : (stored ?? entry.base);
  if (entry.twin && next.kind === 'delete') base = edited(entry);

  // A new feature that may be on the server already still needs its delete.
  let change = fold(entry.change, next) ?? (entry.twin && next);
  if (change?.kind === 'update' && !entry.attempt) {
    const { patch } = change;
    const versions = [base, stored ?? base, overlay(base, entry.tried ?? base)];
    change = updateOf(keep(patch, (field) => versions.some((version) => !agree(patch, version, field))));
  }

  // Editing again is how a user fixes an edit. A question, though, stays open until it is answered.
  const question =
    entry.setAside?.code === 'uncertain' || (entry.setAside?.code === 'conflict' && change?.patch);
  // Always later than before, since an import tells versions apart by it.
  const savedAt = Math.max(Date.now(), entry.savedAt + 1);
  return { ...entry, base, change, savedAt, setAside: question ? entry.setAside : undefined };
}

/** The entry once its attempt is known to have failed. */
export function withoutAttempt(entry: Entry): Entry {
  const sent = entry.attempt?.change;
  const tried = sent?.kind === 'update' ? sent.patch : entry.tried;
  return { ...entry, attempt: undefined, tried, change: fold(sent, entry.change) };
}

/** A new feature that the user has removed. Its delete cannot be sent until the feature is found on the server. */
export const isWithdrawn = ({ id, change }: Entry): boolean => isTemporaryId(id) && change?.kind === 'delete';

export const isWaiting = (entry: Entry): boolean => !entry.attempt && !entry.setAside;
export const byOrder = (a: Entry, b: Entry): number => a.order - b.order;
