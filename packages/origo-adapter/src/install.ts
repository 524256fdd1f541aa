import { OfflineError } from '@offline/core';
import { appOf } from './app';
import { findMistake, refusedOption } from './config/mistakes';
import { standInLayer } from './layers/stand-in';
import { wmsOfflineLayer, wmtsOfflineLayer, xyzOfflineLayer } from './layers/tile-layers';
import { wfsOfflineLayer } from './layers/wfs-offline';
import { installOnlineOnly, isBrowserTooOld } from './old-browser';
import type { LayerFactory, Origo } from './origo';
import { offlineControl } from './toolbar/control';

const LAYER_TYPES = {
  WMSOFFLINE: wmsOfflineLayer,
  WMTSOFFLINE: wmtsOfflineLayer,
  XYZOFFLINE: xyzOfflineLayer,
  WFSOFFLINE: wfsOfflineLayer,
};

const NEEDED = [
  'layerType.WMS',
  'layerType.WFS',
  'ol.Feature',
  'ol.format.GeoJSON',
  'ol.geom.Point',
  'ol.interaction.Draw.createBox',
  'ol.layer.Vector',
  'ol.source.ImageTile',
  'ol.source.Vector',
  'ui.Component',
  'ui.Modal',
];

/**
 * Adds the layer types `WMSOFFLINE`, `WMTSOFFLINE`, `XYZOFFLINE` and `WFSOFFLINE` to Origo.
 * Returns the factory of the `offline` control, for `Origo('index.json', { controls: { offline } })`.
 */
export function install(Origo: object): () => object {
  const origo = checked(Origo);
  if (isBrowserTooOld()) return installOnlineOnly(origo, Object.keys(LAYER_TYPES));
  for (const [type, create] of Object.entries(LAYER_TYPES)) {
    const factory: LayerFactory = (config, viewer) => {
      const app = appOf(origo, viewer);
      const mistake = findMistake(config, viewer.getMapSource(), app.configs);
      if (mistake) return standInLayer(app, config, mistake);
      try {
        return create(app, config);
      } catch (error) {
        return standInLayer(app, config, refusedOption(config, error), error);
      }
    };
    origo.layerType[type] = factory;
  }
  return () => offlineControl(origo);
}

function checked(origo: unknown): Origo {
  const step = (value: unknown, key: string) => (value as Record<string, unknown> | undefined)?.[key];
  const missing = NEEDED.filter((path) => typeof path.split('.').reduce(step, origo) !== 'function');
  if (missing.length === 0) return origo as Origo;
  throw new OfflineError(
    'unsupported',
    'The offline plug-in needs Origo 2.10 or later, passed as install(Origo). ' +
      `This one lacks ${missing.map((path) => `Origo.${path}`).join(', ')}.`,
  );
}
