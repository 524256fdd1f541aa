import { openOffline } from '@offline/core';
import { install } from '@offline/origo-adapter';
import { finished } from './measure.js';

export const [LEFT, BOTTOM] = [660_000, 6_570_000];
const EXTENT = [LEFT - 1000, BOTTOM - 1000, LEFT + 21_000, BOTTOM + 14_000];

const fields = [
  { name: 'name', type: 'text' },
  { name: 'owner', type: 'integer' },
  { name: 'value', type: 'number' },
];

/** The store that the Origo adapter opens for a map in this CRS. */
export async function openParcels(crs, features = []) {
  const source = {
    describe: async () => ({ geometryType: 'Polygon', fields }),
    async *read() {
      yield { features };
    },
  };
  const offline = await openOffline({ name: `origo-${crs}`, crs });
  return { offline, layer: offline.featureLayer('parcels', { source }) };
}

export async function storeParcels(crs, features) {
  const { offline } = await openParcels(crs, features);
  await finished(offline.download({ extent: EXTENT }));
  await offline.close();
}

/** Loads Origo. Gives a function that starts it on the parcels, with the editor and the toolbar. */
export async function loadOrigo(url) {
  document.body.innerHTML = `<link rel="stylesheet" href="${url}css/style.css"><div id="app-wrapper"></div>`;
  await new Promise((onload) =>
    document.head.append(
      Object.assign(document.createElement('script'), { src: `${url}js/origo.min.js`, onload }),
    ),
  );
  const { Origo } = window;
  return (view) => {
    const config = {
      controls: [{ name: 'editor', options: { isActive: false } }, { name: 'offline' }],
      projectionExtent: EXTENT,
      proj4Defs: [{ code: 'EPSG:3006', projection: '+proj=utm +zone=33 +ellps=GRS80 +units=m +no_defs' }],
      extent: EXTENT,
      center: [LEFT + 1000, BOTTOM + 600],
      source: { server: { url: '/wfs' } },
      styles: { parcel: [[{ fill: { color: '#8c8' }, stroke: { color: '#060' } }]] },
      layers: [
        {
          ...{ name: 'parcels', type: 'WFSOFFLINE', offlineStoreName: 'parcels', source: 'server' },
          ...{ style: 'parcel', visible: true, editable: true, geometryType: 'Polygon', attributes: [] },
        },
      ],
      ...view,
    };
    const origo = Origo(config, { controls: { offline: install(Origo) }, svgSprites: [] });
    return new Promise((resolve) => origo.on('load', resolve));
  };
}
