import { timeSlicer } from '../base/timing';
import type { Feature } from '../features/model/feature';
import { byOrder, edited, netChange, shown, type Entry } from '../features/model/journal';
import { has, propertyOf, type Content } from '../features/model/patch';
import type { FeatureStore } from '../features/stored/feature-store';
import type { Snapshot } from '../features/stored/ledger';
import { toFeature } from '../features/stored/view';
import { identity, transformExtent } from '../geo/crs/projections';
import { EVERYWHERE, intersects, type Extent } from '../geo/extent';
import { boundsOf } from '../geo/geometry';
import { distanceOf, type Demand } from './demands';
import type { LayerIndexes } from './layer-indexes';
import { byRank, Shortlist, type Ranked } from './shortlist';

export interface Wanted {
  readonly demands: readonly Demand[];
  /** In the map's CRS. */
  readonly extent?: Extent;
  readonly limit: number;
  readonly signal?: AbortSignal;
}

export interface Found extends Ranked {
  readonly feature: Feature;
}

/** More than any chunk has rows. */
const POSITIONS_PER_CHUNK = 2 ** 16;

/** Lays the journal over the server's copy, and gives the features that are nearest to what is wanted. */
export async function find(
  features: FeatureStore,
  records: Snapshot,
  layer: string,
  indexes: LayerIndexes,
  { demands, extent, limit, signal }: Wanted,
): Promise<Found[]> {
  if (limit === 0) return [];
  const { toMap, toSource } = await features.transforms(records, layer);
  const isTable = records.get('schemas', layer)?.schema.geometryType === null;
  const inMap = extent && !isTable ? extent : EVERYWHERE;
  const inSource = inMap === EVERYWHERE ? inMap : transformExtent(inMap, toSource);
  const inView = ({ geometry }: Pick<Content, 'geometry'>) => intersects(boundsOf(geometry), inSource);
  const matches = (content: Content) => distanceOf(content, demands) < Infinity && inView(content);

  const list = new Shortlist<Found>(limit);
  function add(feature: Feature, { distance, position }: Ranked): void {
    // The transformed extent reaches a little beyond the one asked for.
    if (inSource === inMap || intersects(boundsOf(feature.geometry), inMap))
      list.add({ feature, distance, position });
  }
  function addEdited(id: string, stored: Content | undefined, position: number): void {
    const content = shown(records.get('journal', layer, id), stored);
    if (content && matches(content))
      add(toFeature(id, content, toMap), { distance: distanceOf(content, demands), position });
  }

  /** Whether the feature may match better than its row in a chunk does. If not, the row leads to it. */
  function mayGain(entry: Entry): boolean {
    const { patch } = netChange(entry);
    if (!patch) return false;
    const meets = (demand: Demand) =>
      demand.fields.some(
        (field) => has(patch, field) && demand.distance(propertyOf(patch, field)) < Infinity,
      );
    const movedHere = inSource !== EVERYWHERE && patch.geometry && inView({ geometry: patch.geometry });
    return movedHere || demands.some(meets) || matches(edited(entry));
  }

  const chunks = records.get('copies', layer)?.chunks ?? [];
  const entries = records.all('journal', layer);
  const inJournal = new Set(entries.map(({ id }) => id));
  // In an order that is the same in every tab.
  const revised = records.all('revised', layer).map(({ id }) => id);
  const local = new Set([
    ...revised.sort(),
    ...entries
      .filter(mayGain)
      .sort(byOrder)
      .map(({ id }) => id),
  ]);
  const stored = await features.copy.getMany(records, layer, local);
  [...local].forEach((id, at) => addEdited(id, stored.get(id), chunks.length * POSITIONS_PER_CHUNK + at));

  // The most promising chunks first, until none of the rest can outdo what has been found.
  const near = chunks
    .map((info, at) => ({ info, position: at * POSITIONS_PER_CHUNK }))
    .filter(({ info }) => intersects(info.bounds, inSource));
  const least = await indexes.leastDistances(
    near.map(({ info }) => info.key),
    demands,
  );
  const visits = near
    .map(({ info, position }) => ({ info, position, distance: least.get(info.key) ?? 0 }))
    .filter(({ distance }) => distance < Infinity)
    .sort(byRank);
  const breathe = timeSlicer();
  let next = 0;
  const keys = visits.map(({ info }) => info.key);
  for await (const rows of features.copy.chunks(layer, keys)) {
    let { position } = visits[next++]!;
    for (const row of rows) {
      const { id } = row;
      position++;
      if (!intersects(row.bounds, inSource) || local.has(id)) continue;
      if (inJournal.has(id)) {
        addEdited(id, row.content(), position);
        continue;
      }
      const rank = { distance: distanceOf(row, demands), position };
      if (rank.distance === Infinity || !list.admits(rank)) continue;
      const content = row.content();
      add(toMap === identity ? { type: 'Feature', id, ...content } : toFeature(id, content, toMap), rank);
    }
    list.settle();
    if (visits[next] && !list.admits(visits[next]!)) break;
    await breathe();
    signal?.throwIfAborted();
  }
  return list.best();
}
