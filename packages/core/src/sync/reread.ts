import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import { refresh } from '../features/layer/refresh';
import { gone } from '../features/model/evidence';
import type { Snapshot } from '../features/stored/ledger';
import { revise } from '../features/stored/server-copy';
import type { Session } from './session';

export function isStored({ name }: DeclaredFeatureLayer, records: Snapshot): boolean {
  return (records.get('copies', name)?.shares[0] ?? records.all('revised', name)[0]) !== undefined;
}

/** Renews the copy of every stored area, and of the features that this device has written outside them. */
export async function reread(session: Session, sinceRevision: number): Promise<void> {
  const { layer, schema, signal, repeat, run, acceptEmpty } = session;
  const shares = (await session.snapshot()).get('copies', layer.name)?.shares ?? [];
  if (shares.length > 0) await refresh('sync', { layer, schema, signal, repeat, run, acceptEmpty, shares });

  const strays = (await session.snapshot())
    .all('revised', layer.name)
    .filter(({ content, revision }) => content && revision <= sinceRevision);
  const answer = await session.lookUp(
    strays.map(({ id }) => id),
    () => true,
  );
  await session.step(({ draft }) => {
    for (const { id, content } of strays) {
      const now = answer.found.get(id);
      const changed = now ? JSON.stringify(now) !== JSON.stringify(content) : gone(id, answer);
      if (changed && draft.get('revised', layer.name, id)) revise(draft, layer.name, id, now);
    }
  });
}
