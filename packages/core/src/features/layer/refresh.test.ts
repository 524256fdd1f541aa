import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { surface } from '../../geo/extent';
import { memoryStore } from '../../store/memory-store';
import { fault, point } from '../../testing/fake-server';
import { PARK, plantedServer, stampedKit } from '../../testing/stamped-kit';

const plainKit = (server, options) => stampedKit(server, { changedProperty: undefined, ...options });

/** Lists the keys of the chunks that are read and written. */
function watchedStore() {
  const store = memoryStore();
  const chunks = (keys) => keys.filter((key) => /^chunk\/.*\d$/.test(key));
  const watched = {
    ...store,
    read: [],
    written: [],
    getMany: (keys) => (watched.read.push(...chunks(keys)), store.getMany(keys)),
    write: (batch) => (
      watched.written.push(...chunks((batch.put ?? []).map(([key]) => key))),
      store.write(batch)
    ),
  };
  return watched;
}

describe('a re-read', () => {
  it.each([1, 32])('reads overlapping areas once, with %i boxes in a request', async (places) => {
    const server = plantedServer(2000, { places });
    const extents = Array.from({ length: 10 }, (_, n) => [n * 20, n * 15, 700 + n * 20, 700 + n * 15]);
    const kit = await plainKit(server, { extents });
    server.rows.delete('trees.3');
    await kit.offline.sync();
    expect(await kit.stored()).toEqual(kit.served());
    expect(server.featuresSent).toBeLessThan(1.2 * Object.keys(kit.served()).length);
    expect(server.requests.length).toBeLessThan(places > 1 ? 12 : 30);
    const counts = (await kit.offline.areas()).map(({ layers }) => layers[0].features);
    expect(counts.sort()).toEqual(extents.map((extent) => server.select({ extent }).length).sort());
  });

  it('neither writes nor announces what has not changed', async () => {
    const [server, store] = [plantedServer(3000), watchedStore()];
    const kit = await plainKit(server, { store });
    store.written = [];
    await kit.offline.sync();
    expect([store.written, kit.changes]).toEqual([[], []]);

    server.put({ id: 'trees.7', properties: { name: 'Renamed' } });
    server.rows.delete('trees.8');
    await kit.offline.sync();
    expect(store.written.length).toBeLessThanOrEqual(2);
    expect(kit.changes).toHaveLength(1);
    expect(kit.changes[0].ids.toSorted()).toEqual(['trees.7', 'trees.8']);
  });

  it("does not announce this device's own edit once more", async () => {
    const kit = await plainKit(plantedServer(10));
    await kit.trees.update('trees.1', { properties: { name: 'Mine' } });
    await kit.trees.remove('trees.2');
    await kit.offline.sync({ reread: false });
    kit.changes.length = 0;
    await kit.offline.sync();
    expect(kit.changes).toEqual([]);
    expect(await kit.stored()).toEqual(kit.served());
  });

  it('leaves the chunks few and compact through many small changes', async () => {
    const server = plantedServer(4000, { pageSize: 5000 });
    const kit = await stampedKit(server);
    const chunks = async () => (await kit.store.entries('ledger/copies/'))[0][1].chunks;
    const { length } = await chunks();
    for (let n = 1; n <= 12; n++) {
      for (const id of [n, 1000 + n, 2000 + n])
        server.put({ id: `trees.${id}`, properties: { name: 'Seen' } });
      server.put({ geometry: point(n * 80, 990 - n * 80) });
      await kit.offline.sync();
    }
    expect((await chunks()).length).toBeLessThanOrEqual(length + 1);
    const covered = (await chunks()).reduce((sum, { bounds }) => sum + surface(bounds), 0);
    expect(covered).toBeLessThan(2.1 * surface(PARK));
  });

  it('mends a copy that has lost a chunk', async () => {
    const server = plantedServer(600);
    const { store } = await stampedKit(server);
    await store.write({ delete: (await store.keys('chunk/')).slice(0, 1) });
    const kit = await stampedKit(server, { store, extents: [] });
    expect((await kit.offline.sync()).ok).toBe(true);
    expect(await kit.stored()).toEqual(kit.served([PARK]));
  });

  it('keeps its features when an area that held them is removed meanwhile', async () => {
    const server = plantedServer(600);
    const kit = await plainKit(server);
    server.before = () => server.featuresSent === 400 && kit.offline.removeArea(kit.areas[0]);
    expect(await kit.offline.download({ extent: PARK }).done).toMatchObject({ status: 'complete' });
    expect(await kit.stored()).toEqual(kit.served());
  });
});

