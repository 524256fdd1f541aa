import type { Field, Value } from '@offline/core';
import { cdata, type XmlContent } from '@offline/ogc';
import type { Dialect } from '../dialect';

const HAS_ZONE = /T.*(Z|[+-]\d\d:?\d\d)$/;
/** Outside CDATA, servers trim text, or make one space of any white space. */
const FRAGILE_SPACE = /^ | $| {2}|[^\S ]|\x85/;

/** The content of an XML element that holds this value. */
export function encodeValue(value: NonNullable<Value>, { type }: Field, dialect: Dialect): XmlContent {
  if (typeof value === 'boolean') return String(dialect.needsNumericBooleans ? Number(value) : value);
  if (typeof value === 'number') return withoutExponent(value);
  if (type === 'datetime' || type === 'time') {
    const text = dialect.dropsTimeZones ? inUtc(value) : value;
    return dialect.takesOnlyMilliseconds ? text.replace(/(\.\d{3})\d+/, '$1').replace(/\.0+$/, '') : text;
  }
  const staysPlain = dialect.dropsBareReturns && value.includes('\r');
  return FRAGILE_SPACE.test(value) && !staysPlain ? cdata(value) : value;
}

/** What the value will read back as. */
export function storedAs(value: Value, { type }: Field, dialect: Dialect): Value {
  if (value === '' && dialect.cannotUpdateToBlank) return null;
  if (typeof value !== 'string' || type !== 'datetime' || !dialect.dropsTimeZones) return value;
  const [, minutes, seconds = ':00'] = /^(.+T\d\d:\d\d)(:\d\d)?/.exec(inUtc(value)) ?? [];
  return minutes ? `${minutes}${seconds}.000` : value;
}

function inUtc(datetime: string): string {
  const instant = HAS_ZONE.test(datetime) ? Date.parse(datetime) : NaN;
  return Number.isNaN(instant) ? datetime : new Date(instant).toISOString();
}

/** xsd:decimal allows no exponent. Beyond these magnitudes the column can only be a double, which does. */
function withoutExponent(number: number): string {
  const [, sign, digits, exponent] = /^(-?)([\d.]+)e([+-]\d\d?)$/.exec(String(number)) ?? [];
  if (!digits || Math.abs(Number(exponent)) > 38) return String(number);
  const figures = digits.replace('.', '');
  const power = Number(exponent);
  return sign + (power < 0 ? `0.${'0'.repeat(-power - 1)}${figures}` : figures.padEnd(power + 1, '0'));
}
