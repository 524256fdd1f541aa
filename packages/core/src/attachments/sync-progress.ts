import { Emitter } from '../base/events';
import { sum } from '../base/sum';
import { unsyncedIn, type FeatureStore } from '../features/stored/feature-store';
import type { Snapshot } from '../features/stored/ledger';
import type { SyncOptions, SyncProgress } from '../sync/report';

/** Follows the edits and attachments that wait when a sync starts, by watching them leave the ledger. */
export function watchProgress({ ledger, runtime }: FeatureStore, { layers, onProgress }: SyncOptions) {
  const events = new Emitter<{ progress: SyncProgress }>();
  /** The bytes of each, by its `order`. */
  const waitingIn = (records: Snapshot) =>
    new Map(
      unsyncedIn(records, layers)
        .filter(({ setAside }) => !setAside)
        .map((each) => [each.order, ('size' in each && !each.removes && each.size) || 0]),
    );
  let all = new Map<number, number>();
  const done = new Set<number>();
  let unsubscribe: (() => void) | undefined;

  const tell = () =>
    events.emit('progress', {
      done: done.size,
      total: all.size,
      bytes: sum([...done].map((order) => all.get(order)!)),
      totalBytes: sum([...all.values()]),
    });
  function advance(orders: readonly number[]): void {
    const { size } = done;
    for (const order of orders) if (all.has(order)) done.add(order);
    if (done.size > size) tell();
  }

  return {
    async start(this: void) {
      if (!onProgress) return;
      events.on('progress', onProgress);
      all = waitingIn(await ledger.snapshot());
      tell();
      unsubscribe = runtime.bus.on('change', () => {
        const waiting = waitingIn(ledger.latest!);
        advance([...all.keys()].filter((order) => !waiting.has(order)));
      });
    },
    uploaded: (order: number) => advance([order]),
    stop: () => unsubscribe?.(),
  };
}
