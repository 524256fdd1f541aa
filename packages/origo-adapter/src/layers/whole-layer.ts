import type { MapContext } from '../map-context';
import type { Localization } from '../origo';

/**
 * The legend's export and zoom to layer take what is in memory, which is only what has been in view.
 * A press on either is held back until the rest is loaded, so a large layer costs nothing until then.
 */
export function loadWholeLayersOnDemand(app: MapContext): void {
  let isRepeating = false;

  function onClick(event: Event): void {
    const item = (event.target as Element).closest?.<HTMLElement>('.overlay-popup li');
    const layers = item && !isRepeating ? layersFor(app, item) : [];
    if (!item || layers.length === 0) return;
    event.stopPropagation();
    // A second press during the wait would save a second file.
    if (item.ariaBusy) return;
    item.ariaBusy = 'true';
    Promise.all(layers.map(async ({ connection }) => (await connection).binding.load()))
      .then(() => {
        isRepeating = true;
        item.click();
        isRepeating = false;
      })
      // The layer tells of a failed read, and no partial file is saved.
      .catch(() => {})
      .finally(() => (item.ariaBusy = null));
  }

  addEventListener('click', onClick, { capture: true, signal: app.signal });
}

/** Origo's menu tells neither what an item does nor whose it is, other than by its texts. */
function layersFor({ viewer, editor }: MapContext, item: HTMLElement) {
  const localization = viewer.getControlByName('localization') as Localization | null;
  const says = (targetKey: string) =>
    item.textContent.startsWith(
      localization?.getStringByKeys({ targetParentKey: 'legend', targetKey }) ?? '',
    );
  const option = says('exportLayerSave') ? 'exportable' : says('zoomToExtentMenuItem') && 'zoomToExtent';
  const candidates = [...editor.layers.values()].filter(({ config }) => option && config[option]);

  const row = item.parentElement?.closest('li')?.textContent ?? '';
  const named = candidates.filter(({ config }) => row.includes(config.title ?? config.name));
  return named.length > 0 ? named : candidates;
}
