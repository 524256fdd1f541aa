import type { Extent, Feature } from '@offline/core';
import type BaseLayer from 'ol/layer/Base.js';
import type Layer from 'ol/layer/Layer.js';
import type { App, OfflineLayer } from '../app';
import type { LayerEdits } from '../editor/layer-edits';
import { jsonReply, routeFetch } from '../fetch-routes';

/** How near a tap must be, in pixels: about a fingertip, and the size of a symbol in the image. */
const REACH = 14;
/** As many as Origo asks a WMS for. */
const MOST_FEATURES = 20;

/**
 * Lets a tile layer's `featureinfoLayer` be a `WFSOFFLINE` layer. Origo asks only WMS layers, so it is shown a stand-in
 * of that type. It formats the answer by the stand-in's name, which is the real layer's.
 */
export function answerFromStoredFeatures(app: App, { config, olLayer }: OfflineLayer): void {
  const { viewer } = app;
  const { featureinfoLayer: name } = config;
  if (!name) return;
  viewer.on('loaded', () => {
    const layer = app.editor.layers.get(name);
    if (!viewer.getLayer(name)) {
      olLayer.setProperties({ featureinfoLayer: undefined, queryable: false });
      app.notices.atStart(['mistakeInfoLayer', { layer: config.name, other: name }]);
    }
    if (!layer) return;

    const marker = `offline:feature-info/${encodeURIComponent(config.name)}`;
    const properties: Record<string, string> = { type: 'WMS', name };
    const getFeatureInfoUrl = (coordinate: number[], resolution: number) =>
      `${marker}?${[...coordinate, resolution].join()}`;
    const standIn = { get: (key: string) => properties[key], getSource: () => ({ getFeatureInfoUrl }) };
    const getLayer = viewer.getLayer.bind(viewer);
    viewer.getLayer = (wanted) => (wanted === marker ? (standIn as unknown as BaseLayer) : getLayer(wanted));
    olLayer.set('featureinfoLayer', marker);

    routeFetch(({ href, search }) => {
      if (!href.startsWith(`${marker}?`)) return undefined;
      const features = featuresAt(app, layer, search.slice(1).split(',').map(Number));
      return features.then((features) => jsonReply({ type: 'FeatureCollection', features }));
    }, app.signal);
  });
}

async function featuresAt(app: App, layer: LayerEdits, [x = 0, y = 0, resolution = 0]: number[]) {
  const olLayer = app.viewer.getLayer(layer.config.name) as Layer;
  // A layer that is drawn answers for itself.
  if (olLayer.isVisible() && olLayer.get('queryable')) return [];
  const reach = REACH * resolution;
  const extent: Extent = [x - reach, y - reach, x + reach, y + reach];
  function distanceTo({ geometry }: Feature): number {
    const shape = geometry && layer.format.readGeometry(geometry);
    if (!shape) return Infinity;
    const [nearX = 0, nearY = 0] = shape.intersectsCoordinate([x, y])
      ? [x, y]
      : shape.getClosestPoint([x, y]);
    return Math.hypot(nearX - x, nearY - y);
  }
  const near = (await (await layer.connection).stored.query({ extent }))
    .map((feature) => ({ feature, distance: distanceTo(feature) }))
    .filter(({ distance }) => distance <= reach)
    .sort((a, b) => a.distance - b.distance);
  return layer.lend(near.slice(0, MOST_FEATURES).map(({ feature }) => feature));
}
