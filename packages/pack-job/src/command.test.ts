import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { expect, it, onTestFinished } from 'vitest';
import { listen } from '../../../test/support/loopback';
import { removeFolder, tempFolder } from '../../../test/support/processes';
import { runCommand } from './command';

const TILE = PNG.sync.write(new PNG({ width: 256, height: 256 }));
const box = (name, west) => ({
  type: 'Feature',
  properties: { name },
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [west, 10],
        [west + 70, 10],
        [west + 70, 60],
        [west, 60],
        [west, 10],
      ],
    ],
  },
});
const DISTRICTS = { features: [box('Väst / West', -80), box('East', 10)] };

async function job() {
  const folder = await tempFolder('job');
  const server = { requests: [], refuses: /^$/ };
  const { origin, stop } = await listen(({ url, headers }, response) => {
    server.requests.push(`${url} ${headers.authorization}`);
    response.writeHead(server.refuses.test(url) ? 400 : 200).end(TILE);
  });
  onTestFinished(() => Promise.all([stop(), removeFolder(folder)]));
  const config = {
    crs: 'EPSG:3857',
    layers: { map: { xyz: { url: `${origin}/{z}/{x}/{y}.png` }, minZoom: 3, maxZoom: 3 } },
  };
  const at = (name) => join(folder, name);
  async function run({ layers = config, districts = DISTRICTS, flags = [] } = {}) {
    await writeFile(
      at('c.json'),
      typeof layers === 'string' ? layers : `// A comment.\n${JSON.stringify(layers)}`,
    );
    await writeFile(at('d.json'), JSON.stringify(districts));
    const lines = [];
    server.requests = [];
    const output = { log: (line) => lines.push(line), error: (line) => lines.push(line) };
    const code = await runCommand(
      [at('c.json'), at('d.json'), at('out'), '--work', at('work'), ...flags],
      output,
    );
    return { code, text: lines.join('\n') };
  }
  return {
    run,
    at,
    server,
    listed: async () => JSON.parse(await readFile(at('out/catalogue.json'), 'utf8')).packs,
  };
}

it('writes a pack for each district and their catalogue, and renews them the next night', async () => {
  const { run, at, server, listed } = await job();
  const { code, text } = await run({ flags: ['--header', 'Authorization: Bearer x'] });
  expect([code, text]).toEqual([0, expect.stringMatching(/\[2\/2\] East: downloading 50%[^]*2 of 2 packs/)]);
  expect(await readdir(at('out'))).toEqual(['catalogue.json', 'east.zip', 'vast-west.zip']);
  expect(server.requests).toContain('/3/4/2.png Bearer x');
  const first = await listed();
  expect(first[1]).toMatchObject({
    name: 'East',
    crs: 'EPSG:3857',
    bytes: (await readFile(at('out/east.zip'))).length,
  });
  expect(first[1].outline.coordinates[0][0][0]).toBeCloseTo(1_113_194.9, 0);

  await run();
  const second = await listed();
  expect([server.requests.length, second[1].id]).toEqual([8, first[1].id]);
  expect(second[1].updatedAt).toBeGreaterThan(first[1].updatedAt);
});

it('keeps the old pack of a district that fails, and then fetches only what is missing', async () => {
  const { run, at, server, listed } = await job();
  await run();
  const [before, file] = [await listed(), await readFile(at('out/vast-west.zip'))];
  server.refuses = /3\/2\/2/;
  expect(await run()).toEqual({
    code: 1,
    text: expect.stringMatching(/West: failed: Layer "map".*400[^]*1 of 2/),
  });
  expect([(await listed())[0], await readFile(at('out/vast-west.zip'))]).toEqual([before[0], file]);
  expect((await listed())[1].updatedAt).toBeGreaterThan(before[1].updatedAt);

  server.refuses = /^$/;
  expect((await run()).code).toBe(0);
  expect(server.requests).toEqual(['/3/2/2.png undefined']);
});

it('does not start beside another job', async () => {
  const { run, at } = await job();
  await mkdir(at('work'));
  await writeFile(at('work/pid'), String(process.ppid));
  expect(await run()).toEqual({ code: 1, text: expect.stringMatching(/is at work/) });
});

const origo = (layer) => ({
  projectionCode: 'EPSG:3857',
  source: { near: { url: '/ows' }, far: { url: 'https://gis.example/ows' } },
  layers: [
    {
      type: 'GROUP',
      layers: [{ name: 'trees', type: 'WFSOFFLINE', offlineStoreName: 'trees', source: 'far', ...layer }],
    },
  ],
});
it.each([
  [{ layers: '{' }, /c\.json is not JSON/],
  [{ layers: { crs: 'EPSG:3857', layers: { a: {} } } }, /Layer "a": it needs one of: wms/],
  [
    { layers: { crs: 'EPSG:3006', layers: { a: { pmtiles: { url: 'https://gis.example/a' } } } } },
    /needs a "grid"/,
  ],
  [{ layers: origo({ source: 'near' }) }, /"trees".*relative/],
  [{ layers: origo({ filter: "team = '{{team}}'" }) }, /differs between users/],
  [{ layers: origo({ offlineStoreName: undefined }) }, /offlineStoreName/],
  [{ flags: ['--layer', 'roads'] }, /no offline layer "roads"/],
  [{ flags: ['--name', 'namn'] }, /District 1 has no "namn"/],
  [{ districts: [] }, /FeatureCollection/],
  [{ districts: { features: [box('Öst', 0), box('ost', 0)] } }, /same file/],
  [{ districts: { features: [{ ...box('A', 0), geometry: null }] } }, /"A" is not a polygon/],
])('says what is wrong before it starts: %#', async (given, message) => {
  expect(await (await job()).run(given)).toEqual({ code: 2, text: expect.stringMatching(message) });
});
