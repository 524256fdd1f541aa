import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import type { Snapshot } from '../features/stored/ledger';
import { refresh } from '../features/layer/refresh';
import { revise } from '../features/stored/server-copy';
import type { Session } from './session';

/** Whether colleagues' changes to the layer are this device's concern. */
export function wantsReread(layer: DeclaredFeatureLayer, records: Snapshot): boolean {
  const stored = records.get('copies', layer.name)?.shares[0] ?? records.all('revised', layer.name)[0];
  return stored !== undefined && layer.schemaIn(records)?.readOnly === undefined;
}

/** Renews the copy of every stored area, and of the features that this device has written outside them. */
export async function reread(session: Session, sinceRevision: number): Promise<void> {
  const { layer, schema, context } = session;
  const shares = (await session.snapshot()).get('copies', layer.name)?.shares ?? [];
  if (shares.length > 0) await refresh(layer, schema, { cause: 'sync', shares, signal: context.signal });

  const strays = (await session.snapshot())
    .all('revised', layer.name)
    .filter(({ content, revision }) => content && revision <= sinceRevision);
  const onServer = await session.fetch(strays.map(({ id }) => id));
  await session.step((draft) => {
    for (const { id, content } of strays) {
      const changed = JSON.stringify(onServer.get(id)) !== JSON.stringify(content);
      if (changed && draft.get('revised', layer.name, id)) revise(draft, layer.name, id, onServer.get(id));
    }
  });
}
