import type { Edit } from '@offline/core';
import type { Geometry } from 'geojson';
import type OlFeature from 'ol/Feature.js';
import type VectorLayer from 'ol/layer/Vector.js';
import type VectorSource from 'ol/source/Vector.js';
import type { FlatStyle, FlatStyleLike } from 'ol/style/flat.js';
import type { App } from '../app';

/** A ring around a point, or a line along any other shape, on a white edge. */
function ring(color: string, { radius = 15, width = 3, dash }: RingOptions): FlatStyle[] {
  const stroke = (color: string, width: number, dash?: number[]): FlatStyle => ({
    'stroke-color': color,
    'stroke-width': width,
    'circle-radius': radius,
    'circle-stroke-color': color,
    'circle-stroke-width': width,
    ...(dash && { 'stroke-line-dash': dash, 'circle-stroke-line-dash': dash }),
  });
  return [stroke('#fff', width + 2), stroke(color, width, dash)];
}

interface RingOptions {
  readonly radius?: number;
  readonly width?: number;
  readonly dash?: number[];
}

/** Told apart by the dashes as well as by colour. */
const MARK_STYLE: FlatStyleLike = [
  { filter: ['==', ['get', 'state'], 'set-aside'], style: ring('#b3261e', { width: 4 }) },
  { else: true, style: ring('#d96b00', { dash: [4, 6] }) },
];

/** Marks the features whose edits are unsynced or set aside, and highlights the one that the user asks for. */
export class Marks {
  readonly #app: App;
  readonly #overlays = new Map<string, VectorLayer<VectorSource>>();
  readonly #highlight: VectorSource;
  #shown = '';

  constructor(app: App) {
    const map = app.viewer.getMap();
    this.#app = app;
    this.#highlight = this.#overlay(ring('#006bb8', { radius: 24, width: 6 })).getSource()!;
    map.on('click', () => this.#highlight.clear());
    // A layer can be hidden by the legend, by its group or by the scale. Each of those draws the map.
    map.on('postrender', () => {
      for (const [store, overlay] of this.#overlays)
        overlay.setVisible(app.layers.some((layer) => layer.store === store && layer.olLayer.isVisible()));
    });
  }

  show(edits: readonly Edit[]): void {
    const shown = edits.map(({ id, savedAt, reason }) => `${id} ${savedAt} ${reason?.code}`).join();
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.#highlight.clear();
    for (const store of this.#app.featureStores) {
      const overlay = this.#overlays.get(store) ?? this.#overlay(MARK_STYLE);
      const marks = edits.flatMap(({ layer, feature: { geometry }, state }) =>
        layer === store && geometry ? this.#feature(geometry, { state }) : [],
      );
      this.#overlays.set(store, overlay);
      overlay.getSource()?.clear(true);
      overlay.getSource()?.addFeatures(marks);
    }
  }

  /** Brings the shape into view, clear of the toolbar. It stays highlighted until the map is tapped or an edit changes. */
  highlight(geometry: Geometry): number[] {
    const feature = this.#feature(geometry);
    const extent = feature.getGeometry()!.getExtent();
    const map = this.#app.viewer.getMap();
    const [, height = 0] = map.getSize() ?? [];
    this.#highlight.clear();
    this.#highlight.addFeature(feature);
    map.getView().fit(extent, { padding: [48, 64, Math.min(200, height / 3), 64] });
    map.renderSync();
    return extent;
  }

  /** Above the map and outside its list of layers, so that neither the legend nor a tap finds it. */
  #overlay(style: FlatStyleLike): VectorLayer<VectorSource> {
    const { layer, source } = this.#app.origo.ol;
    const overlay = new layer.Vector({ source: new source.Vector(), style });
    overlay.setMap(this.#app.viewer.getMap());
    return overlay;
  }

  #feature(geometry: Geometry, properties = {}): OlFeature {
    const format = new this.#app.origo.ol.format.GeoJSON();
    return format.readFeature({ type: 'Feature', geometry, properties }) as OlFeature;
  }
}
