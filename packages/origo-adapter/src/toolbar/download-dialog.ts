import type { Area, Estimate, Offline } from '@offline/core';
import type { App } from '../app';
import { ignoresArea } from '../config/feature-options';
import { Dialog } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, verdict } from '../ui/parts';
import { openDownloads } from './downloads-dialog';
import type { Status } from './status';

/** Shows what an area would take, and starts its download. */
export function openDownload(app: App, status: Status, area: Area): Dialog {
  const { texts, notices } = app;
  const { t } = texts;
  const dialog = new Dialog(app, t('downloadArea'));

  const inMap = app.viewer.getMap().getAllLayers();
  const stores = app.stores(({ olLayer }) => inMap.includes(olLayer)).reverse();
  const chosen = new Set(stores);
  const estimates = new Map<string, Estimate['layers'][number]>();
  const measuring = new Set(stores);
  const defaultName = freeName(app, status);
  let name = defaultName;
  let free: number | undefined;
  let problem: unknown;

  async function estimate(offline: Offline): Promise<void> {
    const { signal } = dialog;
    const take = ({ layers }: Estimate) => layers.forEach((layer) => estimates.set(layer.name, layer));
    [{ free }] = await Promise.all([
      offline.storage(),
      offline.estimate(area, { layers: stores }).then(take),
    ]);
    draw();
    // A server that does not answer leaves the first estimate standing. The download will tell why.
    const sample = (store: string) =>
      offline
        .estimate(area, { layers: [store], sample: true, signal })
        .then(take)
        .finally(() => measuring.delete(store) && draw());
    await Promise.allSettled(stores.map(sample));
  }

  async function start(): Promise<void> {
    const named = { ...area, name: name.trim() || defaultName };
    (await app.opened).download(named, { layers: [...chosen], patience: Infinity });
    dialog.close();
    openDownloads(app, status);
  }

  function fail(error: unknown): void {
    problem = error;
    draw();
  }

  function layerChoice(store: string): Child {
    const { config } = app.layerOf(store) ?? {};
    const { tiles = 0, bytes = 0, features } = estimates.get(store) ?? {};
    const unknown = t(measuring.has(store) ? 'measuring' : 'sizeUnknown');
    let amount: (string | false)[] = [unknown];
    if (features !== undefined) amount = [t('features', { count: features }), texts.size(bytes)];
    else if (tiles > 0)
      amount = [t('tiles', { count: tiles }), texts.size(bytes), measuring.has(store) && unknown];
    else if (config?.type !== 'WFSOFFLINE' && estimates.has(store)) amount = [t('alreadyStored')];

    const onchange = () => {
      if (!chosen.delete(store)) chosen.add(store);
      fail(undefined);
    };
    return h(
      'label',
      { class: 'oo-choice' },
      h('input', { type: 'checkbox', checked: true, onchange }),
      h('span', {}, app.titleOf(store), facts(config && ignoresArea(config) && t('wholeLayer'), ...amount)),
    );
  }

  function draw(): void {
    if (stores.length === 0) return dialog.show(verdict(false, t('noLayers')));
    const bytes = [...chosen].reduce((sum, store) => sum + (estimates.get(store)?.bytes ?? 0), 0);
    const size = texts.size(bytes);
    const isTooLarge = free !== undefined && bytes > free;
    const oninput = ({ target }: Event) => (name = (target as HTMLInputElement).value);
    const onsubmit = (event: Event) => {
      event.preventDefault();
      start().catch(fail);
    };
    const total =
      free === undefined ? t('total', { size }) : t('totalAndFree', { size, free: texts.size(free) });
    dialog.show(
      h(
        'form',
        { onsubmit },
        h(
          'label',
          { class: 'oo-label' },
          t('name'),
          h('input', { type: 'text', value: defaultName, maxlength: 100, oninput }),
        ),
        h('fieldset', {}, h('legend', {}, t('layers')), stores.map(layerChoice)),
        h('p', { role: 'status' }, total),
        isTooLarge && verdict(false, t('tooLarge')),
        problem !== undefined && notices.problem(problem),
        buttons(
          h(
            'button',
            { class: 'oo-button oo-primary', disabled: chosen.size === 0 || isTooLarge },
            t('start'),
          ),
          button(t('cancel'), () => dialog.close()),
        ),
      ),
    );
  }

  draw();
  if (stores.length > 0) app.opened.then(estimate).catch(fail);
  return dialog;
}

function freeName({ texts }: App, { areas }: Status): string {
  for (let count = areas.length + 1; ; count++) {
    const name = texts.t('defaultName', { count });
    if (areas.every((area) => area.name !== name)) return name;
  }
}
