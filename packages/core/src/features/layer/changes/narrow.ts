import { contains, intersection, intersects, NOWHERE, union, type Extent } from '../../../geo/extent';
import { touches } from '../../../geo/touches';
import type { Content } from '../../model/patch';

/** So few features are asked for by their ids. */
const FEW = 12;

export interface Placed {
  readonly id: string;
  readonly bounds: Extent;
  content(): Content;
}

export interface Counters {
  /** The features that the server should have, among them all that touch the box. */
  expected(box: Extent): AsyncIterable<readonly Placed[]>;
  /** Undefined ends the search. */
  counted(box: Extent): Promise<number | undefined>;
}

/**
 * Halves the boxes where the server counts fewer features than expected, until it has found `missing` of them.
 * Gives the ids that they are likely to be among. It only guesses, since servers differ on what touches a box.
 */
export async function narrowDown(
  boxes: readonly Extent[],
  missing: number,
  counters: Counters,
): Promise<string[]> {
  const suspects: string[][] = [];

  /** Resolves to how many the box lacks. */
  async function search(wide: Extent, known?: number): Promise<number> {
    const inside: Pick<Placed, 'id' | 'bounds'>[] = [];
    for await (const features of counters.expected(wide))
      for (const each of features) if (reaches(each, wide)) inside.push({ id: each.id, bounds: each.bounds });
    if (inside.length === 0) return 0;
    const spread = inside.reduce((all, { bounds }) => union(all, bounds), NOWHERE);
    // A server takes no box without end.
    const box = wide.every(Number.isFinite) ? wide : intersection(wide, spread)!;
    const lack = known ?? inside.length - ((await counters.counted(box)) ?? Infinity);
    if (lack <= 0) return 0;

    const halves = inside.length > Math.max(FEW, 2 * lack) && halve(box, inside);
    if (!halves) suspects.push(inside.map(({ id }) => id));
    else {
      const inFirst = await search(halves[0]);
      if (inFirst < lack) await search(halves[1], inFirst === 0 ? lack : undefined);
    }
    return lack;
  }

  for (const box of boxes) {
    if (missing > 0) missing -= await search(box, boxes.length === 1 ? missing : undefined);
  }
  return suspects.flat();
}

function reaches(feature: Placed, box: Extent): boolean {
  if (feature.bounds[0] > feature.bounds[2] || !intersects(feature.bounds, box)) return false;
  if (contains(box, feature.bounds)) return true;
  const { geometry } = feature.content();
  return geometry !== null && touches(geometry, box);
}

/** Cuts between two features near the middle of the list, unless too many would then lie on one side. */
function halve(box: Extent, features: readonly Pick<Placed, 'bounds'>[]): [Extent, Extent] | undefined {
  const [minX, minY, maxX, maxY] = box;
  for (const axis of maxX - minX >= maxY - minY ? ([0, 1] as const) : ([1, 0] as const)) {
    const middles = Float64Array.from(
      features,
      ({ bounds }) => (bounds[axis] + bounds[axis + 2]!) / 2,
    ).sort();
    const median = middles[middles.length >> 1]!;
    const neighbour = middles.filter((middle) => middle < median).at(-1) ?? middles.find((m) => m > median);
    const cut = (median + (neighbour ?? NaN)) / 2;
    const before = features.filter(({ bounds }) => bounds[axis] <= cut).length;
    const after = features.filter(({ bounds }) => bounds[axis + 2]! >= cut).length;
    if (!(cut > box[axis] && cut < box[axis + 2]!) || Math.max(before, after) === features.length) continue;
    return axis === 0
      ? [
          [minX, minY, cut, maxY],
          [cut, minY, maxX, maxY],
        ]
      : [
          [minX, minY, maxX, cut],
          [minX, cut, maxX, maxY],
        ];
  }
  return undefined;
}
