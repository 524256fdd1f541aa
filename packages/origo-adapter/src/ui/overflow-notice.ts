import type Layer from 'ol/layer/Layer.js';
import type { Viewer } from '../origo';
import type { Texts } from '../texts/texts';
import { h } from './dom';

interface Surroundings {
  readonly board: HTMLElement;
  readonly texts: Texts;
  readonly viewer: Viewer;
}

interface NamedLayer {
  readonly olLayer: Layer;
  readonly config: { readonly name: string; readonly title?: string };
}

/** Stays on the map for as long as a visible layer has more features in view than are drawn. */
export class OverflowNotice {
  readonly #app: Surroundings;
  readonly #element = h('div', { class: 'oo-overflow', role: 'status' });
  readonly #layers = new Set<NamedLayer>();

  constructor(app: Surroundings) {
    this.#app = app;
    app.board.append(this.#element);
    // A layer can be hidden by the legend, by its group or by the scale. Each of those draws the map.
    app.viewer.getMap().on('postrender', () => this.#draw());
  }

  set(layer: NamedLayer, isOverflowing: boolean): void {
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
