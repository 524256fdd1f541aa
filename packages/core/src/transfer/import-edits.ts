import { OfflineError } from '../base/errors';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import type { LayerRegistry, Step } from '../features/layer/layer-registry';
import { isSameSave, joinClocks, slotOf, type Clock } from '../features/model/identity';
import {
  edited,
  isTemporaryId,
  netChange,
  updateOf,
  versionsOf,
  type Entry,
} from '../features/model/journal';
import { agree, keep, NO_CONTENT, overlay, type FieldKey, type Patch } from '../features/model/patch';
import { noteTransfer, pastOf, putAlias, type Past } from '../features/stored/aliases';
import { putEntry } from '../features/stored/feature-store';
import { oldTime } from '../features/stored/format-1';
import type { Draft } from '../features/stored/ledger';
import { identity, type Transform } from '../geo/crs/projections';
import { mapPositions } from '../geo/geometry';
import { readEditFile, type EditFileInput, type ExportedEdit } from './edit-file';
import { joinEdits } from './join-edits';
import { underAnotherId } from './same-feature';

/** Imports all of the file or nothing. */
export async function importEdits(
  layers: LayerRegistry,
  file: EditFileInput,
  importAttachments: (items: readonly { readonly layer: string }[]) => Step<number>[],
): Promise<{ imported: number; skipped: number }> {
  const { edits, attachments } = await readEditFile(file);
  // Orders are drawn in the file's own order, whatever layer comes first.
  const orders = new WeakMap<Draft, Map<ExportedEdit, number>>();
  function ordersIn(draft: Draft) {
    if (!orders.has(draft)) orders.set(draft, new Map(edits.map((edit) => [edit, draft.nextOrder()])));
    return orders.get(draft)!;
  }
  const counts = await layers.commit([
    ...[...new Set(edits.map(({ layer }) => layers.named(layer)))].map((layer) => {
      const own = edits.filter((edit) => edit.layer === layer.name);
      return { layer, apply: (draft: Draft) => importLayer(draft, layer, own, ordersIn(draft)) };
    }),
    ...importAttachments(attachments),
  ]);
  const imported = counts.reduce((sum, count) => sum + count, 0);
  return { imported, skipped: edits.length + attachments.length - imported };
}

/** Resolves to how many edits held something new. One that no longer fits the schema is set aside by the next sync. */
async function importLayer(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  edits: readonly ExportedEdit[],
  orders: ReadonlyMap<ExportedEdit, number>,
): Promise<number> {
  const { store, projections } = layer.store.runtime;
  const { schema } = await layer.inputRules(draft);
  const transforms = new Map<string, Transform>();
  for (const crs of new Set(edits.map(({ crs }) => crs)))
    transforms.set(
      crs,
      schema.geometryType === null ? identity : await projections.transform(crs, schema.crs),
    );

  for (const { id, formerId } of edits) if (formerId) learnServerId(draft, layer.name, formerId, id);
  const pasts = await pastOf(
    store,
    draft,
    layer.name,
    edits.map(({ id }) => id),
  );
  const mine = draft.all('journal', layer.name);
  const imported = edits
    .map((edit) => toEntry(edit, orders.get(edit)!, transforms.get(edit.crs)!))
    .filter((entry, index) => importEdit(draft, entry, pasts[index]!));

  const isStillHere = ({ id }: Entry) => draft.get('journal', layer.name, id) !== undefined;
  const geographic = projections.isGeographic(schema.crs);
  const doubtful = underAnotherId(mine.filter(isStillHere), imported.filter(isStillHere), schema, geographic);
  if (doubtful) throw clashOn(doubtful.id);
  return imported.length;
}

