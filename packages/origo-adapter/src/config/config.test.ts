import { describe, expect, it, vi } from 'vitest';
import { featureLayerOptions, wfsOptions } from './feature-options';
import { findMistake } from './mistakes';
import { estimateFor, gridOptions, tileLayerOptions, wmsOptions } from './tile-options';

const sources = { city: { url: 'https://maps.example/ows' }, empty: {} };
const trees = {
  type: 'WFSOFFLINE',
  name: 'trees',
  id: 'ws:trees',
  sourceName: 'city',
  offlineStoreName: 'tree-store',
};
const visits = { ...trees, name: 'visits', id: 'visits', offlineStoreName: 'visit-store', isTable: true };
const ortho = {
  type: 'WMSOFFLINE',
  name: 'ortho',
  id: 'ortho',
  sourceName: 'city',
  offlineStoreName: 'ortho',
};
const mapGrid = {
  extent: [0, 0, 1024, 2048],
  resolutions: [4, 2, 1],
  tileSize: [512, 512],
  alignBottomLeft: true,
};

describe('a mistake in a layer', () => {
  it.each([
    [{ offlineStoreName: undefined }, 'mistakeNoStore'],
    [{ offlineStoreName: ' ' }, 'mistakeNoStore'],
    [{ sourceName: 'cyti' }, 'mistakeUnknownSource'],
    [{ sourceName: 'constructor' }, 'mistakeUnknownSource'],
    [{ sourceName: 'empty' }, 'mistakeNoUrl'],
    [{ id: 'ws:shrubs' }, 'mistakeSharedStore'],
    [{ filter: 'age > 3' }, 'mistakeSharedStore'],
    [{ type: 'WMSOFFLINE' }, 'mistakeSharedStore'],
  ])('is found in %o, with the layer’s name', (change, key) => {
    const mistake = findMistake({ ...trees, name: 'second', ...change }, sources, [trees]);
    expect(mistake).toEqual([key, expect.objectContaining({ layer: 'second' })]);
  });

  it('is not made by showing the same data twice', () => {
    expect(findMistake({ ...trees, name: 'trees__red', styleName: 'red' }, sources, [trees])).toBeUndefined();
  });
});

it.each([
  ['1.1.0', '1.1.0', '1.1.1'],
  ['1.3.0', undefined, '1.3.0'],
  ['3', '3', '3'],
])('gives a shared source’s version %s to the layers that it can be for', (version, forWfs, forWms) => {
  const source = { ...sources.city, version, timeZone: 'Europe/Oslo' };
  expect(wfsOptions(trees, source)).toMatchObject({ version: forWfs, timeZone: 'Europe/Oslo' });
  expect(wmsOptions(ortho, source, {}).version).toBe(forWms);
});

