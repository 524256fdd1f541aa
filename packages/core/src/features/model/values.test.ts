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

// prettier-ignore
it.each([
  ['number', 1234.5, ['1 234,5', '1\u00a0234,5', '1\u202f234.5', '1.234,5', '1,234.5', "1'234.50", '1’234,5', '1234,500']],
  ['number', 674500.123, ['674500,123', '674 500,123', '674500.123']],
  ['number', -3, ['−3', '–3', '- 3', '-3,']],
  ['number', 0.5, [',5', '.5', '0,500']],
  ['number', 1.125, ['1.125']],
  ['integer', 1234567, ['1 234 567', '1.234.567', '1,234,567', '1.234.567,00']],
  ['integer', '9007199254740993', ['9 007 199 254 740 993']],
  ['date', '2024-03-01', ['2024-3-1', '2024/03/01', '2024. 03. 01.', '20240301', '1.3.2024', '1. 3. 2024', '1/3 2024', '1/3-2024']],
  ['date', '2024-03-01', ['1 mars 2024', '1. März 2024', '1st March 2024', 'Mar 1, 2024', '1 de marzo de 2024', '1. maaliskuuta 2024', '1 marca 2024']],
  ['date', '2024-05-17', ['17/05/2024', '17-5-2024', '05/17/2024']],
  ['date', '2024-05-05', ['5/5/2024']],
  ['time', '09:05:00', ['9:05', '9.05', '0905', '9h05', '9 h 05', 'kl. 9.05', '9.05 Uhr', '9:05 am']],
  ['time', '21:00:00', ['21h', 'kl 21', '9 pm']],
  ['time', '09:05:30.5+02:00', ['9:05:30,5 +0200', '09.05.30.5+02']],
  ['datetime', '2024-03-01T09:05:00', ['2024-03-01 9:05', '1.3.2024 klo 9.05', '1. 3. 2024, 9:05', '1 mars 2024 à 9h05']],
  ['datetime', '2024-03-01T09:05:00Z', ['2024-03-01t09:05z', '1.3.2024 9:05 UTC']],
])('a %s field takes %j as people type it', (type, expected, spellings) => {
  // Sync checks the stored value once more.
  const values = [...spellings, expected].map((typed) => toFieldValue(typed, { name: 'f', type }));
  expect(values).toEqual(values.map(() => expected));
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
  [{ type: 'number' }, '1,500', 'whether "1,500" is 1500 or 1.5'],
  [{ type: 'integer' }, '1.000', 'is 1 or 1000'],
  [{ type: 'integer' }, '12,500', 'is 12500 or 12.5'],
  [{ type: 'number' }, '1 5', 'such as 12.5'],
  [{ type: 'number' }, '1.234,567.8', 'such as 12.5'],
  [{ type: 'number' }, '12,34,56', 'such as 12.5'],
  [{ type: 'number' }, '1e999', 'such as 12.5'],
  [{ type: 'boolean' }, 'maybe', 'true or false'],
  [{ type: 'date' }, '2023-02-29', 'a date'],
  [{ type: 'date' }, '01/03/2024', 'is 2024-03-01 or 2024-01-03'],
  [{ type: 'date' }, '1.3.24', 'is 2024-03-01 or 1924-03-01'],
  [{ type: 'date' }, '5 listopada 2024', 'is 2024-10-05 or 2024-11-05'],
  [{ type: 'date' }, '5.17.2024', 'a date'],
  [{ type: 'date' }, '3 apples 2024', 'a date'],
  [{ type: 'time' }, '9.5', 'a time'],
  [{ type: 'time' }, '9', 'a time'],
  [{ type: 'time' }, '13:00 pm', 'a time'],
  [{ type: 'datetime' }, '2024-05-17', 'a Date, or text'],
  [{ type: 'datetime' }, '1/3/2024 9:05', 'is 2024-03-01T09:05:00 or 2024-01-03T09:05:00'],
  [{ type: 'date' }, new Date(0), 'not a Date'],
  [{ type: 'datetime' }, '2024-05-17T25:00', 'a Date, or text'],
  [{ type: 'datetime' }, new Date(NaN), 'an invalid Date'],
])('a field %j refuses %j', (field, given, words) => {
  expect(() => toFieldValue(given, { name: 'f', ...field })).toThrow(
    expect.objectContaining({ code: 'invalid-value', field: 'f', message: expect.stringContaining(words) }),
  );
});
