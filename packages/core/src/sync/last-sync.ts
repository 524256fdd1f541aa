import type { LayerRegistry } from '../features/layer/layer-registry';
import type { Store } from '../store/store';
import type { SyncOptions, SyncReport } from './report';

const PREFIX = 'synced/';
const keyOf = (layer: string) => PREFIX + encodeURIComponent(layer);

/** Notes the time of a sync that reached the server and met no error. */
export async function noteSync(
  layers: LayerRegistry,
  { layers: names, reread = true }: SyncOptions,
  { errors, sent }: SyncReport,
): Promise<void> {
  const { runtime, ledger } = layers.features;
  const records = ledger.latest;
  if (errors.length > 0 || !records || (!reread && sent === 0)) return;
  // Sync asks the server nothing about the others.
  const reached = layers
    .declared()
    .filter(({ name, options }) => (names?.includes(name) ?? true) && options.editable !== false)
    .filter((layer) => layer.options.source.write && layer.schemaIn(records));
  if (reached.length === 0) return;
  // The sync stands, even if the disk has no room for its time.
  await runtime.store.write({ put: reached.map(({ name }) => [keyOf(name), Date.now()]) }).catch(() => {});
}

export async function lastSyncOf(store: Store, layers?: readonly string[]): Promise<number | undefined> {
  const times = (await store.entries(PREFIX))
    .filter(([key]) => layers?.some((layer) => keyOf(layer) === key) ?? true)
    .map(([, time]) => time as number);
  return times.length > 0 ? Math.max(...times) : undefined;
}

export async function forgetSyncs(store: Store, layers?: readonly string[]): Promise<void> {
  await store.write(layers ? { delete: layers.map(keyOf) } : { deletePrefixes: [PREFIX] });
}
