import pLimit from 'p-limit';
import type { LayerChange } from '../../base/events';
import { uuid } from '../../base/ids';
import { LEDGER_LOCK } from '../../runtime/locks';
import type { Runtime } from '../../runtime/runtime';
import { writeUsingReserve } from '../../store/reserve';
import { upgradeLedger, OLD_HEAD, type Write } from './format-1';
import { layerPrefix, read } from '../../store/store';
import type { Records } from '../model/feature-records';
import { Bundles, unbundled } from './bundles';
import { keysSince, withCommit, type PastCommit } from './recent-commits';
import { SharedMap } from './shared-map';

type Table = keyof Records;
type Tables = Record<Table, SharedMap<Records[Table]>>;

const PREFIX = 'ledger/';
/** Holds "revision:token". Every commit replaces it, on the condition that no one else has. */
const HEAD = `${PREFIX}revision`;
const RECENT = `${PREFIX}recent`;
const TABLES: readonly Table[] = ['schemas', 'copies', 'revised', 'journal', 'tombstones', 'attachments'];

const keyOf = (table: Table, layer: string, id = '') => PREFIX + layerPrefix(table, layer) + id;
const idOf = (record: Records[Table]) => ('id' in record ? record.id : undefined);
const isIn = (table: Table, key: string) => key.startsWith(`${PREFIX}${table}/`);

/** The tables with these stored values in them. Undefined deletes, and keys of no table are passed over. */
function tablesWith(writes: readonly Write[], before?: Tables): Tables {
  const tables = { ...before } as Tables;
  for (const table of TABLES) {
    const own = writes.filter(([key]) => isIn(table, key));
    if (before && own.length === 0) continue;
    const rows = before?.[table].copy() ?? new SharedMap<Records[Table]>();
    for (const [key, record] of own) rows.set(key, record as Records[Table] | undefined);
    tables[table] = rows;
  }
  return tables;
}

/** The records as they stood at one moment. */
export class Snapshot {
  constructor(
    readonly head: string | undefined,
    readonly tables: Tables,
    readonly bundles = new Bundles(),
    /** The commits that led up to it. */
    readonly recent: readonly PastCommit[] = [],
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
    const records = this.tables[table].values() as Records[T][];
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
    this.#writable(table, record).set(key, undefined);
    this.writes.set(key, undefined);
  }

  deleteLayer(layer: string): void {
    for (const table of TABLES) {
      for (const record of this.all(table, layer)) this.delete(table, layer, idOf(record));
    }
  }

  #writable(table: Table, record: Records[Table]): Tables[Table] {
    const id = idOf(record);
    if (table === 'copies') this.changed.set(record.layer, undefined);
    else if (id !== undefined && table !== 'tombstones') {
      if (!this.changed.has(record.layer)) this.changed.set(record.layer, new Set());
      this.changed.get(record.layer)?.add('featureId' in record ? record.featureId : id);
    }
    if (!this.#copied.has(table)) this.tables[table] = this.tables[table].copy();
    this.#copied.add(table);
    return this.tables[table];
  }
}

/**
 * Keeps the small records in memory and changes them in atomic, durable steps. A read costs one look at the
 * head, which is how changes by other tabs are noticed.
 */
export class Ledger {
  readonly #runtime: Runtime;
  readonly #inTurn = pLimit(1);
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
    // In turn, so that all who find the ledger changed do not each load it.
    return this.#inTurn(
      async () => (this.#cached = (await this.#catchUp(this.#cached)) ?? (await this.#load())),
    );
  }

  /** Reads only the records that have changed. Undefined where it cannot be told which they are. */
  async #catchUp(known: Snapshot | undefined): Promise<Snapshot | undefined> {
    if (!known || known.upgrade) return undefined;
    const { store } = this.#runtime;
    const readWith = async (keys: readonly string[]) => {
      const [head, recent = [], ...values] = await store.getMany([HEAD, RECENT, ...keys]);
      const writes = keys.map((key, at): Write => [key, values[at]]);
      return { head: head as string | undefined, recent: recent as PastCommit[], writes };
    };

    for (let goal = await readWith([]); goal.head !== known.head;) {
      const keys = keysSince(goal.recent, known.head);
      if (!keys) return undefined;
      const now = await readWith(keys);
      // Another tab may be saving without pause. What was read is whole if it holds all of that, or none.
      const later = now.head === goal.head ? [] : keysSince(now.recent, goal.head);
      const reached = later?.every((key) => keys.includes(key))
        ? now
        : later?.every((key) => !keys.includes(key)) && goal;
      if (reached) {
        const tables = tablesWith(unbundled(now.writes), known.tables);
        return new Snapshot(reached.head, tables, known.bundles.after(now.writes), reached.recent);
      }
      goal = now;
    }
    return known;
  }

  async #load(): Promise<Snapshot> {
    const { store } = this.#runtime;
    const stored = new Map(await store.entries(PREFIX));
    const head = (stored.get(HEAD) ?? stored.get(OLD_HEAD)) as string | undefined;
    const upgrade = stored.has(HEAD) ? undefined : await upgradeLedger(store, stored);
    const recent = stored.get(RECENT) as PastCommit[] | undefined;
    const values = [...stored, ...(upgrade ?? [])];
    return new Snapshot(head, tablesWith(unbundled(values)), new Bundles().after(values), recent, upgrade);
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
        const next = await this.#commit(draft, snapshot);
        if (!next) continue;

        this.#cached = next;
        for (const [layer, ids] of draft.changed) {
          this.#runtime.bus.announce('change', { layer, cause, ...(ids && { ids: [...ids] }) });
        }
        return result;
      }
    });
  }

  /** Undefined if another tab came first. */
  async #commit(draft: Draft, previous: Snapshot): Promise<Snapshot | undefined> {
    const isNewEdit = (key: string) => isIn('journal', key) && !previous.tables.journal.get(key);
    const packed = previous.bundles.pack(draft.writes, draft.revision, isNewEdit);
    const keys = packed.map(([key]) => key).filter((key) => key.startsWith(PREFIX));
    // A clear should leave no trace of what was there.
    const startsAnew = previous.upgrade ?? draft.deletePrefixes.length > 0;
    const recent = startsAnew ? [] : withCommit(previous.recent, { after: previous.head, keys });
    const writes = new Map([...(previous.upgrade ?? []), ...packed]);
    writes.set(RECENT, recent.length > 0 ? recent : undefined);
    if (!(await this.#write([...writes], draft, previous))) return undefined;
    return new Snapshot(draft.head, draft.tables, previous.bundles.after(packed), recent);
  }

  async #write(writes: readonly Write[], draft: Draft, previous: Snapshot): Promise<boolean> {
    const { store } = this.#runtime;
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
