import { invalidOption, OfflineError, toOfflineError } from '../base/errors';
import { withAbort } from '../base/timing';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import type { LayerRegistry } from '../features/layer/layer-registry';
import { blockedIn, parentsFirst } from '../features/layer/references';
import type { LayerSchema } from '../features/model/feature-records';
import { isConfirmed, isWaiting, type Entry } from '../features/model/journal';
import { entriesOf } from '../features/stored/feature-store';
import type { Snapshot } from '../features/stored/ledger';
import { listEdits } from '../features/stored/view';
import { SYNC_LOCK } from '../runtime/locks';
import { mayHaveArrived, recogniseInserts } from './recover/settle';
import { revive } from './recover/tombstones';
import { repeatReads } from './repeat-reads';
import type { SyncOptions, SyncReport } from './report';
import { isStored, reread } from './reread';
import { Upload, whyForbidden } from './send/upload';
import { noCounts, Session, type SyncContext } from './session';

export interface SyncSettings extends SyncOptions {
  readonly settleTime: number;
}

/** Other work in a sync. `after` runs once the next sync may start. */
interface SyncHooks {
  before(): Promise<void>;
  after(context: SyncContext, errors: OfflineError[]): Promise<void>;
}

/** Sends the edits, then re-reads the stored areas. Rejects only when called wrongly. */
export async function sync(
  layers: LayerRegistry,
  settings: SyncSettings,
  hooks: SyncHooks,
): Promise<Omit<SyncReport, 'setAsideAttachments'>> {
  const { features } = layers;
  const { locks, closed } = features.runtime;
  closed.throwIfAborted();
  checkSettings(layers, settings);
  const chosen = settings.layers
    ? [...new Set(settings.layers)].map((name) => layers.named(name))
    : layers.declared();
  const report: SyncContext['report'] = noCounts();
  const errors: OfflineError[] = [];
  const note = (error: unknown) => void errors.push(toOfflineError(error));

  await layers.settled();
  await withAbort([settings.signal, closed], async ({ signal }) => {
    const context = { ...settings, layers: layers.declared(), signal, report };
    const work = async () =>
      syncLayers(parentsFirst(chosen), await features.ledger.snapshot(), context, errors, settings);
    await locks.hold(SYNC_LOCK, () => hooks.before().then(work), signal);
    await hooks.after(context, errors);
  }).catch(note);

  const edits = (await listEdits(features, settings.layers).catch(note)) ?? [];
  const { latest } = features.ledger;
  const entries = latest ? entriesOf(latest, settings.layers) : [];
  if (latest && errors.length === 0) errors.push(...whyWaiting(layers, latest, entries));
  return {
    ...report,
    ok: errors.length === 0 && entries.length === 0,
    waiting: entries.filter((entry) => !entry.setAside && (entry.change ?? !isConfirmed(entry))).length,
    setAside: edits.filter(({ state }) => state === 'set-aside'),
    errors,
  };
}

function checkSettings(
  layers: LayerRegistry,
  { reread = true, acceptEmpty = [], acceptSource = [], onProgress }: SyncOptions,
): void {
  if (onProgress && typeof onProgress !== 'function') throw invalidOption('onProgress', 'must be a function');
  if (typeof reread !== 'boolean') throw invalidOption('reread', 'must be true or false');
  for (const [option, names] of Object.entries({ acceptEmpty, acceptSource })) {
    if (!Array.isArray(names)) throw invalidOption(option, 'must be a list of layer names');
    for (const name of names as string[]) layers.named(name);
  }
}

/** The little of a sync that must come before a download's read. It sends nothing. */
export async function prepareDownload(
  layers: LayerRegistry,
  settleTime: number,
  layer: DeclaredFeatureLayer,
  schema: LayerSchema,
  signal: AbortSignal,
): Promise<void> {
  const session = new Session(layer, schema, {
    layers: layers.declared(),
    signal,
    settleTime,
    report: noCounts(),
  });
  if (!(await session.entries()).some(mayHaveArrived)) return;
  // If this fails for want of a network, so does the read, which reports it.
  await layer.store.runtime.locks.hold(SYNC_LOCK, () => recogniseInserts(session), signal).catch(() => {});
}

