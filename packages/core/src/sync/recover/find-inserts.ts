import type { FeatureQuery } from '../../features/model/feature-source';
import type { FeatureStore } from '../../features/stored/feature-store';
import type { Attempt, Sought } from '../../features/model/journal';
import type { Snapshot } from '../../features/stored/ledger';
import { valueOf, type Content, type Patch } from '../../features/model/patch';
import { contains, EVERYWHERE, grow, intersects, union, type Extent } from '../../geo/extent';
import { boundsOf, partsOf } from '../../geo/geometry';
import type { Compare } from '../compare';
import { couldBe, lookalikes, matchInserts, type Match } from './match-inserts';
import type { Session } from '../session';

/** More places than this are read as one extent. */
const MOST_PLACES = 4;

export type Found = [id: string, content: Content];

/** Oldest first, where ids are serial numbers. */
export const byAge = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });

/** Asks the server about new features whose outcome is unknown. */
export async function findInserts(session: Session, sought: readonly Sought[]): Promise<Match[]> {
  const { byMark, unmarked, candidates } = await gather(session, sought);
  const matches = matchInserts(unmarked, candidates, session);
  return sought.map((each) => {
    if (unmarked.includes(each)) return matches[unmarked.indexOf(each)]!;
    // A colleague's copy or split of the feature carries its mark too.
    const marked = byMark(each);
    const found = lookalikes(each, new Map(marked), session).certain.at(-1) ?? marked[0];
    return found ? { kind: 'found', id: found[0], content: found[1] } : { kind: 'absent' };
  });
}

/** For each new feature, all on the server that cannot be told from it and were not seen before. */
export async function findCopies(session: Session, sought: readonly Sought[]): Promise<Found[][]> {
  const { byMark, unmarked, candidates } = await gather(session, sought);
  return sought.map(
    (each) => lookalikes(each, unmarked.includes(each) ? candidates : new Map(byMark(each)), session).certain,
  );
}

async function gather(session: Session, sought: readonly Sought[]) {
  const unmarked = sought.filter(({ patch }) => markOf(session, patch) === undefined);
  const candidates = await lookAround(
    session,
    unmarked.map(({ patch }) => patch),
  );
  const marked = await findByMark(
    session,
    sought.flatMap(({ patch }) => markOf(session, patch) ?? []),
  );
  for (const [id] of marked) candidates.delete(id);
  const byMark = ({ patch }: Sought) =>
    marked.filter(([, content]) => markOf(session, content) === markOf(session, patch));
  return { byMark, unmarked, candidates };
}

/** The UUID that the feature carries in the layer's `idProperty`. */
export function markOf({ layer }: Session, patch: Patch): string | undefined {
  const { idProperty } = layer.options;
  const mark = idProperty === undefined ? null : valueOf(patch, idProperty);
  // Some databases give a UUID back in capitals and braces.
  return typeof mark === 'string' ? mark.toLowerCase().replace(/[{}\s]/g, '') : undefined;
}

async function findByMark(session: Session, values: string[]): Promise<Found[]> {
  const { layer, schema, context } = session;
  const field = layer.options.idProperty;
  if (field === undefined || values.length === 0) return [];
  const wanted = new Set<unknown>(values);
  const isWanted = (feature: Patch) => wanted.has(markOf(session, feature));
  const found = await layer.search({ oneOf: { field, values } }, schema, context.signal, isWanted);
  return [...found].sort(([a], [b]) => byAge(a, b));
}

/**
 * For each new feature, the ids of those that could be mistaken for it. The copy knows them inside a stored area.
 * The server is asked about the rest, and about one witness, by which a repeated request is later proven.
 */
export async function seenBefore(session: Session, patches: readonly Patch[]): Promise<Map<Patch, Seen>> {
  const { layer, compare, geographic } = session;
  const unmarked = patches.filter((patch) => markOf(session, patch) === undefined);
  const shares = (await session.snapshot()).get('copies', layer.name)?.shares ?? [];
  const stored = shares.filter(({ complete }) => complete).flatMap(({ extents }) => extents);
  const isStored = (patch: Patch) =>
    patch.geometry && stored.some((extent) => contains(extent, placeOf(patch, geographic)));
  const elsewhere = unmarked.filter((patch) => !isStored(patch));
  const asked = elsewhere.length > 0 ? elsewhere : unmarked.slice(0, 1);

  const onServer = [...(await lookAround(session, asked))];
  return layer.features.reading(async (records) => {
    const inCopy = lookalikesInCopy(layer.features, records, layer.name, compare, geographic);
    const known = new Map<Patch, Seen>();
    for (const patch of unmarked) {
      const witness = asked.includes(patch);
      const seen = onServer.filter(([, feature]) => couldBe(patch, feature, compare)).map(([id]) => id);
      known.set(patch, witness ? { seen, witness } : { seen: await inCopy(patch) });
    }
    return known;
  });
}

export type Seen = Pick<Attempt, 'seen' | 'witness'>;

export function lookalikesInCopy(
  features: FeatureStore,
  records: Snapshot,
  layer: string,
  compare: Compare,
  geographic: boolean,
): (patch: Patch) => Promise<string[]> {
  const revised = records
    .all('revised', layer)
    .map((each) => ({ ...each, bounds: boundsOf(each.content?.geometry) }));
  return async (patch) => {
    const place = placeOf(patch, geographic);
    const ids = revised
      .filter(
        ({ content, bounds }) => content && intersects(bounds, place) && couldBe(patch, content, compare),
      )
      .map(({ id }) => id);
    for await (const rows of features.copy.scan(records.get('copies', layer), place)) {
      for (const row of rows) if (couldBe(patch, row.content(), compare)) ids.push(row.id);
    }
    return ids;
  };
}

async function lookAround(session: Session, patches: readonly Patch[]): Promise<Map<string, Content>> {
  const { layer, schema, context, compare, geographic } = session;
  const places = patches.map((patch) => placeOf(patch, geographic));
  let queries: FeatureQuery[] = places.map((extent) => ({ extent }));
  if (places.includes(EVERYWHERE)) queries = [{}];
  else if (places.length > MOST_PLACES) queries = [{ extent: places.reduce(union) }];

  const found = new Map<string, Content>();
  for (const query of queries) {
    const matching = await layer.search(query, schema, context.signal, (feature) => {
      const bounds = boundsOf(feature.geometry);
      return patches.some(
        (patch, index) => intersects(places[index]!, bounds) && couldBe(patch, feature, compare),
      );
    });
    for (const [id, content] of matching) found.set(id, content);
  }
  return found;
}

/** A small box around the first vertex, wide enough for any rounding. */
function placeOf({ geometry }: Patch, geographic: boolean): Extent {
  if (!geometry) return EVERYWHERE;
  const [x, y] = partsOf(geometry)[0]!.paths[0]![0] as [number, number];
  return grow([x, y, x, y], geographic ? 1e-4 : 0.5);
}
