// Origo builds an ordinary layer of each type, whose source is then replaced by one that reads the store.
import { tileGrid, type Extent, type TileGrid, type TileSource } from '@offline/core';
import { bindTiles, releaseOnRemoval, type TileBinding } from '@offline/maps/ol-glue';
import { wms } from '@offline/wms';
import { xyz } from '@offline/wmts';
import type Layer from 'ol/layer/Layer.js';
import type TileImage from 'ol/source/TileImage.js';
import type TileWMS from 'ol/source/TileWMS.js';
import type { App, OfflineLayer } from '../app';
import type { LayerConfig, Params } from '../config/config';
import { estimateFor, gridOptions, tileLayerOptions, wmsOptions } from '../config/tile-options';
import { answerFromStoredFeatures } from './feature-info';
import { Legend } from './legend';
import { storageMethods } from './source-methods';

const sourceOf = ({ viewer }: App, { sourceName = '' }: LayerConfig) =>
  viewer.getMapSource()[sourceName] ?? {};

export function wmsOfflineLayer(app: App, config: LayerConfig): Layer {
  const { origo, viewer } = app;
  const grid = gridOptions(config, sourceOf(app, config), viewer.getTileGridSettings());
  // The stored tiles have one style and one resolution, so what would ask the server for others is left out.
  const fixed = { renderMode: 'tile', printRenderMode: undefined, thematicStyling: false };
  const olLayer = origo.layerType.WMS({ ...config, ...fixed, type: 'WMS', tileGrid: grid }, viewer);
  (config.stylePicker as unknown[] | undefined)?.splice(0);
  const online = olLayer.getSource() as TileWMS;
  return drawFromStore(app, config, olLayer, {
    grid,
    source: (legend) =>
      wms({
        ...wmsOptions(config, sourceOf(app, config), online.getParams() as Params),
        ...legend.wmsOptions,
      }),
    // Origo's feature info and print take these for granted.
    methods: {
      getFeatureInfoUrl: online.getFeatureInfoUrl.bind(online),
      getLegendUrl: online.getLegendUrl.bind(online),
      getParams: online.getParams.bind(online),
    },
  });
}

/** Origo reads no capabilities, so the address and the grid are those that it works out from index.json. */
export function wmtsOfflineLayer(app: App, config: LayerConfig): Layer {
  const olLayer = app.origo.layerType.WMTS({ ...config, type: 'WMTS' }, app.viewer);
  const online = olLayer.getSource() as TileImage;
  const [olGrid, projection] = [online.getTileGrid()!, app.viewer.getProjection()];
  const [x = 0, y = 0] = olGrid.getOrigin(0);
  const [west = x, south = 0, east = 0, north = y] = projection.getExtent();
  const settings = {
    extent: [Math.max(west, x), south, east, Math.min(north, y)],
    origin: [x, y],
    resolutions: olGrid.getResolutions(),
    tileSize: olGrid.getTileSize(0),
  };
  const url = (online.getTileUrlFunction()([0, 0, 0], 1, projection) ?? '')
    .replace(/([?&]TileMatrix=[^&]*)0(?=&|$)/, '$1{z}')
    .replace(/([?&]TileCol=)0/, '$1{x}')
    .replace(/([?&]TileRow=)0/, '$1{y}');
  const grid = gridOptions({ ...config, tileGrid: settings }, {}, {});
  return drawFromStore(app, config, olLayer, { grid, source: () => xyz({ url }) });
}

export function xyzOfflineLayer(app: App, config: LayerConfig): Layer {
  const source = sourceOf(app, config);
  const grid = gridOptions(config, source, app.viewer.getTileGridSettings());
  // Origo asks a layer of type WMTS for its `featureinfoLayer`, and one of type XYZ for nothing.
  const type = config.featureinfoLayer ? 'WMTS' : 'XYZ';
  const olLayer = app.origo.layerType.XYZ({ ...config, type, tileGrid: grid }, app.viewer);
  const url = `${source.url ?? ''}${config.layerURL ?? ''}`;
  return drawFromStore(app, config, olLayer, { grid, source: () => xyz({ url }) });
}

interface TileService {
  readonly grid: Omit<TileGrid, 'crs'>;
  readonly source: (legend: Legend) => TileSource;
  readonly methods?: object;
}

function drawFromStore(app: App, config: LayerConfig, olLayer: Layer, service: TileService): Layer {
  const { origo, viewer } = app;
  const grid = tileGrid({ ...service.grid, crs: viewer.getProjectionCode() });
  const online = olLayer.getSource() as TileImage;
  const legend = new Legend(app, config, olLayer);
  const layer: OfflineLayer = { config, olLayer, store: config.offlineStoreName ?? '' };
  app.layers.push(layer);

  const declared = app.declare(layer, (offline) => {
    const source = legend.addTo(service.source(legend));
    return offline.tileLayer(layer.store, { ...tileLayerOptions(config), source, grid });
  });

  const methods = {
    ...storageMethods(app, layer, declared),
    ...service.methods,
    calculateEstimateForExtent: (extent: Extent) => estimateFor(extent, grid, config),
    getUrls: online.getUrls.bind(online),
    // The source follows the store by itself. Print's refresh would drop queued tiles, and then wait for them.
    refresh: () => {},
  };
  const { ImageTile } = origo.ol.source;
  const options = {
    tileGrid: viewer.getMapUtils().tileGrid(service.grid),
    attributions: config.attribution as string,
  };
  olLayer.setSource(Object.assign(new ImageTile({ ...options, projection: grid.crs }), methods));
  answerFromStoredFeatures(app, layer);

  let binding: TileBinding | undefined;
  const live = config.offlineShowLive
    ? app.liveMap.tilesFor(layer.store, olLayer, online, () => binding?.redraw())
    : undefined;
  Promise.all([declared, live]).then(
    ([stored, live]) => {
      const onError = (error: unknown) => app.notices.fault(error);
      binding = bindTiles(stored, { ...options, ImageTile, live, onError });
      olLayer.setSource(Object.assign(binding.source, methods));
      releaseOnRemoval(olLayer, binding);
      legend.follow(stored);
    },
    // The app has told of it. A source with no loader would keep the map from ever finishing its drawing.
    () => olLayer.setSource(Object.assign(new ImageTile({ ...options, loader: blankTile }), methods)),
  );
  return olLayer;
}

const blankTile = () => document.createElement('canvas');
