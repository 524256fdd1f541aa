import { invalidOption } from '@offline/core';
import type { RequestOptions } from './request';
import type { Parameters } from './url';

export function demand(isValid: boolean, option: string, expected: string, value: unknown): asserts isValid {
  if (isValid) return;
  const given = typeof value === 'number' ? value : JSON.stringify(value);
  throw invalidOption(option, `must be ${expected}, but is ${given}`);
}

export function oneOf<const Value>(
  option: string,
  value: unknown,
  allowed: readonly Value[],
): Value | undefined {
  const expected = allowed.map((each) => JSON.stringify(each)).join(' or ');
  demand(value === undefined || allowed.includes(value as Value), option, expected, value);
  return value as Value | undefined;
}

export function checkRequestOptions({ fetch, timeout }: RequestOptions): void {
  demand(fetch === undefined || typeof fetch === 'function', 'fetch', 'a function', fetch);
  demand(timeout === undefined || timeout > 0, 'timeout', 'a number of milliseconds', timeout);
}

/** Those with a value, spelled as they came: a gateway may know `apikey` but not `APIKEY`. */
export function givenParameters(option: string, parameters: Parameters | undefined): Parameters {
  const isRecord = typeof parameters === 'object' && !Array.isArray(parameters);
  demand(parameters === undefined || isRecord, option, 'an object of names and values', parameters);
  return Object.fromEntries(Object.entries(parameters ?? {}).filter(([, value]) => value != null));
}

/** The names of OGC's own parameters are the same in any letter case. */
export function byUpperCaseName(option: string, parameters: Parameters | undefined): Parameters {
  const given = Object.entries(givenParameters(option, parameters));
  return Object.fromEntries(given.map(([name, value]) => [name.toUpperCase(), value]));
}
