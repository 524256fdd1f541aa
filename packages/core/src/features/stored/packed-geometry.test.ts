import { expect, it } from 'vitest';
import { boundsOf } from '../../geo/geometry';
import { readShape, ShapeWriter } from './packed-geometry';

const ring = [
  [674000.123456789, 6580000.987654321],
  [1e-300, -0.1],
  [3, 4],
  [674000.123456789, 6580000.987654321],
];
const geometries = [
  null,
  { type: 'Point', coordinates: [1, 2, 3] },
  { type: 'Point', coordinates: [] },
  { type: 'MultiPoint', coordinates: ring },
  {
    type: 'LineString',
    coordinates: [
      [1, 2, 3],
      [4, 5],
    ],
  },
  { type: 'LineString', coordinates: Array.from({ length: 5000 }, (_, n) => [n, n / 7]) },
  { type: 'MultiLineString', coordinates: [ring, []] },
  { type: 'Polygon', coordinates: [ring, ring] },
  { type: 'MultiPolygon', coordinates: [[ring], [ring, ring]] },
  {
    type: 'GeometryCollection',
    geometries: [
      { type: 'Point', coordinates: [9, 9] },
      { type: 'Polygon', coordinates: [ring] },
    ],
  },
];

it('gives every kind of geometry back exactly, with its bounds', () => {
  const writer = new ShapeWriter();
  const written = geometries.map((geometry) => ({ start: writer.length, bounds: writer.write(geometry) }));
  expect(written.map(({ start }) => readShape(writer.numbers, start))).toEqual(geometries);
  expect(written.map(({ bounds }) => bounds)).toEqual(geometries.map(boundsOf));
});
