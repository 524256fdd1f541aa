import type { Command, Report, Version, UpdateError } from '../protocol';
import { storageError } from '../update-error';
import { Catalogue } from './catalogue';
import { install, isWhole, keepOnly } from './precache';
import { remove } from './removal';
import { concernsApp, respond } from './respond';
import { announce, scope, worker, type CommandEvent } from './scope';
import { Versions } from './versions';

export function start(version: Version): void {
  const latest = new Catalogue(version, scope);
  let isRemoved = false;
  let loaded: Versions | undefined;
  let loading: Promise<Versions> | undefined;
  // Not read during the install, while the previous worker may still change them.
  const versions = () => (loading ??= Versions.load(latest).then((result) => (loaded = result)));

  worker.addEventListener('install', (event) => {
    const installing = install(latest, event).then((error) => {
      // Taking over as the worker changes nothing that a user sees: Versions decides what is served.
      if (!error) return void worker.skipWaiting();
      announce({ kind: 'failed', error });
      throw new Error(error.message);
    });
    event.waitUntil(installing);
  });

  worker.addEventListener('activate', (event) => event.waitUntil(versions().then(activate)));

  worker.addEventListener('fetch', (event) => {
    if (isRemoved || !concernsApp(event, loaded)) return;
    event.respondWith(versions().then((current) => respond(event, current)));
  });

  worker.addEventListener('message', (event) => {
    const [port] = event.ports;
    if (!port) return;
    isRemoved ||= event.data === ('remove' satisfies Command);
    event.waitUntil(isRemoved ? leave(port) : versions().then((current) => obey(event, port, current)));
  });
}

async function activate(versions: Versions): Promise<void> {
  await worker.clients.claim();
  await (versions.latest.version.urgent ? versions.acceptLatest() : versions.save());
  await setNavigationPreload(versions);
  await keepOnly(() => versions.held);
}

async function leave(port: MessagePort): Promise<void> {
  await remove();
  port.postMessage({ cached: false, updateReady: false } satisfies Report);
}

async function obey(event: CommandEvent, port: MessagePort, versions: Versions): Promise<void> {
  const command = event.data as Command;
  const { latest } = versions;
  let error: UpdateError | undefined;
  if (command === 'repair' && !(await isWhole(latest))) error = await install(latest, event);
  if (command === 'accept' && (await isWhole(latest))) error = await accept(versions).catch(storageError);

  const isBehind = versions.of(event.source.id) !== latest || versions.accepted !== latest;
  port.postMessage({
    cached: await isWhole(versions.accepted),
    updateReady: isBehind && (await isWhole(latest)),
    error,
  } satisfies Report);

  if (await versions.release()) await keepOnly(() => versions.held);
}

async function accept(versions: Versions): Promise<undefined> {
  await versions.acceptLatest();
  await setNavigationPreload(versions);
  announce({ kind: 'accepted' });
}

/** With preload on, every start sends a request. That only pays if some page asks the network first. */
async function setNavigationPreload({ accepted }: Versions): Promise<void> {
  const preload = worker.registration.navigationPreload as NavigationPreloadManager | undefined;
  await (accepted.hasNetworkFirstPage ? preload?.enable() : preload?.disable());
}
