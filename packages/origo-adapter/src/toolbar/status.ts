import { watchAppShell } from '@offline/app-shell';
import type {
  Download,
  DownloadReport,
  Edit,
  Offline,
  Readiness,
  StoredArea,
  Unsubscribe,
  UnsyncedAttachment,
} from '@offline/core';
import type { App } from '../app';
import { Marks } from './marks';

export type Unsynced = Edit | UnsyncedAttachment;

/** What the toolbar and its dialogs show, kept current with the store in every tab. */
export class Status {
  readiness: Readiness | undefined;
  /** The areas that hold any of this app's layers, with only those. */
  areas: readonly StoredArea[] = [];
  /** The unsynced edits of this app's layers, oldest first. */
  edits: readonly Edit[] = [];
  attachments: readonly UnsyncedAttachment[] = [];
  readonly marks: Marks;
  /** Under way in this tab, by area. */
  readonly downloads = new Map<string, Download>();
  /** How each area's last download in this tab ended. */
  readonly reports = new Map<string, DownloadReport>();

  readonly #app: App;
  readonly #listeners = new Set<() => void>();
  #appCached = false;
  #reading: Promise<void> | undefined;
  #isStale = false;

  constructor(app: App) {
    this.#app = app;
    this.marks = new Marks(app);
    const stopWatching = watchAppShell(({ cached }) => {
      this.#appCached = cached;
      void this.refresh();
    });
    app.signal.addEventListener('abort', stopWatching);
    app.opened.then(
      (offline) => {
        for (const event of ['change', 'areas', 'sync'] as const)
          offline.on(event, () => void this.refresh());
        offline.on('download', (download) => this.#follow(download));
        void this.refresh();
      },
      () => {},
    );
  }

  get unsynced(): Unsynced[] {
    return [...this.edits, ...this.attachments];
  }

  get setAside(): Unsynced[] {
    return this.unsynced.filter(({ reason }) => reason);
  }

  get lastSyncText(): string {
    const { texts } = this.#app;
    const time = this.readiness?.lastSync;
    return time === undefined ? texts.t('neverSynced') : texts.t('lastSync', { age: texts.age(time) });
  }

  watch(listener: () => void): Unsubscribe {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** Calls that pile up are served by one more read. */
  refresh(): Promise<void> {
    this.#isStale = true;
    return (this.#reading ??= this.#app.opened
      .then(async (offline) => {
        while (this.#isStale) await this.#read(offline);
      })
      .catch((error: unknown) => void (this.#app.signal.aborted || console.error(error)))
      .finally(() => (this.#reading = undefined)));
  }

  async #read(offline: Offline): Promise<void> {
    this.#isStale = false;
    const layers = this.#app.stores();
    const [readiness, areas, edits, attachments] = await Promise.all([
      offline.readiness({ appCached: this.#appCached, layers }),
      offline.areas(),
      offline.edits(),
      offline.unsyncedAttachments(),
    ]);
    this.readiness = readiness;
    this.edits = edits.filter(({ layer }) => layers.includes(layer));
    this.attachments = attachments.filter(({ layer }) => layers.includes(layer));
    this.marks.show(this.edits);
    this.areas = areas.flatMap((area) => narrowed(area, layers) ?? []);
    this.#tell();
  }

  #follow(download: Download): void {
    const { notices, texts } = this.#app;
    let { areaId, name } = download;
    // An import learns its area from the pack.
    const file = () => {
      if (this.downloads.get(areaId) === download) this.downloads.delete(areaId);
      [areaId, name] = [download.areaId, download.name];
      this.downloads.set(areaId, download);
      this.reports.delete(areaId);
    };
    file();
    download.on('progress', () => (areaId !== download.areaId && file(), this.#tell()));
    download.on('state', () => {
      const reason = download.pausedBy && notices.sentenceFor(download.pausedBy);
      if (reason) notices.toast('warning', texts.t('downloadPaused', { name, reason }));
      this.#tell();
    });
    void download.done.then(async (report) => {
      name ||= download.name || texts.t('packUnnamed');
      await this.refresh();
      if (this.downloads.get(areaId) === download) this.downloads.delete(areaId);
      this.reports.set(areaId, report);
      if (report.status === 'complete') notices.toast('success', texts.t('downloadComplete', { name }));
      if (report.status === 'incomplete') notices.toast('warning', texts.t('downloadIncomplete', { name }));
      this.#tell();
    });
    this.#tell();
  }

  #tell(): void {
    for (const listener of this.#listeners) listener();
  }
}

/** The area as an app with only these layers sees it. */
function narrowed(area: StoredArea, names: readonly string[]): StoredArea | undefined {
  const layers = area.layers.filter(({ name }) => names.includes(name));
  if (layers.length === 0) return undefined;
  const has = (state: string) => layers.some((layer) => layer.state === state);
  return {
    ...area,
    layers,
    state: has('downloading') ? 'downloading' : has('incomplete') ? 'incomplete' : 'complete',
    bytes: layers.reduce((sum, { bytes }) => sum + bytes, 0),
    updatedAt: Math.min(...layers.map(({ updatedAt }) => updatedAt)),
  };
}
