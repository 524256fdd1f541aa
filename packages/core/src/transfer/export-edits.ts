import type { FeatureCollection } from 'geojson';
import { identity } from '../geo/crs/projections';
import {
  entriesOf,
  putEntry,
  transferKey,
  type FeatureStore,
  type Transferred,
} from '../features/stored/feature-store';
import { byOrder, edited, fold, type Entry } from '../features/model/journal';
import type { Draft, Snapshot } from '../features/stored/ledger';
import { toFeature } from '../features/stored/view';
import { comparer } from '../sync/compare';
import { lookalikesInCopy } from '../sync/recover/find-inserts';
import { writeEditFile } from './edit-file';

const LON_LAT = 'EPSG:4326';

/** Needs no declared layer and no successful write, so it works on a device that is failing. */
export async function exportEdits(
  features: FeatureStore,
  layers?: readonly string[],
): Promise<FeatureCollection> {
  const edits = await features.reading(async (records) => {
    const exporters = new Map<string, Awaited<ReturnType<typeof exporterOf>>>();
    const edits = [];
    for (const entry of entriesOf(records, layers).sort(byOrder)) {
      if (!exporters.has(entry.layer))
        exporters.set(entry.layer, await exporterOf(features, records, entry.layer));
      edits.push(await exporters.get(entry.layer)!(entry));
    }
    return edits;
  });

  // The other device may sync first, so this one must look for each new feature too.
  const remember = (draft: Draft) => {
    for (const { edit } of edits) {
      const entry = draft.get('journal', edit.layer, edit.id);
      if (entry && edit.twin && !entry.twin) putEntry(draft, { ...entry, twin: edit.twin });
      noteTransfer(draft, edit);
    }
  };
  await features.ledger.transact('sync', remember).catch(() => {});
  return writeEditFile(edits);
}

export function noteTransfer(draft: Draft, edit: Omit<Entry, 'order'>): void {
  const change = fold(edit.attempt?.change, edit.change);
  const patch = change?.kind === 'insert' ? change.patch : undefined;
  draft.writes.set(transferKey(edit.layer, edit.id), { savedAt: edit.savedAt, patch } satisfies Transferred);
}

async function exporterOf(features: FeatureStore, records: Snapshot, layer: string) {
  const { projections } = features.runtime;
  const { crs, fields } = records.get('schemas', layer)!.schema;
  const geographic = projections.isGeographic(crs);
  // GeoJSON is in longitude and latitude, but a missing definition must not stand between a user and the edits.
  const toLonLat = await projections.transform(crs, LON_LAT).catch(() => identity);
  const lookalikes = lookalikesInCopy(features, records, layer, comparer({ fields, geographic }), geographic);

  return async (entry: Entry) => {
    const { order, failures, ...edit } = entry;
    const { change, attempt } = entry;
    // This device may yet sync, so the importing one must look for each new feature before it sends it.
    if (change?.kind === 'insert' && !attempt) {
      edit.twin ??= { patch: change.patch, seen: await lookalikes(change.patch).catch(() => []) };
    }
    return { feature: toFeature(entry.id, edited(entry), toLonLat), edit: { ...edit, crs } };
  };
}
