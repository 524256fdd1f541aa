import { identity, type Transform } from '../geo/crs/projections';
import { OfflineError } from '../base/errors';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import type { LayerRegistry } from '../features/layer/layer-registry';
import { putEntry, transferKey, type Located, type Transferred } from '../features/stored/feature-store';
import { netChange, updateOf, type Entry } from '../features/model/journal';
import type { Draft } from '../features/stored/ledger';
import { agree, fieldsOf, keep, NO_CONTENT, overlay, pick, type Patch } from '../features/model/patch';
import { mapPositions } from '../geo/geometry';
import { read } from '../store/store';
import { readEditFile, type EditFileInput, type ExportedEdit } from './edit-file';
import { noteTransfer } from './export-edits';

/** Imports all of the file or nothing. */
export async function importEdits(
  layers: LayerRegistry,
  file: EditFileInput,
): Promise<{ imported: number; skipped: number }> {
  const edits = await readEditFile(file);
  const results = await layers.commit(
    edits.map((edit) => {
      const layer = layers.named(edit.layer);
      return { layer, apply: (draft: Draft) => importEdit(draft, layer, edit) };
    }),
  );
  const imported = results.filter(Boolean).length;
  return { imported, skipped: edits.length - imported };
}

/** False if the edit is here already, or has been. One that no longer fits the schema is set aside by the next sync. */
async function importEdit(draft: Draft, layer: DeclaredFeatureLayer, edit: ExportedEdit): Promise<boolean> {
  const { features, name } = layer;
  const { store, projections } = features.runtime;
  const { schema } = await layer.inputRules(draft);
  const earlier = await read<Transferred>(store, transferKey(name, edit.id));
  const alias = await features.alias(draft, name, edit.id);
  const here = await features.locate(draft, name, edit.id);
  const seenUntil = Math.max(earlier?.savedAt ?? 0, alias?.savedAt ?? 0);
  if (edit.savedAt <= seenUntil || here.entry?.savedAt === edit.savedAt) return false;
  if (here.entry) {
    const problem = `feature "${edit.id}" has another edit on this device. Sync or discard that one first.`;
    throw new OfflineError('unsynced-edits', `${problem} Nothing was imported.`);
  }

  const entry = toEntry(edit, draft.nextOrder(), await projections.transform(edit.crs, schema.crs));
  noteTransfer(draft, entry);
  putEntry(draft, alias ? asUpdate(entry, here, earlier?.patch ?? entry.twin?.patch) : entry);
  return true;
}

/** An earlier version of this new feature has been synced from here. What is left is what the user changed since. */
function asUpdate(entry: Entry, { id, stored }: Located, earlier: Patch = NO_CONTENT): Entry {
  const { layer, order, savedAt } = entry;
  const { patch } = netChange(entry);
  const base = stored ?? overlay(NO_CONTENT, earlier);
  if (!patch) return { layer, id, order, savedAt, base, change: { kind: 'delete' } };
  const since = keep(patch, (field) => !agree(patch, earlier, field));
  return {
    layer,
    id,
    order,
    savedAt,
    base: overlay(base, pick(earlier, fieldsOf(since))),
    change: updateOf(since),
  };
}

function toEntry({ crs: _crs, ...edit }: ExportedEdit, order: number, transform: Transform): Entry {
  if (transform === identity) return { ...edit, order };
  const moved = JSON.stringify(edit, (name, value: Patch['geometry']) =>
    name === 'geometry' && typeof value === 'object' && value ? mapPositions(value, transform) : value,
  );
  return { ...(JSON.parse(moved) as typeof edit), order };
}
