// The page of bridges.test.ts: each map library behind the same few functions.
import { memoryStore, openOffline, tileGrid, webMercatorGrid } from '@offline/core';
import * as leafletBridge from '@offline/maps/leaflet';
import { addFeatureSource, addTileSource } from '@offline/maps/maplibre';
import * as olBridge from '@offline/maps/ol';
import { wfs } from '@offline/wfs';
import L from 'leaflet';
import maplibregl from 'maplibre-gl';
import OlMap from 'ol/Map.js';
import { fromLonLat } from 'ol/proj.js';
import View from 'ol/View.js';
import proj4 from 'proj4';

/** Red where a tile's column and row add up to an even number, else blue. */
const chessboard = {
  async fetchBlock({ x, y, width, height }) {
    const canvas = new OffscreenCanvas(width, height);
    const context = canvas.getContext('2d');
    context.fillStyle = (x + y) % 2 ? 'blue' : 'red';
    context.fillRect(0, 0, width, height);
    return { type: 'image/png', bytes: await (await canvas.convertToBlob()).arrayBuffer() };
  },
};

/** A vector tile whose layer "a" holds one square, over the western half of the tile. */
const westernHalf = {
  async fetchBlock() {
    const square = [9, 0, 0, 26, 64, 0, 0, 128, 1, 63, 0, 15];
    const feature = [0x18, 3, 0x22, square.length, ...square];
    const layer = [0x78, 2, 0x0a, 1, 97, 0x12, feature.length, ...feature, 0x28, 64];
    return {
      type: 'application/vnd.mapbox-vector-tile',
      bytes: Uint8Array.of(0x1a, layer.length, ...layer).buffer,
    };
  },
};

/** The listeners on the layers, and every bitmap or canvas that has held a tile. */
const usage = { listeners: new Set(), images: [] };

const { drawImage } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.drawImage = function (image, ...place) {
  if (image instanceof ImageBitmap) usage.images.push(this.canvas);
  drawImage.call(this, image, ...place);
};

function watched(layer) {
  const overrides = {
    on(event, listener) {
      const unsubscribe = layer.on(event, listener);
      usage.listeners.add(listener);
      return () => (usage.listeners.delete(listener), unsubscribe());
    },
    async image(...tile) {
      const image = await layer.image(...tile);
      if (image) usage.images.push(image);
      return image;
    },
  };
  return new Proxy(layer, {
    get: (_, key) =>
      overrides[key] ?? (typeof layer[key] === 'function' ? layer[key].bind(layer) : layer[key]),
  });
}

/** A projected CRS for Leaflet, put together as Proj4Leaflet does it. */
function projectedCrs({ code, definition, origin, resolutions }) {
  const { forward, inverse } = proj4(definition);
  return L.extend({}, L.CRS, {
    code,
    infinite: true,
    projection: {
      project: ({ lng, lat }) => L.point(forward([lng, lat])),
      unproject: ({ x, y }) => L.latLng(inverse([x, y]).toReversed()),
    },
    transformation: L.transformation(1, -origin[0], -1, origin[1]),
    scale: (zoom) => 1 / resolutions[zoom],
  });
}

const libraries = {
  async openlayers({ centre, zoom, limit }, tiles, features) {
    const map = new OlMap({
      target: 'map',
      controls: [],
      view: new View({ center: fromLonLat(centre), zoom }),
    });
    const layers = [olBridge.createTileLayer(tiles), olBridge.createFeatureLayer(features, limit)];
    return {
      add: () => layers.forEach((layer) => map.addLayer(layer)),
      remove: () => layers.forEach((layer) => map.removeLayer(layer)),
      moveTo: (centre, zoom) => map.setView(new View({ center: fromLonLat(centre), zoom })),
      ids: () =>
        layers[1]
          .getSource()
          .getFeatures()
          .map((feature) => feature.getId()),
    };
  },

  async leaflet({ centre, zoom, limit, mapCrs = 'EPSG3857' }, tiles, features) {
    const crs = typeof mapCrs === 'string' ? L.CRS[mapCrs] : projectedCrs(mapCrs);
    const map = L.map('map', { crs, fadeAnimation: false }).setView(centre.toReversed(), zoom);
    const held = new Set();
    const pointToLayer = (_, at) => L.circleMarker(at, { radius: 3 });
    const layers = [
      leafletBridge.createTileLayer(tiles),
      leafletBridge.createFeatureLayer(features, { ...limit, pointToLayer, isHeld: (id) => held.has(id) }),
    ];
    return {
      held,
      shape: (id) => layers[1].getLayers().find(({ feature }) => feature.id === id),
      add: () => layers.forEach((layer) => layer.addTo(map)),
      remove: () => layers.forEach((layer) => layer.remove()),
      moveTo: (centre, zoom) => void map.setView(centre.toReversed(), zoom, { animate: false }),
      ids: () => layers[1].getLayers().map(({ feature }) => feature.id),
    };
  },

  async maplibre({ centre, zoom, limit, isVector }, tiles, features) {
    const style = { version: 8, sources: {}, layers: [] };
    const map = new maplibregl.Map({ container: 'map', style, center: centre, zoom: zoom - 1 });
    map.on('error', ({ error }) => reportError(error));
    await map.once('load');
    const vector = { type: 'fill', 'source-layer': 'a', paint: { 'fill-color': 'red' } };
    return {
      map,
      add() {
        addTileSource(map, 'tiles', tiles, { type: isVector ? 'vector' : 'raster' });
        addFeatureSource(map, 'features', features, limit);
        map.addLayer({ id: 'tiles', source: 'tiles', ...(isVector ? vector : { type: 'raster' }) });
        map.addLayer({ id: 'features', source: 'features', type: 'circle' });
      },
      remove: () => ['tiles', 'features'].forEach((id) => map.removeLayer(id).removeSource(id)),
      moveTo: (center, zoom) => void map.jumpTo({ center, zoom: zoom - 1 }),
      ids: () => [...new Set(map.queryRenderedFeatures({ layers: ['features'] }).map(({ id }) => id))],
    };
  },
};

window.start = async (library, { url, crs = 'EPSG:3857', grid, tileSize, maxZoom = 8, ...options }) => {
  const offline = await openOffline({ name: 'bridges', crs, store: memoryStore() });
  const source = options.isVector ? westernHalf : chessboard;
  const tiles = offline.tileLayer('tiles', {
    source,
    grid: grid ? tileGrid(grid) : webMercatorGrid({ tileSize }),
    maxZoom,
  });
  const sites = offline.featureLayer('sites', { source: wfs({ url, typeName: 'sites' }) });
  const overflows = [];
  const limit = {
    maxFeatures: options.maxFeatures,
    onOverflow: (isOverflowing) => overflows.push(isOverflowing),
  };
  const bridge = await libraries[library]({ ...options, limit }, watched(tiles), watched(sites));
  Object.assign(window, { offline, sites, usage, bridge, overflows, fromLonLat });
  bridge.add();
};
