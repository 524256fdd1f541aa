import { confirmAbsence, type Visit } from '../features/layer/absence';
import type { DeclaredFeatureLayer } from '../features/layer/declared-feature-layer';
import { relink } from '../features/layer/references';
import type { Difference } from '../features/model/edit';
import type { Answer } from '../features/model/evidence';
import type { LayerSchema } from '../features/model/feature-records';
import { kinship, type Kinship } from '../features/model/kinship';
import type { Content, Patch } from '../features/model/patch';
import type { Draft } from '../features/stored/ledger';
import { toDifferences, type Versions } from '../features/stored/view';
import { comparer, type Compare } from './compare';
import { repeatReads } from './repeat-reads';
import type { SyncOptions, SyncReport } from './report';

type Listing = 'overwritten' | 'superseded' | 'altered';

/** What one step of a sync adds to the report. It counts only once the step is on disk. */
export interface SyncCounts<Listed = Versions> extends Record<Listing, Listed[]> {
  sent: number;
  doublesRemoved: SyncReport['doublesRemoved'][number][];
  outOfView: SyncReport['outOfView'][number][];
}

export function noCounts<Listed = Versions>(): SyncCounts<Listed> {
  return { sent: 0, overwritten: [], superseded: [], altered: [], doublesRemoved: [], outOfView: [] };
}

/** What the layers of one sync have in common. */
export interface SyncContext extends Pick<SyncOptions, 'acceptEmpty' | 'acceptSource'> {
  readonly layers: readonly DeclaredFeatureLayer[];
  readonly signal: AbortSignal;
  readonly settleTime: number;
  readonly report: SyncCounts<Difference>;
}

/** One atomic change to the ledger, in the making. */
export interface SyncStep {
  readonly session: Session;
  readonly draft: Draft;
  readonly counts: SyncCounts;
}

/** One layer's part of one sync, with the schema that the server gave at its start. */
export class Session implements Visit {
  readonly name: string;
  readonly signal: AbortSignal;
  readonly repeat: Visit['repeat'];
  readonly run: object;
  readonly acceptEmpty: boolean;
  readonly compare: Compare;
  readonly geographic: boolean;
  /** Edits confirmed so far. */
  sent = 0;
  /** The upload ended at one edit that fails again and again, while the server itself works. */
  stuckOnOneEdit = false;
  /** The `order` of each edit that this sync has made itself. */
  readonly ownEdits = new Set<number>();

  constructor(
    readonly layer: DeclaredFeatureLayer,
    readonly schema: LayerSchema,
    readonly context: SyncContext,
  ) {
    const { source } = layer.options;
    this.name = layer.name;
    this.signal = context.signal;
    this.repeat = repeatReads(context.signal, { hasAnswered: true });
    this.run = context;
    this.acceptEmpty = context.acceptEmpty?.includes(layer.name) ?? false;
    this.geographic = layer.store.runtime.projections.isGeographic(schema.crs);
    this.compare = comparer({
      fields: schema.fields,
      geographic: this.geographic,
      storedAs: (value, field) => (source.storedAs ? source.storedAs(value, field, schema) : value),
    });
  }

  snapshot() {
    return this.layer.store.ledger.snapshot();
  }

  async entries() {
    return (await this.snapshot()).all('journal', this.name);
  }

  kinship(known: Patch, found: Patch): Kinship {
    return kinship(known, found, this.schema, this.geographic);
  }

  /** Asks for features by id, and makes sure of an absence that `matters`. One that is `expectedGone` needs no first look. */
  async lookUp(
    ids: readonly string[],
    matters: (id: string) => boolean,
    { expectedGone = false } = {},
  ): Promise<Answer & { found: Map<string, Content> }> {
    const found = expectedGone ? new Map<string, Content>() : await this.layer.fetch(ids, this);
    const missing = ids.filter((id) => !found.has(id));
    if (!missing.some(matters)) return { found, credible: undefined };
    const credible = await confirmAbsence(this, async () => {
      for (const [id, content] of await this.layer.fetch(missing, this)) found.set(id, content);
    });
    return { found, credible };
  }

  async differences(versions: readonly Versions[]): Promise<Difference[]> {
    if (versions.length === 0) return [];
    const { toMap } = await this.layer.store.transforms(await this.snapshot(), this.name);
    return versions.flatMap((each) => toDifferences(each, toMap));
  }

  /** One atomic step, in which children also receive the keys that their parents have gained. */
  async step<T>(change: (step: SyncStep) => T | Promise<T>): Promise<T> {
    const { store } = this.layer;
    const { layers, report } = this.context;
    const { result, counts } = await store.ledger.transact('sync', async (draft) => {
      const counts = noCounts();
      const result = await change({ session: this, draft, counts });
      await relink(draft, store, layers);
      return { result, counts };
    });
    this.sent += counts.sent;
    report.sent += counts.sent;
    report.doublesRemoved.push(...counts.doublesRemoved);
    report.outOfView.push(...counts.outOfView);
    for (const listing of ['overwritten', 'superseded', 'altered'] as const) {
      report[listing].push(...(await this.differences(counts[listing])));
    }
    return result;
  }
}
