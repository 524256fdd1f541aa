import { SYNC_LOCK } from '../../runtime/locks';
import type { Geometry } from 'geojson';
import type { Transform } from '../../geo/crs/projections';
import { mapPositions } from '../../geo/geometry';
import type { Difference, Edit } from '../model/edit';
import type { Feature, Schema } from '../model/feature';
import { refusalOf } from '../model/refusal';
import { entriesOf, type FeatureStore } from './feature-store';
import { byOrder, edited, netChange, type Entry } from '../model/journal';
import {
  fieldsOf,
  has,
  isGeometry,
  nameOf,
  valueOf,
  type Content,
  type FieldValue,
  type Patch,
} from '../model/patch';

export function getFeature(features: FeatureStore, layer: string, id: string): Promise<Feature | undefined> {
  return features.reading(async (records) => {
    const located = await features.locate(records, layer, String(id));
    return (
      located.shown && toFeature(located.id, located.shown, (await features.transforms(records, layer)).toMap)
    );
  });
}

export function listEdits(features: FeatureStore, layers?: readonly string[]): Promise<Edit[]> {
  return features.reading(async (records) => {
    const entries = entriesOf(records, layers).sort(byOrder);
    const syncing =
      entries.some(({ attempt }) => attempt) && (await features.runtime.locks.isHeld(SYNC_LOCK));
    const transforms = new Map<string, Transform>();
    for (const layer of new Set(entries.map((entry) => entry.layer))) {
      transforms.set(layer, (await features.transforms(records, layer)).toMap);
    }
    return entries.map((entry) =>
      toEdit(entry, transforms.get(entry.layer)!, syncing, records.get('schemas', entry.layer)?.schema),
    );
  });
}

function toEdit(entry: Entry, toMap: Transform, syncing: boolean, schema: Schema | undefined): Edit {
  const { layer, id, savedAt, base, setAside } = entry;
  const { kind, patch } = netChange(entry);
  const refusal =
    setAside?.code === 'rejected' &&
    refusalOf(setAside.message, schema?.fields.map(({ name }) => name) ?? []);
  return {
    layer,
    id,
    kind,
    state: stateOf(entry, syncing),
    ...(patch?.geometry !== undefined && { geometry: project(patch.geometry, toMap) }),
    properties: { ...patch?.properties },
    feature: toFeature(id, edited(entry), toMap),
    savedAt,
    ...(setAside && {
      reason: {
        ...(setAside.code === 'hidden' ? { code: 'uncertain', hidden: true } : { code: setAside.code }),
        ...(refusal && { refusal }),
        message: setAside.message,
        differences: toDifferences({ layer, id, before: base, local: patch, server: setAside.server }, toMap),
      },
    }),
  };
}

function stateOf({ attempt, setAside }: Entry, syncing: boolean): Edit['state'] {
  if (setAside) return 'set-aside';
  if (!attempt || attempt.outcome?.kind === 'turned-away') return 'waiting';
  return syncing && (attempt.outcome ?? attempt.settledAt === undefined) ? 'sending' : 'unknown';
}

/** Three versions of the fields that `server` holds. `local` is missing for a delete. */
export interface Versions {
  readonly layer: string;
  readonly id: string;
  readonly before: Patch;
  readonly local: Patch | undefined;
  readonly server: Patch | undefined;
}

export function toDifferences(
  { layer, id, before, local, server }: Versions,
  toMap: Transform,
): Difference[] {
  if (!server) return [];
  const inMap = (value: FieldValue) => (isGeometry(value) ? project(value, toMap) : value);
  return fieldsOf(server)
    .filter((field) => !local || has(local, field))
    .map((field) => ({
      layer,
      id,
      field: nameOf(field),
      before: inMap(valueOf(before, field)),
      local: local && inMap(valueOf(local, field)),
      server: inMap(valueOf(server, field)),
    }));
}

/** Always a copy, so that a caller who changes it cannot change the journal. */
export function toFeature(id: string, content: Content, toMap: Transform): Feature {
  return {
    type: 'Feature',
    id,
    ...content,
    geometry: project(content.geometry, toMap),
    properties: { ...content.properties },
  };
}

function project(geometry: Geometry | null, transform: Transform): Geometry | null {
  return geometry && mapPositions(geometry, (position) => [...transform(position)]);
}