describe.each([
  ['download', async ({ offline }) => (await offline.download({ extent: PARK }).done).errors],
  ['sync', async ({ offline }) => (await offline.sync()).errors],
])('a %s', (_, read) => {
  it.each(['server-error', 'bad-reply', 'offline'])(
    'repeats only the page that failed with %s',
    async (code) => {
      const server = plantedServer(990, { pageSize: 20 });
      const kit = await plainKit(server);
      server.before = () => {
        if (server.requests.length % 20 === 0) throw fault(code);
      };
      expect(await read(kit)).toEqual([]);
      expect([server.featuresSent, server.requests.length]).toEqual([990, 53]);
    },
  );

  it('gives up on a page that always fails, without starting over', async () => {
    const server = plantedServer(100, { pageSize: 20 });
    const kit = await plainKit(server);
    server.before = () => {
      if (server.featuresSent === 40) throw fault('server-error', { status: 500 });
    };
    expect(await read(kit)).toMatchObject([{ code: 'server-error', layer: 'trees' }]);
    expect(server.requests).toHaveLength(8);
    expect(await kit.stored()).toEqual(kit.served());
  });
});

it.each([fault('offline'), fault('server-error', { status: 503 }), fault('sign-in-needed')])(
  'keeps its place through a pause for $code, and leaves the server to others meanwhile',
  async (error) => {
    const server = plantedServer(90, { pageSize: 20 });
    const kit = await plainKit(server, { extents: [], open: { concurrency: 1 } });
    server.before = (method) => {
      if (method === 'read' && server.featuresSent === 40) throw error;
    };
    const download = kit.offline.download({ extent: PARK }, { patience: Infinity });
    await vi.waitFor(() => expect(download.state).toBe('paused'), { timeout: 10_000 });
    download.pause();
    expect((await kit.trees.check()).ok).toBe(true);
    server.before = () => {};
    download.resume();
    expect(await download.done).toMatchObject({ status: 'complete' });
    expect(server.featuresSent).toBe(90);
  },
);

it('sends edits at a cost that does not depend on what is stored', async () => {
  async function costWith(count) {
    const [server, store] = [plantedServer(count, { pageSize: 10_000 }), watchedStore()];
    await plainKit(server, { store });
    const { offline, trees } = await stampedKit(server, { store, extents: [] });
    await trees.update('trees.1', { properties: { name: 'Mine' } });
    await trees.remove('trees.2');
    await trees.insert({ geometry: point(500.5, 500.5) });
    Object.assign(store, { read: [], written: [] });
    expect(await offline.sync({ reread: false })).toMatchObject({ ok: true, sent: 3 });
    expect(store.read.length).toBeLessThan(8);
    return [server.requests.length, server.featuresSent, store.written.length];
  }
  expect(await costWith(10_000)).toEqual(await costWith(1000));
});

it('does not re-read at each reconnect with autoSync', async () => {
  const scope = new EventTarget();
  vi.stubGlobal('addEventListener', scope.addEventListener.bind(scope));
  onTestFinished(() => void (vi.unstubAllGlobals(), vi.useRealTimers()));
  vi.useFakeTimers({ toFake: ['Date'] });
  const server = plantedServer(10);
  const { offline } = await plainKit(server, { open: { autoSync: true } });
  const sent = [];
  for (const minutes of [0, 10, 10, 15]) {
    vi.setSystemTime(Date.now() + minutes * 60_000);
    const synced = new Promise((resolve) => offline.on('sync', () => setTimeout(resolve)));
    scope.dispatchEvent(new Event('online'));
    sent.push(await synced.then(() => server.featuresSent));
  }
  expect(sent).toEqual([10, 10, 10, 20]);
});
