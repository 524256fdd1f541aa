import { expect, it, onTestFinished } from 'vitest';
import {
  launchChromium,
  launchFirefox,
  launchWebKit,
  startMapServer,
  startProxy,
  startQgis,
} from '../../support';
import { describeWith } from '../../support/describe-with';
import { openFieldApp, PARK, serveFieldApp } from './site';

const RED = [255, 0, 0, 255];
const NOTHING = [0, 0, 0, 0];
const point = (...coordinates) => ({ type: 'Point', coordinates });
const toTheMillimetre = (...coordinates) => point(...coordinates.map((value) => expect.closeTo(value, 3)));

async function mainJob(browser, pageName) {
  onTestFinished(() => browser.close());
  const servers = await Promise.all([startQgis(), startMapServer()]);
  const proxies = await Promise.all(servers.map(({ url }) => startProxy(url)));
  onTestFinished(() => Promise.all([...servers, ...proxies].map((each) => each.stop())));
  const [qgis] = servers;
  const before = { trees: await qgis.rows('trees'), areas: await qgis.rows('areas') };

  const url = (await serveFieldApp({ qgis: proxies[0].url, mapserver: proxies[1].url }))(pageName);
  const page = await browser.newPage();
  let run = await openFieldApp(page, url);
  expect(await run(({ offline }, area) => offline.download(area).done, PARK)).toMatchObject({
    status: 'complete',
    errors: [],
  });

  // In the field.
  await Promise.all(proxies.map((proxy) => proxy.unreachable()));
  run = await openFieldApp(page, url);
  for (const layer of ['qgis', 'mapserver']) {
    // Three metres to each side of the park's edges, which lie in two rows of tiles.
    const places = [
      [674_003, 6_580_003],
      [674_097, 6_580_097],
      [673_997, 6_580_050],
      [674_050, 6_580_103],
      [674_490, 6_580_010],
    ];
    const colours = await run(
      ({ colourAt }, [name, all]) => Promise.all(all.map((place) => colourAt(name, place))),
      [layer, places],
    );
    expect(colours, layer).toEqual([RED, RED, NOTHING, NOTHING, RED]);
  }
  expect(
    await run(async ({ trees, areas }) => [(await trees.query()).length, (await areas.query()).length]),
  ).toEqual([12, 2]);
  expect(
    await run(({ trees }) => trees.query({ extent: [674_005, 6_580_005, 674_015, 6_580_015] })),
  ).toMatchObject([
    {
      id: 'trees.1',
      geometry: toTheMillimetre(674_010.1235, 6_580_010.9877),
      properties: { note: 'Åäö <&>', höjd: 1.123456789012, alive: true },
    },
  ]);

  const birch = { name: 'Björk <"&">', age: 0, alive: false, note: '', planted: '2024-03-31' };
  const ring = [
    [674_150.001, 6_580_000.002],
    [674_180, 6_580_000],
    [674_180, 6_580_030.003],
    [674_150.001, 6_580_000.002],
  ];
  const edits = {
    birch: { geometry: point(674_055.123, 6_580_066.789), properties: birch },
    move: { geometry: point(674_021.001, 6_580_022.002), properties: { age: '41' } },
    lawn: { geometry: { type: 'Polygon', coordinates: [ring] }, properties: { name: 'Lawn' } },
  };
  const newId = await run(async ({ trees, areas }, { birch, move, lawn }) => {
    await trees.update('trees.2', move);
    await trees.remove('trees.3');
    await areas.insert(lawn);
    return trees.insert(birch);
  }, edits);

  run = await openFieldApp(page, url);
  expect(await run(({ offline }) => offline.sync())).toMatchObject({
    ok: false,
    waiting: 4,
    errors: [{ code: 'offline' }, { code: 'offline' }],
  });

  // Back at the office.
  await Promise.all(proxies.map((proxy) => proxy.reachable()));
  expect(await run(({ offline }) => offline.sync())).toMatchObject({
    ok: true,
    sent: 4,
    waiting: 0,
    errors: [],
    altered: [],
  });

  const [first, second, , ...rest] = before.trees;
  expect(await qgis.rows('trees')).toEqual([
    first,
    { ...second, age: 41, geometry: toTheMillimetre(674_021.001, 6_580_022.002) },
    ...rest,
    {
      fid: 13,
      ...birch,
      code: null,
      höjd: null,
      seen: null,
      geometry: toTheMillimetre(674_055.123, 6_580_066.789),
    },
  ]);
  expect(await qgis.rows('areas')).toEqual([
    ...before.areas,
    { fid: 3, name: 'Lawn', geometry: { type: 'MultiPolygon', coordinates: [[ring]] } },
  ]);
  expect(await run(({ trees }, id) => trees.get(id), newId)).toMatchObject({
    id: 'trees.13',
    properties: birch,
  });
}

describeWith(
  ['qgis', 'mapserver', 'chromium'],
  'download, work with no network and sync, in Chromium',
  () => {
    it('from a page', async () => mainJob(await launchChromium(), ''));
    it('from a worker', async () => mainJob(await launchChromium(), 'worker.html'));
  },
);

describeWith(['qgis', 'mapserver', 'firefox'], 'download, work with no network and sync, in Firefox', () => {
  it('from a page', async () => mainJob(await launchFirefox(), ''));
});

describeWith(['qgis', 'mapserver', 'webkit'], 'download, work with no network and sync, in WebKit', () => {
  it('from a page', async () => mainJob(await launchWebKit(), ''));
});
