import type { Geometry } from 'geojson';
import { canonicalCrs } from '../geo/crs/crs';
import { AREAS_LOCK } from '../runtime/locks';
import type { Runtime } from '../runtime/runtime';
import type { Store } from '../store/store';
import { transformShape, type Shape } from '../geo/shape';

export interface AreaRecord {
  readonly id: string;
  readonly name: string;
  readonly createdAt: number;
  /** The CRS of the map that the area was drawn on, and of `outline`. */
  readonly crs: string;
  readonly outline: Geometry;
  /** By canonical CRS: the map's and each grid's, so that an app without the layers can still remove the area. */
  readonly shapes: Readonly<Record<string, Shape>>;
}

/** One layer of one area, with whatever its kind adds. A record of its own, since it changes with every batch of tiles. */
export interface AreaPart {
  readonly kind: string;
  readonly name: string;
  /** When the latest refresh began, or 0. What is older is still to be fetched. */
  readonly since: number;
}

export interface AreaWithParts {
  readonly area: AreaRecord;
  readonly parts: readonly AreaPart[];
}

export const areaKey = (id: string): string => `area/${encodeURIComponent(id)}/`;
export const partKey = (id: string, layer: string): string => areaKey(id) + encodeURIComponent(layer);

/** One area or all, oldest first. */
export async function readAreas(store: Store, id?: string): Promise<AreaWithParts[]> {
  const areas: { area: AreaRecord; parts: AreaPart[] }[] = [];
  // An area's key is the start of its parts' keys, so it comes just before them.
  for (const [key, value] of await store.entries(id === undefined ? 'area/' : areaKey(id))) {
    if (key.endsWith('/')) areas.push({ area: value as AreaRecord, parts: [] });
    else areas.at(-1)?.parts.push(value as AreaPart);
  }
  return areas.sort((a, b) => a.area.createdAt - b.area.createdAt);
}

/**
 * Every change to areas or tiles, in any tab, happens under this lock. An area is recorded before its download
 * looks at what is stored, so a removal either sees that the area needs a tile, or has freed it by then.
 */
export const changeAreas = <T>({ locks }: Runtime, work: () => Promise<T>): Promise<T> =>
  locks.hold(AREAS_LOCK, work);

/** The area with its shape in each of these CRSs too. */
export async function withShapes(
  { projections }: Runtime,
  area: AreaRecord,
  targets: readonly string[],
): Promise<AreaRecord> {
  const shapes = { ...area.shapes };
  const drawn = shapes[canonicalCrs(area.crs)]!;
  for (const target of targets) {
    shapes[canonicalCrs(target)] ??= transformShape(drawn, await projections.transform(area.crs, target));
  }
  return { ...area, shapes };
}
