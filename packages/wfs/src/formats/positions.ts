import type { Extent, SourceFeature } from '@offline/core';
import type { Geometry, Position } from 'geojson';

export function positionsIn(geometry: Geometry | null | undefined): Position[] {
  switch (geometry?.type) {
    case undefined:
      return [];
    case 'Point':
      return [geometry.coordinates];
    case 'MultiPoint':
    case 'LineString':
      return geometry.coordinates;
    case 'MultiLineString':
    case 'Polygon':
      return geometry.coordinates.flat();
    case 'MultiPolygon':
      return geometry.coordinates.flat(2);
    case 'GeometryCollection':
      return geometry.geometries.flatMap(positionsIn);
  }
}

/** Undefined where there is no position. */
export function boundsOf(features: readonly SourceFeature[]): Extent | undefined {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x = NaN, y = NaN] of features.flatMap(({ geometry }) => positionsIn(geometry))) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return minX <= maxX ? [minX, minY, maxX, maxY] : undefined;
}

export function inDegrees(bounds: Extent | undefined): boolean {
  return bounds?.every((value) => Math.abs(value) <= 360) ?? false;
}

/** The most decimals that an x or a y is written with. */
export function decimalsIn(positions: readonly Position[]): number {
  const decimals = (value = 0) => /\.(\d+)$/.exec(String(value))?.[1]?.length ?? 0;
  return positions.reduce((most, [x, y]) => Math.max(most, decimals(x), decimals(y)), 0);
}
