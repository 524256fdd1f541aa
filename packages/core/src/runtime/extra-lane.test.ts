import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { fakeSource, fault, tilesAt, withLayer } from '../testing/tile-kit';
import { Servers } from './request-limits';

const server = 'https://tiles.example.com';
const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

beforeEach(() => void vi.stubGlobal('location', {}));
afterEach(() => (vi.unstubAllGlobals(), vi.useRealTimers()));

/** Fetches 2,000 tiles in simulated time. Each travels, and then takes its turn at a bottleneck. */
async function simulate({ travel, turn, refusesAbove = Infinity }) {
  vi.useFakeTimers();
  const servers = new Servers(undefined);
  const caller = servers.forSingleTiles({ server });
  const [start, underWay, openCounts] = [performance.now(), new Set(), []];
  let [freeAt, open, refused] = [0, 0, 0];
  async function request() {
    openCounts.push(++open);
    const isRefused = open > refusesAbove;
    if (!isRefused) freeAt = Math.max(freeAt, performance.now() + travel) + turn;
    await sleep(isRefused ? travel : freeAt - performance.now());
    open--;
    if (isRefused) throw fault('server-error', { status: 429 });
    return {};
  }
  for (let tile = 0; tile < 2000; tile++) {
    const call = servers.call(caller, new AbortController().signal, request).catch(() => refused++);
    underWay.add(call);
    call.then(() => underWay.delete(call));
    while (underWay.size >= servers.roomFor(caller)) await vi.advanceTimersToNextTimerAsync();
  }
  const busy = (2000 * turn) / (freeAt - start);
  return { busy, refused, most: Math.max(...openCounts), mostLater: Math.max(...openCounts.slice(200)) };
}

describe('single tiles', () => {
  it('fill a link on which six at a time would use under a third', async () => {
    const { busy, most } = await simulate({ travel: 100, turn: 5 });
    expect(busy).toBeGreaterThan(0.9);
    expect(most).toBeLessThanOrEqual(32);
  });

  it('do not pile up at a server that is busy', async () => {
    const { most, mostLater } = await simulate({ travel: 10, turn: 50 });
    expect(most).toBeLessThanOrEqual(12);
    expect(mostLater).toBeLessThanOrEqual(9);
  });

  it('stay under a limit that the server has shown with status 429', async () => {
    const { refused, mostLater } = await simulate({ travel: 100, turn: 1, refusesAbove: 8 });
    expect(refused).toBeLessThan(20);
    expect(mostLater).toBeLessThanOrEqual(8);
  });
});

it.each([
  ['single tiles over HTTPS', true, {}],
  ['blocks', false, { maxBlockSize: [512, 256] }],
  ['plain HTTP', false, { server: 'http://tiles.example.com' }],
  ['an app with its own bound', false, { concurrency: 6 }],
  ['Node', false, { inNode: true }],
])(
  'a download of %s passes six requests at a time: %s',
  async (_, passes, { concurrency, inNode, ...rest }) => {
    if (inNode) vi.unstubAllGlobals();
    let [open, most] = [0, 0];
    const answer = async () => {
      most = Math.max(most, ++open);
      await sleep(20);
      open--;
    };
    const { downloads } = await withLayer({ source: fakeSource({ server, answer, ...rest }), concurrency });
    expect((await downloads.download(tilesAt(0, 0, 8, 8)).done).status).toBe('complete');
    expect(most > 6).toBe(passes);
  },
);
