import type { DeclaredFeatureLayer, Reference } from './declared-feature-layer';
import type { FeatureInput, Value } from '../model/feature';
import { putEntry, type FeatureStore } from '../stored/feature-store';
import { fieldNamed, invalidValue } from './input';
import { edited, isTemporaryId, netChange, type Entry } from '../model/journal';
import type { Draft, Snapshot } from '../stored/ledger';
import { agree, overlay, patchOf, propertyOf, type Content, type Patch } from '../model/patch';
import { toFieldValue } from '../model/values';

/** The value by which children refer to a parent, or null while it has none. */
function keyOf({ property, wholeId }: Reference, id: string, parent: Content | undefined): Value {
  // Until the server has taken a parent, even a key that the user chose may have to change.
  if (isTemporaryId(id)) return null;
  if (property !== undefined) return parent ? propertyOf(parent, property) : null;
  return wholeId ? id : id.slice(id.lastIndexOf('.') + 1);
}

/** Replaces a parent's id in a foreign key by the parent's key, where it has one yet. */
export async function withParentKeys(
  records: Snapshot,
  layer: DeclaredFeatureLayer,
  input: FeatureInput,
): Promise<FeatureInput> {
  const properties = new Map(Object.entries(input.properties ?? {}));
  for (const reference of layer.references) {
    const given = properties.get(reference.field);
    if (typeof given !== 'string' || !(isTemporaryId(given) || given.includes('.'))) continue;
    const parent = await layer.features.locate(records, reference.layer, given);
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

/** Rewrites temporary ids in foreign keys once the parents have their keys. Safe to repeat. */
export async function relink(
  draft: Draft,
  features: FeatureStore,
  layers: Iterable<DeclaredFeatureLayer>,
): Promise<void> {
  for (const layer of layers) {
    for (const reference of layer.references) {
      for (const entry of draft.all('journal', layer.name)) {
        const parentId = entry.change?.patch && propertyOf(entry.change.patch, reference.field);
        if (!isTemporaryId(parentId) || draft.get('journal', reference.layer, parentId)) continue;
        const parent = await features.locate(draft, reference.layer, parentId);
        const key = keyOf(reference, parent.id, parent.shown);
        const awaitsReadBack = draft.get('receipts', reference.layer, parent.id) !== undefined;
        if (key !== null) putEntry(draft, withKey(draft, layer, entry, reference.field, key));
        else if (!awaitsReadBack && !entry.attempt && !entry.setAside) {
          const message = `Field "${reference.field}" refers to a new feature in "${reference.layer}" that is gone.`;
          putEntry(draft, { ...entry, setAside: { code: 'orphaned', message } });
        }
      }
    }
  }
}

function withKey(
  records: Snapshot,
  layer: DeclaredFeatureLayer,
  entry: Entry,
  name: string,
  key: Value,
): Entry {
  const { change, twin } = entry;
  if (!change?.patch) return entry;
  let value = key;
  try {
    value = toFieldValue(key, fieldNamed(layer.schemaIn(records)!, name));
  } catch {
    // The check before sending sets the child aside, with this reason.
  }
  const relinked = <T extends { patch: Patch }>(holder: T): T =>
    agree(holder.patch, change.patch, name)
      ? { ...holder, patch: overlay(holder.patch, patchOf([[name, value]])) }
      : holder;
  return { ...entry, change: relinked(change), twin: twin && relinked(twin) };
}

/** What a foreign key holds if it refers to the edited parent. */
function heldKey(reference: Reference, parent: Entry): string {
  const { property } = reference;
  return String(
    (property === undefined
      ? keyOf(reference, parent.id, undefined)
      : propertyOf(edited(parent), property)) ?? parent.id,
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
        putEntry(draft, {
          ...child,
          change: { ...change, patch: overlay(change.patch, patchOf([[reference.field, newId]])) },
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
        for (const parent of [deleted.get(before), deleted.get(now)]) {
          if (parent && parent !== child && child.setAside?.code !== 'deleted') blocked.add(parent);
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
