import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openOffline } from '../../open-offline';
import { memoryStore } from '../../store/memory-store';
import { writeUsingReserve } from '../../store/reserve';
import {
  fakeFeatures,
  fakeSource,
  fault,
  grid,
  holdAfter,
  shown,
  tilesAt,
  whenState,
  withLayer,
} from '../../testing/tile-kit';

const area = tilesAt(0, 0, 8, 8);
const turn = (milliseconds = 20) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Makes the source fail from its `count`th tile on, until `mend()`. */
function breakAfter(source, count, error) {
  source.answer = () => (source.served.length >= count ? Promise.reject(error) : undefined);
  return () => (source.answer = () => undefined);
}

function stubGlobal(name, value) {
  vi.stubGlobal(name, value);
  onTestFinished(() => vi.unstubAllGlobals());
}

describe('the user', () => {
  it('pauses, so that no more is asked for, and resumes', async () => {
    const { downloads, source } = await withLayer();
    downloads.tileLayer('queued', { source, grid, minZoom: 6 });
    const held = holdAfter(source, 10);
    const download = downloads.download(area);
    const states = [];
    download.on('state', (state) => states.push(state));
    await held.reached;
    download.pause();
    const asked = source.requests.length;
    held.release();
    await turn();

    expect(source.requests).toHaveLength(asked);
    expect(download).toMatchObject({ state: 'paused', pausedBy: undefined });
    download.resume();
    expect((await download.done).status).toBe('complete');
    expect(states).toEqual(['paused', 'running', 'done']);
    expect(source.served).toHaveLength(128);
  });

  it('cancels, even a source that ignores its signal, and keeps what was fetched', async () => {
    const { downloads, source } = await withLayer();
    const held = holdAfter(source, 10);
    const download = downloads.download({ ...area, name: 'North park' });
    await held.reached;
    await turn();
    download.cancel();
    expect(await download.done).toMatchObject({ status: 'cancelled', missingTiles: 54, errors: [] });
    expect(await downloads.areas()).toMatchObject([
      { state: 'incomplete', layers: [{ tiles: 10, missingTiles: 54 }] },
    ]);

    source.answer = () => undefined;
    const resumed = downloads.resumeArea(download.areaId);
    const fractions = [];
    resumed.on('progress', ({ fraction }) => fractions.push(fraction));
    expect(resumed.name).toBe('North park');
    expect((await resumed.done).status).toBe('complete');
    expect(fractions[0]).toBe(10 / 64);
    expect(source.served).toHaveLength(64);
  });

  it('cancels at once, or while paused', async () => {
    const { downloads, source } = await withLayer();
    const early = downloads.download(area);
    early.cancel();
    const paused = downloads.download(area);
    paused.pause();
    await turn();
    paused.cancel();
    expect([(await early.done).status, (await paused.done).status]).toEqual(['cancelled', 'cancelled']);
    expect(source.requests).toEqual([]);
    expect((await downloads.resumeArea(early.areaId).done).status).toBe('complete');
  });

  it('cancels a download that waits for a paused one of the same area', async () => {
    const { downloads } = await withLayer();
    const { areaId } = await downloads.download(area).done;
    const [first, second] = [downloads.refreshArea(areaId), downloads.refreshArea(areaId)];
    first.pause();
    await turn();
    second.cancel();
    expect((await second.done).status).toBe('cancelled');
  });

  it('hears of a download once, however often it is resumed', async () => {
    const offline = await openOffline({ name: 'once', crs: grid.crs, store: memoryStore() });
    onTestFinished(() => offline.close());
    offline.tileLayer('ortho', { source: fakeSource(), grid, minZoom: 6 });
    const heard = [];
    offline.on('download', (download) => heard.push(download));
    const download = offline.download(area);
    await offline.resumeArea(download.areaId).done;
    expect(heard).toEqual([download]);
  });

  it('resumes after a crash, having lost at most the batches in memory', async () => {
    const { downloads, source, store } = await withLayer();
    const held = holdAfter(source, 700);
    downloads.download(tilesAt(0, 0, 32, 32));
    await held.reached;
    const disk = memoryStore();
    await disk.write({ put: await store.entries('') });

    const after = await withLayer({ store: disk });
    const [stored] = await after.downloads.areas();
    expect(stored.state).toBe('incomplete');
    expect(stored.layers[0].tiles).toBeGreaterThan(700 - 2 * 134);
    expect((await after.downloads.resumeArea(stored.id).done).status).toBe('complete');
    expect(after.source.served).toHaveLength(stored.layers[0].missingTiles);
  });

  it('gets the running download when resuming its area, and a report for an unknown one', async () => {
    const { downloads } = await withLayer();
    const download = downloads.download(area);
    download.pause();
    expect(downloads.resumeArea(download.areaId)).toBe(download);
    expect((await download.done).status).toBe('complete');
    expect(await downloads.resumeArea('nope').done).toMatchObject({
      status: 'incomplete',
      errors: [{ code: 'not-found' }],
    });
  });
});

