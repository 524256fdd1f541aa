import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import type { Draft } from '../features/stored/ledger';
import type { LayerSchema } from '../features/model/feature-records';
import { relink } from '../features/layer/references';
import { toDifferences, type Versions } from '../features/stored/view';
import { comparer, type Compare } from './compare';
import type { Difference } from '../features/model/edit';

type Listing = 'overwritten' | 'superseded' | 'altered';

/** What one step of a sync adds to the report. It counts only once the step is on disk. */
export interface Tally<Listed = Versions> extends Record<Listing, Listed[]> {
  sent: number;
  doublesRemoved: { layer: string; id: string }[];
}

export function emptyTally<Listed = Versions>(): Tally<Listed> {
  return { sent: 0, overwritten: [], superseded: [], altered: [], doublesRemoved: [] };
}

/** What the layers of one sync have in common. */
export interface SyncContext {
  readonly layers: readonly DeclaredFeatureLayer[];
  readonly signal: AbortSignal;
  readonly settleTime: number;
  readonly report: Tally<Difference>;
}

/** One layer's part of one sync, with the schema that the server gave at its start. */
export class Session {
  readonly compare: Compare;
  readonly geographic: boolean;
  /** Edits confirmed so far. */
  sent = 0;
  /** The upload ended at one edit that fails again and again, while the server itself works. */
  stuckOnOneEdit = false;

  constructor(
    readonly layer: DeclaredFeatureLayer,
    readonly schema: LayerSchema,
    readonly context: SyncContext,
  ) {
    const { source } = layer.options;
    this.geographic = layer.features.runtime.projections.isGeographic(schema.crs);
    this.compare = comparer({
      fields: schema.fields,
      geographic: this.geographic,
      storedAs: (value, field) => (source.storedAs ? source.storedAs(value, field, schema) : value),
    });
  }

  get name(): string {
    return this.layer.name;
  }

  snapshot() {
    return this.layer.features.ledger.snapshot();
  }

  fetch(ids: readonly string[]) {
    return this.layer.fetch(ids, this.schema, this.context.signal);
  }

  async differences(versions: readonly Versions[]): Promise<Difference[]> {
    if (versions.length === 0) return [];
    const { crs, projections } = this.layer.features.runtime;
    const toMap = await projections.transform(this.schema.crs, crs);
    return versions.flatMap((each) => toDifferences(each, toMap));
  }

  /** One atomic step, in which children also receive the keys that their parents have gained. */
  async step<T>(change: (draft: Draft, tally: Tally) => T | Promise<T>): Promise<T> {
    const { features } = this.layer;
    const { layers, report } = this.context;
    const { result, tally } = await features.ledger.transact('sync', async (draft) => {
      const tally = emptyTally();
      const result = await change(draft, tally);
      await relink(draft, features, layers);
      return { result, tally };
    });
    this.sent += tally.sent;
    report.sent += tally.sent;
    report.doublesRemoved.push(...tally.doublesRemoved);
    for (const listing of ['overwritten', 'superseded', 'altered'] as const) {
      report[listing].push(...(await this.differences(tally[listing])));
    }
    return result;
  }
}
