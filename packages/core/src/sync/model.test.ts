import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import * as journal from '../features/model/journal';
import * as timing from '../base/timing';
import * as finding from './recover/find-inserts';
import * as merging from './send/merge';
import { history } from './testing/history';
import { brokenPromises } from './testing/promise-kept';
import { runToEnd, Simulation } from './testing/simulation';

const numRuns = Number(process.env.HISTORIES ?? 300);
const seed = Number(process.env.SEED ?? 3006);

beforeEach(() => {
  // Time is simulated, and every device is alone in its process.
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  vi.stubGlobal('BroadcastChannel', undefined);
  vi.stubGlobal('navigator', undefined);
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

async function judge(played) {
  const simulation = new Simulation(played);
  const broken = await runToEnd(simulation.play().then(() => brokenPromises(simulation)));
  vi.clearAllTimers();
  return broken;
}

it(`never loses, doubles or changes a saved edit in ${numRuns} histories`, { timeout: 0 }, () =>
  fc.assert(
    fc.asyncProperty(history, async (played) => void expect(await judge(played)).toEqual([])),
    { numRuns, seed },
  ),
);

describe('the model catches an engine that', () => {
  const { merge } = merging;
  const { withoutAttempt } = journal;

  it.each([
    [
      'resends an insert without asking',
      'doubled',
      () =>
        vi
          .spyOn(finding, 'findInserts')
          .mockImplementation(async (_, sought) => sought.map(() => ({ kind: 'absent' }))),
    ],
    [
      'does not wait for a late request',
      'doubled',
      () => vi.spyOn(timing, 'sleep').mockResolvedValue(undefined),
    ],
    [
      'takes an update that was sent for one that arrived',
      'lost',
      () =>
        vi
          .spyOn(journal, 'withoutAttempt')
          .mockImplementation((entry) =>
            entry.attempt.change.kind === 'update' ? { ...entry, attempt: undefined } : withoutAttempt(entry),
          ),
    ],
    [
      'sends fields that were not edited',
      'invented',
      () =>
        vi.spyOn(merging, 'merge').mockImplementation((versions, rulings) => {
          const merged = merge(versions, rulings);
          const patch = merged.send?.patch && { geometry: versions.before.geometry, ...merged.send.patch };
          return patch ? { ...merged, send: { kind: 'update', patch } } : merged;
        }),
    ],
  ])('%s', async (_name, symptom, sabotage) => {
    sabotage();
    const unharmed = async (played) => !(await judge(played)).some((broken) => broken.startsWith(symptom));
    const { failed, errorInstance } = await fc.check(fc.asyncProperty(history, unharmed), {
      numRuns: 300,
      seed,
      endOnFailure: true,
    });
    expect({ failed, because: errorInstance?.message }).toEqual({
      failed: true,
      because: 'Property failed by returning false',
    });
  });
});
