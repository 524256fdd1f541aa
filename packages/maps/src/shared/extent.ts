import type { Extent } from '@offline/core';

export const EVERYWHERE: Extent = [-Infinity, -Infinity, Infinity, Infinity];

export function contains(outer: Extent, inner: Extent): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && inner[2] <= outer[2] && inner[3] <= outer[3];
}

export const areaOf = ([minX, minY, maxX, maxY]: Extent): number => (maxX - minX) * (maxY - minY);

/** Adds a share of the extent's size on each side. */
export function padded([minX, minY, maxX, maxY]: Extent, share: number): Extent {
  const [across, along] = [(maxX - minX) * share, (maxY - minY) * share];
  return [minX - across, minY - along, maxX + across, maxY + along];
}
