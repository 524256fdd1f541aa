import { drift } from '../../features/model/kinship';
import { edited, isNew, type Lookalikes } from '../../features/model/journal';
import type { Content, Patch } from '../../features/model/patch';
import type { FeatureStore } from '../../features/stored/feature-store';
import type { Snapshot } from '../../features/stored/ledger';
import { contains, EVERYWHERE, grow, intersects, type Extent } from '../../geo/extent';
import { boundsOf, partsOf } from '../../geo/geometry';
import { resemblance, type Judge } from './resemblance';

/** A small box around the first vertex, wide enough for any rounding. */
export function placeOf({ geometry }: Patch, geographic: boolean): Extent {
  if (!geometry) return EVERYWHERE;
  const [x, y] = partsOf(geometry)[0]!.paths[0]![0] as [number, number];
  return grow([x, y, x, y], drift(geographic));
}

/** For each new feature, those on this device that could be mistaken for it, as they are stored or as they are edited. */
export async function lookalikesInCopy(
  { copy }: FeatureStore,
  records: Snapshot,
  layer: string,
  patches: readonly Patch[],
  judge: Judge,
): Promise<Lookalikes[]> {
  if (patches.length === 0) return [];
  const places = patches.map((patch) => placeOf(patch, judge.geographic));
  const found = patches.map((): string[] => []);
  function consider(id: string, content: Content, among: Iterable<number> = patches.keys()) {
    const bounds = boundsOf(content.geometry);
    for (const index of among) {
      if (intersects(places[index]!, bounds) && resemblance(patches[index]!, content, judge))
        found[index]!.push(id);
    }
  }

  for (const { id, content } of records.all('revised', layer)) if (content) consider(id, content);
  for (const entry of records.all('journal', layer)) if (!isNew(entry)) consider(entry.id, edited(entry));
  const stored = records.get('copies', layer);
  // The rows of a table all have one place, so they share one scan.
  for (const place of new Set(places)) {
    const here =
      place === EVERYWHERE
        ? [...places.keys()].filter((at) => places[at] === place)
        : [places.indexOf(place)];
    for await (const rows of copy.scan(stored, place))
      for (const row of rows) consider(row.id, row.content(), here);
  }

  const extents = (stored?.shares ?? []).filter(({ complete }) => complete).flatMap(({ extents }) => extents);
  // A colleague's row in a table may well have the same values, so the copy is too old to rule that out.
  const isCovered = (place: Extent) =>
    place !== EVERYWHERE && extents.some((extent) => contains(extent, place));
  return found.map((ids, index) => ({ ids, whole: isCovered(places[index]!) ? 'copy' : 'nowhere' }));
}

const TRUST: readonly Lookalikes['whole'][] = ['nowhere', 'copy', 'server'];

/** The lookalikes of two versions of a new feature. */
export function joinLookalikes(
  one: Lookalikes | undefined,
  other: Lookalikes | undefined,
): Lookalikes | undefined {
  if (!one || !other) return one ?? other;
  const whole = TRUST.find((level) => level === one.whole || level === other.whole)!;
  return { ids: [...new Set([...one.ids, ...other.ids])], whole };
}
