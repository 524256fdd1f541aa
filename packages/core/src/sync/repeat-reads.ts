import { isTransient, toOfflineError, type OfflineError } from '../base/errors';
import { sleep } from '../base/timing';
import type { RequestContext } from '../features/model/feature-source';

const ATTEMPTS = 5;
/** The first wait, which then doubles. A rate limit that names no time needs longer than a passing fault. */
const FIRST_WAIT = { fault: 100, rateLimit: 500 };
const LONGEST_WAIT = { atFirstContact: 2000, later: 60_000 };

/** Repeats one layer's failed reads in a sync. Someone waits for the report, so it never sits out an outage. */
export function repeatReads(signal: AbortSignal, { hasAnswered = false } = {}): RequestContext['repeat'] {
  function waitAfter(error: OfflineError, failures: number): number | undefined {
    const { code, status, retryAfter = 0 } = error;
    // Each time-out has already taken a long while.
    if (!isTransient(error) || failures >= (code === 'timeout' ? 2 : ATTEMPTS)) return undefined;
    if (!hasAnswered && (code === 'offline' || code === 'timeout')) return undefined;
    const backOff = FIRST_WAIT[status === 429 ? 'rateLimit' : 'fault'] * 2 ** (failures - 1);
    const wait = Math.max(retryAfter, backOff * (1 + Math.random() / 4));
    return wait <= LONGEST_WAIT[hasAnswered ? 'later' : 'atFirstContact'] ? wait : undefined;
  }

  return async (request) => {
    for (let failures = 1; ; failures++) {
      try {
        const answer = await request();
        hasAnswered = true;
        return answer;
      } catch (error) {
        const wait = waitAfter(toOfflineError(error), failures);
        if (wait === undefined) throw error;
        await sleep(wait, signal);
      }
    }
  };
}
