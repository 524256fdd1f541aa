import { expect, it, vi } from 'vitest';
import { applyVersions } from './display';

/** Falls behind with each slice that it is given. */
function slowDisplay() {
  const [state, stop] = [{ shown: 0, isBehind: false }, new AbortController()];
  const display = {
    has: () => false,
    put: (features) => Object.assign(state, { shown: state.shown + features.length, isBehind: true }),
    isBehind: vi.fn(() => state.isBehind),
  };
  const versions = new Map(Array.from({ length: 300 }, (_, n) => [`trees.${n}`, { id: `trees.${n}` }]));
  const done = applyVersions(display, versions, { isHeld: () => false, postponed: new Set() }, stop.signal);
  const isWaiting = () => vi.waitUntil(() => display.isBehind.mock.calls.length > 3);
  return { state, stop, done, isWaiting };
}

it('gives a display no more until it has caught up', async () => {
  const { state, done, isWaiting } = slowDisplay();
  await isWaiting();
  expect(state.shown).toBe(250);
  state.isBehind = false;
  await done;
  expect(state.shown).toBe(300);
});

it('stops waiting for a display that is removed', async () => {
  const { stop, done, isWaiting } = slowDisplay();
  await isWaiting();
  stop.abort(new Error('Removed'));
  await expect(done).rejects.toThrow('Removed');
});
