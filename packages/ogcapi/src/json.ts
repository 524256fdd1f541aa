import { OfflineError } from '@offline/core';
import { excerpt } from '@offline/ogc';

export type Json = Partial<Record<string, unknown>>;

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const objectIn = (value: unknown): Json => (isObject(value) ? value : {});
export const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const linksOf = ({ links }: Json): Json[] => listIn(links).filter(isObject);

// JSON.parse would round a 64-bit integer. Between parsing and writing, one is text behind a NUL, which no column holds.
const MAY_HAVE_LONG = /[:,[]\s*-?\d{16,}\s*[,}\]]/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g;

export const longInteger = (digits: string): string => `\0${digits}`;
export const digitsOf = (value: unknown): string | undefined =>
  typeof value === 'string' && value[0] === '\0' ? value.slice(1) : undefined;

export function parseJson(text: string): Json {
  const protect = (token: string) =>
    /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token))
      ? JSON.stringify(longInteger(token))
      : token;
  let cause: unknown;
  try {
    const json: unknown = JSON.parse(
      MAY_HAVE_LONG.test(text) ? text.replace(STRING_OR_NUMBER, protect) : text,
    );
    if (isObject(json)) return json;
  } catch (error) {
    cause = error;
  }
  throw new OfflineError('bad-reply', `the reply is cut off or is no JSON object: ${excerpt(text, 80)}`, {
    cause,
  });
}

export const writeJson = (value: unknown): string => JSON.stringify(value).replace(/"\\u0000(-?\d+)"/g, '$1');
