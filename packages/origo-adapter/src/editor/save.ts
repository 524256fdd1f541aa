import {
  isTemporaryId,
  OfflineError,
  type EditBatch,
  type FeatureInput,
  type Offline,
  type Schema,
} from '@offline/core';
import type { LayerConfig, RelationConfig } from '../config/config';
import { parentsOf } from '../config/feature-options';
import { changesOf, isEmpty, type Values } from './changes';
import type { Action } from './editor-events';
import { type Connection, type LayerEdits, type Unsaved } from './layer-edits';

/** One feature's part in a save, as it stood when the save began. */
interface Step extends Connection {
  readonly layer: LayerEdits;
  readonly schema: Schema;
  readonly unsaved: Unsaved;
  readonly id: string;
  readonly action: Action | undefined;
  readonly values: Values;
  /** What the store is asked to do. It differs where the store has been through more than the editor knows. */
  write?: Action;
  /** The unsynced update that a delete replaces, and that undoing the delete brings back. */
  swallowed?: FeatureInput;
  /** What the store was given. */
  changes?: FeatureInput;
  newId?: string;
}

export interface Created {
  readonly layerName: string;
  readonly id: string;
}

/** Writes the editor's unsaved edits to the store, all of them or none, and reports back to the editor. */
export class Saver {
  /** A feature that an undo has created again has a new id, which its children must follow. */
  readonly #successors = new Map<string, string>();

  constructor(readonly layers: ReadonlyMap<string, LayerEdits>) {}

  /** Resolves to the features that were new. */
  async save(offline: Offline): Promise<Created[]> {
    const steps = await this.#plan();
    if (steps.length === 0) return [];
    try {
      await this.#consultStore(offline, steps);
      await offline.save((batch) => {
        const parentsFirst = steps.toSorted((a, b) => this.#depthOf(a.layer) - this.#depthOf(b.layer));
        for (const step of parentsFirst) this.#write(batch, step, steps);
      });
      steps.forEach((step) => this.#report(step));
    } finally {
      for (const { layer } of steps) layer.arriving.clear();
    }
    // A failed read is reported by the layer. The save stands.
    await Promise.allSettled(steps.map(({ binding, id, newId }) => binding.refresh([newId ?? id])));
    return steps.flatMap(({ layer, newId }) => (newId ? { layerName: layer.config.name, id: newId } : []));
  }

  async #plan(): Promise<Step[]> {
    const layers = [...this.layers.values()].filter(({ unsaved }) => unsaved.size > 0);
    const connected = await Promise.all(
      layers.map(async (layer) => {
        const connection = await layer.connection;
        const schema = await connection.stored.schema();
        if (schema) return { layer, schema, ...connection };
        throw new OfflineError('not-found', 'download an area before editing.', {
          layer: connection.stored.name,
        });
      }),
    );
    return connected.flatMap((part) =>
      [...part.layer.unsaved].map(([id, unsaved]) => {
        const action = part.layer.actionFor(unsaved);
        const values = part.layer.valuesOf(unsaved.feature);
        return { ...part, id, unsaved, action, write: action, values };
      }),
    );
  }

  /** Deletes, and undos of them, depend on what the journal holds. */
  async #consultStore(offline: Offline, steps: readonly Step[]): Promise<void> {
    const deletedOf = ({ layer, unsaved }: Step) => layer.historyOf(unsaved.feature)?.deleted;
    const concerned = steps.filter((step) => step.action === 'delete' || deletedOf(step));
    const edits = concerned.length > 0 ? await offline.edits() : [];

    for (const step of concerned) {
      const { stored, id } = step;
      const edit = edits.find((edit) => edit.layer === stored.name && edit.id === id);
      if (step.action === 'delete') {
        if (!(await stored.get(id))) step.write = undefined;
        if (edit?.kind === 'update')
          step.swallowed = { geometry: edit.geometry, properties: edit.properties };
      } else if (step.action === 'insert') {
        // While the server has not heard of the delete, the feature can come back under its own id.
        if (edit?.kind === 'delete' && ['waiting', 'set-aside'].includes(edit.state))
          await stored.discard(id);
        if ((await stored.get(id))?.id === id) {
          step.write = 'update';
          step.swallowed = deletedOf(step)?.swallowed;
        }
      }
    }
  }

