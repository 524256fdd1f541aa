// The server's features in a piece are those that it had at the mark and has not touched, and those stamped since.
// Some of the first may be gone. That no more are gone than were found, only the server's count can prove.

import { isOfflineError } from '../../../base/errors';
import { timeSlicer } from '../../../base/timing';
import { intersects, type Extent } from '../../../geo/extent';
import { boundsOf } from '../../../geo/geometry';
import { confirmAbsence } from '../absence';
import type { DeclaredFeatureLayer, LayerErrand } from '../declared-feature-layer';
import { queryFor } from '../read-plan';
import type { Copy, Mark } from '../../model/feature-records';
import type { FeatureQuery } from '../../model/feature-source';
import type { Content } from '../../model/patch';
import { digestOf, type Row } from '../../stored/chunk';
import type { Snapshot } from '../../stored/ledger';
import { liesIn } from '../../stored/replace-copy';
import { holdingAny } from '../../stored/server-copy';
import { stampOf, timeOf } from './marks';
import { narrowDown } from './narrow';

/** For what is overdue, for a search, for the edge or a colleague's edit meanwhile, and for the proof. */
const MOST_ROUNDS = 4;
/** So many features with one stamp are a bulk load, which is counted and not read again. */
const CROWD = 100;
const MOST_CROWDS = 3;

type Span = readonly [from: number, before: number];

export interface ChangeSearch extends LayerErrand {
  readonly layer: DeclaredFeatureLayer;
  readonly field: string;
  readonly records: Snapshot;
  readonly copy: Copy;
  readonly acceptEmpty?: boolean;
  /** Ids that have left some piece. Overlapping pieces share it, so that each id is searched for once. */
  readonly departed: Set<string>;
}

/** With `unchanged`, what a full read of the piece would give. */
export interface Changes {
  readonly stamped: ReadonlyMap<string, Content>;
  unchanged(): AsyncIterable<readonly Row[]>;
}

/** Undefined where it cannot be proven that this is all, or where a full read is cheaper. */
export async function readChanges(search: ChangeSearch, mark: Mark): Promise<Changes | undefined> {
  try {
    return await new PieceChanges(search, mark).find();
  } catch (error) {
    const isRefusal =
      isOfflineError(error) &&
      (['refused', 'unsupported', 'incomplete'].includes(error.code) || error.status === 500);
    if (!isRefusal) throw error;
    search.signal.throwIfAborted();
    return undefined;
  }
}

class PieceChanges implements Changes {
  stamped = new Map<string, Content>();
  /** The time of each stored feature of the piece that is not known to have changed or gone. */
  readonly #staying = new Map<string, number>();
  /** Features that must either come with a new stamp or be gone. */
  readonly #due = new Set<string>();
  readonly #query: FeatureQuery;
  #countsLeft = 0;

  constructor(
    private readonly search: ChangeSearch,
    private readonly mark: Mark,
  ) {
    this.#query = queryFor(mark.places);
  }

