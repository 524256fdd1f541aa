import { boundsOf, sameCrs, type Download } from '@offline/core';
import { importArea, listPacks, type ListedPack } from '@offline/packs';
import type { Position } from 'geojson';
import type { App } from '../app';
import { Dialog } from '../ui/dialog';
import { h, svg, type Child } from '../ui/dom';
import { button, buttons, facts, verdict } from '../ui/parts';
import type { Status } from './status';

const FILE = Symbol();

/** The imports of this tab, by the id in the catalogue. They outlast the dialog. */
const importsByApp = new WeakMap<
  App,
  Map<string | typeof FILE, { download: Download; outcome?: () => Child }>
>();

/** The prepared areas of the catalogue, and the way to open one from a file. */
export function openPacks(app: App, status: Status): void {
  const { texts, notices } = app;
  const { t } = texts;
  const dialog = new Dialog(app, t('packsTitle'));
  const imports = importsByApp.get(app) ?? importsByApp.set(app, new Map()).get(app)!;
  for (const [key, { outcome }] of imports) if (outcome) imports.delete(key);
  let catalogue = (): Child => h('p', { role: 'status' }, t('packsLoading'));

  const install = notices.attempt(async (key: string | typeof FILE, pack: Blob | string) => {
    const offline = await app.opened;
    if (imports.has(key) && !imports.get(key)!.outcome) return;
    const download = importArea(offline, pack, { patience: Infinity });
    imports.set(key, { download });
    draw();
    const { status: result, errors, warnings } = await download.done;
    await status.refresh();
    const outcome = () =>
      result === 'incomplete'
        ? verdict(
            false,
            t('packFailed'),
            errors.map((error) => notices.details(error, { open: true })),
          )
        : result === 'complete' && [
            key === FILE && verdict(true, t('downloadComplete', { name: download.name })),
            warnings.some(({ code }) => code === 'incomplete') && verdict(false, t('packLacksFiles')),
          ];
    imports.set(key, { download, outcome });
    void status.refresh();
  });

  /** The import while it runs, and else how it ended, with `actions`. */
  function importOr(key: string | typeof FILE, actions: Child): Child {
    const { download, outcome } = imports.get(key) ?? {};
    if (!download || outcome) return [outcome?.(), actions];
    const { name, state, pausedBy, progress } = download;
    return [
      pausedBy && notices.problem(pausedBy),
      h(
        'div',
        {},
        h('progress', { value: progress.fraction, 'aria-label': name || t('packsTitle') }),
        facts(texts.percent(progress.fraction)),
      ),
      buttons(
        state === 'paused'
          ? button(t('resume'), () => download.resume(), { tone: 'primary', key: 'pause' })
          : button(t('pause'), () => download.pause(), { key: 'pause' }),
        button(t('cancel'), () => download.cancel()),
      ),
    ];
  }

  function card(pack: ListedPack, sketch: (pack: ListedPack) => Child): Child {
    const { id, name, url, bytes, updatedAt } = pack;
    const stored = status.areas.find((area) => area.id === id);
    const offer = (label: string) => buttons(button(label, () => install(id, url), { tone: 'primary' }));
    let actions: Child = verdict(true, t('packInstalled'));
    if (!stored) actions = offer(t('packInstall'));
    else if (stored.state !== 'complete') actions = [verdict(false, t('incomplete')), offer(t('resume'))];
    else if (stored.updatedAt < updatedAt) actions = [verdict(false, t('packNewer')), offer(t('packUpdate'))];
    const date = new Date(updatedAt).toLocaleString(texts.locale, {
      dateStyle: 'medium',
      timeStyle: 'short',
    });
    return h(
      'article',
      { class: 'oo-card', 'aria-label': name, 'data-key': id },
      h('div', { class: 'oo-pack' }, sketch(pack), h('h3', {}, name, facts(texts.size(bytes)), facts(date))),
      importOr(id, actions),
    );
  }

  function chooseFile(): void {
    const input = h('input', { type: 'file', accept: '.zip' });
    input.onchange = () => input.files?.[0] && install(FILE, input.files[0]);
    input.click();
  }

  function draw(): void {
    dialog.show(
      h('section', { 'data-key': 'catalogue' }, catalogue()),
      h('section', { 'data-key': 'file' }, importOr(FILE, buttons(button(t('packFromFile'), chooseFile)))),
    );
  }

  void listPacks(app.options.packs, { signal: dialog.signal })
    .then((all) => {
      const packs = all.filter(({ crs }) => sameCrs(crs, app.viewer.getProjectionCode()));
      const sketch = sketcher(packs);
      catalogue = () =>
        packs.length > 0 ? packs.map((pack) => card(pack, sketch)) : h('p', {}, t('noPacks'));
    })
    .catch(
      (error: unknown) => (catalogue = () => verdict(false, t('packsUnreachable'), notices.details(error))),
    )
    .then(draw);
  dialog.onClose(status.watch(draw));
  draw();
}

const SKETCH_SIZE = 72;

/** Draws a district among the others, to the nearest pixel. */
function sketcher(packs: readonly ListedPack[]): (pack: ListedPack) => Child {
  const [west, south, east, north] = boundsOf({
    type: 'GeometryCollection',
    geometries: packs.map(({ outline }) => outline),
  });
  const scale = SKETCH_SIZE / Math.max(east - west, north - south);
  const pixel = ([x = 0, y = 0]: Position) =>
    [x - (west + east) / 2, (south + north) / 2 - y]
      .map((offset) => Math.round(SKETCH_SIZE / 2 + offset * scale))
      .join();
  const pathOf = ({ outline }: ListedPack) =>
    (outline.type === 'Polygon'
      ? outline.coordinates
      : outline.type === 'MultiPolygon'
        ? outline.coordinates.flat()
        : []
    )
      .map(
        (ring) =>
          `M${ring
            .map(pixel)
            .filter((point, at, all) => point !== all[at - 1])
            .join(' ')}z`,
      )
      .join('');
  const paths = new Map(packs.map((pack) => [pack, pathOf(pack)]));
  const all = [...paths.values()].join('');
  return (pack) =>
    svg(
      'svg',
      { viewBox: `0 0 ${SKETCH_SIZE} ${SKETCH_SIZE}`, 'aria-hidden': 'true' },
      svg('path', { d: all }),
      svg('path', { d: paths.get(pack) }),
    );
}
