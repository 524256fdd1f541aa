import { attachmentKey, type StoredList } from '../features/stored/attachment-records';
import type { FeatureStore } from '../features/stored/feature-store';

/** Frees the lists of features that are no longer stored, and every file that is neither listed nor unsynced. */
export function sweepFiles(features: FeatureStore, layer: string, removedArea?: string): Promise<void> {
  const { store } = features.runtime;
  return features.ledger.transact('removal', async (draft) => {
    const lists = (await store.entries(attachmentKey(layer, 'list'))).map(([, list]) => list as StoredList);
    const ids = lists.map(({ featureId }) => featureId);
    const stored = await features.copy.getMany(draft, layer, ids);
    const needed = new Set(draft.all('attachments', layer).map(({ id }) => id));
    for (const { featureId, entries } of lists) {
      if (stored.has(featureId)) for (const { file } of entries) needed.add(file);
      else draft.writes.set(attachmentKey(layer, 'list', featureId), undefined);
    }

    const files = attachmentKey(layer, 'file');
    const unneeded = (await store.keys(files)).filter((key) => !needed.has(key.slice(files.length)));
    const area = removedArea ? await store.keys(attachmentKey(layer, 'area', removedArea)) : [];
    for (const key of [...unneeded, ...area]) draft.writes.set(key, undefined);
  });
}
