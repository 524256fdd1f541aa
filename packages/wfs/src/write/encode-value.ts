import type { Field, Value } from '@offline/core';
import { cdata, type XmlContent } from '@offline/ogc';
import type { Details } from '../details';
import { DIALECTS } from '../dialect';
import { hasZone, inZone } from '../formats/time-zone';

/** Outside CDATA, servers trim text, or make one space of any white space. */
const FRAGILE_SPACE = /^ | $| {2}|[^\S ]|\x85/;

/** The content of an XML element that holds this value. */
export function encodeValue(value: NonNullable<Value>, { type }: Field, details: Details): XmlContent {
  const dialect = DIALECTS[details.server];
  if (typeof value === 'boolean') return String(dialect.needsNumericBooleans ? Number(value) : value);
  if (typeof value === 'number') return withoutExponent(value);
  if (type === 'datetime' || type === 'time') {
    const text = type === 'datetime' ? asSent(value, details) : value;
    return dialect.takesOnlyMilliseconds ? text.replace(/(\.\d{3})\d+/, '$1').replace(/\.0+$/, '') : text;
  }
  const staysPlain = dialect.dropsBareReturns && value.includes('\r');
  return FRAGILE_SPACE.test(value) && !staysPlain ? cdata(value) : value;
}

/** What the value will read back as. */
export function storedAs(value: Value, { type }: Field, details: Details): Value {
  const dialect = DIALECTS[details.server];
  if (value === '' && dialect.cannotUpdateToBlank) return null;
  if (typeof value !== 'string' || type !== 'datetime') return value;
  const sent = asSent(value, details);
  if (!dialect.dropsTimeZones) return sent;
  const [, minutes, seconds = ':00', zone] = /^(.+T\d\d:\d\d)(:\d\d)?[\d.]*(.*)/.exec(sent) ?? [];
  return minutes ? `${minutes}${seconds}.000${details.timeZone ? zone : ''}` : value;
}

/** In the server's own zone it is right whether the offset is heeded or cut off. */
function asSent(datetime: string, { server, timeZone }: Details): string {
  if (timeZone) return inZone(datetime, timeZone);
  return DIALECTS[server].dropsTimeZones && hasZone(datetime) ? inZone(datetime, 'UTC') : datetime;
}

/** xsd:decimal allows no exponent. Beyond these magnitudes the column can only be a double, which does. */
function withoutExponent(number: number): string {
  const [, sign, digits, exponent] = /^(-?)([\d.]+)e([+-]\d\d?)$/.exec(String(number)) ?? [];
  if (!digits || Math.abs(Number(exponent)) > 38) return String(number);
  const figures = digits.replace('.', '');
  const power = Number(exponent);
  return sign + (power < 0 ? `0.${'0'.repeat(-power - 1)}${figures}` : figures.padEnd(power + 1, '0'));
}
