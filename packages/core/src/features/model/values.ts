import { OfflineError } from '../../base/errors';
import type { Field, Value } from './feature';
import { PLAIN_NUMBER, readNumber } from './typed-numbers';
import { readDate, readDatetime, readTime } from './typed-times';

const EXPECTED: Record<Field['type'], string> = {
  text: 'text without control characters',
  integer: 'a whole number',
  number: 'a number such as 12.5',
  boolean: 'true or false',
  date: 'a date as text, such as "2024-05-17"',
  time: 'a time such as "14:30:00"',
  datetime: 'a Date, or text such as "2024-05-17T14:30:00Z"',
};

/** No number, date or time is longer, and the readers need not be quick on more. */
const LONGEST = 400;
/** XML cannot carry these in any form. With the `u` flag, the surrogate range matches only unpaired halves. */
// eslint-disable-next-line no-control-regex
const UNSENDABLE = /[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** Converts what a form or a program gave to the field's type, or throws why it cannot be stored. */
export function toFieldValue(given: unknown, field: Field): Value {
  const refuse = (problem: string) =>
    new OfflineError('invalid-value', `field "${field.name}" ${problem}.`, { field: field.name });
  const [value, other] = readingsOf(given, field.type);
  if (other !== undefined) {
    throw refuse(`cannot tell whether ${describe(given)} is ${value} or ${other}. Give it as one of those`);
  }
  if (value === undefined) throw refuse(`takes ${EXPECTED[field.type]}, not ${describe(given)}`);
  if (value === null) {
    if (field.required) throw refuse('needs a value');
    return null;
  }

  const { maxLength = Infinity, min = -Infinity, max = Infinity } = field;
  if (field.type === 'text' && [...String(value)].length > maxLength) {
    throw refuse(`holds at most ${maxLength} characters, not ${describe(given)}`);
  }
  if ((field.type === 'integer' || field.type === 'number') && (Number(value) < min || Number(value) > max)) {
    throw refuse(`takes numbers from ${min} to ${max}, not ${describe(given)}`);
  }
  return value;
}

/** None if it does not fit the type, and several if a guess would be needed. */
function readingsOf(given: unknown, type: Field['type']): Value[] {
  if (given === null) return [null];
  // A Date is an instant, and which day that is depends on a time zone.
  if (given instanceof Date) return type === 'datetime' ? readDatetime(given.toJSON() ?? '') : [];
  const text = scalarText(given);
  if (text === undefined) return [];
  // Such a number has already lost its last digits.
  if (type === 'integer' && typeof given === 'number' && !Number.isSafeInteger(given)) return [];
  if (type === 'text') return UNSENDABLE.test(text) ? [] : [text];

  const trimmed = text.trim();
  if (trimmed === '') return [null];
  return trimmed.length > LONGEST ? [] : READERS[type](trimmed);
}

const READERS: Record<Exclude<Field['type'], 'text'>, (text: string) => Value[]> = {
  integer: readInteger,
  // "1.125" is what programs and number inputs give, so a lone point is never taken to mark thousands.
  number: (text) =>
    (PLAIN_NUMBER.test(text) ? [text] : readNumber(text)).map(toNumber).filter(Number.isFinite),
  boolean: (text) => [BOOLEANS.get(text.toLowerCase()) ?? []].flat(),
  date: readDate,
  time: readTime,
  datetime: readDatetime,
};

function scalarText(given: unknown): string | undefined {
  if (typeof given === 'number') return Number.isFinite(given) ? String(given) : undefined;
  return typeof given === 'string' || typeof given === 'boolean' || typeof given === 'bigint'
    ? String(given)
    : undefined;
}

/** Adding zero turns -0 into the 0 that a server reads back. */
function toNumber(plain: string): number {
  return Number(plain) + 0;
}

function readInteger(text: string): Value[] {
  const readings = readNumber(text);
  if (readings.length > 1) return readings.map(toNumber);
  return readings.flatMap((plain): Value[] => {
    if (Number.isSafeInteger(toNumber(plain))) return [toNumber(plain)];
    return /^[+-]?\d+$/.test(plain) ? [BigInt(plain).toString()] : [];
  });
}

function describe(given: unknown): string {
  if (given instanceof Date) return Number.isNaN(given.getTime()) ? 'an invalid Date' : 'a Date';
  if (typeof given === 'string') return JSON.stringify(given.length > 60 ? `${given.slice(0, 60)}…` : given);
  if (typeof given === 'number') return String(given);
  return scalarText(given) ?? (Array.isArray(given) ? 'a list' : `a value of type ${typeof given}`);
}
