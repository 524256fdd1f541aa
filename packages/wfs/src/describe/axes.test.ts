import { memoryStore, openOffline } from '@offline/core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { wfs } from '../index';
import { url, useMockWfs } from '../testing/mock-wfs';

const mockWfs = useMockWfs();

const boundsEntry = (west, south, east, north) =>
  `<WGS84BoundingBox><LowerCorner>${west} ${south}</LowerCorner><UpperCorner>${east} ${north}</UpperCorner></WGS84BoundingBox>`;
const STOCKHOLM = boundsEntry(17.9, 59.2, 18.3, 59.5);
const PLACES = {
  'EPSG:3006': { east: 674000, north: 6580000, step: 7 },
  'EPSG:4326': { east: 18.06, north: 59.33, step: 0.001 },
  'EPSG:3857': { east: 2010200, north: 8250500, step: 7 },
  // Not among the built-in definitions.
  'EPSG:3021': { east: 1628000, north: 6580500, step: 7 },
};

/** Three trees on a server that labels its CRS with a URN, and takes and gives coordinates in this order. */
function serverWith(crs, order, settings = {}) {
  const { east, north, step } = PLACES[crs];
  const rowsIn = (order) =>
    [0, 1, 2].map((i) => {
      const [x, y] = order === 'xy' ? [east + i * step, north] : [north, east + i * step];
      return { n: i + 1, name: `Tree ${i}`, x, y };
    });
  const server = mockWfs({
    crs: `urn:ogc:def:crs:${crs.replace(':', '::')}`,
    rows: rowsIn(order),
    ...settings,
  });
  return Object.assign(server, { rowsIn });
}
/** Like most servers, it has easting first in WFS 1.0.0. */
const knowsOldVersion = {
  before({ VERSION }) {
    this.rows = this.rowsIn(VERSION === '1.0.0' ? 'xy' : 'yx');
  },
};

async function open(crs, options = {}) {
  const offline = await openOffline({ name: 'axes', crs, store: memoryStore() });
  onTestFinished(() => offline.close());
  const layer = offline.featureLayer('trees', { source: wfs({ url, typeName: 'trees', ...options }) });
  const { east, north, step } = PLACES[crs];
  const download = () =>
    offline.download({ extent: [east - step, north - step, east + 9 * step, north + step] }).done;
  const crsFinding = async () => (await layer.check()).findings.find(({ topic }) => topic === 'crs');

  return {
    offline,
    layer,
    crsFinding,
    async expectRight() {
      expect(await download()).toMatchObject({ status: 'complete' });
      const places = (await layer.query()).map(({ geometry }) => geometry.coordinates);
      expect(places.sort()).toEqual([0, 1, 2].map((i) => [east + i * step, north]));
      expect((await layer.check()).ok).toBe(true);
    },
    async expectRefused() {
      const naming = expect.stringContaining('"axisOrder"');
      expect(await download()).toMatchObject({ status: 'incomplete', errors: [{ message: naming }] });
      expect(await crsFinding()).toMatchObject({ level: 'error', message: naming });
    },
  };
}

describe.each(['EPSG:3006', 'EPSG:4326', 'EPSG:3857'])('the stated bounds of a layer in %s', (crs) => {
  it.each(['xy', 'yx'])('tell that the server uses %s', async (order) => {
    serverWith(crs, order, { entry: STOCKHOLM });
    await (await open(crs)).expectRight();
  });
});

it('writes in the order that it found', async () => {
  const server = serverWith('EPSG:3006', 'xy', { entry: STOCKHOLM });
  const { offline, layer } = await open('EPSG:3006');
  await layer.insert({ geometry: { type: 'Point', coordinates: [674500, 6580500] } });
  await offline.sync();
  expect(server.requests.find(({ body }) => body.includes('Insert')).body).toContain('>674500 6580500<');
});

describe.each([
  ['are missing', 'EPSG:3006', ''],
  ['hold the whole world', 'EPSG:4326', boundsEntry(-180, -90, 180, 90)],
  ['are out of date', 'EPSG:3006', boundsEntry(11, 57, 12, 58)],
  ['cannot be transformed', 'EPSG:3021', STOCKHOLM],
])('where the bounds %s', (_, crs, entry) => {
  it('takes the word of a request in WFS 1.0.0', async () => {
    serverWith(crs, 'yx', { entry, ...knowsOldVersion });
    await (await open(crs)).expectRight();
  });

  it.each(['xy', 'yx'])(
    'names the option if the server always uses %s, and then obeys it',
    async (axisOrder) => {
      serverWith(crs, axisOrder, { entry });
      await (await open(crs)).expectRefused();
      await (await open(crs, { axisOrder })).expectRight();
    },
  );
});

it('is not misled by bounds that are swapped themselves', async () => {
  serverWith('EPSG:4326', 'yx', { entry: boundsEntry(59.2, 17.9, 59.5, 18.3), ...knowsOldVersion });
  const { expectRight, crsFinding } = await open('EPSG:4326');
  await expectRight();
  expect(await crsFinding()).toMatchObject({
    level: 'warning',
    message: expect.stringContaining('Correct the bounds'),
  });
});

it('warns of an option that the bounds contradict', async () => {
  serverWith('EPSG:3006', 'yx', { entry: STOCKHOLM });
  const { crsFinding } = await open('EPSG:3006', { axisOrder: 'xy' });
  expect(await crsFinding()).toMatchObject({
    level: 'warning',
    message: expect.stringContaining('"axisOrder"'),
  });
});

it('names the option if boxes have another order than replies', async () => {
  function before({ BBOX }) {
    this.rows = this.rowsIn(BBOX ? 'xy' : 'yx');
  }
  serverWith('EPSG:3006', 'yx', { entry: STOCKHOLM, before });
  await (await open('EPSG:3006')).expectRefused();
});

it('looks past a sample without geometries', async () => {
  const server = serverWith('EPSG:3006', 'xy', { entry: STOCKHOLM });
  server.rows.unshift(...[4, 5, 6, 7, 8].map((n) => ({ n, name: 'Nowhere' })));
  await (await open('EPSG:3006')).expectRight();
});

describe('an empty layer on an unknown server', () => {
  it('needs the option if it takes edits', async () => {
    serverWith('EPSG:3006', 'xy', { entry: STOCKHOLM, rows: [] });
    await (await open('EPSG:3006')).expectRefused();
    expect((await (await open('EPSG:3006', { readOnly: true })).layer.check()).ok).toBe(true);
  });

  it('keeps the order that was found while it had features', async () => {
    const server = serverWith('EPSG:4326', 'xy', { entry: STOCKHOLM });
    const { schema: previous } = await server.open();
    server.rows = [];
    expect((await server.open({}, { previous })).details.northFirst).toBe(false);
  });
});

it('spends no requests on an order that was confirmed before', async () => {
  const server = serverWith('EPSG:3006', 'yx', knowsOldVersion);
  const { schema: previous } = await server.open();
  expect(server.requests.splice(0)).toHaveLength(6);
  await server.open({}, { previous });
  expect(server.requests).toHaveLength(4);
});
