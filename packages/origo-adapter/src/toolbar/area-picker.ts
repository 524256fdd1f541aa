import type { Area, Extent } from '@offline/core';
import type { Polygon } from 'ol/geom.js';
import type Draw from 'ol/interaction/Draw.js';
import type { App } from '../app';
import { CHOSEN_STYLE } from './outlines';

type Shape = 'rectangle' | 'polygon';

interface PickerListeners {
  readonly onChange: () => void;
  readonly onArea: (area: Area) => void;
}

/** Lets the user draw an area in the map, or take the view. */
export class AreaPicker {
  /** What is being drawn. */
  shape: Shape | undefined;
  canFinish = false;
  readonly #app: App;
  readonly #listeners: PickerListeners;
  #draw: Draw | undefined;

  constructor(app: App, listeners: PickerListeners) {
    this.#app = app;
    this.#listeners = listeners;
  }

  start(shape: Shape): void {
    const { Draw } = this.#app.origo.ol.interaction;
    const kind =
      shape === 'rectangle'
        ? ({ type: 'Circle', geometryFunction: Draw.createBox() } as const)
        : { type: 'Polygon' as const };
    // A gloved finger lands less exactly, and moves more, than OpenLayers allows for by default.
    const draw = new Draw({
      ...kind,
      style: CHOSEN_STYLE,
      stopClick: true,
      clickTolerance: 16,
      snapTolerance: 20,
    });
    draw.on('drawstart', ({ feature }) =>
      feature.on('change', () => this.#onSketch(feature.getGeometry() as Polygon)),
    );
    draw.on('drawend', ({ feature }) => {
      const polygon = feature.getGeometry() as Polygon;
      if (polygon.getArea() === 0) return this.start(shape);
      const extent = polygon.getExtent() as unknown as Extent;
      this.#choose(
        shape === 'rectangle'
          ? { extent }
          : { geometry: { type: 'Polygon', coordinates: polygon.getCoordinates() } },
      );
    });
    this.#use(shape, draw);
  }

  finish(): void {
    this.#draw?.finishDrawing();
  }

  takeView(): void {
    this.#choose({ extent: this.#app.viewer.getMap().getView().calculateExtent() as unknown as Extent });
  }

  stop(): void {
    this.#use(undefined, undefined);
  }

  #choose(area: Area): void {
    this.stop();
    // The tap that ended the drawing must not land on the dialog that opens under it.
    setTimeout(() => this.#listeners.onArea(area), 50);
  }

  #onSketch(sketch: Polygon): void {
    // The ring also holds the point under the pointer, and the first one again.
    const canFinish = (sketch.getCoordinates()[0]?.length ?? 0) - 2 >= 3;
    if (canFinish === this.canFinish) return;
    this.canFinish = canFinish;
    this.#listeners.onChange();
  }

  #use(shape: Shape | undefined, draw: Draw | undefined): void {
    const map = this.#app.viewer.getMap();
    if (this.#draw) map.removeInteraction(this.#draw);
    if (draw) map.addInteraction(draw);
    this.#draw = draw;
    this.shape = shape;
    this.canFinish = false;
    this.#listeners.onChange();
  }
}