describe('a fault of some requests', () => {
  it.each(['server-error', 'bad-reply', 'timeout', 'offline'])('is retried: %s', async (code) => {
    const { downloads, source } = await withLayer();
    const failed = new Set();
    source.answer = ({ x, y }) =>
      x === 3 && !failed.has(y) && failed.add(y) ? Promise.reject(fault(code)) : undefined;
    const download = downloads.download(area);
    const states = [];
    download.on('state', (state) => states.push(state));
    expect((await download.done).status).toBe('complete');
    expect(states).toEqual(['done']);
  });

  it.concurrent.each(['refused', 'server-error', 'offline', 'sign-in-needed'])(
    'leaves counted holes that can be retried, and never a pause: %s',
    async (code) => {
      const { downloads, source, ortho } = await withLayer();
      source.answer = ({ x, y }) => (x === 3 && y < 2 ? Promise.reject(fault(code)) : undefined);
      const report = await downloads.download(area, { patience: Infinity }).done;
      expect(report).toMatchObject({
        status: 'incomplete',
        missingTiles: 2,
        errors: [{ code, layer: 'ortho' }],
      });
      expect(report.errors[0].message).toContain(`the server says ${code}`);
      expect(await ortho.tile(6, 3, 0)).toBeUndefined();
      expect((await downloads.areas())[0].state).toBe('incomplete');

      source.answer = () => undefined;
      expect(new Set(source.served.splice(0)).size).toBe(62);
      expect((await downloads.resumeArea(report.areaId).done).status).toBe('complete');
      expect(source.served).toEqual(['6/3/0', '6/3/1']);
    },
  );

  it.concurrent.each([
    ['the last tile', 'offline', 1, ({ x, y }) => x === 7 && y === 7],
    ['the last tile', 'sign-in-needed', 1, ({ x, y }) => x === 7 && y === 7],
    ['as many tiles as are asked for at once', 'offline', 6, ({ x, y }) => x < 6 && y === 3],
  ])('is no outage when it strikes %s: %s', async (_, code, missingTiles, isBroken) => {
    const { downloads, source } = await withLayer();
    source.answer = (request) => (isBroken(request) ? Promise.reject(fault(code)) : undefined);
    const download = downloads.download(area, { patience: Infinity });
    const states = [];
    download.on('state', (state) => states.push(state));
    expect(await download.done).toMatchObject({ status: 'incomplete', missingTiles, errors: [{ code }] });
    expect(states).toEqual(['done']);
  });

  it.concurrent('does not keep a resumed download from the tiles after it', async () => {
    const { downloads, source } = await withLayer({ concurrency: 1 });
    const held = holdAfter(source, 10);
    const download = downloads.download(area);
    await held.reached;
    download.cancel();
    await download.done;
    source.answer = ({ x, y }) => (x === 2 && y === 1 ? Promise.reject(fault('offline')) : undefined);
    expect(await downloads.resumeArea(download.areaId).done).toMatchObject({ missingTiles: 1 });
  });

  it('holds every request to that server for as long as Retry-After says', async () => {
    const { downloads, source } = await withLayer({ source: fakeSource({ server: 'one' }), concurrency: 1 });
    downloads.tileLayer('other', { source, grid, minZoom: 6 });
    const times = [];
    source.answer = () =>
      times.push(performance.now()) === 3
        ? Promise.reject(fault('server-error', { status: 429, retryAfter: 400 }))
        : undefined;
    expect((await downloads.download(tilesAt(0, 0, 4, 1)).done).status).toBe('complete');
    expect(times[3] - times[2]).toBeGreaterThanOrEqual(399);
  });

  it('ends the download when Retry-After is longer than its patience', async () => {
    const { downloads, source } = await withLayer();
    breakAfter(source, 10, fault('server-error', { status: 429, retryAfter: 3_600_000 }));
    expect(await downloads.download(area).done).toMatchObject({
      status: 'incomplete',
      errors: [{ retryAfter: 3_600_000 }],
    });
  });

  it('shrinks blocks that the server refuses, and older blocks stay readable', async () => {
    const { downloads, source, ortho } = await withLayer({
      source: fakeSource({ maxBlockSize: [4096, 4096] }),
    });
    await downloads.download(area).done;
    source.answer = ({ width, height }) =>
      width > 600 || height > 600 ? Promise.reject(fault('block-too-large')) : undefined;
    expect((await downloads.download(tilesAt(0, 0, 48, 48)).done).status).toBe('complete');

    expect(source.served).toHaveLength(48 * 48);
    expect(source.requests.filter(({ width }) => width > 600).length).toBeLessThan(16);
    expect(source.requests.at(-1)).toMatchObject({ width: 512, height: 512 });
    for (const x of [7, 8, 47]) expect(shown(await ortho.tile(6, x, 7))).toMatchObject({ x, y: 7 });
  });

  it('reports a server for which even one tile is too large', async () => {
    const { downloads, source } = await withLayer({ source: fakeSource({ maxBlockSize: [4096, 4096] }) });
    breakAfter(source, 0, fault('block-too-large'));
    const report = await downloads.download(tilesAt(0, 0, 64, 64)).done;
    expect(report).toMatchObject({
      status: 'incomplete',
      missingTiles: 4096,
      errors: [{ code: 'block-too-large' }],
    });
    expect(source.requests.length).toBeLessThan(500);
  });

  it('does not ask for every tile of a server that refuses all, nor give up on a broken level', async () => {
    const { downloads, source, ortho } = await withLayer({ layer: { minZoom: 5 } });
    source.answer = ({ z }) => (z === 5 ? Promise.reject(fault('refused')) : undefined);
    const report = await downloads.download(tilesAt(0, 0, 64, 64)).done;
    expect(report).toMatchObject({ status: 'incomplete', missingTiles: 1024, errors: [{ code: 'refused' }] });
    expect(source.requests.filter(({ z }) => z === 5).length).toBeLessThan(300);
    expect(await ortho.tile(6, 63, 63)).toBeDefined();
  });

  it('refuses what a source gives in place of bytes', async () => {
    const fetchBlock = async () => ({ bytes: 'text', type: 'image/png' });
    const { downloads } = await withLayer({ source: fakeSource({ fetchBlock }) });
    expect((await downloads.download(area).done).errors[0].message).toContain('ArrayBuffer');
  });
});

