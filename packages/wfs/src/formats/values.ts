import type { Field, Properties, Value } from '@offline/core';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEANS = new Map(Object.entries({ true: true, t: true, 1: true, false: false, f: false, 0: false }));

/** Stands for a value that the server cannot write out. */
export const UNREADABLE = '(unreadable)';
/** What GeoServer gives for an array: its address in memory, which is another each time. */
const JAVA_ARRAY = /^\[(L[\w.]+;|[BDFIJSZ])@[\da-f]+$/;

/** Types a server's text by its column. Text that does not fit stays text, so that nothing is lost. */
export function readValue(text: string, { type }: Field): Value {
  if (type === 'text') return text.startsWith('[') && JAVA_ARRAY.test(text) ? UNREADABLE : text;
  const trimmed = text.trim();
  if (trimmed === '') return null;
  switch (type) {
    case 'integer':
    case 'number': {
      const number = NUMBER.test(trimmed) ? Number(trimmed) : NaN;
      const fits = type === 'integer' ? Math.abs(number) <= Number.MAX_SAFE_INTEGER : holds(number, trimmed);
      return fits ? number : trimmed;
    }
    case 'boolean':
      return BOOLEANS.get(trimmed.toLowerCase()) ?? trimmed;
    case 'date':
      // GeoServer adds a zone. The day is the one written, and never goes through that zone.
      return /^(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)$/.exec(trimmed)?.[1] ?? trimmed;
    case 'time':
    case 'datetime':
      return trimmed;
  }
}

/** A long key in a decimal column, as Oracle's all are, would lose its last digits. */
function holds(number: number, text: string): boolean {
  if (!Number.isFinite(number)) return false;
  return !/^-?\d{16,}$/.test(text) || String(number) === text || BigInt(number) === BigInt(text);
}

/** Copy it with a spread for each feature. Every field is then an own property, even `__proto__`. */
export function allNull(fields: readonly Field[]): Properties {
  return Object.fromEntries(fields.map(({ name }) => [name, null]));
}

/** Undefined for "unknown" and the like. */
export function readCount(value: unknown): number | undefined {
  const isCount = (typeof value === 'string' || typeof value === 'number') && /^\d+$/.test(`${value}`);
  return isCount ? Number(value) : undefined;
}

/** Whether the text is a JSON object or list. */
export function isJsonStructure(text: string): boolean {
  try {
    return /^\s*[[{]/.test(text) && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}
