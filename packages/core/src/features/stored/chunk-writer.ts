import { contains, NOWHERE, union, type Extent } from '../../geo/extent';
import { uuid } from '../../base/ids';
import { timeSlicer } from '../../base/timing';
import type { Store } from '../../store/store';
import { chunkPrefix, hash, type Attributes, type IndexedChunk, type StoredChunk } from './chunk';
import type { Properties } from '../model/feature';
import type { Content } from '../model/patch';
import { ShapeWriter } from './packed-geometry';

interface Limit {
  readonly rows: number;
  readonly bytes: number;
}

const CHUNK: Limit = { rows: 256, bytes: 2 ** 19 };
/** Its rows are chunks. */
const WRITE: Limit = { rows: 32, bytes: 2 ** 22 };
/** How much is sorted at once. It bounds memory; a larger layer has a few chunks for each place. */
const RUN: Limit = { rows: 2 ** 16, bytes: 2 ** 25 };

export interface Staged {
  readonly bounds: Extent;
  /** About what it takes on disk. */
  readonly bytes: number;
}

interface Waiting extends Staged {
  readonly attributes: Attributes;
  /** Its geometry's place among the shapes. */
  readonly start: number;
  readonly end: number;
}

/** Writes features as new chunks. No read sees them until the copy's index names them. */
export class ChunkWriter {
  readonly prefix: string;
  readonly written: IndexedChunk[] = [];
  readonly #store: Store;
  readonly #breathe = timeSlicer();
  readonly #shapes = new ShapeWriter();
  #rows: Waiting[] = [];
  #bytes = 0;
  #pauses = 0;

  constructor(store: Store, layer: string) {
    this.#store = store;
    this.prefix = `${chunkPrefix(layer)}${uuid()}/`;
  }

  /** `place` stands in for the bounds of a geometry that cannot be held. */
  add(id: string, content: Content, place: Extent): Staged {
    const row = this.#rowOf(id, content, place);
    this.#rows.push(row);
    this.#bytes += row.bytes;
    return row;
  }

  /** What `add` would give. */
  measure(id: string, content: Content, place: Extent): Staged {
    const row = this.#rowOf(id, content, place);
    this.#shapes.length = row.start;
    return row;
  }

  #rowOf(id: string, { geometry, properties, unsupportedGeometry }: Content, place: Extent): Waiting {
    const start = this.#shapes.length;
    const bounds = this.#shapes.write(geometry);
    const end = this.#shapes.length;
    return {
      attributes: unsupportedGeometry ? [id, properties, unsupportedGeometry] : [id, properties],
      bounds: unsupportedGeometry ? place : bounds,
      bytes: 8 * (end - start + 5) + id.length + sizeOf(properties),
      start,
      end,
    };
  }

  /** Call after each `add`, and await the result if there is one. */
  pause(): Promise<void> | undefined {
    if (this.#rows.length >= RUN.rows || this.#bytes >= RUN.bytes) return this.flush();
    return ++this.#pauses % 64 === 0 ? this.#breathe() : undefined;
  }

  /** Rows within the same one of the `homes` stay together, so that chunks from far apart are not mixed. */
  async flush(homes: readonly Extent[] = []): Promise<void> {
    const byHome = [...homes, undefined].map((): Waiting[] => []);
    // Those that were there before were added last, and choose first.
    for (const row of homes.length > 0 ? this.#rows.reverse() : this.#rows) {
      const hasRoom = (home: Extent, at: number) =>
        contains(home, row.bounds) && byHome[at]!.length < CHUNK.rows;
      byHome.at(homes.findIndex(hasRoom))!.push(row);
    }
    const chunks: Waiting[][] = [];
    for (const rows of byHome) chunks.push(...groups(await this.#sorted(rows), CHUNK));
    // Each batch is packed while the one before it is being written.
    let writing: Promise<unknown> | undefined;
    const sized = chunks.map((rows) => ({ rows, bytes: rows.reduce((sum, { bytes }) => sum + bytes, 0) }));
    for (const batch of groups(sized, WRITE)) {
      const put = batch.map(({ rows }) => this.#pack(rows));
      await writing;
      // Durable, since the old chunks are deleted on the strength of these.
      writing = this.#store.write({ put, durable: true });
      writing.catch(() => {});
      await this.#breathe();
    }
    await writing;
    this.#rows = [];
    this.#bytes = this.#shapes.length = 0;
  }

  /** Sort-tile-recursive: strips from west to east, each from south to north. */
  async #sorted(rows: Waiting[]): Promise<Waiting[]> {
    await this.#breathe();
    const byX = sortedAlong(0, rows);
    const stripLength = Math.ceil(Math.sqrt(rows.length / CHUNK.rows)) * CHUNK.rows;
    const sorted: Waiting[] = [];
    for (let start = 0; start < byX.length; start += stripLength) {
      await this.#breathe();
      sorted.push(...sortedAlong(1, byX.slice(start, start + stripLength)));
    }
    return sorted;
  }

  #pack(rows: Waiting[]): [key: string, chunk: StoredChunk] {
    const { numbers } = this.#shapes;
    const shapes = new Float64Array(rows.reduce((sum, { start, end }) => sum + end - start, 0));
    const [starts, idHashes] = [new Uint32Array(rows.length), new Uint32Array(rows.length)];
    const bounds = new Float64Array(rows.length * 4);
    let at = 0;
    rows.forEach((row, index) => {
      starts[index] = at;
      for (let from = row.start; from < row.end; from++) shapes[at++] = numbers[from]!;
      for (let side = 0; side < 4; side++) bounds[index * 4 + side] = row.bounds[side]!;
      idHashes[index] = hash(row.attributes[0]);
    });

    const key = this.prefix + this.written.length;
    const extent = rows.reduce((all, row) => union(all, row.bounds), NOWHERE);
    this.written.push({ info: { key, bounds: extent, count: rows.length }, idHashes });
    return [
      key,
      { attributes: JSON.stringify(rows.map(({ attributes }) => attributes)), bounds, shapes, starts },
    ];
  }
}

function sizeOf(properties: Properties): number {
  let size = 0;
  for (const name in properties) {
    const value = properties[name];
    size += name.length + (typeof value === 'string' ? value.length + 6 : 10);
  }
  return size;
}

/** Sorts numbers that hold the place in their high bits and the index in their low: far faster than a comparator. */
function sortedAlong(axis: 0 | 1, rows: Waiting[]): Waiting[] {
  const keys = new Float64Array(rows.length);
  let [min, max] = [Infinity, -Infinity];
  rows.forEach(({ bounds }, index) => {
    const middle = bounds[axis] + bounds[axis + 2]!;
    keys[index] = Number.isFinite(middle) ? middle : 0;
    min = Math.min(min, keys[index]);
    max = Math.max(max, keys[index]);
  });
  const scale = 2 ** 32 / (max - min || 1);
  const sorted = keys.map((middle, index) => Math.floor((middle - min) * scale) * RUN.rows + index).sort();
  return rows.map((_, at) => rows[sorted[at]! % RUN.rows]!);
}

function* groups<T extends { bytes: number }>(rows: T[], most: Limit): Generator<T[]> {
  let start = 0;
  let bytes = 0;
  for (let end = 1; end <= rows.length; end++) {
    bytes += rows[end - 1]!.bytes;
    if (end < rows.length && end - start < most.rows && bytes < most.bytes) continue;
    yield rows.slice(start, end);
    start = end;
    bytes = 0;
  }
}
