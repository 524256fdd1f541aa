import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { BROKEN_ENGINES, BROKEN_PHOTO_ENGINES } from './testing/broken-engines';
import { history, historyWithPhotos } from './testing/history';
import { judge } from './testing/judge';

const histories = Number(process.env.HISTORIES ?? 300);
const seed = Number(process.env.SEED ?? 3006);

afterEach(() => vi.restoreAllMocks());

describe.each([
  ['edits', history, histories, BROKEN_ENGINES],
  ['edits and photos', historyWithPhotos, Math.ceil(histories / 2), BROKEN_PHOTO_ENGINES],
])('with %s', (_, history, numRuns, brokenEngines) => {
  it(`never loses, doubles or changes a saved edit in ${numRuns} histories`, { timeout: 0 }, () =>
    fc.assert(
      fc.asyncProperty(history, async (played) => void expect((await judge(played)).broken).toEqual([])),
      { numRuns, seed },
    ),
  );

  it.each(brokenEngines)('catches an engine that $fault', { timeout: 0 }, async ({ symptom, make }) => {
    make();
    const unharmed = async (played) => !(await judge(played)).broken.some((broken) => symptom.test(broken));
    const search = { numRuns: 3000, seed, endOnFailure: true };
    const { errorInstance, counterexample } = await fc.check(fc.asyncProperty(history, unharmed), search);
    expect(errorInstance?.message).toBe('Property failed by returning false');

    vi.restoreAllMocks();
    expect((await judge(counterexample[0])).broken).toEqual([]);
  });
});
