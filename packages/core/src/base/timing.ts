const followersBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/** Shares one listener per signal, since Node warns of a leak from the eleventh. */
function onAbort(signal: AbortSignal, follower: () => void): () => void {
  const followers = followersBySignal.get(signal) ?? new Set();
  if (!followersBySignal.has(signal))
    signal.addEventListener('abort', () => followers.forEach((each) => each()));
  followersBySignal.set(signal, followers.add(follower));
  return () => void followers.delete(follower);
}

/** Settles as the promise does, or rejects with the signal's reason as soon as it aborts. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason as Error);
    if (signal.aborted) abort();
    void promise.then(resolve, reject).finally(onAbort(signal, abort));
  });
}

export async function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await untilAborted(new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs work with a controller that also aborts when one of the signals does. Leaves no listener behind. */
export async function withAbort<T>(
  signals: readonly (AbortSignal | undefined)[],
  work: (controller: AbortController) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const follow = () => controller.abort(signals.find((signal) => signal?.aborted)?.reason);
  if (signals.some((signal) => signal?.aborted)) follow();
  const unsubscribes = signals.map((signal) => signal && onAbort(signal, follow));
  try {
    return await work(controller);
  } finally {
    for (const unsubscribe of unsubscribes) unsubscribe?.();
  }
}

/** Returns a function to await inside a long loop. It lets the page draw whenever a slice of time is used up. */
export function timeSlicer(milliseconds = 25): () => Promise<void> | undefined {
  let start = performance.now();
  return () => {
    if (performance.now() - start < milliseconds) return undefined;
    // A message, because timers are throttled in a background tab.
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        start = performance.now();
        resolve();
      };
      port2.postMessage(null);
    });
  };
}
