import { invalidOption, messageOf, OfflineError } from '../base/errors';
import type { Field, Schema, Value } from '../features/model/feature';
import { isTemporaryId } from '../features/model/journal';
import { propertyOf, type Patch } from '../features/model/patch';
import { toFieldValue } from '../features/model/values';
import { keyOfValue, startOfTerms, termOfValue, wordOfTerm, wordsOf, type Word } from './terms';

/** One thing that a feature must have, in any of some fields. */
export interface Demand {
  readonly fields: readonly string[];
  /** How far a value is from the best match. Infinity if it is no match. */
  distance(value: Value): number;
  /** Where in an index the terms of its matches lie, both ends included. */
  readonly ranges: readonly (readonly [from: string, to: string])[];
  /** At least one of a value's terms is as near as the value. */
  distanceOfTerm(term: string): number;
}

/** The sum of each demand's best field. */
export function distanceOf(feature: Patch, demands: readonly Demand[]): number {
  let sum = 0;
  for (const demand of demands) {
    let best = Infinity;
    for (const field of demand.fields) best = Math.min(best, demand.distance(propertyOf(feature, field)));
    if (best === Infinity) return best;
    sum += best;
  }
  return sum;
}

export function fieldIn({ fields }: Schema, name: string, option: string): Field {
  const field = fields.find((candidate) => candidate.name === name);
  if (field) return field;
  const known = fields.map((candidate) => candidate.name).join(', ');
  throw invalidOption(option, `names "${name}", but the server's fields are: ${known}`);
}

export function equalTo(field: Field, anyOf: readonly unknown[]): Demand {
  const values = anyOf.map((each) => wantedValue(each, field));
  const keyOf =
    field.type === 'text' ? (value: Value) => (value === null ? null : String(value)) : keyOfValue;
  const keys = new Set(values.map(keyOf));
  const terms = new Set(values.map(termOfValue));
  return {
    fields: [field.name],
    distance: (value) => (keys.has(keyOf(value)) ? 0 : Infinity),
    ranges: [...terms].map((term) => [term, term]),
    distanceOfTerm: (term) => (terms.has(term) ? 0 : Infinity),
  };
}

/** Converted as an edit's value is. What a field may not be given, though, may still be looked for. */
function wantedValue(given: unknown, { name, type }: Field): Value {
  // A parent's temporary id stands in for its key until the parent is synced.
  if (isTemporaryId(given) || (type === 'text' && typeof given === 'string')) return given;
  try {
    return toFieldValue(given, { name, type });
  } catch (error) {
    throw new OfflineError('invalid-option', `option "where": ${messageOf(error)}`, { field: name });
  }
}

/** Each flaw outweighs all lesser ones together. The least is the length of the text. */
const OTHER_ACCENTS = 2 ** 36;
const ONLY_THE_START = 2 ** 26;
const OTHER_PLACE = 2 ** 16;

export function startingWith(typed: Word, fields: readonly string[]): Demand {
  const distanceTo = ({ spelled, plain, place, among }: Word) =>
    plain.startsWith(typed.plain)
      ? (spelled.startsWith(typed.spelled) ? 0 : OTHER_ACCENTS) +
        (plain === typed.plain ? 0 : ONLY_THE_START) +
        (place === typed.place ? 0 : OTHER_PLACE) +
        among
      : Infinity;
  const start = startOfTerms(typed.plain);
  return {
    fields,
    distance: (value) => wordsOf(value).reduce((best, word) => Math.min(best, distanceTo(word)), Infinity),
    ranges: [[start, `${start}\uffff`]],
    distanceOfTerm: (term) => (term.startsWith(start) ? distanceTo(wordOfTerm(term)) : Infinity),
  };
}