describe('"no tile here"', () => {
  it('is remembered, also when it comes before the first tile', async () => {
    const { downloads, source, ortho } = await withLayer();
    source.answer = ({ y }) => (y < 7 ? null : undefined);
    expect(await downloads.download(area).done).toMatchObject({ status: 'complete', missingTiles: 0 });
    expect(await ortho.tile(6, 0, 0)).toBeUndefined();
    await downloads.download(area).done;
    expect(source.requests).toHaveLength(64);

    const empty = await downloads.download(tilesAt(9, 0, 2, 2)).done;
    expect(empty.status).toBe('complete');
    expect((await downloads.refreshArea(empty.areaId).done).status).toBe('complete');
  });

  it('is an error when the layer has no tile at all, and is not remembered then', async () => {
    const { downloads, source } = await withLayer();
    source.answer = () => null;
    const report = await downloads.download(area).done;
    expect(report).toMatchObject({ status: 'incomplete', missingTiles: 64, errors: [{ code: 'not-found' }] });
    source.answer = () => undefined;
    await downloads.resumeArea(report.areaId).done;
    expect(source.served).toHaveLength(64);
  });

  it('is trusted at the end of an area, and over a long stretch while the download runs', async () => {
    const { downloads, source } = await withLayer();
    source.answer = ({ y }) => (y > 0 ? null : undefined);
    const download = downloads.download(tilesAt(0, 0, 16, 48));
    let asked;
    download.on('progress', ({ fraction }) => fraction > 0.1 && (asked ??= source.requests.length));
    expect(await download.done).toMatchObject({ status: 'complete', missingTiles: 0 });
    expect(asked).toBeLessThan(16 * 48);
  });

  it('is an error when the service goes halfway, or before the next download', async () => {
    const { downloads, source } = await withLayer();
    source.answer = () => (source.requests.length > 20 ? null : undefined);
    const gone = { status: 'incomplete', errors: [{ code: 'not-found' }] };
    const report = await downloads.download(area).done;
    expect(report).toMatchObject({ ...gone, missingTiles: 44 });
    expect(await downloads.resumeArea(report.areaId).done).toMatchObject({ ...gone, missingTiles: 44 });
    expect(await downloads.download(tilesAt(9, 0, 2, 2)).done).toMatchObject({ ...gone, missingTiles: 4 });

    source.answer = () => undefined;
    await downloads.resumeArea(report.areaId).done;
    expect(source.served).toHaveLength(64);
  });

  it('does not erase the rest of an area when the service goes during a refresh', async () => {
    const { downloads, source, ortho } = await withLayer();
    const { areaId } = await downloads.download(area).done;
    source.answer = () => (source.requests.length > 64 + 20 ? null : undefined);
    expect((await downloads.refreshArea(areaId).done).status).toBe('incomplete');
    expect((await downloads.resumeArea(areaId).done).status).toBe('incomplete');
    const tiles = await Promise.all(Array.from({ length: 64 }, (_, at) => ortho.tile(6, at % 8, at >> 3)));
    expect(tiles).not.toContain(undefined);
  });

  it('does not erase an area when a refresh finds the whole layer gone', async () => {
    const { downloads, source, ortho } = await withLayer();
    const { areaId } = await downloads.download(area).done;
    source.answer = () => null;
    expect((await downloads.refreshArea(areaId).done).status).toBe('incomplete');
    expect(await ortho.tile(6, 0, 0)).toBeDefined();
  });
});

