import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { coveringRectangles } from './rectangles';
import { shapeOfArea } from './shape';
import { Projections } from './crs/projections';
import { touches } from './touches';
import { Coverage } from './coverage';
import { extentOfRange, tileGrid } from './grid';
import { forEachSlot } from './page';

/** Tiles of 10 m, with the origin in the middle so that half of the rows and columns are negative. */
const grid = tileGrid({
  crs: 'EPSG:3006',
  extent: [-400, -400, 400, 400],
  origin: [0, 0],
  resolutions: [1],
  tileSize: 10,
});
const shapeOf = (area, crs = 'EPSG:3006') =>
  shapeOfArea(area, { crs, projections: new Projections({ 'EPSG:2263': '+proj=lcc +units=us-ft' }) });
const polygon = (...rings) => ({ type: 'Polygon', coordinates: rings.map((ring) => [...ring, ring[0]]) });
const square = (half) => [
  [-half, -half],
  [half, -half],
  [half, half],
  [-half, half],
];

function tilesOf(area) {
  const coverage = new Coverage(grid, 0, shapeOf(area).shape);
  const tiles = new Set();
  for (const place of coverage.places()) {
    forEachSlot(coverage.mask(place), (slot) =>
      tiles.add(`${place.column * 16 + (slot % 16)},${place.row * 16 + (slot >> 4)}`),
    );
  }
  expect(coverage.count()).toBe(tiles.size);
  return tiles;
}

const allTiles = Array.from({ length: 60 * 60 }, (_, index) => {
  const [x, y] = [(index % 60) - 30, Math.floor(index / 60) - 30];
  return { name: `${x},${y}`, extent: extentOfRange(grid, { z: 0, x, y, columns: 1, rows: 1 }) };
});

function distanceToPath([x, y], path) {
  const distances = path.map(([ax, ay], index) => {
    const [bx, by] = path[index + 1] ?? [ax, ay];
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
    const share = Math.min(1, Math.max(0, along));
    return Math.hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
  });
  return Math.min(...distances);
}

/** From a tile to a geometry with one path, measured with no help from the code under test. */
function distance(geometry, path, extent) {
  if (touches(geometry, extent)) return 0;
  const [west, south, east, north] = extent;
  const frame = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return Math.min(
    ...frame.map((corner) => distanceToPath(corner, path)),
    ...path.map((point) => distanceToPath(point, frame)),
  );
}

const coordinate = fc.integer({ min: -2000, max: 2000 }).map((value) => value / 10 + 0.0137);
const points = (minLength) =>
  fc.array(
    fc.tuple(
      coordinate,
      coordinate.map((y) => y + 0.0211),
    ),
    { minLength, maxLength: 7 },
  );
