import { putEntry } from '../../features/stored/feature-store';
import { isWaiting, isWithdrawn, type Entry } from '../../features/model/journal';
import { blockedIn } from '../../features/layer/references';
import { nextBatch } from './batches';
import { claim } from './claim';
import { send } from './send';
import type { Session } from '../session';
import { settleUnknown } from '../recover/unknown-outcomes';
import { verifyReceipts } from './read-back';

/** How often one sync takes up the same edit: it may change, go unanswered or be rejected for the moment. */
const MOST_TRIES = 3;

/** Sends one layer's edits, batch by batch. Edits are known by their `order`, which outlives a temporary id. */
export class Upload {
  readonly #session: Session;
  readonly #triesLeft: Map<number, number>;
  /** For each rejected edit, how many edits had been confirmed before its request. */
  readonly #rejected = new Map<number, number>();
  /** New features whose twin has been looked for since they became ready to go. */
  readonly #lookedFor = new Set<number>();

  /** Only these edits are sent, so that a user who keeps editing cannot keep the sync from ending. */
  constructor(session: Session, entries: readonly Entry[]) {
    this.#session = session;
    this.#triesLeft = new Map(entries.map(({ order }) => [order, MOST_TRIES]));
  }

  /** Finishes what earlier requests left open. */
  async catchUp(): Promise<void> {
    // An empty step relinks children whose new parent was removed, or confirmed where they were not declared.
    await this.#session.step(() => {});
    await this.#verify({ late: true });
    await settleUnknown(this.#session);
    await this.#verify({ late: true });
  }

  /** False when nothing is ready to go. */
  async sendNext(): Promise<boolean> {
    const session = this.#session;
    const records = await session.snapshot();
    const blocked = blockedIn(records, session.context.layers);
    const batch = nextBatch(
      records
        .all('journal', session.name)
        .filter((entry) => isWaiting(entry) && !isWithdrawn(entry) && this.#mayTry(entry) && !blocked(entry)),
    );
    if (batch.length === 0) return this.#reconsiderRejected();

    const twins = batch.filter(({ twin, order }) => twin && !this.#lookedFor.has(order));
    if (twins.length > 0) {
      for (const { order } of twins) this.#lookedFor.add(order);
      await this.catchUp();
      return true;
    }

    for (const { order } of batch) this.#triesLeft.set(order, this.#triesLeft.get(order)! - 1);
    const sentBefore = session.sent;
    const rejected = await send(session, await claim(session, batch));
    for (const { order } of rejected) this.#rejected.set(order, sentBefore);

    if ((await session.snapshot()).all('journal', session.name).some(({ attempt }) => attempt))
      await settleUnknown(session);
    await this.#verify({ late: false });
    return true;
  }

  async #verify(when: { late: boolean }): Promise<void> {
    for (const { order } of await verifyReceipts(this.#session, when)) this.#triesLeft.set(order, MOST_TRIES);
  }

  #mayTry({ order }: Entry): boolean {
    return (this.#triesLeft.get(order) ?? 0) > 0;
  }

  /** A rejection can depend on order: a unique value may have been freed by an edit that went through since. */
  async #reconsiderRejected(): Promise<boolean> {
    const session = this.#session;
    const orders = new Set(
      [...this.#rejected].filter(([, sent]) => sent < session.sent).map(([order]) => order),
    );
    this.#rejected.clear();
    if (orders.size === 0) return false;
    return session.step((draft) => {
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
