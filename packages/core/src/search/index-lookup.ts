import { sum } from '../base/sum';
import { timeSlicer } from '../base/timing';
import type { Store } from '../store/store';
import type { Demand } from './demands';
import { pagePrefix, readSegments, type Segment, type TermPage } from './segment';

const PAGES_PER_READ = 64;

/** For each chunk, the distance of each of its rows. Null if none of them matches. */
type Distances = Map<string, Float64Array | null>;

/**
 * The least distance that a row can have, in each chunk that the indexes know: Infinity where none can match.
 * `isWhole` is false if they do not know all of `chunks`.
 */
export async function leastDistances(
  store: Store,
  layer: string,
  chunks: readonly string[],
  demands: readonly Demand[],
): Promise<{ least: Map<string, number>; isWhole: boolean }> {
  const segments = new Map<string, Segment[]>();
  for (const field of new Set(demands.flatMap(({ fields }) => fields)))
    segments.set(field, await readSegments(store, layer, field));

  const sums: Distances = new Map();
  let isWhole = true;
  let open = new Set(chunks);
  // A long word tends to be rare, and then spares the others most segments.
  for (const demand of [...demands].sort((a, b) => lengthOf(b) - lengthOf(a))) {
    const byField: Distances[] = [];
    for (const field of demand.fields) {
      const needed = segments.get(field)!.filter((segment) => segment.chunks.some((key) => open.has(key)));
      byField.push(await lookUp(store, layer, needed, demand));
    }
    for (const chunk of open) {
      const known = byField.every((distances) => distances.has(chunk));
      isWhole &&= known;
      if (!known) continue;
      const [first = null, ...others] = byField.flatMap((distances) => distances.get(chunk) ?? []);
      const best = others.reduce((a, b) => combined(a!, b, Math.min), first);
      const soFar = sums.get(chunk);
      sums.set(chunk, soFar === undefined ? best : soFar && best && combined(soFar, best, (a, b) => a + b));
    }
    open = new Set([...open].filter((chunk) => sums.get(chunk) !== null));
  }
  const least = new Map<string, number>();
  for (const [chunk, rows] of sums) least.set(chunk, rows ? Math.min(...rows) : Infinity);
  return { least, isWhole };
}

const lengthOf = ({ ranges }: Demand) => ranges[0]?.[0].length ?? 0;

/** Overwrites `a`. */
function combined(a: Float64Array, b: Float64Array, combine: (a: number, b: number) => number): Float64Array {
  for (let row = 0; row < a.length; row++) a[row] = combine(a[row]!, b[row]!);
  return a;
}

async function lookUp(
  store: Store,
  layer: string,
  segments: readonly Segment[],
  demand: Demand,
): Promise<Distances> {
  const wanted = segments.flatMap((segment) =>
    pagesFor(segment, demand).map((page) => ({ segment, key: pagePrefix(layer, segment.id) + page })),
  );
  const found = new Map<Segment, Float64Array>();
  const whole = new Set(segments);
  const breathe = timeSlicer();
  for (let start = 0; start < wanted.length; start += PAGES_PER_READ) {
    const some = wanted.slice(start, start + PAGES_PER_READ);
    const pages = (await store.getMany(some.map(({ key }) => key))) as (TermPage | undefined)[];
    for (const [at, { segment }] of some.entries()) {
      // Another tab may have deleted the segment meanwhile.
      if (pages[at]) notePage(pages[at], segment, demand, found);
      else whole.delete(segment);
      await breathe();
    }
  }

  const distances: Distances = new Map();
  for (const segment of whole) {
    let end = 0;
    segment.chunks.forEach((chunk, at) => {
      const rows = found.get(segment)?.subarray(end, (end += segment.counts[at]!));
      distances.set(chunk, rows?.some(Number.isFinite) ? rows : null);
    });
  }
  return distances;
}

function pagesFor({ firstTerms }: Segment, { ranges }: Demand): number[] {
  return [...firstTerms.keys()].filter((page) => {
    const [first, next] = [firstTerms[page]!, firstTerms[page + 1]];
    return ranges.some(([from, to]) => first <= to && (next === undefined || from < next));
  });
}

function notePage(page: TermPage, segment: Segment, demand: Demand, found: Map<Segment, Float64Array>): void {
  (JSON.parse(page.terms) as string[]).forEach((term, at) => {
    const distance = demand.distanceOfTerm(term);
    if (distance === Infinity) return;
    if (!found.has(segment)) found.set(segment, new Float64Array(sum(segment.counts)).fill(Infinity));
    const distances = found.get(segment)!;
    for (const row of page.rows.subarray(page.ends[at - 1] ?? 0, page.ends[at]))
      distances[row] = Math.min(distances[row]!, distance);
  });
}
