import { expect, it } from 'vitest';
import { toFieldValue } from './values';

it.each([
  ['text', '', ''],
  ['text', ' 007 ', ' 007 '],
  ['text', 0, '0'],
  ['text', null, null],
  ['text', 'a\tb\r\n🌳', 'a\tb\r\n🌳'],
  ['integer', 0, 0],
  ['integer', ' 12 ', 12],
  ['integer', '12.0', 12],
  ['integer', '', null],
  ['integer', '9007199254740993', '9007199254740993'],
  ['number', '1,5', 1.5],
  ['number', '0,125', 0.125],
  ['number', '-1e-3', -0.001],
  ['number', -0, 0],
  ['boolean', false, false],
  ['boolean', 'TRUE', true],
  ['boolean', '0', false],
  ['date', '2024-02-29', '2024-02-29'],
  ['time', '07:05', '07:05:00'],
  ['datetime', '2024-05-17 14:30', '2024-05-17T14:30:00'],
  ['datetime', '2024-05-17T14:30:00.456+02:00', '2024-05-17T14:30:00.456+02:00'],
  ['datetime', new Date(Date.UTC(2024, 4, 17, 12)), '2024-05-17T12:00:00.000Z'],
])('a %s field takes %j as %j', (type, given, expected) => {
  expect(toFieldValue(given, { name: 'f', type })).toBe(expected);
});

it.each([
  [{ type: 'text' }, 'bell\u0007', 'control characters'],
  [{ type: 'text' }, 'half \ud83c', 'control characters'],
  [{ type: 'text' }, { a: 1 }, 'type object'],
  [{ type: 'text', maxLength: 3 }, 'four', 'at most 3'],
  [{ type: 'text', required: true }, null, 'needs a value'],
  [{ type: 'integer', required: true }, '', 'needs a value'],
  [{ type: 'integer' }, 1.5, 'whole number'],
  [{ type: 'integer' }, 2 ** 60, 'whole number'],
  [{ type: 'integer' }, '0x10', 'whole number'],
  [{ type: 'integer', min: -128, max: 127 }, 128, 'from -128 to 127'],
  [{ type: 'number' }, NaN, 'not NaN'],
  [{ type: 'number' }, '1,500', 'such as 12.5'],
  [{ type: 'number' }, '1e999', 'such as 12.5'],
  [{ type: 'boolean' }, 'maybe', 'true or false'],
  [{ type: 'date' }, '2023-02-29', 'a date'],
  [{ type: 'date' }, '17/05/2024', 'a date'],
  [{ type: 'date' }, new Date(0), 'not a Date'],
  [{ type: 'datetime' }, '2024-05-17T25:00', 'a Date, or text'],
  [{ type: 'datetime' }, new Date(NaN), 'an invalid Date'],
])('a field %j refuses %j', (field, given, words) => {
  expect(() => toFieldValue(given, { name: 'f', ...field })).toThrow(
    expect.objectContaining({ code: 'invalid-value', field: 'f', message: expect.stringContaining(words) }),
  );
});
