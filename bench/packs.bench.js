import { webMercatorGrid } from '@offline/core';
import { wms } from '@offline/wms';
import { startMapServer } from '../test/support/index.ts';
import { AREA, MIN_ZOOM } from './pages/place.js';
import { withHost } from './support/hosted-packs.js';
import { landOptions, withServer } from './support/maps.js';
import { speedRow } from './support/tile-rows.js';

export const needs = ['chromium', 'mapserver', 'nginx'];

export default ({ inPage, compare }) =>
  withServer(startMapServer(landOptions()), ({ url }) =>
    withHost(async ({ publish }) => {
      const map = { url, layers: 'land', format: 'image/png' };
      const layer = { source: wms(map), grid: webMercatorGrid(), minZoom: MIN_ZOOM, maxZoom: 10 };
      const pack = await publish('land.zip', AREA, (offline) => offline.tileLayer('map', layer));
      const { ours, peer } = await compare({
        ours: () => inPage('pages/packs.js', 'install', { url: pack }),
        peer: () => inPage('pages/tiles.js', 'downloadWithPeer', { ...map, maxZoom: 10 }),
      });
      return [speedRow('a pack', ours, peer, { name: 'leaflet.offline from MapServer', atLeast: 30 })];
    }),
  );
