import { blockedIn } from '../../features/layer/references';
import type { Schema } from '../../features/model/feature';
import { isWaiting, isWithdrawn, type Entry } from '../../features/model/journal';
import { putEntry } from '../../features/stored/feature-store';
import { settle } from '../recover/settle';
import { revive } from '../recover/tombstones';
import type { Session } from '../session';
import { nextBatch } from './batches';
import { claim } from './claim';
import { send } from './send';

/** How often one sync takes up the same edit: it may change, go unanswered or be rejected for the moment. */
const MOST_TRIES = 3;

/** Why the server takes no such edit just now. The edit waits, since permissions change back. */
export function whyForbidden({ readOnly, cannot }: Schema, entry: Entry): string | undefined {
  if (isWithdrawn(entry)) return undefined;
  const { kind } = entry.change!;
  return readOnly ?? (cannot?.includes(kind) ? `the server does not let this user ${kind} here` : undefined);
}

/** Sends one layer's edits, batch by batch. Edits are known by their `order`, which outlives a temporary id. */
export class Upload {
  readonly #session: Session;
  readonly #edits: ReadonlySet<number>;
  readonly #tries = new Map<number, number>();
  /** The halves of requests that were rolled back. They are halved until the edits to blame stand alone. */
  readonly #halves: Set<number>[] = [];
  /** For each rejected edit, how many edits had been confirmed before its request. */
  readonly #rejected = new Map<number, number>();

  /** Only these edits are sent, so that a user who keeps editing cannot keep the sync from ending. */
  constructor(session: Session, entries: readonly Entry[]) {
    this.#session = session;
    this.#edits = new Set(entries.map(({ order }) => order));
  }

  /** Finishes what earlier syncs left open. */
  async catchUp(): Promise<void> {
    // An empty step relinks children whose new parent was removed, or confirmed where they were not declared.
    await this.#session.step(() => {});
    await settle(this.#session, 'later');
    await revive(this.#session);
  }

  /** Looks, sends, and looks again. False when nothing is ready to go. */
  async sendNext(): Promise<boolean> {
    const session = this.#session;
    const half = this.#halves.shift();
    const ready = await this.#ready();
    const batch = half ? ready.filter(({ order }) => half.has(order)) : nextBatch(ready);
    if (batch.length === 0) return half !== undefined || this.#reconsiderRejected();

    this.#countTry(batch, 1);
    const claimed = await claim(session, batch);
    if (claimed.length === 0) return true;
    const sentBefore = session.sent;
    const outcomes = await send(session, claimed);
    await settle(session, 'after sending');

    const answered = (kind: string) => claimed.filter((_, index) => outcomes[index]!.kind === kind);
    for (const { order } of answered('rejected')) this.#rejected.set(order, sentBefore);
    this.#halve(answered('rolled-back'));
    return true;
  }

  async #ready(): Promise<Entry[]> {
    const { layer, context } = this.#session;
    const records = await this.#session.snapshot();
    const blocked = blockedIn(records, context.layers);
    const schema = layer.schemaIn(records)!;
    return records
      .all('journal', layer.name)
      .filter(
        (entry) => isWaiting(entry) && this.#mayTry(entry) && !blocked(entry) && !whyForbidden(schema, entry),
      );
  }

  #mayTry({ order }: Entry): boolean {
    return (
      (this.#edits.has(order) || this.#session.ownEdits.has(order)) &&
      (this.#tries.get(order) ?? 0) < MOST_TRIES
    );
  }

  #countTry(entries: readonly Entry[], count: number): void {
    for (const { order } of entries) this.#tries.set(order, (this.#tries.get(order) ?? 0) + count);
  }

  #halve(entries: readonly Entry[]): void {
    this.#countTry(entries, -1);
    const middle = Math.ceil(entries.length / 2);
    const halves = [entries.slice(0, middle), entries.slice(middle)].filter(({ length }) => length > 0);
    this.#halves.unshift(...halves.map((half) => new Set(half.map(({ order }) => order))));
  }

  /** A rejection can depend on order: a unique value may have been freed by an edit that went through since. */
  async #reconsiderRejected(): Promise<boolean> {
    const session = this.#session;
    const orders = new Set(
      [...this.#rejected].filter(([, sent]) => sent < session.sent).map(([order]) => order),
    );
    this.#rejected.clear();
    if (orders.size === 0) return false;
    return session.step(({ draft }) => {
      const entries = draft
        .all('journal', session.name)
        .filter(
          (entry) => orders.has(entry.order) && entry.setAside?.code === 'rejected' && this.#mayTry(entry),
        );
      for (const entry of entries) putEntry(draft, { ...entry, setAside: undefined });
      return entries.length > 0;
    });
  }
}
