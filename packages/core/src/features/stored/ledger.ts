import type { LayerChange } from '../../base/events';
import { uuid } from '../../base/ids';
import { LEDGER_LOCK } from '../../runtime/locks';
import type { Runtime } from '../../runtime/runtime';
import { writeUsingReserve } from '../../store/reserve';
import { upgradeLedger, OLD_HEAD, type Write } from './format-1';
import { layerPrefix, read } from '../../store/store';
import type { Records } from '../model/feature-records';

type Table = keyof Records;
type Rows = ReadonlyMap<string, Records[Table]>;

const PREFIX = 'ledger/';
/** Holds "revision:token". Every commit replaces it, on the condition that no one else has. */
const HEAD = `${PREFIX}revision`;
const TABLES: readonly Table[] = ['schemas', 'copies', 'revised', 'journal', 'tombstones'];

const keyOf = (table: Table, layer: string, id = '') => PREFIX + layerPrefix(table, layer) + id;
const idOf = (record: Records[Table]) => ('id' in record ? record.id : undefined);

/** The records as they stood at one moment. */
export class Snapshot {
  constructor(
    readonly head: string | undefined,
    readonly tables: Record<Table, Rows>,
    /** For a ledger that is still in format 1 on disk: what the next commit must write to upgrade it. */
    readonly upgrade?: readonly Write[],
  ) {}

  get headKey(): string {
    return this.upgrade ? OLD_HEAD : HEAD;
  }

  get revision(): number {
    return parseInt(this.head ?? '0');
  }

  get<T extends Table>(table: T, layer: string, id?: string): Records[T] | undefined {
    return this.tables[table].get(keyOf(table, layer, id)) as Records[T] | undefined;
  }

  all<T extends Table>(table: T, layer?: string): Records[T][] {
    const records = [...this.tables[table].values()] as Records[T][];
    return layer === undefined ? records : records.filter((record) => record.layer === layer);
  }
}

/** The next snapshot, in the making. */
export class Draft extends Snapshot {
  /** By key; undefined deletes. */
  readonly writes = new Map<string, unknown>();
  readonly deletePrefixes: string[] = [];
  /** For each layer that looks different, the ids that do, or undefined for any. */
  readonly changed = new Map<string, Set<string> | undefined>();
  readonly #copied = new Set<Table>();
  #orders = 0;

  constructor({ revision, tables }: Snapshot) {
    super(`${revision + 1}:${uuid()}`, { ...tables });
  }

  /** Grows with each call and with each commit. */
  nextOrder(): number {
    return this.revision * 2 ** 20 + this.#orders++;
  }

  put<T extends Table>(table: T, record: Records[T]): void {
    const key = keyOf(table, record.layer, idOf(record));
    this.#writable(table, record).set(key, record);
    this.writes.set(key, record);
  }

  delete(table: Table, layer: string, id?: string): void {
    const record = this.get(table, layer, id);
    if (!record) return;
    const key = keyOf(table, layer, id);
    this.#writable(table, record).delete(key);
    this.writes.set(key, undefined);
  }

  deleteLayer(layer: string): void {
    for (const table of TABLES) {
      for (const record of this.all(table, layer)) this.delete(table, layer, idOf(record));
    }
  }

  #writable(table: Table, record: Records[Table]): Map<string, Records[Table]> {
    const id = idOf(record);
    if (table === 'copies') this.changed.set(record.layer, undefined);
    else if (id !== undefined && table !== 'tombstones') {
      if (!this.changed.has(record.layer)) this.changed.set(record.layer, new Set());
      this.changed.get(record.layer)?.add(id);
    }
    if (!this.#copied.has(table)) this.tables[table] = new Map(this.tables[table]);
    this.#copied.add(table);
    return this.tables[table] as Map<string, Records[Table]>;
  }
}

/**
 * Keeps the small records in memory and changes them in atomic, durable steps. A read costs one look at the
 * head, which is how changes by other tabs are noticed.
 */
export class Ledger {
  readonly #runtime: Runtime;
  #cached: Snapshot | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** The last snapshot that this tab saw. It may be out of date. */
  get latest(): Snapshot | undefined {
    return this.#cached;
  }

  async snapshot(): Promise<Snapshot> {
    const { store } = this.#runtime;
    const cached = this.#cached;
    if (cached && cached.head === (await read(store, cached.headKey))) return cached;
    if (this.#cached !== cached) return this.snapshot();

    const stored = new Map(await store.entries(PREFIX));
    const head = (stored.get(HEAD) ?? stored.get(OLD_HEAD)) as string | undefined;
    const upgrade = stored.has(HEAD) ? undefined : await upgradeLedger(store, stored);
    const entries = [...new Map([...stored, ...(upgrade ?? [])])];
    const rowsOf = (table: Table) => new Map(entries.filter(([key]) => key.startsWith(`${PREFIX}${table}/`)));
    const tables = Object.fromEntries(TABLES.map((table) => [table, rowsOf(table)])) as unknown as Record<
      Table,
      Rows
    >;
    return (this.#cached = new Snapshot(head, tables, upgrade));
  }

  /** `change` may run more than once, so it must touch nothing but the draft. */
  transact<T>(cause: LayerChange['cause'], change: (draft: Draft) => T | Promise<T>): Promise<T> {
    return this.#runtime.locks.hold(LEDGER_LOCK, async () => {
      // The lock nearly always suffices. The condition covers tabs on plain HTTP, which have no Web Locks.
      for (;;) {
        const snapshot = await this.snapshot();
        const draft = new Draft(snapshot);
        const result = await change(draft);
        if (draft.writes.size + draft.deletePrefixes.length === 0) return result;
        if (!(await this.#commit(draft, snapshot))) continue;

        this.#cached = new Snapshot(draft.head, draft.tables);
        for (const [layer, ids] of draft.changed) {
          this.#runtime.bus.announce('change', { layer, cause, ...(ids && { ids: [...ids] }) });
        }
        return result;
      }
    });
  }

  async #commit(draft: Draft, previous: Snapshot): Promise<boolean> {
    const { store } = this.#runtime;
    const writes = [...new Map([...(previous.upgrade ?? []), ...draft.writes])];
    // A connection that is lost while committing reports a failure for a write that went through.
    const landed = async () => (await read(store, HEAD).catch(() => undefined)) === draft.head;
    try {
      const written = await writeUsingReserve(store, {
        put: [...writes.filter(([, value]) => value !== undefined), [HEAD, draft.head]],
        delete: writes.filter(([, value]) => value === undefined).map(([key]) => key),
        deletePrefixes: draft.deletePrefixes,
        onlyIf: { key: previous.headKey, is: previous.head },
        durable: true,
      });
      return written || (await landed());
    } catch (error) {
      if (await landed()) return true;
      throw error;
    }
  }
}
