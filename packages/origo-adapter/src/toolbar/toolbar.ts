import type { Area } from '@offline/core';
import type { App } from '../app';
import { OfflineMode } from '../offline-mode';
import type { TextKey } from '../texts/texts';
import { h, render, type Child } from '../ui/dom';
import { icon, type IconName } from '../ui/icons';
import { facts, verdict } from '../ui/parts';
import { openAddHere, pointLayers } from './add-here';
import { AreaPicker } from './area-picker';
import { callForAttention } from './attention';
import { openDownload } from './download-dialog';
import { openDownloads } from './downloads-dialog';
import { openEdits } from './edits-dialog';
import { Outlines } from './outlines';
import { openPacks } from './packs-dialog';
import { openReadiness } from './readiness-dialog';
import { Status } from './status';
import { openSync } from './sync-dialog';

const MAP_BUTTON = 'oo-round o-tooltip padding-small icon-smaller round light box-shadow';

/** A button among Origo's map tools, and the bar of five tools that it opens. */
export class Toolbar {
  readonly #app: App;
  readonly #status: Status;
  readonly #mode: OfflineMode;
  readonly #picker: AreaPicker;
  readonly #outlines: Outlines;
  readonly #opener = h('div', { class: 'flex column spacing-vertical-small' });
  readonly #bar = h('div', { class: 'oo-toolbar no-print', role: 'group', hidden: true });

