// What is remembered of a feature after its edit has left the journal. It only grows, so it lies outside the ledger.

import { layerPrefix, type Store } from '../../store/store';
import { joinClocks, slotsOf, type Clock } from '../model/identity';
import { isTemporaryId, netChange, type Entry } from '../model/journal';
import type { Patch } from '../model/patch';
import { Draft, type Snapshot } from './ledger';

/** A feature's other id. `savedAt` is from format 1: when the version that reached the server was saved. */
interface Alias {
  readonly id: string;
  readonly savedAt?: number;
}

/** The saves that have left or come in a file. `savedAt` is from format 1, which knew an edit by its time. */
interface Transferred {
  readonly clock?: Clock;
  readonly savedAt?: number;
  /** For a new feature: its values in the last file. */
  readonly patch?: Patch;
}

/** What this device knows of one feature, under either of its ids. */
export interface Past extends Transferred {
  /** The server's id, if it has given one. */
  readonly id: string;
  /** The id that it had before that. */
  readonly formerId?: string;
  readonly clock: Clock;
}

const aliasKey = (layer: string, id: string) => layerPrefix('alias', layer) + id;
export const transferKey = (layer: string, id: string): string => layerPrefix('transferred', layer) + id;
export const aliasPrefixes = (layer: string): string[] => [aliasKey(layer, ''), transferKey(layer, '')];

const FEW_KEYS = 500;

/** The keys are all of one kind and layer. */
async function readMany<T>(store: Store, records: Snapshot, keys: string[]): Promise<(T | undefined)[]> {
  // Most features have no such record, and one list of those that do is quicker than many lookups in vain.
  const prefix = keys[0]?.split('/', 2).join('/');
  const present = keys.length > FEW_KEYS ? new Set(await store.keys(`${prefix}/`)) : undefined;
  const wanted = [...new Set(keys.filter((key) => present?.has(key) ?? true))];
  const values = wanted.length > 0 ? await store.getMany(wanted) : [];
  const stored = new Map(wanted.map((key, index) => [key, values[index]]));
  const drafted = records instanceof Draft ? records.writes : undefined;
  return keys.map((key) => (drafted?.has(key) ? drafted : stored).get(key) as T | undefined);
}

/** Links a temporary id and the server's, both ways. */
export function putAlias(draft: Draft, layer: string, temporaryId: string, id: string): void {
  draft.writes.set(aliasKey(layer, temporaryId), { id } satisfies Alias);
  draft.writes.set(aliasKey(layer, id), { id: temporaryId } satisfies Alias);
}

export async function serverId(store: Store, records: Snapshot, layer: string, id: string): Promise<string> {
  if (!isTemporaryId(id)) return id;
  const [alias] = await readMany<Alias>(store, records, [aliasKey(layer, id)]);
  return alias?.id ?? id;
}

export async function pastOf(
  store: Store,
  records: Snapshot,
  layer: string,
  ids: readonly string[],
): Promise<Past[]> {
  const aliases = await readMany<Alias>(
    store,
    records,
    ids.map((id) => aliasKey(layer, id)),
  );
  const bothIds = ids.flatMap((id, index) => [id, aliases[index]?.id ?? id]);
  const transfers = await readMany<Transferred>(
    store,
    records,
    bothIds.map((id) => transferKey(layer, id)),
  );
  return ids.map((given, index) => {
    const [alias, own, other] = [aliases[index], transfers[2 * index], transfers[2 * index + 1]];
    const [id, formerId] = isTemporaryId(given) ? [alias?.id ?? given, alias && given] : [given, alias?.id];
    const savedAt = Math.max(own?.savedAt ?? 0, alias?.savedAt ?? 0) || undefined;
    return {
      id,
      formerId,
      savedAt,
      patch: own?.patch ?? other?.patch,
      clock: joinClocks(own?.clock, other?.clock),
    };
  });
}

/** Remembers that this version of the edit is in a file. */
export function noteTransfer(
  draft: Draft,
  edit: Omit<Entry, 'order'>,
  { clock, savedAt, patch }: Past,
): void {
  const change = netChange(edit);
  draft.writes.set(transferKey(edit.layer, edit.id), {
    clock: joinClocks(clock, edit.identity.clock),
    savedAt,
    patch: change.kind === 'insert' ? change.patch : patch,
  } satisfies Transferred);
}

/** So that a file can bring a discarded edit back. */
export async function forgetTransfers(store: Store, draft: Draft, entry: Entry): Promise<void> {
  const { layer, id, identity } = entry;
  const [{ formerId, ...past }] = (await pastOf(store, draft, layer, [id])) as [Past];
  const clock = { ...past.clock };
  for (const slot of slotsOf(netChange(entry))) {
    const [run, count] = identity.stamps[slot]!;
    if (run in clock) clock[run] = Math.min(clock[run]!, count - 1);
  }
  if (formerId) draft.writes.set(transferKey(layer, formerId), undefined);
  draft.writes.set(transferKey(layer, id), Object.keys(clock).length > 0 ? { clock } : undefined);
}