describe('a tile layer', () => {
  it('takes the map’s grid, from its bottom left, as a copy that print cannot change', () => {
    const grid = gridOptions(ortho, {}, mapGrid);
    expect(grid).toEqual({
      extent: mapGrid.extent,
      origin: [0, 0],
      resolutions: [4, 2, 1],
      tileSize: [512, 512],
    });
    expect(grid.resolutions).not.toBe(mapGrid.resolutions);
  });

  it('prefers its own grid to its source’s, and that to the map’s', () => {
    const source = { tileGrid: { alignBottomLeft: false, tileSize: 128 } };
    expect(gridOptions(ortho, source, mapGrid)).toMatchObject({ origin: [0, 2048], tileSize: [128, 128] });
    const own = gridOptions({ ...ortho, tileGrid: { resolutions: [8] } }, source, mapGrid);
    expect(own).toMatchObject({ origin: [0, 0], resolutions: [8], tileSize: [256, 256] });
  });

  it('takes zoom level 0 as a limit', () => {
    const config = { ...ortho, offlineMinZoom: 0, offlineMaxZoom: 0, compressionFactor: 0.5 };
    expect(tileLayerOptions(config)).toMatchObject({ minZoom: 0, maxZoom: 0 });
    const grid = { ...gridOptions(ortho, {}, mapGrid), crs: 'EPSG:3006' };
    expect(estimateFor([0, 0, 1024, 2048], grid, config)).toEqual({
      numberOfTiles: 1,
      estimateBytes: 512 * 256,
    });
  });

  it('counts only the tiles inside the grid and its own extent', () => {
    const grid = { ...gridOptions(ortho, {}, mapGrid), crs: 'EPSG:3006' };
    const count = (extent, config = ortho) => estimateFor(extent, grid, config).numberOfTiles;
    expect(count([-9999, -9999, 9999, 9999])).toBe(1 + 2 + 8);
    expect(count([-9999, -9999, 9999, 9999], { ...ortho, extent: [0, 0, 512, 512] })).toBe(3);
    expect(count([2000, 0, 3000, 10])).toBe(0);
  });

  it('asks for PNG in version 1.1.1 unless the layer or the source says otherwise', () => {
    expect(wmsOptions(ortho, sources.city, {})).toMatchObject({
      version: '1.1.1',
      format: 'image/png',
      styles: '',
    });
    const source = { ...sources.city, version: '1.3.0', format: 'image/gif' };
    const options = wmsOptions({ ...ortho, format: 'image/jpeg', gutter: 8 }, source, { STYLES: 'grey' });
    expect(options).toMatchObject({ version: '1.3.0', format: 'image/jpeg', gutter: 8, styles: 'grey' });
  });
});

describe('a feature layer', () => {
  it('lets its own request method and projection win over its source’s', () => {
    const source = {
      url: '/ows?map=a',
      requestMethod: 'get',
      projection: 'EPSG:4326',
      workspace: 'urn:ws',
      queryParams: { key: 'a&b' },
    };
    expect(wfsOptions({ ...trees, requestMethod: 'POST', projection: 'EPSG:3011' }, source)).toMatchObject({
      url: '/ows?map=a&key=a%26b',
      typeName: 'ws:trees',
      method: 'post',
      crs: 'EPSG:3011',
      namespace: 'urn:ws',
    });
  });

  it('takes the options about columns that check() advises', () => {
    const columns = { key: ['nr'], generated: ['feet'], optional: ['status'] };
    expect(wfsOptions({ ...trees, ...columns }, sources.city)).toMatchObject(columns);
  });

  it('fills its filter from global variables, as Origo does', () => {
    vi.stubGlobal('user', { team: 7 });
    expect(wfsOptions({ ...trees, filter: 'team = {{user.team}}' }, sources.city).filter).toBe('team = 7');
    vi.unstubAllGlobals();
  });

  it.each([
    [{}, { layer: 'tree-store' }],
    [{ PK: 'code' }, { layer: 'tree-store', property: 'code' }],
    [{ stripPK: false }, { layer: 'tree-store', wholeId: true }],
  ])('refers to its parent by the relation %o', (relation, reference) => {
    const parent = { ...trees, relatedLayers: [{ layerName: 'visits', FK: 'tree_id', ...relation }] };
    expect(featureLayerOptions(visits, [parent, visits]).references).toEqual({ tree_id: reference });
    expect(featureLayerOptions(visits, [parent, visits]).indexes).toEqual(['tree_id']);
  });

  it('is editable through an editable parent, also where relations form a ring', () => {
    const parent = { ...trees, relatedLayers: [{ layerName: 'visits', FK: 'tree_id' }] };
    const child = { ...visits, relatedLayers: [{ layerName: 'trees', FK: 'last_visit' }] };
    expect(featureLayerOptions(child, [parent, child]).editable).toBe(false);
    expect(featureLayerOptions(child, [{ ...parent, editable: true }, child]).editable).toBe(true);
  });

  it('asks about conflicts, and ignores the area only as a table or a background', () => {
    const of = (config) => featureLayerOptions(config, [config]);
    expect(of(trees)).toMatchObject({ onConflict: 'ask', ignoreArea: false });
    expect([of(visits).ignoreArea, of({ ...trees, offlineUseLayerExtent: true }).ignoreArea]).toEqual([
      true,
      true,
    ]);
  });
});
