import { scopedName, type Announcement, type Command, type Report, type UpdateError } from '../protocol';
import { diagnose, updateError } from '../update-error';
import type { AppShellStatus } from './app-shell';
import { ask, NOT_CACHED, settled } from './worker-link';

/** The reason for a failed install and the news of it reach the page by separate ways, in either order. */
const REASON_TIMEOUT_MS = 2000;

/** Registers the worker, follows its installs and tells what state the app is in. */
export class Installation {
  readonly #workerUrl: string;
  readonly #scope: string;
  readonly #onChange: (status: AppShellStatus) => void;
  readonly #installs = new Map<ServiceWorker, Promise<void>>();
  readonly #started: Promise<void>;
  #registration: ServiceWorkerRegistration | undefined;
  #report = NOT_CACHED;
  #error: UpdateError | undefined;
  #reason: UpdateError | undefined;
  #onReason: (() => void) | undefined;
  #isDownloading = false;
  #isRemoved = false;

  constructor(workerUrl: URL, onChange: (status: AppShellStatus) => void) {
    this.#workerUrl = workerUrl.href;
    this.#scope = new URL('./', workerUrl).href;
    this.#onChange = onChange;
    this.#started = this.#start();
  }

  get status(): AppShellStatus {
    const { cached, updateReady } = this.#report;
    const error = this.#error;
    const update = this.#isDownloading ? 'downloading' : updateReady ? 'ready' : error ? 'failed' : 'none';
    return error ? { cached, update, error } : { cached, update };
  }

  /** Being offline is the normal state in the field, so only a check that someone asked for reports it. */
  async check({ reportOffline }: { reportOffline: boolean }): Promise<void> {
    await this.#started;
    if (this.#isRemoved || !isSupported()) return;
    const error = await this.#fetchWorker();
    if (this.#installs.size > 0) {
      await Promise.all(this.#installs.values());
      return;
    }
    // Something else may have deleted files from the cache.
    const report = await this.send(error ? 'report' : 'repair');
    const failure = error ?? report?.error;
    if (failure?.code !== 'offline' || reportOffline) this.#error = failure;
    this.#onChange(this.status);
  }

  async send(command: Command): Promise<Report | undefined> {
    const worker = this.#registration?.active;
    const report = worker && !this.#isRemoved ? await ask(worker, command) : NOT_CACHED;
    if (!report && worker !== this.#registration?.active) return this.send(command);
    if (report && !this.#isRemoved) this.#report = report;
    if (command === 'accept') this.#error = report?.error;
    this.#onChange(this.status);
    return report;
  }

  async remove(): Promise<void> {
    await this.#started;
    await Promise.all(this.#installs.values());
    await this.send('remove');
    this.#forget();
  }

  async #start(): Promise<void> {
    if (!isSupported()) {
      const message = 'This page cannot start offline: it needs https or localhost, and service workers.';
      this.#error = { code: 'unsupported', message };
      // Later, so that the caller has added its listeners.
      return queueMicrotask(() => this.#onChange(this.status));
    }
    const news = new BroadcastChannel(scopedName('news', this.#scope));
    news.onmessage = ({ data }: MessageEvent<Announcement>) => {
      if (data.kind === 'failed') {
        this.#reason = data.error;
        this.#onReason?.();
      }
      if (data.kind === 'accepted') void this.send('report');
      if (data.kind === 'removed') this.#forget();
    };
    // Unlike register(), this does not queue behind an install. It may find the app of a parent folder.
    const existing = await navigator.serviceWorker.getRegistration(this.#scope).catch(() => undefined);
    if (existing?.scope === this.#scope) this.#adopt(existing);
    void this.send('report');
  }

  async #fetchWorker(): Promise<UpdateError | undefined> {
    try {
      const registration = await navigator.serviceWorker.register(this.#workerUrl, {
        updateViaCache: 'none',
      });
      this.#adopt(registration);
      if (this.#installs.size === 0) await registration.update();
      this.#adopt(registration);
      return undefined;
    } catch (error) {
      const url = this.#workerUrl;
      return (
        (await diagnose(url, isThisPage)) ??
        updateError('bad-reply', url, `could not be started (${String(error)})`)
      );
    }
  }

  #adopt(registration: ServiceWorkerRegistration): void {
    this.#registration = registration;
    registration.onupdatefound = () => this.#adopt(registration);
    const worker = registration.installing ?? registration.waiting;
    if (worker && !this.#installs.has(worker)) this.#installs.set(worker, this.#follow(worker, registration));
  }

  async #follow(worker: ServiceWorker, { active }: ServiceWorkerRegistration): Promise<void> {
    const outcome = settled(worker);
    this.#error = undefined;
    this.#isDownloading = active !== null;
    // The first status must not say "not cached" only because the worker has yet to answer.
    if (this.#report !== NOT_CACHED) this.#onChange(this.status);

    if (await outcome) await this.send('report');
    else this.#error = await this.#takeReason();
    this.#installs.delete(worker);
    this.#isDownloading &&= this.#installs.size > 0;
    this.#onChange(this.status);
  }

  async #takeReason(): Promise<UpdateError> {
    if (!this.#reason) {
      await new Promise<void>((resolve) => setTimeout((this.#onReason = resolve), REASON_TIMEOUT_MS));
    }
    const reason = this.#reason;
    this.#reason = undefined;
    return reason ?? updateError('offline', this.#workerUrl, 'was stopped before it had fetched the app');
  }

  #forget(): void {
    this.#isRemoved = true;
    this.#report = NOT_CACHED;
    this.#error = undefined;
    this.#onChange(this.status);
  }
}

function isSupported(): boolean {
  try {
    return navigator.serviceWorker !== undefined;
  } catch {
    // A sandboxed frame throws when it is asked.
    return false;
  }
}

/** Goes by the scripts, since the page in the browser has changed since it was loaded. */
function isThisPage(html: string): boolean {
  const sources = [...html.matchAll(/<script[^>]+src=["']?([^"'\s>]+)/gi)].map(([, source]) => source);
  const own = [...document.scripts].map((script) => script.getAttribute('src'));
  return sources.length > 0 && sources.every((source) => own.includes(source ?? ''));
}
