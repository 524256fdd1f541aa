import { byOrder, isNew, isOnLastTry, type Entry } from '../../features/model/journal';

const MOST_EDITS = 100;
const MOST_CHARACTERS = 500_000;
/** Deletes and updates free unique values that inserts may need. */
const KINDS = ['delete', 'update', 'insert'];

/**
 * The edits to send next. Those whose requests keep failing go last and in ever smaller batches, so that a weak
 * signal still gets something through, and one edit that crashes the server ends up blocking only itself.
 */
export function nextBatch(ready: readonly Entry[]): Entry[] {
  const failures = (entry: Entry) => entry.failures ?? 0;
  const kind = (entry: Entry) => KINDS.indexOf(entry.change!.kind);
  // One that may be there already is looked for before an update can put a lookalike in its place.
  const turn = (entry: Entry) => (isNew(entry) && entry.versionsOut?.length ? -1 : kind(entry));
  const together = ready.filter((entry) => !isOnLastTry(entry));
  if (together.length === 0) return ready.slice(0, 1);
  const queue = together.sort((a, b) => failures(a) - failures(b) || turn(a) - turn(b) || byOrder(a, b));

  const fewest = failures(queue[0]!);
  const most = Math.ceil(MOST_EDITS / 4 ** Math.max(0, fewest - 1)) || 1;
  const batch: Entry[] = [];
  let characters = 0;
  for (const entry of queue) {
    if (batch.length >= most || characters >= MOST_CHARACTERS || failures(entry) > fewest) break;
    batch.push(entry);
    characters += JSON.stringify(entry.change).length;
  }
  return batch.sort((a, b) => kind(a) - kind(b));
}
