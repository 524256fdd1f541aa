import { invalidOption, quoted } from '../base/errors';

/** `[minX, minY, maxX, maxY]`, easting or longitude first in every CRS. */
export type Extent = readonly [minX: number, minY: number, maxX: number, maxY: number];

function isExtent(value: unknown): value is Extent {
  if (!Array.isArray(value) || value.length !== 4 || !value.every(Number.isFinite)) return false;
  const [minX, minY, maxX, maxY] = value as unknown as Extent;
  return minX <= maxX && minY <= maxY;
}

/** Extents that only touch do intersect. */
export function intersects(a: Extent, b: Extent): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

export function contains(outer: Extent, inner: Extent): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && inner[2] <= outer[2] && inner[3] <= outer[3];
}

export function union(a: Extent, b: Extent): Extent {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

export const surface = ([minX, minY, maxX, maxY]: Extent): number => (maxX - minX) * (maxY - minY);

export function grow([minX, minY, maxX, maxY]: Extent, margin: number): Extent {
  return [minX - margin, minY - margin, maxX + margin, maxY + margin];
}

export function intersection(a: Extent, b: Extent): Extent | undefined {
  if (!intersects(a, b)) return undefined;
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
}

export const DEGREES: Extent = [-180, -90, 180, 90];

/** Intersects nothing, and leaves any union unchanged. */
export const NOWHERE: Extent = [Infinity, Infinity, -Infinity, -Infinity];

export function checkExtent(value: unknown, option: string, layer?: string): asserts value is Extent {
  if (isExtent(value)) return;
  const given = Array.isArray(value) ? `[${value.map(quoted).join(', ')}]` : quoted(value);
  const expected = 'must be four finite numbers [minX, minY, maxX, maxY], each min at most its max';
  throw invalidOption(option, `${expected}, but is ${given}`, layer);
}

/** Intersects everything, even `NOWHERE`. */
export const EVERYWHERE: Extent = [-Infinity, -Infinity, Infinity, Infinity];
