import { expect, it } from 'vitest';
import { GEOMETRY } from '../features/model/patch';
import { point } from '../testing/fake-server';
import { comparer } from './compare';

it.each([
  ['text', 'a', 'a', 'same'],
  ['text', '', null, 'similar'],
  ['text', 'a long note', 'a long', 'similar'],
  ['text', 'oak', 'elm', 'different'],
  ['text', 'ab', 'ab   ', 'same'],
  ['text', 'ab ', 'ab', 'similar'],
  ['text', '{"b":1,"a":2}', '{"a": 2, "b": 1}', 'same'],
  ['text', '{"a":1}', '{"a": 2}', 'different'],
  ['datetime', '2024-05-17T12:00:00', '2024-05-17T12:00:00.000+02:00', 'same'],
  ['datetime', '2024-05-17T12:00:00Z', '2024-05-17T12:00:00+02:00', 'different'],
  ['integer', 0, null, 'different'],
  ['number', 0.1 + 0.2, 0.3, 'same'],
  ['number', 7.256, 7.26, 'similar'],
  ['number', 7.256, 7.25, 'different'],
  ['boolean', false, null, 'different'],
  ['date', '2024-05-17', '2024-05-17Z', 'same'],
  ['datetime', '2024-05-17T12:00:00+02:00', '2024-05-17T10:00:00.000', 'same'],
  ['datetime', '2024-05-17T10:00:00.456Z', '2024-05-17T10:00:00Z', 'similar'],
  ['datetime', '2024-05-17T12:00:00', '2024-05-17T10:00:00Z', 'similar'],
  ['datetime', '2024-05-17T12:00:00Z', '2024-05-17T10:00:00Z', 'different'],
])('%s: %j stored as %j is %s', (type, local, server, likeness) => {
  const compare = comparer({ fields: [{ name: 'f', type }], geographic: false });
  expect(compare('f', { properties: { f: local } }, { properties: { f: server } })).toBe(likeness);
});

const ring = [
  [0, 0],
  [10, 0],
  [10, 10],
  [0, 0],
];
const turned = [
  [10, 0],
  [0, 0],
  [10, 10],
  [10, 0],
];

it.each([
  ['rounded to six decimals', point(1.123456789, 2), point(1.123457, 2), false, 'same'],
  ['moved two millimetres', point(1.123456, 2), point(1.125456, 2), false, 'similar'],
  ['moved three centimetres', point(1.123456, 2), point(1.153456, 2), false, 'different'],
  ['rounded to four decimals of a degree', point(18.06004, 59.33126), point(18.06, 59.3313), true, 'same'],
  ['moved a metre, in degrees', point(18.06000001, 59.33), point(18.06002001, 59.33), true, 'different'],
  ['robbed of its height', point(1, 2, 3), point(1, 2), false, 'different'],
  ['given a height', point(1, 2), point(1, 2, 0), false, 'same'],
  [
    'wrapped and turned',
    { type: 'Polygon', coordinates: [ring] },
    { type: 'MultiPolygon', coordinates: [[turned]] },
    false,
    'same',
  ],
  [
    'reversed as a line',
    { type: 'LineString', coordinates: ring },
    { type: 'LineString', coordinates: ring.toReversed() },
    false,
    'different',
  ],
])('a geometry that is %s', (_how, local, server, geographic, likeness) => {
  const compare = comparer({ fields: [], geographic });
  expect(compare(GEOMETRY, { geometry: local, properties: {} }, { geometry: server, properties: {} })).toBe(
    likeness,
  );
});
