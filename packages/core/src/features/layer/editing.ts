import { OfflineError } from '../../base/errors';
import { uuid } from '../../base/ids';
import type { DeclaredFeatureLayer } from './declared-feature-layer';
import type { FeatureInput, Schema } from '../model/feature';
import type { SourceChange } from '../model/feature-source';
import { putEntry } from '../stored/feature-store';
import { checkAble, checkRequired, toPatch } from './input';
import {
  isTemporaryId,
  newEntry,
  TEMPORARY_PREFIX,
  updateOf,
  withChange,
  type Entry,
} from '../model/journal';
import type { Draft, Snapshot } from '../stored/ledger';
import { overlay, patchOf, type Patch } from '../model/patch';
import { withParentKeys } from './references';
import { asSeen } from './seen';

/** Begins the ids that are made from content, for features that the server gives no stable id. */
export const CONTENT_ID_PREFIX = '~';

export const temporaryId = (): string => TEMPORARY_PREFIX + uuid();

export async function insertFeature(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  id: string,
  input: FeatureInput,
): Promise<void> {
  const rules = await layer.inputRules(draft);
  const patch = toPatch(await withParentKeys(draft, layer, input), rules);
  checkAble(rules.schema, 'insert');
  checkRequired(patch, rules.schema);
  checkStorable(layer, rules.schema, { kind: 'insert', geometry: null, ...patch });
  putInsert(draft, layer, id, patch);
}

export function putInsert(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  id: string,
  patch: Patch,
  replaced?: Pick<Entry, 'recreates' | 'base'>,
): void {
  const { idProperty } = layer.options;
  const marked = idProperty
    ? overlay(patch, patchOf([[idProperty, id.slice(TEMPORARY_PREFIX.length)]]))
    : patch;
  const entry = { ...newEntry(layer.name, id, draft.nextOrder()), ...replaced };
  putEntry(draft, withChange(entry, { kind: 'insert', patch: marked }, undefined));
}

export async function updateFeature(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  anyId: string,
  input: FeatureInput,
  seen?: FeatureInput,
): Promise<void> {
  const rules = await layer.inputRules(draft);
  const { id, entry, stored, shown } = await editable(draft, layer, anyId);
  const patch = toPatch(await withParentKeys(draft, layer, input, shown), rules, shown);
  const change = updateOf(patch);
  if (!change) return;
  if (!isTemporaryId(id)) checkAble(rules.schema, 'update');
  checkStorable(
    layer,
    rules.schema,
    isTemporaryId(id) ? { kind: 'insert', geometry: null, ...patch } : { kind: 'update', id, ...patch },
  );
  const before = asSeen({ id: anyId, stored, shown }, seen, rules, patch);
  putEntry(draft, withChange(entry ?? newEntry(layer.name, id, draft.nextOrder()), change, before));
}

export async function removeFeature(
  draft: Draft,
  layer: DeclaredFeatureLayer,
  anyId: string,
  seen?: FeatureInput,
): Promise<void> {
  const rules = await layer.inputRules(draft);
  const { id, entry, stored, shown } = await editable(draft, layer, anyId);
  if (!isTemporaryId(id)) {
    checkAble(rules.schema, 'delete');
    checkStorable(layer, rules.schema, { kind: 'delete', id });
  }
  const before = asSeen({ id: anyId, stored, shown }, seen, rules);
  putEntry(
    draft,
    withChange(entry ?? newEntry(layer.name, id, draft.nextOrder()), { kind: 'delete' }, before),
  );
}

/** The user can still act on a refusal now, but not when sync finds out. */
function checkStorable({ options }: DeclaredFeatureLayer, schema: Schema, change: SourceChange): void {
  const { problem, field } = options.source.objectionTo?.(change, schema) ?? {};
  if (problem)
    throw new OfflineError(field === undefined ? 'unsupported' : 'invalid-value', problem, { field });
}

async function editable(records: Snapshot, layer: DeclaredFeatureLayer, id: string) {
  const { shown, ...located } = await layer.store.locate(records, layer.name, id);
  if (!shown) {
    const deleted = located.entry?.setAside?.code === 'deleted';
    const advice = deleted ? ' It was deleted on the server; retry() creates it again.' : '';
    throw new OfflineError('not-found', `there is no feature "${id}".${advice}`);
  }
  if (id.startsWith(CONTENT_ID_PREFIX)) {
    throw new OfflineError('read-only', 'it cannot be edited: the server gives its features no stable ids.');
  }
  return { ...located, shown };
}
