import { boundsOf, type Extent, type SourceFeature } from '@offline/core';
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
export function boundsOfAll(features: readonly SourceFeature[]): Extent | undefined {
  const geometries = features.flatMap(({ geometry }) => geometry ?? []);
  const bounds = boundsOf({ type: 'GeometryCollection', geometries });
  return bounds[0] <= bounds[2] ? bounds : undefined;
}

export function inDegrees(bounds: Extent | undefined): boolean {
  return bounds?.every((value) => Math.abs(value) <= 360) ?? false;
}

/** The most decimals that an x or a y is written with. */
export function decimalsIn(positions: readonly Position[]): number {
  const decimals = (value = 0) => /\.(\d+)$/.exec(String(value))?.[1]?.length ?? 0;
  return positions.reduce((most, [x, y]) => Math.max(most, decimals(x), decimals(y)), 0);
}
