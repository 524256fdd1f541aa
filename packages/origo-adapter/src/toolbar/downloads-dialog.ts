import type { Download, LayerProgress, Offline, StoredArea } from '@offline/core';
import type { App } from '../app';
import { ask, Dialog } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, verdict } from '../ui/parts';
import { openClear } from './clear-dialog';
import type { Status } from './status';
import { openSync, problemWithWayOn } from './sync-dialog';

/** A person can press Resume, so a download that pauses by itself waits for as long as it takes. */
const PATIENT = { patience: Infinity };

/** Downloads under way, and the stored areas. */
export function openDownloads(app: App, status: Status): void {
  const { texts, notices } = app;
  const { t } = texts;
  const dialog = new Dialog(app, t('downloadsTitle'));
  /** Areas whose faults are old news, or are told on their own card. */
  const known = new Set(status.reports.keys());
  const withStore = (act: (offline: Offline) => unknown) => () =>
    app.opened.then(act).catch((error: unknown) => notices.fault(error));

  function layerProgress({ name, fraction, bytes, secondsLeft }: LayerProgress, isRunning: boolean): Child {
    const title = app.titleOf(name);
    const time = isRunning && fraction < 1 && secondsLeft !== undefined && texts.duration(secondsLeft);
    return h(
      'div',
      {},
      title,
      h('progress', { value: fraction, 'aria-label': title }),
      facts(texts.percent(fraction), texts.size(bytes), time && t('timeLeft', { time })),
    );
  }

  function downloadCard(download: Download): Child {
    const { areaId, name, state, pausedBy, progress } = download;
    const isPaused = state === 'paused';
    return h(
      'article',
      { class: 'oo-card', 'aria-label': name, 'data-key': `download ${areaId}` },
      h('h3', {}, name, isPaused && facts(t('paused'))),
      pausedBy && h('section', {}, notices.problem(pausedBy)),
      progress.layers.toReversed().map((layer) => layerProgress(layer, !isPaused)),
      buttons(
        isPaused
          ? button(t('resume'), () => download.resume(), { tone: 'primary', key: 'pause' })
          : button(t('pause'), () => download.pause(), { key: 'pause' }),
        button(t('cancel'), () => download.cancel()),
      ),
    );
  }

  function areaCard(area: StoredArea): Child {
    const { id, name, state, bytes, updatedAt, layers } = area;
    const { errors = [], warnings = [] } = status.reports.get(id) ?? {};
    const missing = layers.reduce((sum, { missingTiles }) => sum + missingTiles, 0);
    const titles = (list: typeof layers) => list.map((layer) => app.titleOf(layer.name)).join(', ');
    const lacking = titles(layers.filter((layer) => layer.state !== 'complete'));
    const age = updatedAt > 0 && t('updated', { age: texts.age(updatedAt) });
    return h(
      'article',
      { class: 'oo-card', 'aria-label': name, 'data-key': id },
      h('h4', {}, name, facts(texts.size(bytes), age), facts(titles(layers))),
      state === 'downloading' && h('p', {}, t('downloadingElsewhere')),
      state === 'incomplete' &&
        verdict(false, t('incomplete'), facts(lacking, missing > 0 && t('missingTiles', { count: missing }))),
      errors.map((error) =>
        problemWithWayOn(app, error, (options) => (dialog.close(), openSync(app, status, options))),
      ),
      warnings.map((warning) =>
        verdict(false, t('leftOut', { layer: app.titleOf(warning.layer ?? name) }), notices.details(warning)),
      ),
      buttons(
        button(t('zoomTo'), () => zoomTo(area)),
        state === 'incomplete' &&
          button(
            t('tryAgain'),
            withStore((offline) => offline.resumeArea(id, PATIENT)),
            { tone: 'primary' },
          ),
        state === 'complete' &&
          button(
            t('refresh'),
            withStore((offline) => offline.refreshArea(id, PATIENT)),
          ),
        button(
          t('delete'),
          withStore((offline) => remove(offline, area)),
          { tone: 'danger' },
        ),
      ),
    );
  }

  function zoomTo({ extent }: StoredArea): void {
    dialog.close();
    app.viewer
      .getMap()
      .getView()
      .fit([...extent], { padding: [24, 24, 200, 24] });
  }

  async function remove(offline: Offline, { id, name }: StoredArea): Promise<void> {
    const isSure = await ask(app, {
      title: t('deleteArea'),
      body: h('p', {}, t('deleteAreaQuestion', { name })),
      choices: [[true, t('delete'), 'danger']],
    });
    if (isSure) await offline.removeArea(id, { layers: app.stores() });
  }

  function clear(): Promise<void> {
    dialog.close();
    return openClear(app, status);
  }

  function draw(): void {
    const stored = status.areas.filter(({ id }) => !status.downloads.has(id));
    // A download that is refused before it starts, as for lack of room, leaves no area to tell of it.
    const refused = [...status.reports].filter(([id]) => !status.areas.some((area) => area.id === id));
    dialog.show(
      [...status.downloads.values()].map(downloadCard),
      refused.map(([id, { errors }]) => !known.has(id) && errors.map((error) => notices.problem(error))),
      stored.length > 0 && h('section', {}, h('h3', {}, t('storedAreas')), stored.map(areaCard)),
      stored.length + status.downloads.size === 0 && h('p', {}, t('noAreas')),
      buttons(button(t('clearTitle'), notices.attempt(clear), { tone: 'danger' })),
    );
    for (const { id } of stored) known.add(id);
  }

  dialog.onClose(status.watch(draw));
  draw();
}
