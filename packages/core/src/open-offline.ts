import { attachmentHooks } from './attachments/attachment-hooks';
import { exportAttachments, listUnsynced } from './attachments/unsynced-attachments';
import { checkCallOptions, checkRemovalOptions } from './base/call-options';
import { invalidOption, quoted } from './base/errors';
import { featureKind, featureShares } from './features/layer/feature-kind';
import { LayerRegistry } from './features/layer/layer-registry';
import { refuseToDropEdits, unsyncedIn } from './features/stored/feature-store';
import { listEdits } from './features/stored/view';
import { SYNC_LOCK } from './runtime/locks';
import type { ClearOptions, Offline, OfflineOptions } from './offline';
import { assembleTiles } from './open-tiles';
import { withRuntime, type Runtime } from './runtime/runtime';
import { releaseReserve } from './store/reserve';
import { startAutoSync } from './sync/auto-sync';
import { forgetSyncs, lastSyncOf, noteSync } from './sync/last-sync';
import { prepareDownload, type SyncSettings } from './sync/sync';
import { exportEdits } from './transfer/export-edits';
import { importEdits } from './transfer/import-edits';

/** Opens the app's local data. Needs no network. */
export async function openOffline(options: OfflineOptions): Promise<Offline> {
  const { settleTime = 2000, holdAutoSync } = options ?? {};
  if (holdAutoSync !== undefined && typeof holdAutoSync !== 'function')
    throw invalidOption('holdAutoSync', 'must be a function');
  if (!Number.isFinite(settleTime) || settleTime < 0) {
    throw invalidOption('settleTime', `must be a number of milliseconds, but is ${quoted(settleTime)}`);
  }
  return withRuntime(options, (runtime) => assemble(runtime, { ...options, settleTime }));
}

function assemble(runtime: Runtime, options: OfflineOptions & { settleTime: number }): Offline {
  const { autoSync, holdAutoSync: isHeld, settleTime } = options;
  const layers = new LayerRegistry(runtime);
  const { features } = layers;
  const attachments = attachmentHooks(layers);
  const shares = featureShares(layers, (...read) => prepareDownload(layers, settleTime, ...read));
  const { tiles, areas, events, screen, checkNewLayer, readiness } = assembleTiles(
    runtime,
    options,
    attachments.withFiles(featureKind(runtime, shares)),
  );

  async function syncAndTell(settings: Omit<SyncSettings, 'settleTime'> = {}) {
    const report = await screen.during(attachments.sync({ ...settings, settleTime }));
    await noteSync(layers, settings, report);
    if (!runtime.closed.aborted) runtime.bus.announce('areas', undefined);
    events.emit('sync', report);
    return report;
  }

  async function unsynced(names?: readonly string[]) {
    return unsyncedIn(await features.ledger.snapshot(), names);
  }

  async function clear(options: ClearOptions = {}): Promise<void> {
    checkRemovalOptions(options, ['layers', 'discardEdits']);
    const { layers: names, discardEdits = false } = options;
    if (typeof discardEdits !== 'boolean') throw invalidOption('discardEdits', 'must be true or false');
    await layers.settled();
    // Not during a sync, whose confirmations would land in the emptied store.
    await runtime.locks.hold(SYNC_LOCK, async () => {
      if (!discardEdits) refuseToDropEdits(await features.ledger.snapshot(), names);
      await areas.clear(names && [...names]);
      await features.clear(names, discardEdits);
      await forgetSyncs(runtime.store, names);
      if (!names) await releaseReserve(runtime.store);
    });
  }

  const hasWaitingEdits = async () => (await unsynced()).some(({ setAside }) => !setAside);
  const syncSoon = autoSync
    ? startAutoSync(runtime, { hasWaitingEdits, isHeld, sync: syncAndTell })
    : undefined;

  return {
    ...tiles,
    featureLayer(name, options) {
      checkNewLayer(name);
      const layer = { ...attachments.declare(name, options?.attachments), ...layers.declare(name, options) };
      syncSoon?.();
      return layer;
    },

    save: (collect) => layers.save(collect),
    edits: () => listEdits(features),
    unsyncedAttachments: () => listUnsynced(features),
    async sync(options = {}) {
      checkCallOptions(options);
      const { layers, signal, reread, acceptEmpty, acceptSource, onProgress } = options;
      return syncAndTell({ layers, signal, reread, acceptEmpty, acceptSource, onProgress });
    },
    async exportEdits(options = {}) {
      checkCallOptions(options);
      const file = await exportEdits(features, options.layers);
      const offlineAttachments = await exportAttachments(features, options);
      return offlineAttachments.length > 0 ? { ...file, offlineAttachments } : file;
    },
    importEdits: (file) => importEdits(layers, file, attachments.importSteps),

    async readiness(options = {}) {
      checkCallOptions(options);
      const lastSync = await lastSyncOf(runtime.store, options.layers);
      const judged = await readiness(options, (await unsynced(options.layers)).length);
      return lastSync === undefined ? judged : { ...judged, lastSync };
    },
    clear,
    async close() {
      await Promise.all([layers.settled(), areas.close()]);
      await tiles.close();
    },
    on: (event, listener) => events.on(event, listener),
  };
}