function importEdit(draft: Draft, edit: Entry, past: Past): boolean {
  const { layer } = edit;
  const known = joinClocks(past.clock, knownFromFormat1(edit, past));
  const theirs = past.id === edit.id ? edit : underServerId(edit, past.id, past.patch);
  const waiting = past.formerId ? draft.get('journal', layer, past.formerId) : undefined;
  if (waiting) {
    // The other device has synced a new feature that still waits here.
    draft.delete('journal', layer, waiting.id);
    join(draft, underServerId(waiting, past.id, past.patch), {});
  }

  const isNews = join(draft, { ...theirs, ...(mayBeOlder(edit, past) && { alwaysAsk: true }) }, known);
  if (isNews) noteTransfer(draft, edit, past);
  return isNews;
}

function join(draft: Draft, theirs: Entry, known: Clock): boolean {
  // A new feature may be on the server just as it is.
  if (!theirs.attempt && !theirs.change) return false;
  const joined = joinEdits(draft.get('journal', theirs.layer, theirs.id), theirs, known);
  if (joined === 'clash') throw clashOn(theirs.id);
  if (joined !== 'known') putEntry(draft, joined);
  return joined !== 'known';
}

function clashOn(id: string): OfflineError {
  const problem = `feature "${id}" has another edit to the same values on this device. Sync or discard that one first.`;
  return new OfflineError('unsynced-edits', `${problem} Nothing was imported.`);
}

function learnServerId(draft: Draft, layer: string, formerId: string, id: string): void {
  if (draft.get('journal', layer, formerId)?.attempt) {
    const problem = `feature "${formerId}" is on its way to the server from this device. Sync first.`;
    throw new OfflineError('unsynced-edits', `${problem} Nothing was imported.`);
  }
  putAlias(draft, layer, formerId, id);
}

/** A new feature that is on the server already. What is left of it is an update to the version that was `known`. */
function underServerId(entry: Entry, id: string, known: Patch | undefined): Entry {
  const { layer, order, savedAt, identity } = entry;
  const { patch } = netChange(entry);
  const versionsOut = versionsOf(entry);
  const earlier = known ?? versionsOut[0] ?? NO_CONTENT;
  const base = overlay({ ...edited(entry), properties: {} }, earlier);
  function hasChanged(field: FieldKey): boolean {
    const stamp = identity.stamps[slotOf(field)]!;
    // Format 1 gives all of a new feature's values one stamp, so only the values show what has changed.
    if (oldTime(stamp)) return !known || !agree(patch!, known, field);
    return !isSameSave(stamp, identity.stamps.insert);
  }
  const change = patch ? updateOf(keep(patch, hasChanged)) : ({ kind: 'delete' } as const);
  return { layer, id, order, savedAt, identity, base, change, versionsOut };
}

/** The first release remembered only when the last version that it had met was saved. */
function knownFromFormat1({ id, identity }: Entry, { savedAt }: Past): Clock {
  if (savedAt === undefined) return {};
  if (isTemporaryId(id)) return { [id]: savedAt };
  return Object.fromEntries(Object.values(identity.stamps).filter((stamp) => oldTime(stamp) === savedAt));
}

/** Format 1 cannot tell another crew's edit from an older version of one that has been here, so no policy may choose. */
function mayBeOlder({ id, identity }: Entry, { savedAt = 0, clock }: Past): boolean {
  const latest = Math.max(savedAt, ...Object.entries(clock).map((stamp) => oldTime(stamp) ?? 0));
  return (
    !isTemporaryId(id) &&
    Object.values(identity.stamps).some((stamp) => (oldTime(stamp) ?? Infinity) < latest)
  );
}

function toEntry(
  { crs: _crs, formerId: _formerId, ...edit }: ExportedEdit,
  order: number,
  transform: Transform,
): Entry {
  if (transform === identity) return { ...edit, order };
  const moved = JSON.stringify(edit, (name, value: Patch['geometry']) =>
    name === 'geometry' && typeof value === 'object' && value && !Array.isArray(value)
      ? mapPositions(value, transform)
      : value,
  );
  return { ...(JSON.parse(moved) as typeof edit), order };
}