  #write(batch: EditBatch, step: Step, steps: readonly Step[]): void {
    const { layer, stored, schema, id, values, write } = step;
    const history = layer.historyOf(step.unsaved.feature);
    const seen = history?.seen;
    const changesSince = (saved?: Values) =>
      layer.times.fromForm(
        changesOf(saved, values, layer.config, schema, { isNew: isTemporaryId(id) }),
        schema,
      );

    if (write === 'delete') batch.remove(stored.name, id, { seen });
    if (write === 'update') {
      step.changes = changesSince(history?.saved);
      if (step.swallowed) batch.update(stored.name, id, step.swallowed);
      if (!isEmpty(step.changes)) batch.update(stored.name, id, step.changes, { seen });
    }
    if (write === 'insert') {
      const { geometry, properties } = (step.changes = changesSince(undefined));
      const keys = this.#renewedKeys(step, steps);
      step.newId = batch.insert(stored.name, { geometry, properties: { ...properties, ...keys } });
      layer.arriving.add(step.newId);
    }
  }

  #renewedKeys({ layer, values }: Step, steps: readonly Step[]): Record<string, string> {
    const successors = new Map([...this.#successors, ...steps.flatMap((step) => this.#successionOf(step))]);
    const keys: Record<string, string> = {};
    for (const { parent, relation } of this.#parentsOf(layer)) {
      const successorOf = (key: string) => successors.get(linkOf(parent, relation, key));
      let key = String(values.properties[relation.FK]);
      for (let next; (next = successorOf(key)); key = next) keys[relation.FK] = next;
    }
    return keys;
  }

  /** From each key by which children may hold a feature, to its new id. A key that the user chose stays. */
  #successionOf({ layer, unsaved, id, newId }: Step): [string, string][] {
    if (!newId) return [];
    // Not the feature's present values: half of a split line has the key of the other half.
    const saved = layer.historyOf(unsaved.feature)?.saved.properties;
    return (layer.config.relatedLayers ?? []).flatMap((relation) => {
      const { PK } = relation;
      const keys = PK ? [layer.generates(PK) ? saved?.[PK] : undefined] : [id, id.split('.').at(-1)];
      return keys
        .filter((key) => key != null)
        .map((key): [string, string] => [linkOf(layer.config, relation, key), newId]);
    });
  }

  #report(step: Step): void {
    const { layer, binding, unsaved, id, action, values, newId } = step;
    const { feature } = unsaved;
    const latest = layer.unsaved.get(id);
    layer.unsaved.delete(id);
    if (action) layer.finish(feature, action);

    for (const [key, successor] of this.#successionOf(step)) this.#successors.set(key, successor);
    if (newId) binding.adopt(feature, newId);
    const history = layer.historyOf(feature);
    if (unsaved.exists) layer.saved(feature, values, step.changes ?? {});
    else if (history) history.deleted ??= { swallowed: step.swallowed };

    if (latest && latest !== unsaved) layer.announce(latest);
  }

  #parentsOf(layer: LayerEdits) {
    return parentsOf(
      layer.config,
      [...this.layers.values()].map(({ config }) => config),
    );
  }

  #depthOf(layer: LayerEdits, below: readonly LayerEdits[] = []): number {
    const parents = this.#parentsOf(layer)
      .flatMap(({ parent }) => this.layers.get(parent.name) ?? [])
      .filter((parent) => !below.includes(parent));
    return Math.max(0, ...parents.map((parent) => 1 + this.#depthOf(parent, [...below, layer])));
  }
}

function linkOf(parent: LayerConfig, { layerName, FK }: RelationConfig, key: unknown): string {
  return JSON.stringify([parent.name, layerName, FK, String(key)]);
}
