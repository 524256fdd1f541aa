import { identity, type Transform } from '../../geo/crs/projections';
import { OfflineError } from '../../base/errors';
import type { Runtime } from '../../runtime/runtime';
import { aliasPrefixes, serverId } from './aliases';
import { attachmentPrefix, pendingAttachments } from './attachment-records';
import { chunkPrefix, indexPrefix } from './chunk';
import { isTemporaryId, shown, type Entry } from '../model/journal';
import { Ledger, type Draft, type Snapshot } from './ledger';
import type { Content } from '../model/patch';
import { MissingChunk, ServerCopy } from './server-copy';

/** One feature, as the journal and the server's copy have it. */
export interface Located {
  /** The server's id, where a temporary one has been replaced. */
  readonly id: string;
  readonly entry: Entry | undefined;
  readonly stored: Content | undefined;
  readonly shown: Content | undefined;
}

export interface Transforms {
  readonly toMap: Transform;
  readonly toSource: Transform;
}

/** The stored side of all feature layers, declared in this tab or not. */
export class FeatureStore {
  readonly ledger: Ledger;
  readonly copy: ServerCopy;

  constructor(readonly runtime: Runtime) {
    this.ledger = new Ledger(runtime);
    this.copy = new ServerCopy(runtime.store);
  }

  /** Runs a read on one snapshot, and again if the copy is replaced under it. */
  async reading<T>(work: (records: Snapshot) => Promise<T>): Promise<T> {
    for (;;) {
      const records = await this.ledger.snapshot();
      try {
        return await work(records);
      } catch (error) {
        if (!(error instanceof MissingChunk) || (await this.ledger.snapshot()).head === records.head)
          throw error;
      }
    }
  }

  async locate(records: Snapshot, layer: string, anyId: string): Promise<Located> {
    const id = records.get('journal', layer, anyId)
      ? anyId
      : await serverId(this.runtime.store, records, layer, anyId);
    const entry = records.get('journal', layer, id);
    const stored = isTemporaryId(id) && entry ? undefined : await this.copy.get(records, layer, id);
    return { id, entry, stored, shown: shown(entry, stored) };
  }

  async transforms(records: Snapshot, layer: string): Promise<Transforms> {
    const { crs: mapCrs, projections } = this.runtime;
    const { crs, geometryType } = records.get('schemas', layer)?.schema ?? {};
    if (!crs || geometryType === null) return { toMap: identity, toSource: identity };
    if (!projections.canTransform(crs, mapCrs)) {
      const problem = `its features are stored in ${crs} and the map is in ${mapCrs}. Define both in "projections".`;
      throw new OfflineError('layer-mismatch', problem, { layer });
    }
    return {
      toMap: await projections.transform(crs, mapCrs),
      toSource: await projections.transform(mapCrs, crs),
    };
  }

  /** Drops the named layers, or all. */
  clear(layers: readonly string[] | undefined, discardEdits: boolean): Promise<void> {
    return this.ledger.transact('removal', (draft) => {
      if (!discardEdits) refuseToDropEdits(draft, layers);
      for (const layer of layers ?? draft.all('schemas').map((record) => record.layer)) {
        draft.deleteLayer(layer);
        draft.deletePrefixes.push(chunkPrefix(layer), indexPrefix(layer), attachmentPrefix(layer));
        draft.deletePrefixes.push(...aliasPrefixes(layer));
      }
    });
  }
}

export function entriesOf(records: Snapshot, layers: readonly string[] | undefined): Entry[] {
  return records.all('journal').filter(({ layer }) => layers?.includes(layer) ?? true);
}

export function unsyncedIn(records: Snapshot, layers: readonly string[] | undefined) {
  return [...entriesOf(records, layers), ...pendingAttachments(records, layers)];
}

export function refuseToDropEdits(records: Snapshot, layers: readonly string[] | undefined): void {
  const { length } = unsyncedIn(records, layers);
  if (length === 0) return;
  throw new OfflineError(
    'unsynced-edits',
    `${length === 1 ? '1 edit has' : `${length} edits have`} not been synced. ` +
      'Sync or export first, or pass { discardEdits: true }.',
  );
}

/** Stores the entry, or removes it if it has nothing left to do. */
export function putEntry(draft: Draft, entry: Entry): void {
  if (entry.attempt ?? entry.change) draft.put('journal', entry);
  else draft.delete('journal', entry.layer, entry.id);
}
