import type { SetAsideReason } from './edit';
import type { Outcome } from './feature-source';
import { NO_IDENTITY, stamped, type Identity } from './identity';
import {
  agree,
  fieldsOf,
  has,
  isEmpty,
  keep,
  NO_CONTENT,
  overlay,
  pick,
  type Content,
  type Patch,
} from './patch';

export type Change =
  | { readonly kind: 'insert' | 'update'; readonly patch: Patch }
  | { readonly kind: 'delete'; readonly patch?: undefined };

/** Everything about one feature that has not been read back from the server. It holds an attempt, a change, or both. */
export interface Entry {
  readonly layer: string;
  readonly id: string;
  /** Sorts entries by their first save. */
  readonly order: number;
  readonly savedAt: number;
  readonly identity: Identity;
  /** The server's version that the user edited. Whole, so that the edit outlives the copy. */
  readonly base: Content;
  readonly attempt?: Attempt;
  /** Not yet sent. It lies on top of the attempt. */
  readonly change?: Change;
  /** Earlier versions that have left this device, in a request or a file. The server may hold any of them. */
  readonly versionsOut?: readonly Patch[];
  /** For a new feature that has left: those that looked like it before. */
  readonly lookalikes?: Lookalikes;
  /** For a new feature that takes the place of a deleted one: that one's id. `base` is its last version. */
  readonly recreates?: string;
  readonly setAside?: SetAside;
  /** Not the user's edit, but sync's delete of a second copy. */
  readonly isDouble?: boolean;
  /** A conflict is the user's to settle, whatever the layer's policy. */
  readonly alwaysAsk?: boolean;
  /** How often the server has answered a request with this edit in it, and changed nothing. */
  readonly ignored?: number;
  /** A colleague's values that it replaces, to report once it is confirmed. */
  readonly overwrites?: { readonly before: Patch; readonly server: Patch };
  /** Requests with this edit in them that got no usable reply. */
  readonly failures?: number;
}

/** A change that has left, or is about to leave, for the server. Only a read ends it. */
export interface Attempt {
  readonly change: Change;
  readonly startedAt: number;
  /** When the request has had its time to land. Missing while it is under way, or after a crash. */
  readonly settledAt?: number;
  /** What the reply said. `turned-away` is status 401, 403 or 429. */
  readonly outcome?: Outcome | { readonly kind: 'turned-away' };
}

export interface Lookalikes {
  readonly ids: readonly string[];
  /** Where the list is whole: on the `server`, among what the layer's filter lets into the `copy`, or `nowhere`. */
  readonly whole: 'server' | 'copy' | 'nowhere';
}

export interface SetAside {
  readonly code: SetAsideReason['code'] | 'hidden';
  readonly message: string;
  /** The server's values for the fields in question. */
  readonly server?: Patch;
}

export const TEMPORARY_PREFIX = 'new-';
const TEMPORARY_ID = new RegExp(`^${TEMPORARY_PREFIX}[0-9a-f-]{36}$`);

/** Whether this is the id of a new feature that is saved but not synced. */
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
export function netChange({ attempt, change }: Pick<Entry, 'attempt' | 'change'>): Change {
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
  return { layer, id, order, savedAt: Date.now(), identity: NO_IDENTITY, base: NO_CONTENT };
}

/** The entry after the user's next change. It may be left with nothing to do. */
export function withChange(entry: Entry, next: Change, stored: Content | undefined): Entry {
  // "Before" is what the user saw when first changing each field, and the copy may have been renewed since.
  const pending = fold(entry.attempt?.change, entry.change)?.patch;
  let base =
    stored && pending ? overlay(stored, pick(entry.base, fieldsOf(pending))) : (stored ?? entry.base);
  const { versionsOut = [], recreates } = entry;
  // A new feature that may be on the server already still needs its delete.
  const mayExist = isTemporaryId(entry.id) && (versionsOut.length > 0 || recreates !== undefined);
  if (mayExist && next.kind === 'delete' && !recreates) base = edited(entry);

  let change = fold(entry.change, next) ?? (mayExist ? next : undefined);
  if (change?.kind === 'update' && !entry.attempt) {
    // Going back to the old value is an edit too, if the server may have been given the new one.
    const { patch } = change;
    const versions = [base, stored ?? base, ...versionsOut.map((version) => overlay(base, version))];
    change = updateOf(keep(patch, (field) => versions.some((version) => !agree(patch, version, field))));
  }

  // Editing again is how a user fixes an edit. A question, though, stays open until it is answered.
  const { code } = entry.setAside ?? {};
  const question = code === 'uncertain' || code === 'hidden' || (code === 'conflict' && change?.patch);
  return {
    ...entry,
    base,
    change,
    savedAt: Date.now(),
    identity: stamped(entry.identity, next),
    setAside: question ? entry.setAside : undefined,
  };
}

/** Every version of the edit that the server may hold, oldest first. */
export function versionsOf({ versionsOut = [], attempt }: Entry): readonly Patch[] {
  return withVersions(versionsOut, attempt?.change.patch ? [attempt.change.patch] : []);
}

export function withVersions(versions: readonly Patch[] = [], more: readonly Patch[] = []): readonly Patch[] {
  const isSame = (a: Patch, b: Patch) =>
    fieldsOf(a).length === fieldsOf(b).length &&
    fieldsOf(a).every((field) => has(b, field) && agree(a, b, field));
  return [...versions, ...more.filter((version) => !versions.some((other) => isSame(version, other)))];
}

/** The entry with its attempt folded back into what is to be sent. */
export function withoutAttempt(entry: Entry): Entry {
  const { attempt, change } = entry;
  const versionsOut = versionsOf(entry);
  return { ...entry, attempt: undefined, versionsOut, change: fold(attempt?.change, change) ?? change };
}

export const isConfirmed = ({ attempt }: Entry): boolean => attempt?.outcome?.kind === 'confirmed';

/** The feature has no id that the server is known to have given it. */
export const isNew = ({ id, attempt }: Entry): boolean =>
  isTemporaryId(id) || attempt?.change.kind === 'insert';

/** A new feature that the user has removed. Its delete cannot be sent until the feature is found on the server. */
export const isWithdrawn = ({ id, change }: Entry): boolean => isTemporaryId(id) && change?.kind === 'delete';

/** Another edit of the batch may have been to blame so far, so its last try is made alone. */
export const isOnLastTry = ({ ignored = 0 }: Entry): boolean => ignored >= 2;

export const isWaiting = (entry: Entry): boolean => !entry.attempt && !entry.setAside;
export const byOrder = (a: Entry, b: Entry): number => a.order - b.order;
