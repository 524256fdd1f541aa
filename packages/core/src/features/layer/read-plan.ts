import { sum } from '../../base/sum';
import { contains, EVERYWHERE, intersection, surface, union, type Extent } from '../../geo/extent';
import type { FeatureQuery } from '../model/feature-source';

/** The boxes that one read asks for. */
export type Piece = readonly Extent[];

/** A box of which this much is still unread is read whole, since cutting it up costs requests. */
const MOSTLY = 0.9;
/** A server may scan all that lies between the boxes of a piece, so that is at most this many times their surface. */
const MOST_SPREAD = 100;

/** Few reads that cover the extents, and hardly anything twice. `done` needs no reading. */
export function planPieces(extents: readonly Extent[], done: readonly Extent[], mostPlaces: number): Piece[] {
  const read = [...done];
  const pieces: Extent[][] = [];
  for (const extent of outermost(extents)) {
    const rest = without(extent, read);
    const isMostlyUnread = rest.length > 0 && sum(rest.map(surface)) >= MOSTLY * surface(extent);
    for (const box of isMostlyUnread ? [extent] : rest) {
      const near = pieces.find((piece) => piece.length < mostPlaces && isCompact([...piece, box]));
      if (near) near.push(box);
      else pieces.push([box]);
    }
    read.push(extent);
  }
  return pieces;
}

export function queryFor(piece: Piece): FeatureQuery {
  const extent = piece.reduce(union);
  if (contains(extent, EVERYWHERE)) return {};
  return piece.length > 1 ? { extent, places: piece } : { extent };
}

export function isCovered(boxes: readonly Extent[], by: readonly Extent[]): boolean {
  return boxes.every((box) => without(box, by).length === 0);
}

const isCompact = (piece: Piece) => surface(piece.reduce(union)) <= MOST_SPREAD * sum(piece.map(surface));

/** Leaves out each extent that lies within another. */
function outermost(extents: readonly Extent[]): Extent[] {
  return extents.reduce<Extent[]>(
    (kept, extent) =>
      kept.some((other) => contains(other, extent))
        ? kept
        : [...kept.filter((other) => !contains(extent, other)), extent],
    [],
  );
}

function without(extent: Extent, holes: readonly Extent[]): Extent[] {
  // The largest first, which leaves the fewest parts.
  return holes
    .map((hole) => intersection(hole, extent))
    .filter((hole) => hole !== undefined)
    .sort((a, b) => surface(b) - surface(a))
    .reduce((rest, hole) => rest.flatMap((box) => around(hole, box)), [extent]);
}

/** The parts of the box that lie west, east, south and north of the hole. */
function around(hole: Extent, box: Extent): Extent[] {
  if (contains(hole, box)) return [];
  const shared = intersection(hole, box);
  if (!shared || !(surface(shared) > 0)) return [box];
  const [[minX, minY, maxX, maxY], [west, south, east, north]] = [box, shared];
  const parts: Extent[] = [
    [minX, minY, west, maxY],
    [east, minY, maxX, maxY],
    [west, minY, east, south],
    [west, north, east, maxY],
  ];
  return parts.filter((part) => surface(part) > 0);
}
