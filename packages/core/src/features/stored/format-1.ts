// Reads the edits of stored format 1, and of its files.

import { FORMAT, FORMAT_KEY } from '../../store/open-store';
import { layerPrefix, type Store } from '../../store/store';
import { slotOf, slotsOf, type Identity, type Stamp } from '../model/identity';
import {
  fold,
  isTemporaryId,
  netChange,
  withVersions,
  type Attempt,
  type Change,
  type Entry,
} from '../model/journal';
import { fieldsOf, valueOf, type Content, type Patch } from '../model/patch';
import { hash } from './chunk';

export type Write = readonly [key: string, value: unknown];

export const OLD_HEAD = 'ledger/head';
/**
 * Takes the old head's place. The first release parses the head before each change, and this cannot be parsed. So a
 * tab that still runs it can read, but neither save nor sync on records that it would misunderstand.
 */
const FENCE = { toString: null, valueOf: null };

/** An entry of either format, without what a file leaves out. */
export interface OldEdit extends Omit<Entry, 'order' | 'identity' | 'attempt'> {
  readonly identity?: Identity;
  readonly attempt?: Attempt & { answered?: boolean; seen?: string[]; witness?: boolean };
  readonly twin?: { readonly patch: Patch; readonly seen: readonly string[] };
  readonly tried?: Patch;
}

/** A confirmed change that was still to be read back. */
interface OldReceipt {
  readonly layer: string;
  readonly id: string;
  readonly sent?: Patch;
  readonly before: Content;
  readonly insert?: { readonly seen: readonly string[] };
}

/** What turns these ledger records into format 2. It is written with the next change, all of it or none. */
export async function upgradeLedger(store: Store, stored: ReadonlyMap<string, unknown>): Promise<Write[]> {
  const table = <T>(name: string) =>
    [...stored].filter(([key]) => key.startsWith(`ledger/${name}/`)) as [string, T][];
  const edits = new Map(table<OldEdit>('journal'));
  const receipts = table<OldReceipt>('receipts');

  const exported = new Set(edits.size > 0 ? await store.keys('transferred/') : []);
  for (const [key, edit] of edits) {
    const { layer, id, change, tried } = edit;
    // Another device may have sent it.
    if (change?.kind === 'update' && exported.has(layerPrefix('transferred', layer) + id))
      edits.set(key, { ...edit, versionsOut: withVersions(tried && [tried], [change.patch]) });
  }
  for (const [key, receipt] of receipts) {
    const journalKey = key.replace('receipts', 'journal');
    edits.set(journalKey, awaitingReadBack(receipt, edits.get(journalKey)));
  }
  return [
    ...[...edits].map(([key, edit], order): Write => [key, { order, ...upgradeEdit(edit) }]),
    ...receipts.map(([key]): Write => [key, undefined]),
    [OLD_HEAD, FENCE],
    [FORMAT_KEY, FORMAT],
  ];
}

function awaitingReadBack(
  { layer, id, sent, before, insert }: OldReceipt,
  next: OldEdit | undefined,
): OldEdit {
  const change: Change = sent ? { kind: insert ? 'insert' : 'update', patch: sent } : { kind: 'delete' };
  const confirmed = { change, startedAt: 0, settledAt: 0, outcome: { kind: 'confirmed', id } } as const;
  const attempt = next?.attempt
    ? { ...next.attempt, change: fold(sent && { kind: 'update', patch: sent }, next.attempt.change)! }
    : { ...confirmed, seen: [...(insert?.seen ?? [])] };
  return { layer, id, savedAt: 0, ...next, base: next?.attempt ? next.base : before, attempt };
}

export function upgradeEdit({ twin, tried, attempt: old, ...edit }: OldEdit): Omit<Entry, 'order'> {
  const { answered, seen, witness, ...rest } = old ?? {};
  const attempt = old && ({ ...rest, ...(answered && { outcome: { kind: 'unknown' } }) } as Attempt);
  const upgraded = { ...edit, attempt };
  // The run belongs to the device that began it.
  if (edit.identity) return { ...upgraded, identity: { ...edit.identity, run: undefined } };

  const isInsert = twin ?? attempt?.change.kind === 'insert';
  const onMap = (twin ?? attempt?.change)?.patch?.geometry;
  const whole = witness && !twin ? 'server' : onMap ? 'copy' : 'nowhere';
  return {
    ...upgraded,
    identity: identityOf(upgraded),
    versionsOut: withVersions(edit.versionsOut, [twin?.patch ?? [], tried ?? []].flat()),
    lookalikes: isInsert ? { ids: [...(twin?.seen ?? []), ...(seen ?? [])], whole } : undefined,
  };
}

/** The same on every device that holds this version. A new feature has its id to go by, other edits only their values. */
function identityOf(edit: Pick<Entry, 'id' | 'savedAt' | 'attempt' | 'change'>): Identity {
  const { id, savedAt } = edit;
  const change = netChange(edit);
  const values = new Map(
    change.patch && fieldsOf(change.patch).map((field) => [slotOf(field), valueOf(change.patch, field)]),
  );
  const stampOf = (slot: string): Stamp =>
    isTemporaryId(id) ? [id, savedAt] : [`${savedAt}/${hash(JSON.stringify([slot, values.get(slot)]))}`, 1];
  const stamps = Object.fromEntries(slotsOf(change).map((slot) => [slot, stampOf(slot)]));
  return { stamps, clock: Object.fromEntries(Object.values(stamps)) };
}

/** When the save was made, if it is from format 1. */
export function oldTime([run, count]: Stamp): number | undefined {
  return isTemporaryId(run) ? count : Number(/^(\d+)\//.exec(run)?.[1]) || undefined;
}
