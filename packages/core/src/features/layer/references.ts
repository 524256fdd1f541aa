import { isOfflineError } from '../../base/errors';
import type { DeclaredFeatureLayer, Reference } from './declared-feature-layer';
import type { ParentLayer } from '../model/feature-layer';
import type { FeatureInput, Field, Value } from '../model/feature';
import { putEntry, type FeatureStore } from '../stored/feature-store';
import { fieldNamed, invalidValue } from './input';
import { edited, isTemporaryId, isWithdrawn, netChange, type Entry } from '../model/journal';
import type { Draft, Snapshot } from '../stored/ledger';
import { stamped } from '../model/identity';
import { overlay, patchOf, propertyOf, type Content, type Patch } from '../model/patch';
import { toFieldValue } from '../model/values';

/** The value by which children refer to a parent, or null while it has none. */
export function keyOf(
  { layer, property, wholeId }: ParentLayer,
  id: string,
  parent: Content | undefined,
): Value {
  // Until the server has taken a parent, even a key that the user chose may have to change.
  if (isTemporaryId(id)) return null;
  if (property !== undefined) return parent ? propertyOf(parent, property) : null;
  if (wholeId) return id;
  // A key may hold dots too. Then the parent's own values, or the layer's name, show where it begins.
  const endings = Object.values(parent?.properties ?? {}).filter(
    (value): value is string => typeof value === 'string' && value.includes('.') && id.endsWith(`.${value}`),
  );
  return endings[0] ?? id.slice(id.startsWith(`${layer}.`) ? layer.length + 1 : id.lastIndexOf('.') + 1);
}

/** Whether a value is a parent's id, and not a key that happens to hold a dot. */
async function isParentId(
  records: Snapshot,
  layer: DeclaredFeatureLayer,
  reference: Reference,
  given: string,
) {
  const prefix = given.slice(0, given.indexOf('.') + 1);
  if (!prefix || /^[\d+-]*\.$/.test(prefix)) return false;
  if (prefix === `${reference.layer}.`) return true;
  if (fieldNamed(layer.schemaIn(records)!, reference.field).type !== 'text') return true;
  const [known] = (await layer.store.copy.sample(records, reference.layer, 1)).keys();
  return known?.startsWith(prefix) ?? false;
}

/** Replaces a parent's id in a foreign key by the parent's key, where it has one yet. */
export async function withParentKeys(
  records: Snapshot,
  layer: DeclaredFeatureLayer,
  input: FeatureInput,
  current?: Content,
): Promise<FeatureInput> {
  const properties = new Map(Object.entries(input.properties ?? {}));
  for (const reference of layer.references) {
    const given = properties.get(reference.field);
    if (typeof given !== 'string' || (current && given === propertyOf(current, reference.field))) continue;
    if (!isTemporaryId(given) && !given.includes('.')) continue;
    const parent = await layer.store.locate(records, reference.layer, given);
    if (!isTemporaryId(given) && !parent.shown && !(await isParentId(records, layer, reference, given)))
      continue;
    const key = keyOf(reference, parent.id, parent.shown);
    const refuse = (problem: string) =>
      invalidValue(
        `field "${reference.field}" refers to "${given}" in layer "${reference.layer}", which ${problem}.`,
        reference.field,
      );
    if (key !== null) properties.set(reference.field, key);
    else if (isTemporaryId(given) && !parent.shown && !parent.entry) throw refuse('does not exist');
    else if (!isTemporaryId(given) && parent.shown) throw refuse(`has no "${reference.property}"`);
  }
  return { ...input, properties: Object.fromEntries(properties) };
}

/** What a field may hold in features that were given this value: a parent's id has become its key, or will. */
export async function storedFormsOf(
  records: Snapshot,
  layer: DeclaredFeatureLayer,
  { name, type }: Field,
  given: unknown,
): Promise<unknown[]> {
  if (!layer.references.some(({ field }) => field === name)) return [given];
  try {
    const { properties } = await withParentKeys(records, layer, { properties: { [name]: given } });
    return isTemporaryId(given) || type === 'text' ? [given, properties![name]] : [properties![name]];
  } catch (error) {
    // The parent is gone, or has no key.
    if (isOfflineError(error) && error.code === 'invalid-value') return isTemporaryId(given) ? [given] : [];
    throw error;
  }
}

/** Rewrites temporary ids in foreign keys once the parents have their keys. Safe to repeat. */
export async function relink(
  draft: Draft,
  features: FeatureStore,
  layers: Iterable<DeclaredFeatureLayer>,
): Promise<void> {
  for (const layer of layers) {
    for (const reference of layer.references) {
      for (const found of draft.all('journal', layer.name)) {
        let entry = found;
        for (const parentId of pendingParents(entry, reference)) {
          if (draft.get('journal', reference.layer, parentId)) continue;
          const parent = await features.locate(draft, reference.layer, parentId);
          const key = keyOf(reference, parent.id, parent.shown);
          const isNeeded =
            entry.change?.patch && propertyOf(entry.change.patch, reference.field) === parentId;
          if (key !== null) entry = withKey(draft, layer, entry, reference.field, [parentId, key]);
          else if (isNeeded && !entry.attempt && !entry.setAside) {
            const message = `Field "${reference.field}" refers to a new feature in "${reference.layer}" that is gone.`;
            entry = { ...entry, setAside: { code: 'orphaned', message } };
          }
        }
        if (entry !== found) putEntry(draft, entry);
      }
    }
  }
}

