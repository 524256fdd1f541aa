import type { Schema } from '../../features/model/feature';
import type { Sought } from '../../features/model/journal';
import {
  fieldsOf,
  GEOMETRY,
  valueOf,
  type Content,
  type FieldKey,
  type Patch,
} from '../../features/model/patch';
import { mapPositions } from '../../geo/geometry';
import { alike, type Compare } from '../compare';

export type Match =
  | { readonly kind: 'found'; readonly id: string; readonly content: Content }
  | { readonly kind: 'absent' }
  | { readonly kind: 'uncertain'; readonly ids: readonly string[] };

/** Whether a feature on the server could be the one that was sent: in its place or, with no place, in its values. */
export function couldBe(sent: Patch, feature: Content, compare: Compare): boolean {
  if (!sent.geometry) {
    const fits = (field: FieldKey) => !isGiven(sent, field) || compare(field, sent, feature) !== 'different';
    return !feature.geometry && fieldsOf(sent).every(fits);
  }
  // Many servers drop heights, which the read-back reports.
  const flat = { geometry: mapPositions(sent.geometry, (position) => position.slice(0, 2)), properties: {} };
  return compare(GEOMETRY, flat, feature) === 'same';
}

interface Judge {
  readonly compare: Compare;
  readonly schema: Pick<Schema, 'fields'>;
}

/** The candidates that were not seen before and may be the feature, and those among them that agree in every value. */
export function lookalikes({ patch, seen }: Sought, candidates: ReadonlyMap<string, Content>, judge: Judge) {
  const possible = [...candidates].filter(
    ([id, feature]) => !seen.includes(id) && couldBe(patch, feature, judge.compare),
  );
  return { possible, certain: possible.filter(([, feature]) => isCertainly(patch, feature, judge)) };
}

/** Tells which of the new features are among the candidates. */
export function matchInserts(
  sought: readonly Sought[],
  candidates: ReadonlyMap<string, Content>,
  judge: Judge,
): Match[] {
  const searches = sought.map((each) => {
    const { possible, certain } = lookalikes(each, candidates, judge);
    return { patch: each.patch, possible: possible.map(([id]) => id), certain: certain.map(([id]) => id) };
  });

  const claimed = new Set<string>();
  const found = new Map<unknown, string>();
  // The fullest first, since a feature that matches it also matches one with fewer values.
  const queue = [...searches].sort((a, b) => valueCount(b.patch) - valueCount(a.patch));
  for (const [position, search] of queue.entries()) {
    const free = search.certain.filter((id) => !claimed.has(id));
    const [id] = free;
    // Equal inserts can take each other's place. More matches than inserts means that some are not ours.
    if (
      id === undefined ||
      free.length > queue.slice(position).filter(({ certain }) => certain.includes(id)).length
    )
      continue;
    claimed.add(id);
    found.set(search, id);
  }

  return searches.map((search) => {
    const id = found.get(search);
    if (id !== undefined) return { kind: 'found', id, content: candidates.get(id)! };
    const ids = search.possible.filter((other) => !claimed.has(other));
    return ids.length > 0 ? { kind: 'uncertain', ids } : { kind: 'absent' };
  });
}

const valueCount = (patch: Patch) => Object.values(patch.properties).filter((value) => value !== null).length;

/** A null that was sent may have given way to the column's default. */
const isGiven = (sent: Patch, field: FieldKey) => valueOf(sent, field) !== null;

function isCertainly(sent: Patch, feature: Content, { compare, schema }: Judge): boolean {
  const differs = (name: string) => isGiven(sent, name) && !alike(compare(name, sent, feature));
  if (Object.keys(sent.properties).some(differs)) return false;
  // With no position to go by, a value that was not sent may just as well mark a colleague's row.
  return (
    Boolean(sent.geometry) ||
    schema.fields.every(({ name, generated }) => generated || alike(compare(name, sent, feature)))
  );
}
