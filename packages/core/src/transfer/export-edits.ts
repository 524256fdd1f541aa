import type { FeatureCollection } from 'geojson';
import { joinClocks, slotsOf } from '../features/model/identity';
import {
  byOrder,
  edited,
  isConfirmed,
  isNew,
  netChange,
  versionsOf,
  withVersions,
  type Entry,
} from '../features/model/journal';
import type { Patch } from '../features/model/patch';
import { noteTransfer, pastOf } from '../features/stored/aliases';
import { entriesOf, putEntry, type FeatureStore } from '../features/stored/feature-store';
import { Draft, type Snapshot } from '../features/stored/ledger';
import { toFeature } from '../features/stored/view';
import { identity as unmoved } from '../geo/crs/projections';
import { comparer } from '../sync/compare';
import { joinLookalikes, lookalikesInCopy } from '../sync/recover/lookalikes';
import { writeEditFile } from './edit-file';

const LON_LAT = 'EPSG:4326';

/** Needs no declared layer and no successful write, so it works on a device that is failing. */
export async function exportEdits(
  features: FeatureStore,
  layers?: readonly string[],
): Promise<FeatureCollection> {
  async function collect(records: Snapshot) {
    const names = new Set(entriesOf(records, layers).map(({ layer }) => layer));
    const edits = [];
    for (const name of names) edits.push(await exportLayer(features, records, name));
    return writeEditFile(edits.flat().sort((a, b) => byOrder(a.entry, b.entry)));
  }
  return features.ledger.transact('sync', collect).catch(() => features.reading(collect));
}

/** Either device may sync first, so both must know that the other may have sent this version. A draft is told so. */
async function exportLayer(features: FeatureStore, records: Snapshot, layer: string) {
  const { projections, store } = features.runtime;
  const { crs, fields, geometryType } = records.get('schemas', layer)!.schema;
  const geographic = projections.isGeographic(crs);
  // GeoJSON is in longitude and latitude, but a missing definition must not stand between a user and the edits.
  const toLonLat =
    geometryType === null ? unmoved : await projections.transform(crs, LON_LAT).catch(() => unmoved);

  const entries = records.all('journal', layer);
  const pasts = await pastOf(
    store,
    records,
    layer,
    entries.map(({ id }) => id),
  );
  const hasNewVersion = (entry: Entry) =>
    withVersions(entry.versionsOut, unsent(entry)).length > (entry.versionsOut?.length ?? 0);
  const inserts = entries.filter(
    (entry) => isNew(entry) && entry.change?.patch && !isConfirmed(entry) && hasNewVersion(entry),
  );
  const judge = { compare: comparer({ fields, geographic }), fields, geographic, idProperty: undefined };
  const inCopy = (patches: readonly Patch[]) =>
    lookalikesInCopy(features, records, layer, patches, judge).catch(() => []);
  const found = await inCopy(inserts.flatMap(unsent));
  // What looks like a version that has left may be that version, which a download or a pack has brought back.
  const out = inserts.flatMap((entry) => versionsOf(entry).map((patch) => ({ entry, patch })));
  const mayBeOwn = new Set(
    (await inCopy(out.map(({ patch }) => patch))).flatMap(({ ids }, at) =>
      ids.map((id) => `${out[at]!.entry.id} ${id}`),
    ),
  );
  const lookalikes = new Map(
    inserts.map((entry, index) => {
      const { ids, whole } = found[index] ?? ({ ids: [], whole: 'nowhere' } as const);
      return [entry, { ids: ids.filter((id) => !mayBeOwn.has(`${entry.id} ${id}`)), whole }];
    }),
  );

  return entries.map((stored, index) => {
    const past = pasts[index]!;
    const entry: Entry = {
      ...stored,
      versionsOut: withVersions(stored.versionsOut, unsent(stored)),
      lookalikes: joinLookalikes(stored.lookalikes, lookalikes.get(stored)),
    };
    if (records instanceof Draft) {
      putEntry(records, entry);
      noteTransfer(records, entry, past);
    }

    const { order, failures, ...edit } = entry;
    const { stamps, clock } = entry.identity;
    const held = Object.fromEntries(slotsOf(netChange(entry)).map((slot) => [slot, stamps[slot]!]));
    const identity = { stamps: held, clock: joinClocks(past.clock, clock) };
    const formerId = past.id === entry.id ? past.formerId : undefined;
    return {
      entry,
      feature: toFeature(entry.id, edited(entry), toLonLat),
      edit: { ...edit, identity, crs, formerId },
    };
  });
}

/** The version that another device would send. */
function unsent(entry: Entry): Patch[] {
  const { patch } = netChange(entry);
  return patch && (entry.change ?? !isConfirmed(entry)) ? [patch] : [];
}
