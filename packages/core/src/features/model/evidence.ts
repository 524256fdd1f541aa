// What counts as proof. Each step that drops an edit, empties a copy, deletes on the server or sends an edit
// takes one of these types, and only this file can make them.

import type { Attempt } from './journal';

declare const proven: unique symbol;
type Proof<Claim extends string> = { readonly [proven]: Claim };
const proof = <T>(facts = {}) => facts as T;

/** What a reply leaves out, the server really does not show. */
export type Credible = Proof<'credible'>;
/** The server does not show the feature. A view or a login may only hide it, so what is done about it can be undone. */
export type Gone = Proof<'gone'>;
/** The requests that were sent have had their time to land. */
export type Settled = Proof<'settled'>;
/** This feature on the server was made by this edit. */
export type Ours = Proof<'ours'> & { readonly id: string };
/** No earlier request has done what the edit is to do, and none is still under way. */
export type NotApplied = Proof<'not applied'>;

export interface LayerSigns {
  /** The server gave some feature of the layer, both before and after it left things out. */
  readonly showsFeatures: boolean;
  /** The layer had features that this device's own writes have not taken away. */
  readonly hadFeatures: boolean;
  /** The user has said that the layer really is empty. */
  readonly acceptedAsEmpty: boolean;
}

/** A server whose database is down may answer as if the layer were empty. */
export function credible({ showsFeatures, hadFeatures, acceptedAsEmpty }: LayerSigns): Credible | undefined {
  return showsFeatures || !hadFeatures || acceptedAsEmpty ? proof() : undefined;
}

/** What the server answered when it was asked for some features. */
export interface Answer {
  readonly found: { has(id: string): boolean };
  readonly credible: Credible | undefined;
}

/** `counted`: the server has said that it deleted the feature. */
export function gone(id: string, { found, credible }: Answer, counted = false): Gone | undefined {
  return (credible || counted) && !found.has(id) ? proof() : undefined;
}

/** How long a server is assumed to work on a request, at most. It also bounds the wait if the clock is changed. */
export const LONGEST_REQUEST = 120_000;

/** When the request has had its time to land. */
export function settledAt(
  { startedAt, settledAt }: Pick<Attempt, 'startedAt' | 'settledAt'>,
  now: number,
  settleTime: number,
): number {
  return Math.min(
    settledAt ?? Math.min(now, startedAt + LONGEST_REQUEST) + settleTime,
    now + LONGEST_REQUEST,
  );
}

export interface Patience {
  readonly now: number;
  readonly settleTime: number;
  readonly wait: (milliseconds: number) => Promise<void>;
}

/** A request may still be under way when its reply is given up. Until it has landed, no read is the last word. */
export async function settled(
  attempts: readonly Attempt[],
  { now, settleTime, wait }: Patience,
): Promise<Settled> {
  const last = attempts.reduce(
    (latest, attempt) => Math.max(latest, settledAt(attempt, now, settleTime)),
    now,
  );
  if (last > now) await wait(last - now);
  return proof();
}

/** What a read showed of an edit. */
export interface Reading {
  readonly showsEdit: boolean;
  /** It gave the feature without the edit, or credibly left it out. */
  readonly conclusive: boolean;
  /** From before the read began. */
  readonly settled: Settled;
}

/**
 * A reply's status plays no part. A browser repeats a POST by itself and shows only the last reply, so a request
 * that was refused may have been applied just before.
 */
export function notApplied({ showsEdit, conclusive }: Reading): NotApplied | undefined {
  return !showsEdit && conclusive ? proof() : undefined;
}

/** A feature on the server that may have been made by an insert. */
export interface Candidate {
  readonly id: string;
  /** It holds the insert's own UUID. */
  readonly marked: boolean;
  /** `exact`: place and values agree. `near`: a server or a colleague could have made the difference. */
  readonly resemblance: 'exact' | 'near' | undefined;
  /** Whether it was there before the insert left this device. */
  readonly existed: 'yes' | 'maybe' | 'no';
  /** Equal for features that nothing but their keys tells apart. */
  readonly content: string;
}

export interface SearchResult {
  readonly candidates: readonly Candidate[];
  /** The server has said that it stored the feature. */
  readonly confirmed: boolean;
  /** The id in the server's reply, if a feature with that id can be the new one. */
  readonly reported?: string;
  /** One request, sent between two looks a moment apart, at a place on the map and inside the layer's filter. No equal appears then. */
  readonly watched: boolean;
}

/** A second copy. Without the proof, the user decides. */
export interface Double {
  readonly id: string;
  readonly ours: Ours | undefined;
}

export type InsertVerdict =
  | { readonly kind: 'ours'; readonly ours: Ours; readonly doubles: readonly Double[] }
  | { readonly kind: 'uncertain'; readonly ids: readonly string[] }
  | { readonly kind: 'absent' };

/** Tells which feature each insert has made. Those that come first choose first. */
export function whose(searches: readonly SearchResult[]): InsertVerdict[] {
  const chosen = searches.map(identified);
  const taken = new Set(chosen);
  const exact = searches.map(({ candidates }, index) =>
    candidates.filter((each) => !chosen[index] && each.resemblance === 'exact' && each.existed === 'no'),
  );
  for (const [index, own] of exact.entries()) {
    const free = own.flatMap(({ id }) => (taken.has(id) ? [] : id)).sort(byAge);
    // Equal inserts can take each other's place. With more matches than inserts, it may be that none is ours.
    const rivals = exact.slice(index).filter((other) => other.some(({ id }) => id === free[0]));
    if (free.length > 0 && (free.length <= rivals.length || searches[index]!.confirmed))
      taken.add((chosen[index] = free[0]));
  }

  const left = ({ candidates }: SearchResult) =>
    candidates.filter((each) => !taken.has(each.id) && each.resemblance && each.existed !== 'yes');
  const doubtful = searches.map((search, index) => (chosen[index] ? [] : left(search).map(({ id }) => id)));
  for (const id of doubtful.flat()) taken.add(id);

  return searches.map((search, index): InsertVerdict => {
    const [id, ids] = [chosen[index], doubtful[index]!];
    if (!id) return ids.length > 0 ? { kind: 'uncertain', ids } : { kind: 'absent' };
    const doubles = left(search).flatMap((other) => asDouble(other, id, search));
    for (const double of doubles) taken.add(double.id);
    return { kind: 'ours', ours: proof({ id }), doubles };
  });
}

/** By its UUID or by the server's word. Of several copies the oldest stays, on whichever device they are noticed. */
function identified({ candidates, reported }: SearchResult): string | undefined {
  const marked = candidates.filter(({ marked }) => marked).sort((a, b) => byAge(a.id, b.id));
  // A colleague's copy or split of the feature carries its UUID too.
  const original = marked.find(({ id, resemblance }) => isSerial(id) || resemblance) ?? marked[0];
  return original?.id ?? reported;
}

function asDouble(other: Candidate, id: string, { candidates, reported, watched }: SearchResult): Double[] {
  const kept = candidates.find((each) => each.id === id);
  const isOlder = isSerial(id) && byAge(other.id, id) < 0;
  // The reply to a repeated request names the last copy, so a newer feature is someone else's.
  if (!other.marked && (kept?.marked || (id === reported && isSerial(id) && !isOlder))) return [];
  const isRepeat = other.marked || (watched && id === reported && isOlder && other.existed === 'no');
  return [
    { id: other.id, ours: isRepeat && other.content === kept?.content ? proof({ id: other.id }) : undefined },
  ];
}

const isSerial = (id: string) => /(^|\.)\d+$/.test(id);
export const byAge = new Intl.Collator('en', { numeric: true }).compare;
