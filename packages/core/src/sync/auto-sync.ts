import { isTransient, type OfflineError } from '../base/errors';
import type { Runtime } from '../runtime/runtime';
import type { SyncReport } from './report';

const FIRST_DELAY = 2000;
const LONGEST_DELAY = 5 * 60_000;
/** A re-read can be large, so neither edits nor a signal that comes and goes bring one each. */
const REREAD_EVERY = 30 * 60_000;

interface Syncing {
  hasWaitingEdits(): Promise<boolean>;
  isHeld?(): boolean;
  sync(options: { reread: boolean }): Promise<SyncReport>;
}

/**
 * Syncs soon after an edit and when the network returns, and backs off while that fails. Ends with `close()`.
 * Returns a function that says that there may be edits to send.
 */
export function startAutoSync(
  { bus, closed }: Pick<Runtime, 'bus' | 'closed'>,
  syncing: Syncing,
): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let failures = 0;
  let rereadAt = -Infinity;

  function schedule(delay: number, evenWithoutEdits: boolean): void {
    if (closed.aborted) return;
    clearTimeout(timer);
    timer = setTimeout(() => void run(evenWithoutEdits).catch(() => backOff(0)), delay);
  }

  async function run(evenWithoutEdits: boolean): Promise<void> {
    timer = undefined;
    if (!evenWithoutEdits && !(await syncing.hasWaitingEdits())) return;
    if (syncing.isHeld?.()) return schedule(FIRST_DELAY, evenWithoutEdits);
    const skipReread = Date.now() - rereadAt < REREAD_EVERY;
    const { errors, waiting } = await syncing.sync({ reread: !skipReread });
    // Only the user or the app can end these two.
    const lasting = ({ code }: OfflineError) => code === 'blocked' || code === 'not-found';
    const passing = errors.filter((error) => isTransient(error) || (waiting > 0 && !lasting(error)));
    if (passing.length > 0) return backOff(Math.max(...passing.map(({ retryAfter = 0 }) => retryAfter)));
    failures = 0;
    if (!skipReread) rereadAt = Date.now();
  }

  function backOff(retryAfter: number): void {
    // The jitter keeps a crew that regains its signal together from arriving together.
    const delay = Math.min(LONGEST_DELAY, FIRST_DELAY * 2 ** ++failures) * (0.75 + Math.random() / 4);
    schedule(Math.max(delay, retryAfter), true);
  }

  function online(): void {
    failures = 0;
    schedule(0, true);
  }

  const soon = () => void (timer === undefined && schedule(FIRST_DELAY, false));
  bus.on('change', ({ cause }) => cause === 'edit' && soon());
  // Node's global object has no events.
  const scope = globalThis as Partial<EventTarget>;
  scope.addEventListener?.('online', online, { signal: closed });
  closed.addEventListener('abort', () => clearTimeout(timer));
  return soon;
}