/** A ring that does not cross itself: points in order around the origin. */
const star = (least, most) =>
  fc.array(fc.integer({ min: least, max: most }), { minLength: 6, maxLength: 12 }).map((radii) =>
    radii.map((radius, index) => {
      const angle = 0.1 + (2 * Math.PI * index) / radii.length;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  );

describe('the tiles of an area', () => {
  it('are exactly those that a polygon with a hole touches, whichever way its rings run', () => {
    fc.assert(
      fc.property(star(120, 280), star(10, 100), fc.boolean(), (outer, hole, reversed) => {
        const geometry = polygon(reversed ? outer.toReversed() : outer, hole);
        const touched = allTiles.filter(({ extent }) => touches(geometry, extent));
        expect([...tilesOf({ geometry })].sort()).toEqual(touched.map(({ name }) => name).sort());
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  it('hold everything within the buffer of a line or a tangled ring, and little more', () => {
    fc.assert(
      fc.property(points(3), fc.integer({ min: 1, max: 80 }), fc.boolean(), (path, buffer, closed) => {
        const geometry = closed ? polygon(path) : { type: 'LineString', coordinates: path };
        const tiles = tilesOf({ geometry, buffer });
        const wrong = allTiles.filter(({ name, extent }) => {
          const away = distance(geometry, closed ? geometry.coordinates[0] : path, extent);
          // A ring that winds twice is filled, where the even-odd rule of `touches` sees a hole.
          return tiles.has(name) ? !closed && away > buffer * 1.12 : away < buffer;
        });
        expect(wrong).toEqual([]);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('are the same for a boundary of thousands of short edges', () => {
    const corners = [
      [-201.3, -150.7],
      [250.1, -99.9],
      [10.6, 270.2],
    ];
    const detailed = corners.flatMap(([x, y], index) => {
      const [nextX, nextY] = corners[(index + 1) % 3];
      return Array.from({ length: 1024 }, (_, step) => [
        x + ((nextX - x) * step) / 1024,
        y + ((nextY - y) * step) / 1024,
      ]);
    });
    expect(tilesOf({ geometry: polygon(detailed) })).toEqual(tilesOf({ geometry: polygon(corners) }));
  });

  it('leave out tiles that a polygon only borders', () => {
    expect(tilesOf({ geometry: polygon(square(30), square(10)) }).size).toBe(36 - 4);
  });

  it('are counted once where parts overlap, and include a part within the hole of another', () => {
    const geometries = [
      polygon(square(50), square(30)),
      polygon(square(50), square(40)),
      polygon(square(10)),
    ];
    expect(tilesOf({ geometry: { type: 'GeometryCollection', geometries } }).size).toBe(100 - 36 + 4);
  });

  it('are counted closely from a sample of rows', () => {
    const fine = tileGrid({ ...grid, resolutions: [0.01] });
    const coverage = new Coverage(
      fine,
      0,
      shapeOf({ geometry: { type: 'Point', coordinates: [0, 0] }, buffer: 300 }).shape,
    );
    expect(coverage.count(1000) / coverage.count()).toBeCloseTo(1, 1);
  });
});

describe('a buffer', () => {
  it.each([
    ['EPSG:3006', [500_000, 6_650_000], 1000, 1000],
    ['EPSG:3857', [0, 8_399_738], 2000, 2000],
    ['EPSG:2263', [1_000_000, 200_000], 3280.8, 3280.8],
    ['EPSG:4326', [15, 60], 1 / 55.8, 1 / 111.4],
  ])('is in metres on the ground in %s', (crs, coordinates, width, height) => {
    const [west, south, east, north] = shapeOf({ geometry: { type: 'Point', coordinates }, buffer: 500 }, crs)
      .shape.extent;
    for (const ratio of [(east - west) / width, (north - south) / height]) {
      expect(ratio).toBeGreaterThanOrEqual(1);
      expect(ratio).toBeLessThan(1.02);
    }
  });

  it('gives a bent line an outline that keeps its distance all the way round', () => {
    const path = [
      [0, 0],
      [100, 0],
      [100, 100],
      [200, 150],
    ];
    const { outline } = shapeOf({ geometry: { type: 'LineString', coordinates: path }, buffer: 10 });
    expect(outline.type).toBe('Polygon');
    for (const point of outline.coordinates[0]) expect(distanceToPath(point, path)).toBeCloseTo(10.09, 1);
  });

  it('narrows a hole in the outline, and closes a small one', () => {
    const outlineOf = (buffer) =>
      shapeOf({ geometry: polygon(square(100), square(20)), buffer }).outline.coordinates;
    expect(Math.max(...outlineOf(5)[1].flat())).toBeCloseTo(15, 0);
    expect(outlineOf(25)).toHaveLength(1);
  });
});

describe('the rectangles for features', () => {
  const surface = (rectangles) => rectangles.reduce((sum, [a, b, c, d]) => sum + (c - a) * (d - b), 0);

  it('are at most 16, and hold the whole area', () => {
    fc.assert(
      fc.property(points(2), (coordinates) => {
        const { shape } = shapeOf({ geometry: { type: 'LineString', coordinates }, buffer: 3 });
        const rectangles = coveringRectangles(shape);
        const between = (ring) =>
          ring
            .slice(1)
            .flatMap(([x, y], index) =>
              [0, 0.3, 0.6].map((share) => [
                x + (ring[index][0] - x) * share,
                y + (ring[index][1] - y) * share,
              ]),
            );
        const isHeld = ([x, y]) =>
          rectangles.some(([a, b, c, d]) => x > a - 1e-6 && y > b - 1e-6 && x < c + 1e-6 && y < d + 1e-6);
        return (
          rectangles.length <= 16 && [coordinates, ...shape.polygons.flat()].flatMap(between).every(isHeld)
        );
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it('follow a diagonal line, and keep two distant sites apart', () => {
    const ends = [
      [0, 0],
      [10_000, 10_000],
    ];
    const of = (type) =>
      coveringRectangles(shapeOf({ geometry: { type, coordinates: ends }, buffer: 10 }).shape);
    expect(surface(of('LineString'))).toBeLessThan(0.15 * 10_000 ** 2);
    expect(of('MultiPoint')).toHaveLength(2);
    expect(surface(of('MultiPoint'))).toBeLessThan(1000);
  });

  it('are one for a polygon that is a rectangle', () => {
    expect(coveringRectangles(shapeOf({ geometry: polygon(square(32)) }).shape)).toEqual([
      [-32, -32, 32, 32],
    ]);
  });
});
