import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from '../packages/pack-job/src/command';

// prettier-ignore
const DISTRICTS = {
  Svealand: [[12, 59], [17, 58.7], [19.3, 59.6], [17.3, 61.2], [12.3, 61.2], [12, 59]],
  Götaland: [[12.8, 55.3], [16.8, 56], [17, 58.7], [12, 59], [11, 58.5], [12.8, 55.3]],
};

/** What a nightly job would do: runs offline-pack against the demo's server, into packs/ of the site's folder. */
export async function preparePacks(url: string, site: string): Promise<void> {
  const layers = {
    'world (map)': { wms: { url, layers: 'world' }, maxZoom: 7 },
    'demo:sites': { wfs: { url, typeName: 'demo:sites' } },
  };
  const features = Object.entries(DISTRICTS).map(([name, ring]) => ({
    properties: { name },
    geometry: { type: 'Polygon', coordinates: [ring] },
  }));
  const work = await mkdtemp(join(tmpdir(), 'offline-maps-demo-'));
  const [config, districts] = [join(work, 'layers.json'), join(work, 'districts.geojson')];
  await writeFile(config, JSON.stringify({ crs: 'EPSG:3857', layers }));
  await writeFile(districts, JSON.stringify({ features }));
  await runCommand([config, districts, join(site, 'packs'), '--work', work], {
    log() {},
    error: console.error,
  });
  await rm(work, { recursive: true });
}
