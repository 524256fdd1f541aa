import pLimit from 'p-limit';
import { runCheck } from '../../base/check';
import { invalidOption, OfflineError, toOfflineError } from '../../base/errors';
import type { Runtime } from '../../runtime/runtime';
import { withAbort } from '../../base/timing';
import { changeFindings } from './changes/check-changes';
import { discardEdit, resolveConflict, retryEdit } from './decisions';
import { DeclaredFeatureLayer } from './declared-feature-layer';
import type { AttachmentMethods } from '../model/attachment';
import type { EditBatch } from '../model/edit';
import { insertFeature, removeFeature, temporaryId, updateFeature } from './editing';
import type { FeatureInput } from '../model/feature';
import type { FeatureLayer, FeatureLayerOptions } from '../model/feature-layer';
import { FeatureStore } from '../stored/feature-store';
import { captureInput } from './input';
import { storedFormsOf } from './references';
import { captureSeen } from './seen';
import type { Draft } from '../stored/ledger';
import { getFeature, listEdits } from '../stored/view';

/** One edit, waiting for its turn. */
export interface Step<T = unknown> {
  readonly layer: DeclaredFeatureLayer;
  readonly apply: (draft: Draft) => Promise<T>;
}

/** The feature layers of one `Offline`, and the one way in for edits. */
export class LayerRegistry {
  readonly features: FeatureStore;
  readonly #declared = new Map<string, DeclaredFeatureLayer>();
  /** Saves apply in the order of the calls, awaited or not. */
  readonly #inTurn = pLimit(1);

  constructor(runtime: Runtime) {
    this.features = new FeatureStore(runtime);
  }

  declared(): DeclaredFeatureLayer[] {
    return [...this.#declared.values()];
  }

  named(name: string): DeclaredFeatureLayer {
    const layer = this.#declared.get(name);
    if (layer) return layer;
    const known = [...this.#declared.keys()].join(', ') || 'none';
    throw new OfflineError('not-found', `There is no feature layer "${name}". Declared are: ${known}.`);
  }

  declare(name: string, options: FeatureLayerOptions): Omit<FeatureLayer, keyof AttachmentMethods> {
    const { features } = this;
    const layer = new DeclaredFeatureLayer(features, name, options);
    this.#declared.set(name, layer);
    const decide = async <T>(apply: Step<T>['apply']) => (await this.commit([{ layer, apply }]))[0] as T;

    return {
      kind: 'features',
      name,
      crs: features.runtime.crs,
      query: (query) =>
        layer.finder.query(query, (records, field, given) => storedFormsOf(records, layer, field, given)),
      search: (text, options) => layer.finder.search(text, options),
      get: (id) => getFeature(features, name, id),
      schema: async () => structuredClone(layer.schemaIn(await features.ledger.snapshot())),
      insert: (feature) => this.save((batch) => batch.insert(name, feature)),
      update: (id, changes, options) => this.save((batch) => batch.update(name, id, changes, options)),
      remove: (id, options) => this.save((batch) => batch.remove(name, id, options)),
      edits: () => listEdits(features, [name]),
      retry: async (id, fix) => {
        const [newId, input] = [temporaryId(), fix && captured(name, fix)];
        return decide((draft) => retryEdit(draft, layer, { id, newId, fix: input }, this.declared()));
      },
      resolve: (id, winner) => decide((draft) => resolveConflict(draft, layer, id, winner)),
      discard: (id) => decide((draft) => discardEdit(draft, layer, id)),
      check: ({ signal } = {}) => checkLayer(layer, signal),
      on: (_event, listener) => features.runtime.bus.onLayerChange(name, listener),
    };
  }

  async save<Result>(collect: (batch: EditBatch) => Result): Promise<Result> {
    const steps: Step[] = [];
    let collecting = true;
    const add = (name: string, apply: (draft: Draft, layer: DeclaredFeatureLayer) => Promise<void>) => {
      if (!collecting) throw invalidOption('collect', 'must make its edits before it returns');
      const layer = this.named(name);
      steps.push({ layer, apply: (draft) => apply(draft, layer) });
    };

    if (typeof collect !== 'function')
      throw invalidOption('collect', 'must be a function that takes the batch');
    const result = collect({
      insert(name, feature) {
        const [id, input] = [temporaryId(), captured(name, feature)];
        add(name, (draft, layer) => insertFeature(draft, layer, id, input));
        return id;
      },
      update(name, id, changes, options) {
        const [input, seen] = [captured(name, changes), captureSeen(options)];
        add(name, (draft, layer) => updateFeature(draft, layer, String(id), input, seen));
      },
      remove(name, id, options) {
        const seen = captureSeen(options);
        add(name, (draft, layer) => removeFeature(draft, layer, String(id), seen));
      },
    });
    collecting = false;
    if (result instanceof Promise) {
      result.catch(() => {});
      throw invalidOption('collect', 'must not be async. Nothing was saved');
    }
    await this.commit(steps);
    return result;
  }

  /** Applies all of the steps or none. */
  commit<T>(steps: readonly Step<T>[]): Promise<T[]> {
    return this.#inTurn(async () => {
      for (const layer of new Set(steps.map((step) => step.layer))) await this.#ensureSchema(layer);
      return this.features.ledger.transact('edit', async (draft) => {
        const results: T[] = [];
        for (const { layer, apply } of steps) {
          results.push(
            await apply(draft).catch((error: unknown) => Promise.reject(toOfflineError(error, layer.name))),
          );
        }
        return results;
      });
    });
  }

  /** Resolves once the saves that were asked for have ended. */
  settled(): Promise<void> {
    return this.#inTurn(() => {});
  }

  /** Edits are checked against the schema, so a layer that was never downloaded needs the server once. */
  async #ensureSchema(layer: DeclaredFeatureLayer): Promise<void> {
    const { ledger, runtime } = this.features;
    if (ledger.latest?.get('schemas', layer.name) ?? (await ledger.snapshot()).get('schemas', layer.name))
      return;
    try {
      await layer.renewSchema({ signal: runtime.closed });
    } catch (cause) {
      const { code, message } = toOfflineError(cause);
      const problem = `it has not been downloaded, so its fields must come from the server: ${message}`;
      throw new OfflineError(code, problem, { layer: layer.name, cause });
    }
  }
}

function captured(layer: string, input: FeatureInput): FeatureInput {
  try {
    return captureInput(input);
  } catch (error) {
    throw toOfflineError(error, layer);
  }
}

function checkLayer(layer: DeclaredFeatureLayer, callerSignal: AbortSignal | undefined) {
  const { source } = layer.options;
  return runCheck(layer.name, callerSignal, (findings) =>
    withAbort([callerSignal, layer.store.runtime.closed], async ({ signal }) => {
      const context = await layer.describeContext(signal);
      findings.push(
        ...(await layer.call(signal, async (signal) => (await source.check?.({ ...context, signal })) ?? [])),
      );
      if (findings.some(({ level }) => level === 'error')) return;
      const schema = await layer.askSchema({ signal });
      layer.finder.indexes.checkAgainst(schema);
      if (!source.check)
        findings.push({ topic: 'reachable', level: 'ok', message: 'The source describes the layer.' });
      findings.push(...(await changeFindings(layer, { schema, signal })));
    }),
  );
}