describe('an outage', () => {
  it.each(['offline', 'timeout', 'sign-in-needed'])(
    'pauses the download, which resumes by itself: %s',
    async (code) => {
      const { downloads, source } = await withLayer();
      const mend = breakAfter(source, 20, fault(code));
      const download = downloads.download(area);
      await whenState(download, 'paused');
      expect(download.pausedBy).toMatchObject({ code, layer: 'ortho' });
      mend();
      await whenState(download, 'running');
      expect(download.pausedBy).toBeUndefined();
      expect(await download.done).toMatchObject({ status: 'complete', errors: [] });
      expect(source.served).toHaveLength(64);
    },
  );

  it('pauses on the very last tile too, though an HTTP cache still has the others', async () => {
    const { downloads, source } = await withLayer();
    source.answer = ({ z, x, y }, { fresh }) => {
      const cached = !fresh && source.served.includes(`${z}/${x}/${y}`);
      return source.requests.length > 63 && !cached ? Promise.reject(fault('offline')) : undefined;
    };
    const download = downloads.download(area, { patience: Infinity });
    await whenState(download, 'paused');
    source.answer = () => undefined;
    expect((await download.done).status).toBe('complete');
  });

  it('includes a server that is unavailable for all requests', async () => {
    const { downloads, source } = await withLayer();
    const mend = breakAfter(source, 20, fault('server-error', { status: 503 }));
    const download = downloads.download(area);
    await whenState(download, 'paused');
    mend();
    expect((await download.done).status).toBe('complete');
  });

  it('ends as soon as the browser says that it is online', async () => {
    const events = new EventTarget();
    stubGlobal('addEventListener', events.addEventListener.bind(events));
    const { downloads, source } = await withLayer();
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const mend = breakAfter(source, 20, fault('offline'));
    const download = downloads.download(area, { patience: Infinity });
    while (download.state !== 'paused') await vi.advanceTimersByTimeAsync(1000);
    await vi.advanceTimersByTimeAsync(60_000);
    expect(source.requests.length).toBeLessThan(150);

    mend();
    events.dispatchEvent(new Event('online'));
    expect((await download.done).status).toBe('complete');
  });

  it('ends as incomplete when patience runs out, and can be resumed', async () => {
    const { downloads, source } = await withLayer({ concurrency: 1 });
    const mend = breakAfter(source, 20, fault('offline'));
    const report = await downloads.download(area, { patience: 200 }).done;
    expect(report).toMatchObject({ status: 'incomplete', missingTiles: 44, errors: [{ code: 'offline' }] });
    mend();
    expect((await downloads.resumeArea(report.areaId).done).status).toBe('complete');
  });

  it('does not use up patience while the user has paused', async () => {
    const { downloads, source } = await withLayer();
    const mend = breakAfter(source, 20, fault('offline'));
    const download = downloads.download(area, { patience: 300 });
    await whenState(download, 'paused');
    download.pause();
    await turn(500);
    expect(download.state).toBe('paused');
    mend();
    download.resume();
    expect((await download.done).status).toBe('complete');
  });

  it.each(['offline', 'sign-in-needed'])(
    'from the first request is reported without a pause: %s',
    async (code) => {
      const { downloads, source } = await withLayer();
      const working = downloads.tileLayer('working', { source: fakeSource(), grid, minZoom: 6 });
      breakAfter(source, 0, fault(code));
      const report = await downloads.download(area, { patience: Infinity }).done;
      expect(report).toMatchObject({
        status: 'incomplete',
        missingTiles: 64,
        errors: [{ code, layer: 'ortho' }],
      });
      expect(await working.tile(6, 7, 7)).toBeDefined();
    },
  );

  it('pauses a feature layer too, and ends one that always breaks at the same page', async () => {
    const { downloads, features } = await withLayer({ features: fakeFeatures(['trees']) });
    features.read = async ({ onProgress }) => {
      await onProgress({ fraction: 0.5, features: 3, bytes: 300 });
      throw fault('offline');
    };
    const download = downloads.download(area, { patience: 300 });
    await whenState(download, 'paused');
    expect(await download.done).toMatchObject({
      status: 'incomplete',
      errors: [{ code: 'offline', layer: 'trees' }],
    });
  });
});

