import { invalidOption, OfflineError } from '../../base/errors';
import type { DeclaredFeatureLayer } from './declared-feature-layer';
import type { Side } from '../model/edit';
import { putInsert, updateFeature } from './editing';
import type { FeatureInput, Schema } from '../model/feature';
import { putEntry } from '../stored/feature-store';
import { forgetTransfers } from '../stored/aliases';
import { adoptAttachments } from '../stored/attachment-records';
import { checkRequired } from './input';
import { edited, isWithdrawn, updateOf, type Entry } from '../model/journal';
import type { Draft } from '../stored/ledger';
import {
  fieldsOf,
  GEOMETRY,
  has,
  keep,
  nameOf,
  NO_CONTENT,
  overlay,
  valueOf,
  type FieldKey,
} from '../model/patch';
import { adoptChildren } from './references';
import { SYNC_LOCK } from '../../runtime/locks';

/** `newId` is used if the feature has to be created again. */
export async function retryEdit(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  { id: anyId, newId, fix }: { id: string; newId: string; fix: FeatureInput | undefined },
  layers: readonly DeclaredFeatureLayer[],
): Promise<string> {
  const entry = await entryOf(draft, layer, anyId);
  const { setAside, change } = entry;
  const { schema } = await layer.inputRules(draft);
  const id = setAside?.code === 'deleted' ? newId : entry.id;
  if (id === newId) {
    recreate(draft, layer, schema, entry, id);
    adoptChildren(draft, layers, entry, id);
    await adoptAttachments(layer.store.runtime.store, draft, entry, id);
  } else if (setAside && isWithdrawn(entry)) draft.delete('journal', layer.name, id);
  else if (setAside && setAside.code !== 'hidden') {
    // The user has seen the server's values, so they are no longer a conflict.
    const base = overlay(entry.base, setAside.server ?? { properties: {} });
    // The user says that none of the lookalikes is this feature.
    const anew = setAside.code === 'uncertain' && { versionsOut: undefined, lookalikes: undefined };
    // No fix can reach a field that the server has dropped.
    const known = (field: FieldKey) => field === GEOMETRY || schema.fields.some(({ name }) => name === field);
    const rest = change?.patch ? { ...change, patch: keep(change.patch, known) } : change;
    putEntry(draft, {
      ...entry,
      ...anew,
      base,
      change: rest,
      setAside: undefined,
      failures: undefined,
      ignored: undefined,
    });
  }
  if (fix) await updateFeature(draft, layer, id, fix);
  const fixed = draft.get('journal', layer.name, id)?.change;
  if (fixed?.kind === 'insert') checkRequired(fixed.patch, schema);
  return id;
}

function recreate(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  { fields }: Schema,
  entry: Entry,
  id: string,
): void {
  const content = edited(entry);
  if (content.unsupportedGeometry) {
    const problem = `"${entry.id}" cannot be created again from here: its geometry is ${content.unsupportedGeometry}.`;
    throw new OfflineError('unsupported', problem);
  }
  const settable = (field: FieldKey) =>
    field === GEOMETRY || fields.some(({ name, generated }) => name === field && !generated);
  draft.delete('journal', layer.name, entry.id);
  putInsert(
    draft,
    layer,
    id,
    keep(content, (field) => settable(field) && valueOf(content, field) !== null),
    { recreates: entry.id, base: entry.base },
  );
}

export async function resolveConflict(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  anyId: string,
  winner: Side | Readonly<Record<string, Side>>,
): Promise<void> {
  const entry = await entryOf(draft, layer, anyId);
  if (entry.setAside?.code !== 'conflict')
    throw new OfflineError('not-found', `the edit to "${anyId}" is not in conflict.`);
  const { server = NO_CONTENT } = entry.setAside;
  const patch = entry.change?.patch;

  const yielded = fieldsOf(server).filter((field) => {
    if (patch && !has(patch, field)) return false;
    const side: unknown = typeof winner === 'string' ? winner : winner?.[nameOf(field)];
    if (side === 'local' || side === 'server') return side === 'server';
    throw invalidOption('winner', `must be 'local' or 'server' for field "${nameOf(field)}"`);
  });
  let { change } = entry;
  if (yielded.length > 0) change = patch && updateOf(keep(patch, (field) => !yielded.includes(field)));
  putEntry(draft, { ...entry, base: overlay(entry.base, server), change, setAside: undefined });
}

export async function discardEdit(draft: Draft, layer: DeclaredFeatureLayer, anyId: string): Promise<void> {
  const entry = await entryOf(draft, layer, anyId);
  const { id, attempt } = entry;
  if (attempt && (await layer.store.runtime.locks.isHeld(SYNC_LOCK))) {
    throw new OfflineError('blocked', `the edit to "${id}" is being sent. Wait for the sync to end.`);
  }
  draft.delete('journal', layer.name, id);
  await forgetTransfers(layer.store.runtime.store, draft, entry);
}

async function entryOf(draft: Draft, layer: DeclaredFeatureLayer, id: string): Promise<Entry> {
  const { entry } = await layer.store.locate(draft, layer.name, id);
  if (!entry) throw new OfflineError('not-found', `there is no edit to "${id}".`);
  return entry;
}
