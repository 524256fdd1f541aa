import { OfflineError } from '../../base/errors';
import { intersects, type Extent } from '../../geo/extent';
import type { Store } from '../../store/store';
import { hash, rowsOf, type IndexedChunk, type Row, type StoredChunk } from './chunk';
import type { Draft, Snapshot } from './ledger';
import type { Content } from '../model/patch';
import type { Copy } from '../model/feature-records';

const CACHED_VALUES = 96;
const CHUNKS_PER_READ = 24;

/** A chunk that the index names is gone: normally because the copy was replaced during the read. */
export class MissingChunk extends OfflineError {
  constructor(layer: string) {
    super('storage-failed', 'part of the stored copy is missing. Refresh the area.', { layer });
  }
}

/** Reads the server's copy of the layers, without local edits. */
export class ServerCopy {
  readonly #store: Store;
  /** Least recently used first. Never stale, since a key is never reused. */
  readonly #cache = new Map<string, unknown>();

  constructor(store: Store) {
    this.#store = store;
  }

  /** The rows of the chunks whose bounds touch the extent. `revised` records go before them. */
  async *scan(copy: Copy | undefined, extent: Extent): AsyncGenerator<Row[]> {
    if (!copy) return;
    const keys = copy.chunks.filter(({ bounds }) => intersects(bounds, extent)).map(({ key }) => key);
    for await (const rows of this.chunks(copy.layer, keys)) {
      yield rows.filter(({ bounds }) => intersects(bounds, extent));
    }
  }

  /** Some of the layer's features. */
  async sample(
    records: Snapshot,
    layer: string,
    most: number,
    wanted: (id: string) => boolean = () => true,
  ): Promise<Map<string, Content>> {
    const found = new Map<string, Content>();
    for (const { key } of records.get('copies', layer)?.chunks ?? []) {
      if (found.size >= most) break;
      for await (const rows of this.chunks(layer, [key])) {
        const current = rows.filter(({ id }) => wanted(id) && !records.get('revised', layer, id));
        const step = Math.ceil(current.length / (most - found.size));
        for (let at = 0; at < current.length; at += step) found.set(current[at]!.id, current[at]!.content());
      }
    }
    for (const { id, content } of found.size < most ? records.all('revised', layer) : []) {
      if (content && wanted(id) && found.size < most) found.set(id, content);
    }
    return found;
  }

  async *chunks(layer: string, keys: readonly string[]): AsyncGenerator<readonly Row[]> {
    for (let start = 0; start < keys.length; start += CHUNKS_PER_READ) {
      yield* await this.#load(layer, keys.slice(start, start + CHUNKS_PER_READ), (chunk) =>
        rowsOf(chunk as StoredChunk),
      );
    }
  }

  async get(records: Snapshot, layer: string, id: string): Promise<Content | undefined> {
    return (await this.getMany(records, layer, [id])).get(id);
  }

  async getMany(records: Snapshot, layer: string, ids: Iterable<string>): Promise<Map<string, Content>> {
    const found = new Map<string, Content>();
    const wanted = new Set<string>();
    for (const id of ids) {
      const revised = records.get('revised', layer, id);
      if (!revised) wanted.add(id);
      else if (revised.content) found.set(id, revised.content);
    }
    for (const [id, row] of await this.rows(records.get('copies', layer), wanted))
      found.set(id, row.content());
    return found;
  }

  /** As the chunks have them, whatever has been revised since. */
  async rows(copy: Copy | undefined, ids: ReadonlySet<string>): Promise<Map<string, Row>> {
    const found = new Map<string, Row>();
    if (!copy || ids.size === 0) return found;
    const keys = (await this.index(copy)).filter(holdingAny(ids)).map(({ info }) => info.key);
    for await (const rows of this.chunks(copy.layer, keys)) {
      for (const row of rows) if (ids.has(row.id)) found.set(row.id, row);
    }
    return found;
  }

  async index(copy: Copy | undefined): Promise<IndexedChunk[]> {
    if (!copy) return [];
    const [hashes] = await this.#load(copy.layer, [copy.idsKey], (value) => value as Uint32Array);
    let end = 0;
    return copy.chunks.map((info) => ({ info, idHashes: hashes!.subarray(end, (end += info.count)) }));
  }

  async #load<T>(layer: string, keys: readonly string[], open: (stored: unknown) => T): Promise<T[]> {
    const values = new Map(keys.map((key) => [key, this.#cache.get(key)]));
    const missing = keys.filter((key) => !values.get(key));
    if (missing.length > 0) {
      (await this.#store.getMany(missing)).forEach((value, index) =>
        values.set(missing[index]!, value && open(value)),
      );
    }
    for (const [key, value] of values) {
      if (!value) throw new MissingChunk(layer);
      this.#cache.delete(key);
      this.#cache.set(key, value);
    }
    for (const key of this.#cache.keys()) {
      if (this.#cache.size <= CACHED_VALUES) break;
      this.#cache.delete(key);
    }
    return [...values.values()] as T[];
  }
}

/** A test for chunks that may hold one of the ids. */
export function holdingAny(ids: ReadonlySet<string>): (chunk: IndexedChunk) => boolean {
  const hashes = Array.from(ids, (id) => hash(id));
  // The built-in search is many times faster for the single id of a save.
  if (hashes.length === 1) return ({ idHashes }) => idHashes.includes(hashes[0]!);
  const wanted = new Set(hashes);
  return ({ idHashes }) => idHashes.some((idHash) => wanted.has(idHash));
}

/** Records what the server is now known to hold for one feature. */
export function revise(draft: Draft, layer: string, id: string, content: Content | undefined): void {
  draft.put('revised', { layer, id, content: content ?? null, revision: draft.revision, seenAt: Date.now() });
}
