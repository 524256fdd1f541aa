// What is remembered of a feature after its edit has left the journal. It only grows, so it lies outside the ledger.

import { layerPrefix, type Store } from '../../store/store';
import { joinClocks, slotsOf, type Clock } from '../model/identity';
import { isTemporaryId, netChange, type Entry } from '../model/journal';
import type { Patch } from '../model/patch';
import { hash } from './chunk';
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

/** The records of many features in one value, since a file may hold thousands. The `#` lets any id be a key. */
type Shelf = Record<`#${string}`, Transferred>;
const SHELVES = 128;

/** What this device knows of one feature, under either of its ids. */
export interface Past extends Transferred {
  /** The server's id, if it has given one. */
  readonly id: string;
  /** The id that it had before that. */
  readonly formerId?: string;
  readonly clock: Clock;
  /** Where the id that was asked about has its record. */
  readonly shelf?: Shelf;
}

const aliasKey = (layer: string, id: string) => layerPrefix('alias', layer) + id;
const shelfKey = (layer: string, id: string) => layerPrefix('transfers', layer) + (hash(id) % SHELVES);
/** Format 1 had a value for each feature. */
const oldTransferKey = (layer: string, id: string) => layerPrefix('transferred', layer) + id;
export const aliasPrefixes = (layer: string): string[] =>
  ['alias', 'transfers', 'transferred'].map((kind) => layerPrefix(kind, layer));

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
  const readAll = <T>(keyOf: typeof shelfKey) =>
    readMany<T>(
      store,
      records,
      bothIds.map((id) => keyOf(layer, id)),
    );
  const [shelves, old] = await Promise.all([readAll<Shelf>(shelfKey), readAll<Transferred>(oldTransferKey)]);
  const transfers = bothIds.map((id, index) => shelves[index]?.[`#${id}`] ?? old[index]);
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
      shelf: shelves[2 * index],
    };
  });
}

/** Remembers that this version of the edit is in a file. */
export function noteTransfer(
  draft: Draft,
  edit: Omit<Entry, 'order'>,
  { clock, savedAt, patch, shelf }: Past,
): void {
  const change = netChange(edit);
  draftShelf(draft, shelfKey(edit.layer, edit.id), shelf)[`#${edit.id}`] = {
    clock: joinClocks(clock, edit.identity.clock),
    savedAt,
    patch: change.kind === 'insert' ? change.patch : patch,
  };
}

/** The draft's own copy of a shelf, which may be changed. */
function draftShelf(draft: Draft, key: string, stored: Shelf | undefined): Shelf {
  if (!draft.writes.has(key)) draft.writes.set(key, { ...stored });
  return draft.writes.get(key) as Shelf;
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
  for (const anyId of formerId ? [formerId, id] : [id]) {
    const key = shelfKey(layer, anyId);
    const [shelf] = await readMany<Shelf>(store, draft, [key]);
    draft.writes.set(oldTransferKey(layer, anyId), undefined);
    if (anyId === id && Object.keys(clock).length > 0) draftShelf(draft, key, shelf)[`#${id}`] = { clock };
    else if (shelf) delete draftShelf(draft, key, shelf)[`#${anyId}`];
  }
}
