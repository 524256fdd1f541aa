import type { FeatureLayer, Schema } from '@offline/core';
import { bindFeatures, releaseOnRemoval } from '@offline/maps/ol-glue';
import type Layer from 'ol/layer/Layer.js';
import type VectorSource from 'ol/source/Vector.js';
import type { App, OfflineLayer } from '../app';
import { attachmentOptions } from '../attachments/attachment-options';
import { routeAttachments } from '../attachments/attachment-routes';
import type { LayerConfig } from '../config/config';
import { featureLayerOptions, parentsOf } from '../config/feature-options';
import { serverOf } from '../config/feature-server';
import { LayerEdits, type Connection } from '../editor/layer-edits';
import { LocalTimes } from '../editor/local-times';
import { lookupMethods, offerToSearchAndShare } from './lookups';
import { editMethods, storageMethods } from './source-methods';

/** Origo builds an ordinary WFS layer, whose source then loads from the store. */
export function wfsOfflineLayer(app: App, config: LayerConfig): Layer {
  const { origo, viewer } = app;
  // Without a type, Origo's editor cannot start, and turns itself on unseen at the first feature. The real one follows.
  const geometryType = config.geometryType ?? 'Point';
  const olLayer = origo.layerType.WFS({ ...config, geometryType, type: 'WFS', strategy: 'bbox' }, viewer);
  olLayer.set('type', 'OFFLINE');
  const outer = olLayer.getSource() as VectorSource & { getSource?(): VectorSource };
  const source = outer.getSource?.() ?? outer;
  const layer: OfflineLayer = { config, olLayer, store: config.offlineStoreName ?? '' };
  app.layers.push(layer);

  const declared = app.declare(layer, (offline) => {
    const server = serverOf(config, viewer.getMapSource()[config.sourceName ?? ''] ?? {});
    const attachments = attachmentOptions(config, app.configs);
    const options = { ...featureLayerOptions(config, app.configs), source: server, attachments };
    return { server, stored: offline.featureLayer(layer.store, options) };
  });
  routeAttachments(app, config, olLayer, async () => (await declared).stored);
  const format = new origo.ol.format.GeoJSON({ geometryName: config.geometryName });
  const edits = new LayerEdits(config, source, format, async (edits) => {
    const { server, stored } = await declared;
    edits.times = new LocalTimes(config, server);
    await followSchema(layer, stored, edits);
    return connect(app, layer, stored, edits);
  });
  const { connection } = edits;
  app.editor.layers.set(config.name, edits);

  // Stands in until the store is open, when the binding sets its own.
  source.setLoader((extent, resolution, projection, success, failure) => {
    connection.then(
      () => {
        source.once(['featuresloadend', 'featuresloaderror'], () => success?.([]));
        source.removeLoadedExtent(extent);
        source.loadFeatures(extent, resolution, projection);
      },
      () => failure?.(),
    );
  });
  if (config.isTable)
    connection
      .then(({ binding }) => (isReadByParent(app, config) ? undefined : binding.load()))
      .catch(() => {});

  const methods = {
    ...storageMethods(app, layer, declared),
    ...editMethods(app, layer, declared),
    ...lookupMethods(app, edits),
    calculateEstimateForExtent: () => ({ numberOfTiles: 0, estimateBytes: 0 }),
  };
  const { getFeatureById: _, ...forClusters } = methods;
  Object.assign(outer, forClusters);
  Object.assign(source, methods);
  offerToSearchAndShare(app, layer);
  return olLayer;
}

/** As in Origo, a related table holds only the rows that have been asked for, unless its strategy is `all`. */
function isReadByParent(app: App, config: LayerConfig): boolean {
  return Boolean(config.isTable) && config.strategy !== 'all' && parentsOf(config, app.configs).length > 0;
}

/** Resolves once the stored schema is read, since it tells how to show the features. */
function followSchema({ config, olLayer }: OfflineLayer, stored: FeatureLayer, edits: LayerEdits) {
  let hasType = Boolean(config.geometryType);
  const takeType = (type?: string | null) => {
    if (hasType || !/Point|LineString|Polygon/.test(type ?? '')) return;
    hasType = true;
    olLayer.set('geometryType', type);
  };
  const takeSchema = (schema?: Schema) => {
    edits.schema = schema;
    takeType(schema?.geometryType);
  };
  const readSchema = () => stored.schema().then(takeSchema, () => {});
  stored.on('change', ({ cause }) => void (cause === 'download' && readSchema()));

  // A column that takes any type gets that of its features, as in Origo.
  edits.source.on('addfeature', ({ feature }) => edits.schema && takeType(feature?.getGeometry()?.getType()));
  return readSchema();
}

function connect(app: App, layer: OfflineLayer, stored: FeatureLayer, edits: LayerEdits): Connection {
  const { config, olLayer } = layer;
  const binding = bindFeatures(stored, edits.source, {
    Feature: app.origo.ol.Feature,
    GeoJSON: app.origo.ol.format.GeoJSON,
    geometryName: config.geometryName,
    olLayer: config.isTable ? undefined : olLayer,
    maxFeatures: config.offlineMaxFeatures,
    isHeld: (id) => edits.isHeld(id),
    isInUse: (feature) => edits.isInUse(feature),
    propertiesOf: (version) => edits.propertiesOf(version),
    onShown: (feature, version) => edits.shown(feature, version),
    onOverflow: (isOverflowing) => app.overflow.set(layer, isOverflowing),
    onError: (error) => app.notices.fault(error),
  });
  releaseOnRemoval(olLayer, binding);
  if (isReadByParent(app, config))
    edits.source.setLoader((_extent, _resolution, _projection, success) => void success?.([]));

  // Origo quotes a text key for its filter, and then compares with the quotes on. The store needs no filter.
  const relations = config.relatedLayers?.map((relation) =>
    app.editor.layers.has(relation.layerName) ? { ...relation, FKIsString: false } : relation,
  );
  olLayer.set('relatedLayers', relations);
  return { stored, binding };
}
