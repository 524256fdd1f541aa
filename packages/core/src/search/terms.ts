import type { Value } from '../features/model/feature';

/** One word of a field's text, with all that its rank depends on. */
export interface Word {
  /** In lower case. */
  readonly spelled: string;
  /** Also without accents. */
  readonly plain: string;
  /** How many words come before it. */
  readonly place: number;
  /** The length of the whole text. */
  readonly among: number;
}

const WORD = /[\p{L}\p{N}\p{M}]+/gu;
const NOT_ASCII = /[^ -~]/;
/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN: Record<string, string> = { ø: 'o', æ: 'a', œ: 'oe', ð: 'd', đ: 'd', ł: 'l', ı: 'i', ß: 'ss' };
const UNDIVIDED = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g');
/** Places and lengths beyond this rank alike. */
const FAR = 255;

export function wordsOf(value: Value): Word[] {
  const text = String(value ?? '');
  const isAscii = !NOT_ASCII.test(text);
  // Greek has a second small sigma for the end of a word, which a typed start of a word would get too.
  const lower = isAscii ? text.toLowerCase() : text.toLowerCase().normalize().replaceAll('ς', 'σ');
  const among = Math.min(lower.length, FAR);
  return (lower.match(WORD) ?? []).map((spelled, place) => ({
    spelled,
    plain: isAscii ? spelled : withoutAccents(spelled),
    place: Math.min(place, FAR),
    among,
  }));
}

function withoutAccents(word: string): string {
  return word
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(UNDIVIDED, (letter) => PLAIN[letter]!);
}

const CLOCK = /^(\d{4}-\d\d-\d\dT)?(\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/;

/** The same text for equal values. Servers spell one instant in several ways. */
export function keyOfValue(value: Value): string {
  if (typeof value !== 'string') return value === null ? '' : `=${value}`;
  const [, day = '1970-01-01T', time, zone] = CLOCK.exec(value) ?? [];
  return time ? `@${Date.parse(day + time + (zone ?? 'Z'))}${zone ? 'Z' : ''}` : `=${value}`;
}

/** An index only narrows the search, so the start of a long value is enough. */
export const termOfValue = (value: Value): string => keyOfValue(value).slice(0, 64);

/** What the terms of all words that start so begin with. No value's term begins with a space. */
export const startOfTerms = (plain: string): string => ` ${plain}`;

export function termOfWord({ plain, spelled, place, among }: Word): string {
  return `${startOfTerms(plain)} ${spelled === plain ? '' : spelled} ${place} ${among}`;
}

export function wordOfTerm(term: string): Word {
  const [, plain = '', spelled = '', place, among] = term.split(' ');
  return { plain, spelled: spelled || plain, place: Number(place), among: Number(among) };
}
