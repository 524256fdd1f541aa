// A feature that is gone may only be hidden, so what was done about it is undone if it shows again.

import type { Gone } from '../../features/model/evidence';
import type { Tombstone } from '../../features/model/feature-records';
import { isNew, newEntry, versionsOf, withChange, type Entry } from '../../features/model/journal';
import type { Content } from '../../features/model/patch';
import { hash } from '../../features/stored/chunk';
import { putEntry } from '../../features/stored/feature-store';
import type { Draft } from '../../features/stored/ledger';
import { revise } from '../../features/stored/server-copy';
import { boundsOf } from '../../geo/geometry';
import { isStranger } from '../send/plan-edit';
import type { Session, SyncStep } from '../session';

/** The server is asked for this many of the newest at each sync. Older ones are noticed when a read brings them. */
const TOMBSTONES_TO_ASK_FOR = 50;

const hashOf = ({ geometry }: Content) => hash(JSON.stringify(geometry));

export function bury(draft: Draft, entry: Entry, _proof: Gone): void {
  const content = entry.base;
  const shape = content.geometry ? { bounds: boundsOf(content.geometry), hash: hashOf(content) } : undefined;
  draft.put('tombstones', {
    layer: entry.layer,
    id: entry.id,
    savedAt: Date.now(),
    properties: content.properties,
    shape,
    versionsOut: versionsOf(entry),
  });
}

const awaitsReturn = (entry: Entry) =>
  !isNew(entry) && (entry.setAside?.code === 'deleted' || entry.setAside?.code === 'hidden');

/** Lets the edits go on whose features are back. With `storedOnly`, it asks only for those that a read has brought. */
export async function revive(session: Session, { storedOnly = false } = {}): Promise<void> {
  const { store, name } = session.layer;
  const ids = await store.reading(async (records) => {
    const buried = records
      .all('tombstones', name)
      .sort((a, b) => b.savedAt - a.savedAt)
      .map(({ id }) => id);
    const stored = await store.copy.getMany(records, name, buried);
    const awaited = records
      .all('journal', name)
      .filter(awaitsReturn)
      .map(({ id }) => id);
    return new Set([
      ...stored.keys(),
      ...(storedOnly ? [] : [...buried.slice(0, TOMBSTONES_TO_ASK_FOR).sort(), ...awaited]),
    ]);
  });
  const { found } = await session.lookUp([...ids], () => false);
  if (found.size === 0) return;

  await session.step((step) => {
    const { draft } = step;
    for (const [id, content] of found) {
      const [entry, tombstone] = [draft.get('journal', name, id), draft.get('tombstones', name, id)];
      draft.delete('tombstones', name, id);
      if (!entry && tombstone) deleteAgain(step, tombstone, content);
      else if (entry && awaitsReturn(entry) && !isStranger(session, entry, content)) {
        revise(draft, name, id, content);
        putEntry(draft, { ...entry, setAside: undefined });
      }
    }
  });
}

function deleteAgain(
  { draft, session }: SyncStep,
  { layer, id, properties, shape, versionsOut }: Tombstone,
  found: Content,
): void {
  // All that is left of a geometry that has since been changed is its bounds. For a point, that is all of it.
  const [minX, minY, maxX, maxY] = shape?.bounds ?? [];
  const corners = [
    [minX!, minY!],
    [maxX!, maxY!],
  ];
  const former: Content['geometry'] =
    minX === maxX && minY === maxY
      ? { type: 'Point', coordinates: corners[0]! }
      : { type: 'MultiPoint', coordinates: corners };
  const base = {
    properties,
    geometry: !shape ? null : shape.hash === hashOf(found) ? found.geometry : former,
  };
  const entry = withChange(
    { ...newEntry(layer, id, draft.nextOrder()), versionsOut },
    { kind: 'delete' },
    base,
  );
  if (isStranger(session, entry, found)) return;

  revise(draft, layer, id, found);
  // If it has changed, it may be another feature that the database has given the same id.
  putEntry(draft, { ...entry, alwaysAsk: true });
  session.ownEdits.add(entry.order);
}
