import { openOffline, webMercatorGrid } from '@offline/core';
import { importArea, pmtiles } from '@offline/packs';
import { wfs } from '@offline/wfs';
import { wms } from '@offline/wms';
import { finished, timed } from './measure.js';
import { AREA, MIN_ZOOM } from './place.js';

/** The map server is not there to be asked. */
const unreachable = { url: 'unused', fetch: () => Promise.reject(new Error('The map server was asked.')) };

async function timeOf(offline, download) {
  const { time } = await timed(() => finished(download()));
  const [{ tiles, features, bytes }] = (await offline.areas())[0].layers;
  return { time, tiles, features, bytes };
}

/** `heap` is the most that was in use, with array buffers and garbage. */
export async function install({ url, wait = 0 }) {
  await new Promise((resolve) => setTimeout(resolve, wait));
  const offline = await openOffline({ name: 'packs', crs: 'EPSG:3857' });
  offline.tileLayer('map', { source: wms({ ...unreachable, layers: 'land' }), grid: webMercatorGrid() });
  offline.featureLayer('parcels', { source: wfs({ ...unreachable, typeName: 'parcels' }) });
  let heap = 0;
  setInterval(() => (heap = Math.max(heap, performance.memory.usedJSHeapSize)), 20);
  return { ...(await timeOf(offline, () => importArea(offline, url))), heap };
}

/** Downloads the polygons as GML from the server, and then again from its replies in memory. */
export async function readGml({ url, area }) {
  const replies = new Map();
  async function remembering(url, init) {
    const key = url + init.body;
    if (replies.has(key)) return new Response(replies.get(key));
    const reply = await fetch(url, init);
    void reply
      .clone()
      .blob()
      .then((blob) => replies.set(key, blob));
    return reply;
  }
  async function download(name, fetch) {
    const offline = await openOffline({ name, crs: 'EPSG:3857' });
    offline.featureLayer('parcels', {
      source: wfs({
        url,
        typeName: 'parcels',
        version: '2.0.0',
        outputFormat: 'application/gml+xml; version=3.2',
        fetch,
      }),
    });
    return timeOf(offline, () => offline.download(area));
  }
  const { time, features } = await download('server', remembering);
  return { time, features, fromMemory: (await download('memory', remembering)).time };
}

export async function readArchive({ url, maxZoom, oneByOne }) {
  const offline = await openOffline({ name: 'archive', crs: 'EPSG:3857' });
  const joining = pmtiles({ url });
  const fetchBlock = (block, context) => joining.fetchBlock(block, { ...context, neighbours: undefined });
  const source = oneByOne ? { ...joining, fetchBlock } : joining;
  offline.tileLayer('map', { source, grid: webMercatorGrid(), minZoom: MIN_ZOOM, maxZoom });
  return timeOf(offline, () => offline.download(AREA));
}
