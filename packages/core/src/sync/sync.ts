import { OfflineError, toOfflineError } from '../base/errors';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import type { LayerRegistry } from '../features/layer/layer-registry';
import { entriesOf } from '../features/stored/feature-store';
import { isWaiting } from '../features/model/journal';
import type { Snapshot } from '../features/stored/ledger';
import type { LayerSchema } from '../features/model/feature-records';
import { blockedIn, parentsFirst } from '../features/layer/references';
import { listEdits, SYNC_LOCK } from '../features/stored/view';
import { withAbort } from '../base/timing';
import type { SyncOptions, SyncReport } from './report';
import { reread, wantsReread } from './reread';
import { emptyTally, Session, type SyncContext } from './session';
import { recogniseInserts } from './recover/unknown-outcomes';
import { Upload } from './send/upload';

export interface SyncSettings extends SyncOptions {
  readonly settleTime: number;
  readonly skipReread?: boolean;
}

/** Sends the edits, then re-reads the stored areas. Rejects only when called wrongly. */
export async function sync(layers: LayerRegistry, settings: SyncSettings): Promise<SyncReport> {
  const { features } = layers;
  const { locks, closed } = features.runtime;
  closed.throwIfAborted();
  const chosen = settings.layers
    ? [...new Set(settings.layers)].map((name) => layers.named(name))
    : layers.declared();
  const report: SyncContext['report'] = emptyTally();
  const errors: OfflineError[] = [];
  const note = (error: unknown) => void errors.push(toOfflineError(error));

  await layers.settled();
  await withAbort([settings.signal, closed], ({ signal }) => {
    const context = { layers: layers.declared(), signal, settleTime: settings.settleTime, report };
    const work = async () =>
      syncLayers(parentsFirst(chosen), await features.ledger.snapshot(), context, errors, settings);
    return locks.hold(SYNC_LOCK, work, signal);
  }).catch(note);

  const edits = (await listEdits(features, settings.layers).catch(note)) ?? [];
  const { latest } = features.ledger;
  const entries = latest ? entriesOf(latest, settings.layers) : [];
  if (latest && errors.length === 0) errors.push(...whyWaiting(layers, latest, settings.layers));
  return {
    ...report,
    ok: errors.length === 0 && entries.length === 0,
    waiting: entries.filter(({ setAside }) => !setAside).length,
    setAside: edits.filter(({ state }) => state === 'set-aside'),
    errors,
  };
}

/** The little of a sync that must come before a download's read. It sends nothing. */
export async function prepareDownload(
  layers: LayerRegistry,
  layer: DeclaredFeatureLayer,
  schema: LayerSchema,
  signal: AbortSignal,
): Promise<void> {
  const { ledger, runtime } = layer.features;
  if (!(await ledger.snapshot()).all('journal', layer.name).some((entry) => entry.attempt ?? entry.twin))
    return;
  const session = new Session(layer, schema, {
    layers: layers.declared(),
    signal,
    settleTime: 0,
    report: emptyTally(),
  });
  // If this fails for want of a network, so does the read, which reports it.
  await runtime.locks.hold(SYNC_LOCK, () => recogniseInserts(session), signal).catch(() => {});
}

async function syncLayers(
  layers: readonly DeclaredFeatureLayer[],
  start: Snapshot,
  context: SyncContext,
  errors: OfflineError[],
  { skipReread }: SyncSettings,
): Promise<void> {
  const failed = new Set<DeclaredFeatureLayer>();
  /** A fault ends the sync of its layer. The others go on, since they may be on other servers. */
  async function unlessFailed<T>(
    layer: DeclaredFeatureLayer,
    work: () => Promise<T>,
  ): Promise<T | undefined> {
    if (failed.has(layer)) return undefined;
    try {
      return await work();
    } catch (error) {
      failed.add(layer);
      errors.push(toOfflineError(error, layer.name));
      return undefined;
    }
  }

  const hasWork = ({ name }: DeclaredFeatureLayer) =>
    start.all('journal', name).length + start.all('receipts', name).length > 0;
  const opened = await Promise.all(
    layers
      .filter((layer) => hasWork(layer) || (!skipReread && wantsReread(layer, start)))
      .map((layer) =>
        unlessFailed(layer, async () => new Session(layer, await layer.renewSchema(context.signal), context)),
      ),
  );
  const sessions = opened.filter((session) => session !== undefined);

  const uploads = new Map<DeclaredFeatureLayer, Upload>();
  for (const session of sessions.filter(({ layer }) => hasWork(layer))) {
    const { layer } = session;
    const upload = new Upload(session, start.all('journal', layer.name));
    uploads.set(layer, upload);
    await unlessFailed(layer, async () => {
      // Throws if the layer has become read-only.
      await layer.inputRules(await session.snapshot());
      await upload.catchUp();
    });
  }
  // Round by round, so that each layer gets its turn again once the parents or children it waits for are through.
  for (let progress = true; progress;) {
    progress = false;
    for (const [layer, upload] of uploads) {
      while (await unlessFailed(layer, () => upload.sendNext())) progress = true;
    }
  }

  if (skipReread) return;
  for (const session of sessions) {
    if (session.stuckOnOneEdit) failed.delete(session.layer);
    await unlessFailed(session.layer, () => reread(session, start.revision));
  }
}

/** Explains the edits that stayed although nothing failed. */
function whyWaiting(
  layers: LayerRegistry,
  records: Snapshot,
  names: readonly string[] | undefined,
): OfflineError[] {
  const declared = layers.declared();
  const blocked = blockedIn(records, declared);
  const errors = new Map<string, OfflineError>();
  for (const entry of entriesOf(records, names).filter(({ setAside }) => !setAside)) {
    const { layer, id } = entry;
    if (errors.has(layer)) continue;
    if (!declared.some(({ name }) => name === layer)) {
      errors.set(
        layer,
        new OfflineError('not-found', 'it has edits but is not declared. Call featureLayer() first.', {
          layer,
        }),
      );
    } else if (isWaiting(entry) && blocked(entry)) {
      errors.set(
        layer,
        new OfflineError('blocked', `the edit to "${id}" waits for an edit to a related feature.`, { layer }),
      );
    }
  }
  return [...errors.values()];
}
