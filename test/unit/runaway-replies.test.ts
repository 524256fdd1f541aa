import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { capabilities, matrix } from '../../packages/wmts/src/testing/capabilities';
import { bundle, listen, removeFolder, run, tempFolder } from '../support';

/** Downloads 4,096 tiles, or a layer of features, and tells how that ended and by how much the process grew. */
const APP = `
import { memoryStore, openOffline, tileGrid } from '@offline/core';
import { wfs } from '@offline/wfs';
import { wms } from '@offline/wms';
import { wmts, xyz } from '@offline/wmts';

const [kind, url, timeout] = [process.argv[2], process.argv[3], Number(process.argv[4])];
const extent = [0, 0, 16384, 16384];
const sources = {
  xyz: () => xyz({ url: url + '/{z}/{x}/{y}', timeout }),
  wms: () => wms({ url, layers: 'topo', version: '1.1.1', timeout }),
  wmts: () => wmts({ url, layer: 'topo', timeout }),
};
openOffline({ name: 'runaway', crs: 'EPSG:25833', store: memoryStore() }).then(async (offline) => {
  const known = kind === 'wfs-page' && { url: url + '/described', capabilities: false, readOnly: true };
  if (kind.startsWith('wfs')) offline.featureLayer('topo', { source: wfs({ url, typeName: 'topo', timeout, ...known }) });
  else offline.tileLayer('topo', { source: sources[kind](), grid: tileGrid({ crs: 'EPSG:25833', extent, resolutions: [1] }) });
  const before = process.resourceUsage().maxRSS;
  const { errors } = await offline.download({ extent }, known ? { patience: 500 } : {}).done;
  const megabytes = (process.resourceUsage().maxRSS - before) / 1000;
  console.log(JSON.stringify({ codes: errors.map(({ code }) => code), megabytes }));
  process.exit();
});`;

const WMTS = capabilities({ crs: 'EPSG:25833', matrices: [matrix('0', 1, '0 16384', 64)] });
const SCHEMA = `<schema><element name="topo"><complexType><sequence>
  <element name="geom" type="gml:PointPropertyType"/></sequence></complexType></element></schema>`;
let folder, server, requests;

beforeAll(async () => {
  folder = await tempFolder('runaway');
  await writeFile(join(folder, 'app.cjs'), await bundle({ code: APP }, { format: 'cjs', platform: 'node' }));
  server = await listen(({ url }, response) => {
    if (/SERVICE=WM.*GetCapabilities/.test(url)) return response.end(WMTS);
    if (url.includes('/described') && !url.includes('BBOX'))
      return response.end(url.includes('DescribeFeatureType') ? SCHEMA : '<FeatureCollection/>');
    requests.push(url);
    const [chunk, wait] = url.startsWith('/endless')
      ? [Buffer.alloc(65_536), setImmediate]
      : [' ', (next) => setTimeout(next, 50)];
    const pour = () => response.destroyed || response.write(chunk, () => wait(pour));
    pour();
  });
});
afterAll(() => Promise.all([server?.stop(), removeFolder(folder)]));

async function download(kind, path, timeout) {
  requests = [];
  const args = ['--max-old-space-size=64', join(folder, 'app.cjs'), kind, server.origin + path, `${timeout}`];
  return JSON.parse((await run(process.execPath, args)).stdout);
}

// The heap's cap does not count buffers, so the growth of the process is judged too.
describe.each([
  ['xyz', 120],
  ['wmts', 120],
  ['wms', 350],
  ['wfs', 400],
  ['wfs-page', 400],
])('%s, with a heap of 64 MB', (kind, mostMegabytes) => {
  it('gives up on replies that never end, and asks for none twice', async () => {
    const { codes, megabytes } = await download(kind, '/endless', 60_000);
    expect(codes).toEqual(['limit-exceeded']);
    expect(megabytes).toBeLessThan(mostMegabytes);
    expect(requests.length).toBeLessThanOrEqual(kind.startsWith('wfs') ? 1 : 12);
    expect(new Set(requests).size).toBe(requests.length);
  });

  it('times out on replies that drip', async () => {
    expect((await download(kind, '/dripping', 400)).codes).toEqual(['timeout']);
  });
});
