import { checkCallOptions, checkRemovalOptions } from './base/call-options';
import { Downloads } from './areas/area-manager';
import type { Download } from './areas/download/types';
import { invalidOption } from './base/errors';
import { featureDownloads } from './features/layer/feature-kind';
import { LayerRegistry } from './features/layer/layer-registry';
import { entriesOf, refuseToDropEdits } from './features/stored/feature-store';
import { listEdits, SYNC_LOCK } from './features/stored/view';
import type { ClearOptions, Offline, OfflineEvents, OfflineOptions } from './offline';
import { judgeReadiness } from './areas/readiness';
import { Emitter } from './base/events';
import { openRuntime, type Runtime } from './runtime/runtime';
import { releaseReserve } from './store/reserve';
import { startAutoSync } from './sync/auto-sync';
import { prepareDownload, sync, type SyncSettings } from './sync/sync';
import { exportEdits } from './transfer/export-edits';
import { importEdits } from './transfer/import-edits';

/** Opens the app's local data. Needs no network. */
export async function openOffline(options: OfflineOptions): Promise<Offline> {
  if (typeof options !== 'object' || options === null)
    throw invalidOption('options', 'must be { name, crs }');
  const { settleTime = 2000 } = options;
  if (!Number.isFinite(settleTime) || settleTime < 0) {
    throw invalidOption('settleTime', `must be a number of milliseconds, but is ${settleTime}`);
  }
  const runtime = await openRuntime(options);
  try {
    return assemble(runtime, { ...options, settleTime });
  } catch (error) {
    await runtime.close();
    throw error;
  }
}

function assemble(
  runtime: Runtime,
  { name, crs, maxTiles, autoSync, settleTime }: OfflineOptions & { settleTime: number },
): Offline {
  const layers = new LayerRegistry(runtime);
  const { features } = layers;
  const featureSide = featureDownloads(layers, (...read) => prepareDownload(layers, ...read));
  const downloads = new Downloads(runtime, featureSide, { maxTiles });
  const events = new Emitter<OfflineEvents>();
  runtime.bus.on('change', (change) => events.emit('change', change));
  runtime.bus.on('areas', () => events.emit('areas', undefined));

  const names = new Set<string>();
  function declare<Layer>(name: string, create: () => Layer): Layer {
    runtime.closed.throwIfAborted();
    if (typeof name !== 'string' || name === '')
      throw invalidOption('name', 'of a layer must be a text that is not empty');
    if (names.has(name))
      throw invalidOption('name', 'is already in use. Each layer needs a name of its own', name);
    const layer = create();
    names.add(name);
    return layer;
  }

  // Resuming a download that is running gives that same download.
  const announced = new WeakSet<Download>();
  function started(download: Download): Download {
    if (announced.has(download)) return download;
    announced.add(download);
    events.emit('download', download);
    return download;
  }

  async function syncAndTell(settings: Omit<SyncSettings, 'settleTime'> = {}) {
    const report = await sync(layers, { ...settings, settleTime });
    if (!runtime.closed.aborted) runtime.bus.announce('areas', undefined);
    events.emit('sync', report);
    return report;
  }

  async function unsynced(names?: readonly string[]) {
    return entriesOf(await features.ledger.snapshot(), names);
  }

  async function clear(options: ClearOptions = {}): Promise<void> {
    checkRemovalOptions(options, ['layers', 'discardEdits']);
    const { layers: names, discardEdits = false } = options;
    if (typeof discardEdits !== 'boolean') throw invalidOption('discardEdits', 'must be true or false');
    await layers.settled();
    // Not during a sync, whose confirmations would land in the emptied store.
    await runtime.locks.hold(SYNC_LOCK, async () => {
      if (!discardEdits) refuseToDropEdits(await features.ledger.snapshot(), names);
      await downloads.clear(names && [...names]);
      await features.clear(names, discardEdits);
      if (!names) await releaseReserve(runtime.store);
    });
  }

  const hasWaitingEdits = async () => (await unsynced()).some(({ setAside }) => !setAside);
  const syncSoon = autoSync ? startAutoSync(runtime, { hasWaitingEdits, sync: syncAndTell }) : undefined;

  return {
    name,
    crs,
    tileLayer: (name, options) => declare(name, () => downloads.tileLayer(name, options)),
    featureLayer(name, options) {
      const layer = declare(name, () => layers.declare(name, options));
      syncSoon?.();
      return layer;
    },

    estimate: (area, options) => downloads.estimate(area, options),
    download: (area, options) => started(downloads.download(area, options)),
    resumeArea: (id, options) => started(downloads.resumeArea(id, options)),
    refreshArea: (id, options) => started(downloads.refreshArea(id, options)),
    areas: () => downloads.areas(),
    removeArea: (id, options) => downloads.removeArea(id, options),
    storage: () => downloads.storage(),

    save: (collect) => layers.save(collect),
    edits: () => listEdits(features),
    async sync(options = {}) {
      checkCallOptions(options);
      return syncAndTell({ layers: options.layers, signal: options.signal });
    },
    async exportEdits(options = {}) {
      checkCallOptions(options);
      return exportEdits(features, options.layers);
    },
    importEdits: (file) => importEdits(layers, file),

    async readiness(options = {}) {
      checkCallOptions(options);
      const { appCached, layers } = options;
      const [areas, { persistent }, edits] = await Promise.all([
        downloads.areas(),
        downloads.storage(),
        unsynced(layers),
      ]);
      return judgeReadiness({ areas, layers, appCached, persistent, unsyncedEdits: edits.length });
    },
    clear,
    async close() {
      await Promise.all([layers.settled(), downloads.close()]);
      await runtime.close();
      events.clear();
    },
    on: (event, listener) => events.on(event, listener),
  };
}
