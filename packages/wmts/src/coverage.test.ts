// Whole downloads from servers whose capabilities are wrong about where their tiles are.
import { memoryStore, openTiles } from '@offline/core/tiles';
import { HttpResponse } from 'msw';
import { describe, expect, it, onTestFinished } from 'vitest';
import { box, capabilities, matrix } from './testing/capabilities';
import { fault, mockTiles, TILE } from './testing/mock-tiles';
import { wmts } from './wmts';
import { wmtsGrid } from './wmts-grid';

const service = { url: 'https://tiles.test/wmts/1.0.0/WMTSCapabilities.xml', layer: 'topo' };
const SWEDEN = box('WGS84BoundingBox', '10 55', '25 70');
/** Columns 3659 to 3662 and rows 3748 to 3750 of the level below. */
const area = { extent: [673900, 6579900, 675000, 6581000] };
const level = (corner = '8500000 -1200000') => matrix('11', 2, corner, 8192);

const limited = (...entries) =>
  `<TileMatrixSet>national</TileMatrixSet><TileMatrixSetLimits>${entries
    .map(
      ([minColumn, minRow, maxColumn, maxRow, id = 11]) =>
        `<TileMatrixLimits><TileMatrix>${id}</TileMatrix><MinTileRow>${minRow}</MinTileRow><MaxTileRow>${maxRow}</MaxTileRow><MinTileCol>${minColumn}</MinTileCol><MaxTileCol>${maxColumn}</MaxTileCol></TileMatrixLimits>`,
    )
    .join('')}</TileMatrixSetLimits>`;

async function download(served, { tile = undefined, ...options } = {}) {
  const urls = mockTiles({
    capabilities: capabilities({ matrices: [level()], layer: SWEDEN, ...served }),
    tile,
  });
  const offline = await openTiles({ name: 'coverage', crs: 'EPSG:3006', store: memoryStore() });
  onTestFinished(() => offline.close());
  const layer = offline.tileLayer('topo', {
    source: wmts({ ...service, ...options }),
    grid: await wmtsGrid(service),
  });
  const report = await offline.download(area).done;
  const [{ bytes }] = await offline.areas();
  return {
    layer,
    report,
    stored: bytes / TILE.length,
    asked: new Set(urls.filter((url) => url.endsWith('.png'))).size,
  };
}

describe('tile matrix limits', () => {
  it.each([
    ['are a row off', { link: limited([3659, 3749, 3662, 3751]) }],
    ['are a row off, with no bounding box', { link: limited([3659, 3749, 3662, 3751]), layer: '' }],
    ['count rows from the bottom', { link: limited([3659, 4441, 3662, 4443]) }],
    [
      'leave a level out',
      { matrices: [matrix('0', 8192, '8500000 -1200000', 2), level()], link: limited([0, 0, 0, 0, 0]) },
    ],
  ])('that %s cost no tile', async (_, served) => {
    const { report, layer } = await download(served);
    expect(report).toMatchObject({ status: 'complete', warnings: [] });
    const z = layer.maxZoom;
    for (const y of [3748, 3749, 3750])
      for (const x of [3659, 3662]) expect(await layer.tile(z, x, y)).toBeDefined();
  });

  // The box holds one tile of the area.
  const small = box('BoundingBox', '6580500 674000', '6580510 674010', 'EPSG:3006');

  it('that list a matrix twice are joined', async () => {
    const link = limited([3659, 3748, 3659, 3750], [3660, 3748, 3662, 3750]);
    expect(await download({ link, layer: small })).toMatchObject({ stored: 12 });
  });

  it('spare the requests outside the bounding box too, unless they are ignored', async () => {
    const served = { link: limited([3660, 3749, 3660, 3749]), layer: small };
    expect(await download(served)).toMatchObject({ asked: 1, report: { status: 'complete' } });
    expect(await download(served, { ignoreLimits: true })).toMatchObject({ stored: 12 });
  });

  it.each([400, 404, 500])('that are right are confirmed by status %i', async (status) => {
    const tile = (url) => (url.includes('/3748/') ? new HttpResponse('No', { status }) : TILE);
    const result = await download({ link: limited([3659, 3749, 3662, 3750]) }, { tile });
    expect(result).toMatchObject({ stored: 8, report: { status: 'complete', errors: [] } });
  });

  it('do not excuse a refusal within them', async () => {
    const tile = (url) => (url.includes('/3749/') ? new HttpResponse('No', { status: 400 }) : TILE);
    const { report } = await download({ link: limited([3659, 3749, 3662, 3750]) }, { tile });
    expect(report).toMatchObject({ status: 'incomplete', missingTiles: 4 });
  });
});

it('a level on which the server has nothing is named in a warning', async () => {
  const tile = (url) => (url.includes('/11/') ? new HttpResponse(null, { status: 404 }) : TILE);
  const { report } = await download(
    { matrices: [matrix('0', 8192, '8500000 -1200000', 2), level()] },
    { tile },
  );
  expect(report).toMatchObject({
    status: 'complete',
    warnings: [fault('not-found', /no tile .* at zoom 1\./)],
  });
});

describe('the order of a corner', () => {
  const originOf = async (crs, corner, layer, options = {}) => {
    mockTiles({ capabilities: capabilities({ crs, matrices: [matrix('0', 8192, corner, 2)], layer }) });
    return (await wmtsGrid({ ...service, ...options })).origin;
  };
  const europe = ['2500000 4000000', '3500000 5000000'];

  it.each([
    ['the geographic box', 'EPSG:3006', [-1200000, 8500000], SWEDEN],
    ['the geographic box, where habit and standard agree', 'EPSG:25833', [-1200000, 8500000], SWEDEN],
    ['a box in the CRS', 'EPSG:3035', [2000000, 5500000], box('BoundingBox', ...europe, 'EPSG:3035')],
    ['an easting that cannot be a northing', 'EPSG:3879', [25440000, 6720000], ''],
  ])('is told by %s, whichever the server uses', async (_, crs, origin, layer) => {
    expect(await originOf(crs, origin.join(' '), layer)).toEqual(origin);
    expect(await originOf(crs, origin.toReversed().join(' '), layer)).toEqual(origin);
  });

  it('is asked for where nothing confirms a doubtful one', async () => {
    await expect(originOf('EPSG:3035', '2000000 5500000', '')).rejects.toMatchObject(
      fault('unsupported', /"axisOrder"/),
    );
    expect(await originOf('EPSG:3035', '2000000 5500000', '', { axisOrder: 'xy' })).toEqual([
      2000000, 5500000,
    ]);
  });

  it('is corrected for the download and the check too', async () => {
    const { stored, layer } = await download({ matrices: [level('-1200000 8500000')] });
    expect([stored, (await layer.check()).ok]).toEqual([12, true]);
  });
});
