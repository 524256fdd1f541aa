import { uuid } from '../../base/ids';
import { fieldsOf, GEOMETRY, type FieldKey, type Patch } from './patch';

/** Names one save, on any device and for ever: a run of saves to one feature on one device, and a number in it. */
export type Stamp = readonly [run: string, count: number];
/** For each run, how far it is known. */
export type Clock = Readonly<Record<string, number>>;

/** What tells an edit from every other, through export, import and later changes. */
export interface Identity {
  /** The save that set each slot. */
  readonly stamps: Readonly<Record<string, Stamp>>;
  /** Every save that the edit holds, or has replaced. */
  readonly clock: Clock;
  /** This device's own run. It never leaves the device. */
  readonly run?: string;
}

export const NO_IDENTITY: Identity = { stamps: {}, clock: {} };

interface Saved {
  readonly kind: 'insert' | 'update' | 'delete';
  readonly patch?: Patch;
}

/** The dot keeps a column's name apart from the other slots. */
export const slotOf = (field: FieldKey): string => (field === GEOMETRY ? 'geometry' : `.${field}`);

/** What a change sets: its fields, and whether the feature exists. */
export function slotsOf({ kind, patch }: Saved): string[] {
  return [...(kind === 'update' ? [] : [kind]), ...(patch ? fieldsOf(patch).map(slotOf) : [])];
}

/** The identity after one more save. */
export function stamped({ stamps, clock, run = uuid() }: Identity, change: Saved): Identity {
  const stamp: Stamp = [run, (clock[run] ?? 0) + 1];
  return {
    stamps: { ...stamps, ...Object.fromEntries(slotsOf(change).map((slot) => [slot, stamp])) },
    clock: { ...clock, [run]: stamp[1] },
    run,
  };
}

export const isSameSave = (a: Stamp | undefined, b: Stamp | undefined): boolean =>
  a?.[0] === b?.[0] && a?.[1] === b?.[1];

export const knows = (clock: Clock, [run, count]: Stamp): boolean => (clock[run] ?? 0) >= count;

export function joinClocks(...clocks: readonly (Clock | undefined)[]): Clock {
  const joined: Record<string, number> = {};
  for (const [run, count] of clocks.flatMap((clock) => Object.entries(clock ?? {})))
    joined[run] = Math.max(count, joined[run] ?? 0);
  return joined;
}

/** The identity of one edit that holds both. Where both set a slot, `over` does. */
export function joinIdentities(under: Identity, over: Identity): Identity {
  return {
    stamps: { ...under.stamps, ...over.stamps },
    clock: joinClocks(under.clock, over.clock),
    run: under.run ?? over.run,
  };
}
