import * as leafletBridge from '@offline/maps/leaflet';
import { addFeatureSource } from '@offline/maps/maplibre';
import * as olBridge from '@offline/maps/ol';
import L from 'leaflet';
import leafletCss from 'leaflet/dist/leaflet.css';
import maplibregl from 'maplibre-gl';
import OlMap from 'ol/Map.js';
import { toLonLat } from 'ol/proj.js';
import View from 'ol/View.js';
import { nextPaint, timed } from './measure.js';
import { parcels } from './parcels.js';
import { BOTTOM, LEFT, loadOrigo, openParcels, storeParcels } from './stored-parcels.js';

const CRS = 'EPSG:3857';
/** Zoom levels of tiles with 256 pixels. The far view holds every parcel. */
const NEAR = { centre: [LEFT + 1000, BOTTOM + 600], zoom: 18 };
const FAR = { centre: [LEFT + 10_000, BOTTOM + 6000], zoom: 12 };
const resolutionAt = (zoom) => 156_543.034 / 2 ** zoom;

export const store = ({ count }) => storeParcels(CRS, parcels(count, [LEFT, BOTTOM]));

function driveOpenLayers(map, source) {
  return {
    held: () => source.getFeatures().length,
    moveTo: ({ centre, zoom }) =>
      map.getView().animate({ center: centre, resolution: resolutionAt(zoom), duration: 0 }),
  };
}

/** Each shows the near view, and calls `onOverflow` as the bridge does. */
const MAPS = {
  async OpenLayers({ onOverflow }) {
    const layer = olBridge.createFeatureLayer((await openParcels(CRS)).layer, { onOverflow });
    const view = new View({ center: NEAR.centre, zoom: NEAR.zoom });
    return driveOpenLayers(new OlMap({ target: container(), layers: [layer], view }), layer.getSource());
  },

  async Leaflet({ onOverflow }) {
    const map = L.map(container(), { preferCanvas: true });
    const moveTo = ({ centre, zoom }) => map.setView(toLonLat(centre).toReversed(), zoom, { animate: false });
    const layer = leafletBridge.createFeatureLayer((await openParcels(CRS)).layer, { onOverflow });
    layer.addTo(moveTo(NEAR));
    return { held: () => layer.getLayers().length, moveTo };
  },

  async MapLibre({ onOverflow }) {
    const map = new maplibregl.Map({
      container: container(),
      style: { version: 8, sources: {}, layers: [] },
    });
    const moveTo = ({ centre, zoom }) => map.jumpTo({ center: toLonLat(centre), zoom: zoom - 1 });
    await moveTo(NEAR).once('load');
    addFeatureSource(map, 'parcels', (await openParcels(CRS)).layer, { onOverflow });
    map.addLayer({ id: 'parcels', type: 'fill', source: 'parcels' });
    const source = map.getSource('parcels');
    return { held: async () => (source.loaded() ? (await source.getData()).features.length : NaN), moveTo };
  },

  async Origo({ onOverflow, origo }) {
    const startOrigo = await loadOrigo(origo);
    const viewer = await startOrigo({
      projectionCode: CRS,
      zoom: 1,
      resolutions: [FAR, NEAR].map(({ zoom }) => resolutionAt(zoom)),
    });
    const notice = document.querySelector('.oo-overflow');
    new MutationObserver(() => onOverflow(notice.textContent !== '')).observe(notice, { childList: true });
    return driveOpenLayers(viewer.getMap(), viewer.getLayer('parcels').getSource());
  },
};

function container() {
  document.body.innerHTML = `<style>${leafletCss}</style><div style="width:1200px;height:700px"></div>`;
  return document.body.lastChild;
}

/** Zooms out over the whole layer, and back in. */
export async function zoomOutAndIn({ library, count, origo }) {
  let wasTold = false;
  const map = await MAPS[library]({ origo, onOverflow: (isOverflowing) => (wasTold ||= isOverflowing) });
  async function heapWhen(isReached) {
    while (!isReached(await map.held())) await new Promise((resolve) => setTimeout(resolve, 100));
    await nextPaint();
    await nextPaint();
    // From a frame's callback, so that the collection is not counted as a task of ours.
    await new Promise((resolve) => requestAnimationFrame(() => resolve(globalThis.gc())));
    return performance.memory.usedJSHeapSize;
  }
  const isNear = (held) => held > 0 && held < 1000;
  const before = await heapWhen(isNear);

  // The map libraries draw in a frame's callback. Every other script is counted as ours.
  const longest = { ours: 0, drawing: 0, control: 0 };
  let endedAt = Infinity;
  new PerformanceObserver((list) => {
    for (const { invoker, startTime, duration } of list.getEntries().flatMap(({ scripts }) => scripts)) {
      const whose =
        startTime >= endedAt ? 'control' : invoker === 'FrameRequestCallback' ? 'drawing' : 'ours';
      longest[whose] = Math.max(longest[whose], duration);
    }
  }).observe({ type: 'long-animation-frame' });

  requestAnimationFrame(() => map.moveTo(FAR));
  const { far, time } = await timed(async () => ({
    far: await heapWhen((held) => held === count || (wasTold && held >= 20_000)),
  }));
  requestAnimationFrame(() => map.moveTo(NEAR));
  const after = await heapWhen(isNear);

  // A long task on purpose shows that the browser reports them.
  endedAt = performance.now();
  setTimeout(() => {
    for (const start = performance.now(); performance.now() < start + 100;);
  }, 10);
  await new Promise((resolve) => setTimeout(resolve, 500));
  if (longest.control === 0) throw new Error('The browser reports no long tasks.');
  return { ...longest, before, far, after, time };
}
