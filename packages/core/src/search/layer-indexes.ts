import type { Schema } from '../features/model/feature';
import type { FeatureStore } from '../features/stored/feature-store';
import { indexLock } from '../runtime/locks';
import { fieldIn, type Demand } from './demands';
import { leastDistances } from './index-lookup';
import { updateIndexes } from './index-upkeep';

/**
 * The indexes that this tab has declared for a layer. They follow the server's copy in the background. An answer
 * never waits for them or depends on them: a chunk that they do not know is simply read.
 */
export class LayerIndexes {
  #nextUpdate: Promise<void> | undefined;

  constructor(
    private readonly features: FeatureStore,
    private readonly layer: string,
    readonly fields: readonly string[],
  ) {
    if (fields.length === 0) return;
    features.runtime.bus.onLayerChange(layer, ({ cause }) => void (cause === 'removal' && this.update()));
    features.runtime.bus.on('chunks', (event) => void (event.layer === layer && this.update()));
    void this.update();
  }

  /** Not for sync, since a column that the server has dropped must not hold edits back. */
  checkAgainst(schema: Schema): void {
    for (const name of this.fields) fieldIn(schema, name, 'indexes');
  }

  /** Never rejects. What a full disk or a replaced copy cuts short is taken up by the next change or lookup. */
  update(): Promise<void> {
    const { features, layer, fields } = this;
    if (fields.length === 0) return Promise.resolve();
    const { locks, closed } = features.runtime;
    const work = () => {
      this.#nextUpdate = undefined;
      return updateIndexes(features, layer, fields);
    };
    return (this.#nextUpdate ??= locks.hold(indexLock(layer), work, closed).catch(() => {}));
  }

  /** No row of a chunk is nearer to the demands than this gives. A chunk that is left out may hold anything. */
  async leastDistances(chunks: readonly string[], demands: readonly Demand[]): Promise<Map<string, number>> {
    const indexed = demands.filter(({ fields }) => fields.every((field) => this.fields.includes(field)));
    const { least, isWhole } = await leastDistances(this.features.runtime.store, this.layer, chunks, indexed);
    if (!isWhole) void this.update();
    return least;
  }
}