  constructor(app: App) {
    const { viewer, texts } = app;
    this.#app = app;
    this.#status = new Status(app);
    this.#outlines = new Outlines(app);
    this.#picker = new AreaPicker(app, {
      onChange: () => this.#draw(),
      onArea: (area) => this.#onArea(area),
    });
    this.#mode = new OfflineMode({
      layers: () => viewer.getLayers(),
      isOfflineType: (layer) => app.layers.some(({ olLayer }) => olLayer === layer),
      storage: () => localStorage,
      key: `offline-maps:origo:${location.pathname.replace(/index\.html$/, '')}:${viewer.getMapName() ?? ''}`,
    });

    Object.assign(this.#bar, { lang: texts.locale, ariaLabel: texts.t('toolbar') });
    this.#bar.addEventListener('keydown', ({ key }) => key === 'Escape' && this.#onEscape());
    document.getElementById(viewer.getMain().getMapTools().getId())?.append(this.#opener);
    document.getElementById(viewer.getMain().getId())?.append(this.#bar);
    viewer.on<{ name: string; active: boolean }>('toggleClickInteraction', ({ name, active }) =>
      this.#setOpen(name === 'offline' && active),
    );
    viewer
      .getMap()
      .getLayers()
      .on('add', ({ element }) => {
        // Markers and files that the user drops on the map come from no server.
        const isFromServer = viewer.getMapSource()[element.get('sourceName') as string]?.url;
        if (this.#mode.isOn && isFromServer) this.#mode.include([element]);
      });
    this.#status.watch(() => this.#draw());
    for (const { olLayer } of app.layers) olLayer.on('propertychange', () => this.#draw());
    // The time since the last sync goes on by itself.
    const clock = setInterval(() => this.#draw(), 30_000);
    app.signal.addEventListener('abort', () => clearInterval(clock));
    if (app.options.autoSync) callForAttention(app, this.#status);
    this.#draw();
  }

  setHidden(hidden: boolean): void {
    this.#opener.classList.toggle('hidden', hidden);
    if (hidden && !this.#bar.hidden) this.#toggle();
  }

  /** Through the viewer, so that Origo's other tools make way. */
  #toggle(): void {
    this.#app.viewer.dispatch('toggleClickInteraction', { name: 'offline', active: this.#bar.hidden });
    (this.#bar.hidden ? this.#opener : this.#bar).querySelector('button')?.focus();
  }

  #setOpen(open: boolean): void {
    this.#bar.hidden = !open;
    this.#picker.stop();
    if (open) void this.#status.refresh();
  }

  #onEscape(): void {
    if (this.#picker.shape) this.#picker.stop();
    else this.#toggle();
  }

  #onArea(area: Area): void {
    const dialog = openDownload(this.#app, this.#status, area);
    this.#outlines.showChosen(area);
    dialog.onClose(() => this.#outlines.showChosen(undefined));
  }

  #switchMode(): void {
    const { notices, texts } = this.#app;
    if (this.#mode.isOn) this.#mode.turnOff();
    else this.#mode.turnOn();
    notices.toast('info', texts.t(this.#mode.isOn ? 'nowOffline' : 'nowOnline'));
    this.#draw();
  }

  #draw(): void {
    this.#app.liveMap.setOfflineMode(this.#mode.isOn);
    const hadFocus = this.#bar.contains(document.activeElement);
    render(this.#opener, this.#openerButton(), this.#addHereButton());
    render(this.#bar, this.#picker.shape ? this.#pickerTools() : this.#mainTools());
    this.#outlines.showStored(this.#bar.hidden ? [] : this.#status.areas);
    if (hadFocus && !this.#bar.contains(document.activeElement)) {
      this.#bar.querySelector<HTMLElement>('.oo-tools button')?.focus();
    }
  }

  #openerButton(): Child {
    const { t } = this.#app.texts;
    const count = this.#status.readiness?.unsyncedEdits ?? 0;
    const isOpen = !this.#bar.hidden;
    return h(
      'button',
      {
        class: `oo-opener ${MAP_BUTTON}${isOpen ? ' active' : ''}`,
        'aria-label': count > 0 ? `${t('toolbar')}, ${t('unsynced', { count })}` : t('toolbar'),
        'aria-expanded': String(isOpen),
        onclick: () => this.#toggle(),
      },
      h('span', { class: 'icon' }, icon(this.#mode.isOn ? 'offline' : 'cloud')),
      h('span', { 'data-tooltip': t('toolbar'), 'data-placement': 'east' }),
      count > 0 && h('span', { class: 'oo-badge' }, String(count)),
    );
  }

  #addHereButton(): Child {
    const app = this.#app;
    if (!app.options.addHere || pointLayers(app).length === 0) return undefined;
    const label = app.texts.t('addHere');
    return h(
      'button',
      { class: `oo-add-here ${MAP_BUTTON}`, 'aria-label': label, onclick: () => openAddHere(app) },
      h('span', { class: 'icon' }, icon('addHere')),
      h('span', { 'data-tooltip': label, 'data-placement': 'east' }),
    );
  }

  /** What matters most comes first: a decision, then unsynced edits, then the rest. */
  #headline(): Child {
    const { t } = this.#app.texts;
    const { readiness, setAside, lastSyncText } = this.#status;
    if (!readiness) return t('readyTitle');
    const { unsyncedEdits, problems: [problem] = [] } = readiness;
    let text = problem ? t('notReady', { problem: t(problem) }) : t('ready');
    if (unsyncedEdits > 0) text = t('unsynced', { count: unsyncedEdits });
    if (setAside.length > 0) text = t('setAside', { count: setAside.length });
    return verdict(!problem, text, facts(lastSyncText));
  }

  #mainTools(): Child {
    const [app, status] = [this.#app, this.#status];
    const { readiness, downloads } = status;
    const strip = { class: 'oo-strip', 'data-key': 'readiness', onclick: () => openReadiness(app, status) };
    return [
      h('button', strip, this.#headline()),
      h(
        'div',
        { class: 'oo-tools' },
        this.#tool('download', 'download', () => this.#picker.start('rectangle')),
        this.#tool('downloads', 'list', () => openDownloads(app, status), {
          badge: ['running', downloads.size],
        }),
        this.#tool('goOffline', 'offline', () => this.#switchMode(), { pressed: this.#mode.isOn }),
        this.#tool('edits', 'edits', () => openEdits(app, status), {
          badge: ['setAside', status.setAside.length],
        }),
        this.#tool('sync', 'sync', () => openSync(app, status), {
          badge: ['unsynced', readiness?.unsyncedEdits ?? 0],
        }),
      ),
    ];
  }

  #pickerTools(): Child {
    const picker = this.#picker;
    const { shape } = picker;
    const hint = this.#app.texts.t(shape === 'polygon' ? 'polygonHint' : 'rectangleHint');
    return [
      h('p', { class: 'oo-strip', role: 'status' }, hint),
      h(
        'div',
        { class: 'oo-tools' },
        this.#tool('rectangle', 'rectangle', () => picker.start('rectangle'), {
          pressed: shape === 'rectangle',
        }),
        this.#tool('polygon', 'polygon', () => picker.start('polygon'), { pressed: shape === 'polygon' }),
        this.#tool('currentView', 'view', () => picker.takeView()),
        shape !== 'polygon' &&
          this.#app.options.packs &&
          this.#tool('packs', 'pack', () => (picker.stop(), openPacks(this.#app, this.#status))),
        shape === 'polygon' &&
          this.#tool('finish', 'check', () => picker.finish(), { disabled: !picker.canFinish }),
        this.#tool('cancel', 'close', () => picker.stop()),
      ),
    ];
  }

  #tool(key: TextKey, picture: IconName, act: () => unknown, options: ToolOptions = {}): Child {
    const { t } = this.#app.texts;
    const { pressed, disabled, badge: [meaning = key, count = 0] = [] } = options;
    return h(
      'button',
      {
        'data-key': key,
        'aria-pressed': pressed?.toString(),
        'aria-label': count > 0 && `${t(key)}, ${t(meaning, { count })}`,
        disabled,
        onclick: this.#app.notices.attempt(act),
      },
      icon(picture),
      // The space keeps the badge from being read as part of the word.
      `${t(key)} `,
      count > 0 &&
        h('span', { class: meaning === 'running' ? 'oo-badge oo-busy' : 'oo-badge' }, String(count)),
    );
  }
}

interface ToolOptions {
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  readonly badge?: readonly [meaning: TextKey, count: number];
}