  async find(): Promise<Changes | undefined> {
    const [staying, from] = [this.#staying, timeOf(this.mark.from)];
    await this.#takeStock();
    if (!this.mark.edge.every((id) => staying.has(id))) return undefined;
    const crowds = crowdsAfter(from, staying.values());
    for (const [id, time] of staying)
      if (time > from && !crowds.some((crowd) => isIn(crowd, time))) this.#due.add(id);
    this.#countsLeft = 100 + staying.size / 500;

    for (let round = 0, searches = 0; round < MOST_ROUNDS; round++) {
      const left = staying.size;
      // Counted first, so that a server which cannot count costs nothing more.
      const counted = await this.#count(this.#query);
      if (!counted) return undefined;
      await this.#readStamped(from, crowds);
      const missing = staying.size + this.stamped.size - counted;
      const overdue = [...this.#due].filter((id) => staying.has(id));
      if (missing === 0 && overdue.length === 0) return (await this.#agreeOn(crowds)) ? this : undefined;

      const suspects = overdue.length > 0 ? overdue : await this.#suspects(missing, searches++ > 0);
      if (!suspects) return undefined;
      await this.#dropDeparted(suspects);
      // The database has not raised its stamp, or the server reads times otherwise than it writes them.
      if (overdue.some((id) => staying.has(id))) return undefined;
      if (searches > 1 && staying.size === left) return undefined;
    }
    return undefined;
  }

  async *unchanged(): AsyncGenerator<Row[]> {
    for await (const rows of this.#rows(this.mark.places))
      yield rows.filter(({ id }) => this.#staying.has(id));
  }

  /** The chunks that touch the boxes or hold a feature of the edge. */
  async *#rows(boxes: readonly Extent[]): AsyncGenerator<readonly Row[]> {
    const { layer, copy, signal } = this.search;
    const holdsEdge = holdingAny(new Set(boxes === this.mark.places ? this.mark.edge : []));
    const chunks = (await layer.store.copy.index(copy)).filter(
      (chunk) => boxes.some((box) => intersects(box, chunk.info.bounds)) || holdsEdge(chunk),
    );
    const breathe = timeSlicer();
    for await (const rows of layer.store.copy.chunks(
      layer.name,
      chunks.map(({ info }) => info.key),
    )) {
      yield rows;
      await breathe();
      signal.throwIfAborted();
    }
  }

  async #takeStock(): Promise<void> {
    const { layer, records, field, departed } = this.search;
    const edge = new Set(this.mark.edge);
    const revised = new Map(records.all('revised', layer.name).map(({ id, content }) => [id, content]));
    for await (const rows of this.#rows(this.mark.places)) {
      for (const row of rows) {
        const { id } = row;
        if (!edge.has(id) && !liesIn(this.mark.places, row.bounds, () => row.content())) continue;
        this.#staying.set(id, timeOf(row.properties[field]));
        const known = revised.get(id);
        if (known === null || departed.has(id) || (known && digestOf(known) !== digestOf(row.content())))
          this.#due.add(id);
      }
    }
  }

  async #readStamped(from: number, crowds: readonly Span[]): Promise<void> {
    const { layer } = this.search;
    const edges = [from, ...crowds.flat(), Infinity];
    this.stamped = new Map();
    for (let at = 0; at < edges.length; at += 2) {
      const span = [edges[at]!, edges[at + 1]!] as const;
      if (span[0] >= span[1]) continue;
      for (const [id, content] of await layer.search(this.#queryIn(span), this.search, () => true)) {
        this.stamped.set(id, content);
        this.#staying.delete(id);
      }
    }
  }

  /** Whether the server still has as many features with each crowd's stamp. */
  async #agreeOn(crowds: readonly Span[]): Promise<boolean> {
    const stamped = [...this.stamped.values()].map(({ properties }) => timeOf(properties[this.search.field]));
    for (const crowd of crowds) {
      const { length } = [...this.#staying.values(), ...stamped].filter((time) => isIn(crowd, time));
      if ((await this.#count(this.#queryIn(crowd))) !== length) return false;
    }
    return true;
  }

  async #suspects(missing: number, withEdge: boolean): Promise<string[] | undefined> {
    const staying = this.#staying;
    if (missing <= 0) return [];
    const most = Math.max(100, staying.size / 10);
    if (missing > most || this.search.schema.geometryType === null) return undefined;
    const stamped = [...this.stamped].map(([id, content]) => ({
      id,
      bounds: boundsOf(content.geometry),
      content: () => content,
    }));
    const rowsIn = (box: Extent) => this.#rows([box]);
    const found = await narrowDown(this.mark.places, missing, {
      async *expected(box) {
        yield stamped;
        for await (const rows of rowsIn(box)) yield rows.filter(({ id }) => staying.has(id));
      },
      counted: async (extent) =>
        this.#countsLeft-- > 0 ? this.#count({ extent, strictly: true }) : undefined,
    });
    const suspects = new Set([...found, ...(withEdge ? this.mark.edge : [])].filter((id) => staying.has(id)));
    return this.#countsLeft < 0 || suspects.size > most ? undefined : [...suspects];
  }

  /** A feature with a new stamp that did not come as stamped has moved out, or left the layer's filter. */
  async #dropDeparted(ids: readonly string[]): Promise<void> {
    const { layer, field, departed } = this.search;
    const found = await layer.fetch(ids, this.search);
    const absent = ids.filter((id) => !found.has(id));
    if (absent.length > 0) {
      await confirmAbsence(this.search, async () => {
        for (const [id, content] of await layer.fetch(absent, this.search)) found.set(id, content);
      });
    }
    for (const id of ids) {
      const content = found.get(id);
      if (content && timeOf(content.properties[field]) === this.#staying.get(id)) continue;
      this.#staying.delete(id);
      departed.add(id);
    }
  }

  #queryIn([from, before]: Span): FeatureQuery {
    const stamp = (time: number) => stampOf(time, this.mark.from);
    const range = { field: this.search.field, from: stamp(from) };
    return { ...this.#query, range: before === Infinity ? range : { ...range, before: stamp(before) } };
  }

  #count(query: FeatureQuery): Promise<number | undefined> {
    return this.search.layer.count(query, this.search);
  }
}

const isIn = ([from, before]: Span, time: number) => time >= from && time < before;

/** In order. A database keeps microseconds, which a server rounds or cuts off, so each span is two milliseconds. */
function crowdsAfter(from: number, times: Iterable<number>): Span[] {
  const sizes = new Map<number, number>();
  for (const time of times) if (time > from) sizes.set(time, (sizes.get(time) ?? 0) + 1);
  return [...sizes]
    .filter(([, size]) => size >= CROWD)
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_CROWDS)
    .sort((a, b) => a[0] - b[0])
    .map(([time]) => [time - 1, time + 1]);
}