/** The temporary ids that the foreign key holds, in any version of the edit. */
function pendingParents({ change, versionsOut = [] }: Entry, { field }: Reference): string[] {
  const patches = change?.patch ? [change.patch, ...versionsOut] : versionsOut;
  return patches.map((patch) => propertyOf(patch, field)).filter(isTemporaryId);
}

function withKey(
  records: Snapshot,
  layer: DeclaredFeatureLayer,
  entry: Entry,
  name: string,
  [parentId, key]: [string, Value],
): Entry {
  const { change, versionsOut } = entry;
  let value = key;
  try {
    value = toFieldValue(key, fieldNamed(layer.schemaIn(records)!, name));
  } catch {
    // The check before sending sets the child aside, with this reason.
  }
  const relinked = (patch: Patch) =>
    propertyOf(patch, name) === parentId ? overlay(patch, patchOf([[name, value]])) : patch;
  return {
    ...entry,
    change: change?.patch ? { ...change, patch: relinked(change.patch) } : change,
    versionsOut: versionsOut?.map(relinked),
  };
}

/** What a foreign key holds if it refers to the edited parent. */
function heldKey(reference: Reference, parent: Entry): string {
  const { property } = reference;
  const content = edited(parent);
  return String(
    (property === undefined ? keyOf(reference, parent.id, content) : propertyOf(content, property)) ??
      parent.id,
  );
}

/** Points the edits that refer to a deleted parent at the feature that takes its place. */
export function adoptChildren(
  draft: Draft,
  layers: Iterable<DeclaredFeatureLayer>,
  parent: Entry,
  newId: string,
): void {
  for (const { name, references } of layers) {
    for (const reference of references.filter(({ layer }) => layer === parent.layer)) {
      for (const { change, ...child } of draft.all('journal', name)) {
        if (
          !change?.patch ||
          String(propertyOf(change.patch, reference.field)) !== heldKey(reference, parent)
        )
          continue;
        const patch = patchOf([[reference.field, newId]]);
        putEntry(draft, {
          ...child,
          identity: stamped(child.identity, { kind: 'update', patch }),
          change: { ...change, patch: overlay(change.patch, patch) },
        });
      }
    }
  }
}

/** A test for edits that must wait: children for a parent that the server lacks, and a parent's delete for its children. */
export function blockedIn(
  records: Snapshot,
  layers: Iterable<DeclaredFeatureLayer>,
): (entry: Entry) => boolean {
  const blocked = new Set<Entry>();
  for (const layer of layers) {
    for (const reference of layer.references) {
      const parentsByKey = (wanted: (parent: Entry) => boolean) =>
        new Map(
          records
            .all('journal', reference.layer)
            .filter(wanted)
            .map((parent) => [heldKey(reference, parent), parent]),
        );
      const lacking = parentsByKey(
        (parent) => netChange(parent).kind === 'insert' || parent.setAside?.code === 'deleted',
      );
      const deleted = parentsByKey((parent) => netChange(parent).kind === 'delete');

      for (const child of records.all('journal', layer.name)) {
        const keyIn = (content: Content) => String(propertyOf(content, reference.field));
        const [before, now] = [keyIn(child.base), keyIn(edited(child))];
        const awaited = now === before ? undefined : lacking.get(now);
        if (child.change?.patch && (isTemporaryId(now) || (awaited && awaited !== child))) blocked.add(child);
        // What another device may have sent cannot be looked for until the parent's key is known.
        if (pendingParents(child, reference).some((id) => records.get('journal', reference.layer, id)))
          blocked.add(child);
        for (const parent of [deleted.get(before), deleted.get(now)]) {
          // A removed new parent must first be found, whatever its children wait for.
          if (parent && parent !== child && !isWithdrawn(parent) && child.setAside?.code !== 'deleted')
            blocked.add(parent);
        }
      }
    }
  }
  return (entry) => blocked.has(entry);
}

/** So that a parent is known to be deleted before its new children are sent. A circle is cut anywhere. */
export function parentsFirst(layers: readonly DeclaredFeatureLayer[]): DeclaredFeatureLayer[] {
  const visited = new Set<DeclaredFeatureLayer>();
  const withParents = (layer: DeclaredFeatureLayer): DeclaredFeatureLayer[] => {
    if (visited.has(layer)) return [];
    visited.add(layer);
    const parents = layers.filter(({ name }) =>
      layer.references.some((reference) => reference.layer === name),
    );
    return [...parents.flatMap(withParents), layer];
  };
  return layers.flatMap(withParents);
}