describe('storage', () => {
  /** A disk with room for the reserve and `room` bytes of blocks. */
  function smallDisk(room) {
    const inner = memoryStore();
    const disk = { ...inner, room };
    const sizeOf = (entries) =>
      entries.reduce((sum, [, value]) => sum + ((value.bytes ?? value).byteLength ?? 0), 0);
    disk.write = async (batch) => {
      const adding = sizeOf(batch.put ?? []);
      if (adding && sizeOf(await inner.entries('')) + adding > 4 * 2 ** 20 + disk.room)
        throw fault('storage-full');
      return inner.write(batch);
    };
    return disk;
  }

  it('pauses on a full disk, leaves room for an edit, and goes on when there is room', async () => {
    const store = smallDisk(40_000);
    const { downloads, source, runtime } = await withLayer({ store });
    const download = downloads.download(tilesAt(0, 0, 32, 32));
    await whenState(download, 'paused');
    expect(download.pausedBy).toMatchObject({ code: 'storage-full' });
    expect(source.requests.length).toBeLessThan(500);

    await writeUsingReserve(runtime.store, { put: [['edit', new ArrayBuffer(100_000)]] });
    const blocksBefore = await store.keys('tiles/ortho/block/');
    download.resume();
    await turn(100);
    expect(await store.keys('tiles/ortho/block/')).toEqual(blocksBefore);

    store.room = Infinity;
    expect((await download.done).status).toBe('complete');
    expect(source.served).toHaveLength(1024);
  });

  it('reports a disk that stays full, with the true count of missing tiles', async () => {
    const { downloads, store } = await withLayer({ store: smallDisk(40_000) });
    const report = await downloads.download(tilesAt(0, 0, 32, 32), { patience: 100 }).done;
    expect(report).toMatchObject({ status: 'incomplete', errors: [{ code: 'storage-full' }] });
    expect(report.missingTiles).toBe(1024 - (await store.keys('tiles/ortho/block/')).length);
  });

  it('is checked before the first request, and asked to persist', async () => {
    let persistent = false;
    const storage = {
      estimate: async () => ({ usage: 900_000, quota: 1_000_000 }),
      persisted: async () => persistent,
      persist: async () => (persistent = true),
    };
    stubGlobal('navigator', { storage });
    const { downloads, source } = await withLayer();
    expect(await downloads.storage()).toEqual({ used: 900_000, free: 100_000, persistent: false });

    const { status, errors } = await downloads.download(area).done;
    expect([status, errors[0].code, source.requests]).toEqual(['incomplete', 'storage-full', []]);
    expect(errors[0].message).toMatch(/0\.4 MB.*0\.1 MB/);
    expect((await downloads.storage()).persistent).toBe(true);
  });

  it('that fails ends the download with a report', async () => {
    const { downloads, source, store } = await withLayer();
    source.answer = () => void (store.write = () => Promise.reject(new Error('I/O error')));
    const report = await downloads.download(area).done;
    expect(report).toMatchObject({
      status: 'incomplete',
      missingTiles: 64,
      errors: [{ code: 'storage-failed' }],
    });
  });
});