async function syncLayers(
  layers: readonly DeclaredFeatureLayer[],
  start: Snapshot,
  context: SyncContext,
  errors: OfflineError[],
  { reread: rereads = true, acceptEmpty = [], acceptSource = [] }: SyncOptions,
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
    start.all('journal', name).length + start.all('tombstones', name).length > 0;
  // One that the server showed as read-only is asked too, since that may have changed.
  const mayBeEditable = ({ options }: DeclaredFeatureLayer) =>
    options.editable !== false && options.source.write !== undefined;
  const isWanted = (layer: DeclaredFeatureLayer) =>
    hasWork(layer) ||
    // Files need a fresh schema too, and the proof that the source still has the same data.
    start.all('attachments', layer.name).length > 0 ||
    (rereads && isStored(layer, start) && (mayBeEditable(layer) || acceptEmpty.includes(layer.name)));
  const open = async (layer: DeclaredFeatureLayer) => {
    const accepted = {
      acceptEmpty: acceptEmpty.includes(layer.name),
      acceptSource: acceptSource.includes(layer.name),
    };
    const errand = { signal: context.signal, repeat: repeatReads(context.signal), run: context };
    const session = new Session(layer, await layer.renewSchema(errand, accepted), context);
    return { layer, session, upload: new Upload(session, start.all('journal', layer.name)) };
  };
  const opened = await Promise.all(
    layers.filter(isWanted).map((layer) => unlessFailed(layer, () => open(layer))),
  );
  const parts = opened.filter((part) => part !== undefined);
  const sending = parts.filter(({ layer }) => hasWork(layer));

  /** Round by round, so that each layer gets its turn again once the parents or children it waits for are through. */
  async function sendAll(): Promise<void> {
    for (let progress = true; progress;) {
      progress = false;
      for (const { layer, upload } of sending) {
        while (await unlessFailed(layer, () => upload.sendNext())) progress = true;
      }
    }
  }

  for (const { layer, upload } of sending) await unlessFailed(layer, () => upload.catchUp());
  await sendAll();
  if (!rereads) return;

  for (const { layer, session } of parts) {
    const stayedReadOnly = session.schema.readOnly && layer.schemaIn(start)?.readOnly;
    if ((stayedReadOnly || !(hasWork(layer) || mayBeEditable(layer))) && !session.acceptEmpty) continue;
    if (session.stuckOnOneEdit) failed.delete(layer);
    await unlessFailed(layer, () => reread(session, start.revision));
    if (session.stuckOnOneEdit) failed.add(layer);
  }
  // The re-read may have brought back features that the user has deleted.
  for (const { layer, session } of sending)
    await unlessFailed(layer, () => revive(session, { storedOnly: true }));
  await sendAll();
}

/** Explains the edits that stayed although nothing failed, with one error for each layer. */
function whyWaiting(layers: LayerRegistry, records: Snapshot, entries: readonly Entry[]): OfflineError[] {
  const declared = layers.declared();
  const blocked = blockedIn(records, declared);
  function why(entry: Entry): OfflineError | undefined {
    const { layer, id } = entry;
    const schema = declared.find(({ name }) => name === layer)?.schemaIn(records);
    if (!schema)
      return new OfflineError('not-found', 'it has edits but is not declared. Call featureLayer() first.', {
        layer,
      });
    if (!isWaiting(entry)) return undefined;
    const forbidden = whyForbidden(schema, entry);
    if (forbidden) return new OfflineError('read-only', `it cannot be edited: ${forbidden}`, { layer });
    if (!blocked(entry)) return undefined;
    return new OfflineError('blocked', `the edit to "${id}" waits for an edit to a related feature.`, {
      layer,
    });
  }

  const errors = new Map<string, OfflineError>();
  for (const entry of entries) {
    const error = (entry.setAside ?? errors.has(entry.layer)) ? undefined : why(entry);
    if (error) errors.set(entry.layer, error);
  }
  return [...errors.values()];
}
