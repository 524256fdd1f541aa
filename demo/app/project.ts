import { attachmentTable } from '@offline/attachments';
import { openOffline, webMercatorGrid } from '@offline/core';
import type { Extent, FeatureLayer, Offline, Store, TileLayer } from '@offline/core';
import { ogcFeatures } from '@offline/ogcapi';
import { wfs } from '@offline/wfs';
import { wms } from '@offline/wms';
import { network } from './network';

/** A server and the layers to use from it. */
export interface Settings {
  readonly url: string;
  readonly wmsLayer?: string;
  readonly wfsLayer?: string;
  /** `wfsLayer` is a collection of OGC API Features. */
  readonly isOgcApi?: boolean;
  /** The table that holds the WFS layer's photos. */
  readonly photoTable?: string;
  readonly maxZoom: number;
  /** The first view, in longitude and latitude. */
  readonly home: Extent;
}

export interface Project {
  readonly settings: Settings;
  readonly offline: Offline;
  readonly tiles: TileLayer | undefined;
  readonly features: FeatureLayer | undefined;
}

export const DEMO: Settings = {
  url: 'ows',
  wmsLayer: 'world',
  wfsLayer: 'demo:sites',
  photoTable: 'demo:site_photos',
  maxZoom: 9,
  home: [5, 55, 25.5, 62.5],
};

const KEY = 'offline-maps-demo server';

export function savedSettings(): Settings {
  return (JSON.parse(localStorage.getItem(KEY) ?? 'null') as Settings | null) ?? DEMO;
}

export function restartWith(settings: Settings): void {
  if (settings === DEMO) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, JSON.stringify(settings));
  location.reload();
}

/** All of the library's set-up. */
export async function openProject(settings: Settings, store?: Store): Promise<Project> {
  const { url, wmsLayer, wfsLayer, photoTable, maxZoom } = settings;
  const { fetch } = network;
  const offline = await openOffline({ name: storeName(settings), crs: 'EPSG:3857', store });

  const tiles = wmsLayer
    ? offline.tileLayer(`${wmsLayer} (map)`, {
        source: wms({ url, layers: wmsLayer, fetch }),
        grid: webMercatorGrid(),
        maxZoom,
        clip: true,
      })
    : undefined;
  const attachments = photoTable
    ? { source: attachmentTable({ url, typeName: photoTable, fetch }), download: true, downscale: 1600 }
    : undefined;
  const features = wfsLayer
    ? offline.featureLayer(wfsLayer, {
        source: settings.isOgcApi
          ? ogcFeatures({ url, collection: wfsLayer, fetch })
          : wfs({ url, typeName: wfsLayer, fetch }),
        onConflict: 'ask',
        attachments,
      })
    : undefined;
  return { settings, offline, tiles, features };
}

/** Each choice of layers has a store of its own, so that an edit is never synced to another server. */
function storeName({ url, wmsLayer, wfsLayer }: Settings): string {
  const { host, pathname, search } = new URL(url, location.href);
  // MapServer and QGIS Server tell their projects apart by MAP. Other parameters may be tokens, which change.
  const project = /[?&]map=([^&]*)/i.exec(search)?.[1];
  return JSON.stringify(['demo', host + pathname, project, wmsLayer, wfsLayer]);
}
