import { wfs } from '@offline/wfs';
import { startMapServer } from '../test/support/index.ts';
import { parcels } from './pages/parcels.js';
import { withHost } from './support/hosted-packs.js';
import { withServer } from './support/maps.js';
import { count, ms } from './support/table.js';

export const needs = ['chromium', 'mapserver', 'nginx'];

const COUNT = 100_000;
const area = { extent: [1_590_000, 8_090_000, 1_630_000, 8_130_000] };

export default function packedFeatures({ inPage, compare }) {
  const features = parcels(COUNT, [1_600_000, 8_100_000]).map(({ id, ...feature }) => feature);
  const layers = [{ name: 'parcels', geometry: 'Polygon', crs: 'EPSG:3857', features }];
  return withServer(startMapServer({ layers }), ({ url }) =>
    withHost(async ({ publish }) => {
      const source = wfs({ url, typeName: 'parcels' });
      const pack = await publish('parcels.zip', area, (offline) =>
        offline.featureLayer('parcels', { source }),
      );
      const { ours, gml } = await compare({
        ours: () => inPage('pages/packs.js', 'install', { url: pack }),
        gml: () => inPage('pages/packs.js', 'readGml', { url, area }),
      });
      if (ours.features !== COUNT || gml.features !== COUNT)
        throw new Error(`${ours.features} and ${gml.features} features`);
      const row = (work, peer, time) => ({
        work,
        ours: ms(ours.time),
        peer: `${peer} ${ms(time)}`,
        ratio: time / ours.time,
      });
      return [
        { ...row(`${count(COUNT)} polygons from a pack`, 'GML from MapServer', gml.time), atLeast: 3 },
        row('the same', 'GML that takes no time to fetch', gml.fromMemory),
      ];
    }),
  );
}
