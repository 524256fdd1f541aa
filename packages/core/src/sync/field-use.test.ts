import { afterEach, expect, it, vi } from 'vitest';
import { AREA, fieldKit, oak } from '../testing/field-kit';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

it('tells when a sync last reached the server, also after a restart, until the layers are cleared', async () => {
  const kit = await fieldKit({ download: false });
  const { offline, server, store } = kit;
  const lastSync = async (options?, of = offline) => (await of.readiness(options)).lastSync;
  vi.useFakeTimers({ toFake: ['Date'], now: 1000 });
  await offline.sync();
  await offline.download(AREA).done;
  await offline.sync({ reread: false });
  expect(await lastSync()).toBeUndefined();

  await offline.sync({ layers: ['trees'] });
  expect([await lastSync(), await lastSync({ layers: ['visits'] })]).toEqual([1000, undefined]);
  vi.setSystemTime(2000);
  await offline.sync({ signal: AbortSignal.abort() });
  expect(await lastSync({}, (await fieldKit({ server, store, download: false })).offline)).toBe(1000);

  await offline.clear({ layers: ['trees'] });
  expect(await lastSync()).toBeUndefined();
});

it('starts no sync by itself while the app holds it back', async () => {
  let isFormOpen = true;
  const holdAutoSync = vi.fn(() => isFormOpen);
  const { trees } = await fieldKit({ autoSync: true, holdAutoSync });
  await trees.insert(oak());
  await vi.waitFor(() => expect(holdAutoSync.mock.calls.length).toBeGreaterThan(1), 20_000);
  expect(await trees.edits()).toMatchObject([{ state: 'waiting' }]);
  isFormOpen = false;
  await vi.waitFor(async () => expect(await trees.edits()).toEqual([]), 20_000);
});

function fakeScreen() {
  const locks = new Set();
  const document = Object.assign(new EventTarget(), { hidden: false });
  async function request() {
    const lock = { release: async () => locks.delete(lock) };
    locks.add(lock);
    return lock;
  }
  vi.stubGlobal('document', document);
  vi.stubGlobal('navigator', { wakeLock: { request } });
  return {
    hasLocks: (count) => vi.waitFor(() => expect(locks.size).toBe(count)),
    setHidden(hidden) {
      if (hidden) locks.clear();
      Object.assign(document, { hidden }).dispatchEvent(new Event('visibilitychange'));
    },
  };
}

it('keeps the screen on during a sync, also after the page has been hidden', async () => {
  const kit = await fieldKit();
  const { hasLocks, setHidden } = fakeScreen();
  await kit.trees.insert(oak());
  let answer;
  const gate = new Promise((resolve) => (answer = resolve));
  kit.onNext('write', (perform) => gate.then(perform));
  const syncing = kit.offline.sync();
  await hasLocks(1);
  setHidden(true);
  setHidden(false);
  await hasLocks(1);
  answer();
  await syncing;
  await hasLocks(0);
});

it('keeps the screen on while a download runs, and not while it is paused', async () => {
  const { offline } = await fieldKit({ download: false });
  const { hasLocks } = fakeScreen();
  const request = vi.spyOn(navigator.wakeLock, 'request');
  const download = offline.download(AREA);
  download.pause();
  expect(request).toHaveBeenCalledTimes(1);
  await hasLocks(0);
  download.resume();
  expect(request).toHaveBeenCalledTimes(2);
  await download.done;
  await hasLocks(0);
});

it('syncs where the wake lock is refused', async () => {
  const { offline } = await fieldKit();
  fakeScreen();
  navigator.wakeLock.request = () => Promise.reject(new DOMException('Low battery', 'NotAllowedError'));
  expect(await offline.sync()).toMatchObject({ ok: true });
});
