// An index of a field is a set of segments. Each is derived from some chunks, and like them it never changes.

import { uuid } from '../base/ids';
import type { Value } from '../features/model/feature';
import { indexPrefix } from '../features/stored/chunk';
import type { Batch, Store } from '../store/store';
import { termOfValue, termOfWord, wordsOf } from './terms';

export interface Segment {
  readonly id: string;
  readonly field: string;
  /** The keys of its chunks. Their rows are numbered in one run. */
  readonly chunks: readonly string[];
  readonly counts: readonly number[];
  /** The first term of each page. */
  readonly firstTerms: readonly string[];
  /** False if there was room for more chunks. */
  readonly isFull: boolean;
}

export interface TermPage {
  /** A JSON list, ascending. */
  readonly terms: string;
  /** Where each term's rows end in `rows`. */
  readonly ends: Uint32Array;
  readonly rows: Uint16Array;
}

const TERMS_PER_PAGE = 512;
/** A row's number fits in 16 bits, with room for one more chunk. The others bound the memory and the sorting. */
const FULL = { rows: 2 ** 16 - 2 ** 12, terms: 2 ** 16, postings: 2 ** 19 };

const segmentPrefix = (layer: string, field?: string) =>
  `${indexPrefix(layer)}segment/${field === undefined ? '' : `${encodeURIComponent(field)}/`}`;
export const pagePrefix = (layer: string, id: string): string => `${indexPrefix(layer)}page/${id}/`;

/** Of one field, or of all. */
export async function readSegments(store: Store, layer: string, field?: string): Promise<Segment[]> {
  return (await store.entries(segmentPrefix(layer, field))).map(([, segment]) => segment as Segment);
}

export async function deleteSegments(store: Store, layer: string, segments: Segment[]): Promise<void> {
  if (segments.length === 0) return;
  await store.write({
    delete: segments.map(({ field, id }) => segmentPrefix(layer, field) + id),
    deletePrefixes: segments.map(({ id }) => pagePrefix(layer, id)),
  });
}

export class SegmentBuilder {
  readonly chunks: string[] = [];
  readonly #counts: number[] = [];
  readonly #rowsByTerm = new Map<string, number[]>();
  #rows = 0;
  #postings = 0;

  constructor(readonly field: string) {}

  get isFull(): boolean {
    return this.#rows >= FULL.rows || this.#rowsByTerm.size >= FULL.terms || this.#postings >= FULL.postings;
  }

  /** `values` has the field's value in each of the chunk's rows. */
  add(chunk: string, values: readonly Value[]): void {
    this.chunks.push(chunk);
    this.#counts.push(values.length);
    for (const value of values) {
      this.#post(termOfValue(value));
      for (const word of wordsOf(value)) this.#post(termOfWord(word));
      this.#rows++;
    }
  }

  #post(term: string): void {
    const rows = this.#rowsByTerm.get(term);
    if (rows) rows.push(this.#rows);
    else this.#rowsByTerm.set(term, [this.#rows]);
    this.#postings++;
  }

  /** To be written in one step, so that a segment is either whole or missing. */
  async records(layer: string, breathe: () => Promise<void> | undefined): Promise<Batch['put']> {
    const { field, chunks, isFull } = this;
    const id = uuid();
    const terms = [...this.#rowsByTerm.keys()].sort();
    const firstTerms: string[] = [];
    const pages: [string, TermPage][] = [];
    for (let start = 0; start < terms.length; start += TERMS_PER_PAGE) {
      await breathe();
      firstTerms.push(terms[start]!);
      pages.push([
        pagePrefix(layer, id) + pages.length,
        this.#page(terms.slice(start, start + TERMS_PER_PAGE)),
      ]);
    }
    const segment: Segment = { id, field, chunks, counts: this.#counts, firstTerms, isFull };
    return [...pages, [segmentPrefix(layer, field) + id, segment]];
  }

  #page(terms: readonly string[]): TermPage {
    const rows: number[] = [];
    const ends = Uint32Array.from(terms, (term) => {
      for (const row of this.#rowsByTerm.get(term)!) rows.push(row);
      return rows.length;
    });
    return { terms: JSON.stringify(terms), ends, rows: new Uint16Array(rows) };
  }
}
