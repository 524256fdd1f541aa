import { createHash } from 'node:crypto';
import { boundsOf } from '@offline/core';
import type { Feature, FeatureCollection, Geometry } from 'geojson';

export interface District {
  /** A redrawn district gets another, and so is another area on the devices. */
  readonly id: string;
  readonly name: string;
  /** Its name as it stands in files' names. */
  readonly slug: string;
  readonly geometry: Geometry;
  /** Undefined for the map's. */
  readonly crs: string | undefined;
}

export const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 10);

export function readDistricts(json: unknown, nameProperty: string): District[] {
  const { features, crs } = (json ?? {}) as Partial<FeatureCollection> & {
    crs?: { properties?: { name?: string } };
  };
  if (!Array.isArray(features) || features.length === 0)
    throw new Error('The districts must be a GeoJSON FeatureCollection with some polygons.');
  const code = /EPSG\D+(\d+)$/.exec(crs?.properties?.name ?? '')?.[1];

  const districts = features.map((feature: Feature | null, at): District => {
    const given: unknown = feature?.properties?.[nameProperty];
    const name = typeof given === 'string' || typeof given === 'number' ? String(given).trim() : '';
    if (!name)
      throw new Error(`District ${at + 1} has no "${nameProperty}". Name another property with --name.`);
    const geometry = feature!.geometry as Geometry | null;
    if (geometry?.type !== 'Polygon' && geometry?.type !== 'MultiPolygon')
      throw new Error(`The district "${name}" is not a polygon.`);
    const inDegrees = boundsOf(geometry).every((side) => Math.abs(side) <= 180);
    const letters = name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
    const slug =
      letters
        .match(/[\p{L}\p{N}]+/gu)
        ?.join('-')
        .slice(0, 60) ?? digest(name);
    return {
      id: `${slug}-${digest(geometry)}`,
      name,
      slug,
      geometry,
      crs: code ? `EPSG:${code}` : inDegrees ? 'EPSG:4326' : undefined,
    };
  });
  for (const { slug, name } of districts) {
    const alike = districts.filter((other) => other.slug === slug);
    if (alike.length > 1)
      throw new Error(
        `The districts "${name}" and "${alike[1]!.name}" would get the same file, ${slug}.zip.`,
      );
  }
  return districts;
}
