// Each function takes `{ url, maxZoom }`, and for a WMS also `layers` and `format`. Without `layers`, `url` is a template.
import { openOffline, webMercatorGrid } from '@offline/core';
import { createTileLayer } from '@offline/maps/leaflet';
import { wms } from '@offline/wms';
import { xyz } from '@offline/wmts';
import L from 'leaflet';
import styles from 'leaflet/dist/leaflet.css';
import { savetiles, tileLayerOffline } from 'leaflet.offline';
import { finished, nextPaint, timed } from './measure.js';
import { AREA, CORNERS, MIN_ZOOM } from './place.js';

const grid = webMercatorGrid();
const bounds = L.latLngBounds(CORNERS.map(([longitude, latitude]) => [latitude, longitude]));
const zoomsTo = (maxZoom) => Array.from({ length: maxZoom - MIN_ZOOM + 1 }, (_, index) => MIN_ZOOM + index);

export function createMap({ centre = bounds.getCenter(), zoom = MIN_ZOOM } = {}) {
  document.body.innerHTML = `<style>${styles}</style><div id="map" style="width:1280px;height:720px"></div>`;
  return L.map('map', { fadeAnimation: false }).setView(centre, zoom);
}

export async function openOurs({ url, layers, format, maxZoom, blockSize, fetch }) {
  const offline = await openOffline({ name: `blocks of ${blockSize}`, crs: 'EPSG:3857' });
  const source = layers ? wms({ url, layers, format, fetch }) : xyz({ url });
  return {
    offline,
    layer: offline.tileLayer('map', { source, grid, minZoom: MIN_ZOOM, maxZoom, blockSize }),
  };
}

/** leaflet.offline takes only templates, so a WMS request is written as one. */
function peerLayer({ url, layers, format }) {
  if (!layers) return tileLayerOffline(url);
  const bbox = ({ z, x, y }) => {
    const span = grid.resolutions[z] * 256;
    const [left, top] = [grid.origin[0] + x * span, grid.origin[1] - y * span];
    return [left, top - span, left + span, top].join();
  };
  const image = `FORMAT=${format}&TRANSPARENT=${format === 'image/png'}&WIDTH=256&HEIGHT=256`;
  const query = `SERVICE=WMS&VERSION=1.3.0&REQUEST=GetMap&LAYERS=${layers}&STYLES=&CRS=EPSG:3857&${image}`;
  return tileLayerOffline(`${url}?${query}&BBOX={bbox}`, { bbox });
}

export async function download(options) {
  const { offline } = await openOurs(options);
  const { time } = await timed(() => finished(offline.download(AREA)));
  const [{ tiles, bytes }] = (await offline.areas())[0].layers;
  return { time, tiles, bytes };
}

export async function sample(options) {
  const { offline } = await openOurs(options);
  return offline.estimate(AREA, { sample: true });
}

/** Through its own control, with its default options. */
export async function downloadWithPeer(options) {
  const map = createMap();
  const layer = peerLayer(options);
  const control = savetiles(layer, { zoomlevels: zoomsTo(options.maxZoom), bounds }).addTo(map);
  // The layer is off the map, so that no drawing competes with the download. It then needs telling of the map.
  layer._map = map;
  return timed(async () => {
    const saved = new Promise((resolve, reject) => {
      layer.on('saveend', resolve);
      addEventListener('unhandledrejection', ({ reason }) => reject(reason));
    });
    control.getContainer().querySelector('a').click();
    return { tiles: (await saved).lengthSaved };
  });
}

/** Six requests at a time, which is all that a browser sends to one HTTP/1.1 server. Nothing is stored. */
function fetchAll(urls, tiles, init) {
  const queue = urls.values();
  const work = async () => {
    for (const url of queue) await (await fetch(url, init)).arrayBuffer();
  };
  return timed(() => Promise.all(Array.from({ length: 6 }, work)).then(() => ({ tiles })));
}

/** How fast the server can draw the blocks of a download: the most that any client could get from them. */
export async function fetchBlocksOnly(options) {
  const urls = [];
  const noting = (url, init) => (/GetMap/.test(url) && urls.push(url), fetch(url, init));
  const { tiles } = await download({ ...options, fetch: noting });
  return fetchAll(urls, tiles, { cache: 'no-store' });
}

export async function fetchOnly(options) {
  const map = createMap();
  const layer = peerLayer(options);
  const pixels = (zoom) =>
    L.bounds(map.project(bounds.getNorthWest(), zoom), map.project(bounds.getSouthEast(), zoom));
  const tiles = zoomsTo(options.maxZoom).flatMap((zoom) => layer.getTileUrls(pixels(zoom), zoom));
  return fetchAll(
    tiles.map(({ url }) => url),
    tiles.length,
  );
}

const loaded = (layer, map) => new Promise((resolve) => layer.on('load', resolve).addTo(map));

export async function firstView(options) {
  const map = createMap(options);
  await nextPaint();
  const { time } = await timed(async () => {
    await loaded(createTileLayer((await openOurs(options)).layer), map);
    await nextPaint();
  });
  return {
    time,
    tiles: [...document.querySelectorAll('canvas')].filter(({ width }) => width === 256).length,
  };
}

export async function firstViewWithPeer(options) {
  const map = createMap(options);
  await nextPaint();
  const { time } = await timed(async () => {
    await loaded(peerLayer(options), map);
    // An image has loaded before it is decoded, and only then can it be drawn.
    await Promise.all([...document.images].map((image) => image.decode()));
    await nextPaint();
  });
  return { time, tiles: [...document.images].filter(({ src }) => src.startsWith('blob:')).length };
}
