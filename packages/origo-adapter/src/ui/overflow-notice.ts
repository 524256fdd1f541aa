import type { App, OfflineLayer } from '../app';
import { h } from './dom';

/** Stays on the map for as long as a visible layer has more features in view than are drawn. */
export class OverflowNotice {
  readonly #app: App;
  readonly #element = h('div', { class: 'oo-overflow', role: 'status' });
  readonly #layers = new Set<OfflineLayer>();

  constructor(app: App) {
    this.#app = app;
    this.#element.lang = app.texts.locale;
    app.root.append(this.#element);
    // A layer can be hidden by the legend, by its group or by the scale. Each of those draws the map.
    app.viewer.getMap().on('postrender', () => this.#draw());
  }

  set(layer: OfflineLayer, isOverflowing: boolean): void {
    if (isOverflowing) this.#layers.add(layer);
    else this.#layers.delete(layer);
    this.#draw();
  }

  #draw(): void {
    const visible = [...this.#layers].filter(({ olLayer }) => olLayer.isVisible());
    const layers = visible.map(({ config }) => config.title ?? config.name).join(', ');
    const text = layers && this.#app.texts.t('zoomInForAll', { layers });
    if (this.#element.textContent !== text) this.#element.textContent = text;
  }
}
