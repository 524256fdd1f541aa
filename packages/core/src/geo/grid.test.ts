import { describe, expect, it } from 'vitest';
import { extentOfRange, rangeOfExtent, tileGrid, webMercatorGrid } from './grid';

const options = { crs: 'EPSG:3006', extent: [100, 200, 1124, 1224], resolutions: [4, 1] };

describe('a tile grid', () => {
  it('starts at the top left with tiles of 256 pixels', () => {
    expect(tileGrid(options)).toEqual({ ...options, origin: [100, 1224], tileSize: [256, 256] });
  });

  it('counts rows down from its origin, so those above it are negative', () => {
    const grid = tileGrid({ ...options, origin: [100, 200], tileSize: [512, 256] });
    const all = { z: 1, x: 0, y: -4, columns: 2, rows: 4 };
    expect(rangeOfExtent(grid, 1, grid.extent)).toEqual(all);
    expect(extentOfRange(grid, all)).toEqual(grid.extent);
  });

  it('of Web Mercator has the XYZ numbering', () => {
    const stockholm = [2_011_000, 8_251_000, 2_011_001, 8_251_001];
    expect(rangeOfExtent(webMercatorGrid(), 10, stockholm)).toEqual({
      z: 10,
      x: 563,
      y: 301,
      columns: 1,
      rows: 1,
    });
    expect(webMercatorGrid({ maxZoom: 3, tileSize: 512 }).resolutions.map(Math.round)).toEqual([
      78272, 39136, 19568, 9784,
    ]);
  });

  it('gains no row or column from rounded figures', () => {
    const half = 20_037_508.342789244;
    const grid = tileGrid({
      crs: 'EPSG:3857',
      extent: [-half, -half, half, half],
      resolutions: [156_543.0339, 152.874056],
    });
    expect(rangeOfExtent(grid, 0, grid.extent)).toMatchObject({ columns: 1, rows: 1 });
    expect(rangeOfExtent(grid, 1, grid.extent)).toMatchObject({ columns: 1024, rows: 1024 });
  });

  it('gives both tiles for a small area across their border', () => {
    expect(rangeOfExtent(webMercatorGrid(), 1, [-50, 1000, 50, 1100])).toMatchObject({ x: 0, columns: 2 });
  });

  it.each([
    ['crs', ''],
    ['extent', [5, 0, 1, 1]],
    ['extent', [0, 0, NaN, 1]],
    ['extent', [0, 0, 0, 1]],
    ['resolutions', []],
    ['resolutions', [1, 2]],
    ['resolutions', [2, 2]],
    ['resolutions', [1, 0]],
    ['resolutions', ['2', '1']],
    ['origin', [0]],
    ['tileSize', 0],
    ['tileSize', [256, 25.5]],
  ])('refuses the %s %j', (option, value) => {
    expect(() => tileGrid({ ...options, [option]: value })).toThrow(`option "${option}"`);
  });
});
