import { InstantBlob } from './file-server';

const { setImmediate } = globalThis;
const START = Date.UTC(2026, 4, 4);

/**
 * Runs work in simulated time and with repeatable UUIDs, and with no way for devices to hear of each other. A long run
 * sets millions of timers, where Vitest's fake ones would take a tenth of the time.
 */
export async function inSimulatedWorld(work) {
  const timers = new Set();
  let [now, draws] = [START, 0];
  const restore = [
    replace(Date, { now: () => now }),
    replace(performance, { now: () => 0 }),
    replace(globalThis, {
      setTimeout(run, delay = 0) {
        const timer = { at: now + delay, run };
        return (timers.add(timer), timer);
      },
      clearTimeout: (timer) => timers.delete(timer),
      crypto: {
        getRandomValues: (bytes) => (
          bytes.set(new Uint8Array(Int32Array.of(Math.imul(++draws, 0x9e3779b1)).buffer)),
          bytes
        ),
      },
      Blob: InstantBlob,
      BroadcastChannel: undefined,
      navigator: undefined,
    }),
  ];

  try {
    let ended = false;
    const result = work().finally(() => (ended = true));
    result.catch(() => {});
    for (;;) {
      await new Promise(setImmediate);
      if (ended) return await result;
      let next;
      for (const timer of timers) if (!(next?.at <= timer.at)) next = timer;
      if (!next) throw new Error('the simulation is stuck');
      timers.delete(next);
      now = Math.max(now, next.at);
      next.run();
    }
  } finally {
    for (const undo of restore) undo();
  }
}

function replace(owner, values) {
  const originals = Object.keys(values).map((name) => [name, Object.getOwnPropertyDescriptor(owner, name)]);
  for (const [name, value] of Object.entries(values))
    Object.defineProperty(owner, name, { value, configurable: true });
  return () => {
    for (const [name, original] of originals) {
      if (original) Object.defineProperty(owner, name, original);
      else delete owner[name];
    }
  };
}
