import { OfflineError } from '../../base/errors';
import type { Field, Value } from './feature';

const EXPECTED: Record<Field['type'], string> = {
  text: 'text without control characters',
  integer: 'a whole number',
  number: 'a number such as 12.5',
  boolean: 'true or false',
  date: 'a date as text, such as "2024-05-17"',
  time: 'a time such as "14:30:00"',
  datetime: 'a Date, or text such as "2024-05-17T14:30:00Z"',
};

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^((?:[01]\d|2[0-3]):[0-5]\d)(:[0-5]\d(?:\.\d{1,9})?)?(Z|[+-](?:0\d|1[0-4]):[0-5]\d)?$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** "1,5" as a Swede types it. "1,500" could be either of two numbers, and is refused. */
const DECIMAL_COMMA = /^[+-]?(0,\d+|\d+,(?!\d{3}$)\d+)$/;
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
  const value = convert(given, field.type);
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

function convert(given: unknown, type: Field['type']): Value | undefined {
  if (given === null) return null;
  // A Date is an instant, and which day that is depends on a time zone.
  if (given instanceof Date) return type === 'datetime' ? toDatetime(given.toJSON() ?? '') : undefined;
  const text = scalarText(given);
  if (text === undefined) return undefined;
  // Such a number has already lost its last digits.
  if (type === 'integer' && typeof given === 'number' && !Number.isSafeInteger(given)) return undefined;
  if (type === 'text') return UNSENDABLE.test(text) ? undefined : text;

  const trimmed = text.trim();
  if (trimmed === '') return null;
  switch (type) {
    case 'integer':
      return toInteger(trimmed);
    case 'number':
      return toNumber(trimmed);
    case 'boolean':
      return BOOLEANS.get(trimmed.toLowerCase());
    case 'date':
      return toDate(trimmed);
    case 'time':
      return toTime(trimmed);
    case 'datetime':
      return toDatetime(trimmed);
  }
}

function scalarText(given: unknown): string | undefined {
  if (typeof given === 'number') return Number.isFinite(given) ? String(given) : undefined;
  return typeof given === 'string' || typeof given === 'boolean' || typeof given === 'bigint'
    ? String(given)
    : undefined;
}

function toNumber(text: string): number | undefined {
  const spelled = DECIMAL_COMMA.test(text) ? text.replace(',', '.') : text;
  // Adding zero turns -0 into the 0 that a server reads back.
  return DECIMAL.test(spelled) && Number.isFinite(Number(spelled)) ? Number(spelled) + 0 : undefined;
}

function toInteger(text: string): Value | undefined {
  const number = toNumber(text);
  if (Number.isSafeInteger(number)) return number;
  return /^[+-]?\d+$/.test(text) ? BigInt(text).toString() : undefined;
}

function toDate(text: string): string | undefined {
  // Date.parse lets 30 February roll over into March.
  return DATE.test(text) && new Date(text).toJSON()?.startsWith(text) ? text : undefined;
}

function toTime(text: string): string | undefined {
  const [, minutes, seconds = ':00', zone = ''] = TIME.exec(text) ?? [];
  return minutes && minutes + seconds + zone;
}

function toDatetime(text: string): string | undefined {
  const [date, time] = [toDate(text.slice(0, 10)), toTime(text.slice(11))];
  return date && time && /[T ]/.test(text.charAt(10)) ? `${date}T${time}` : undefined;
}

function describe(given: unknown): string {
  if (given instanceof Date) return Number.isNaN(given.getTime()) ? 'an invalid Date' : 'a Date';
  if (typeof given === 'string') return JSON.stringify(given.length > 60 ? `${given.slice(0, 60)}…` : given);
  if (typeof given === 'number') return String(given);
  return scalarText(given) ?? (Array.isArray(given) ? 'a list' : `a value of type ${typeof given}`);
}
