import type { Geometry } from 'geojson';
import { canonicalCrs } from '../geo/crs/crs';
import type { Extent } from '../geo/extent';
import type { Runtime } from '../runtime/runtime';
import type { Store } from '../store/store';
import { Coverage } from '../geo/coverage';
import type { TileGrid, ZoomRange } from '../geo/grid';
import type { Shape } from '../geo/shape';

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

/** One layer of one area. It is a record of its own, since it changes with every batch of tiles. */
export type Part = TilePart | FeaturePart;

interface PartBase {
  readonly name: string;
  /** When the latest refresh began, or 0. What is older is still to be fetched. */
  readonly since: number;
}

export interface FeaturePart extends PartBase {
  readonly kind: 'features';
}

export interface TilePart extends PartBase, TileNeed {
  readonly kind: 'tiles';
  readonly tiles: number;
  readonly missingTiles: number;
  readonly bytes: number;
  readonly updatedAt: number;
}

/** Which of a layer's tiles an area needs. */
export interface TileNeed extends ZoomRange {
  /** What the area shares with the layer and its grid, in the grid's CRS. Undefined if nothing. */
  readonly extent: Extent | undefined;
}

export interface AreaWithParts {
  readonly area: AreaRecord;
  readonly parts: readonly Part[];
}

export const areaKey = (id: string): string => `area/${encodeURIComponent(id)}/`;
export const partKey = (id: string, layer: string): string => areaKey(id) + encodeURIComponent(layer);

/** One area or all, oldest first. */
export async function readAreas(store: Store, id?: string): Promise<AreaWithParts[]> {
  const areas: { area: AreaRecord; parts: Part[] }[] = [];
  // An area's key is the start of its parts' keys, so it comes just before them.
  for (const [key, value] of await store.entries(id === undefined ? 'area/' : areaKey(id))) {
    if (key.endsWith('/')) areas.push({ area: value as AreaRecord, parts: [] });
    else areas.at(-1)?.parts.push(value as Part);
  }
  return areas.sort((a, b) => a.area.createdAt - b.area.createdAt);
}

/**
 * Every change to areas or tiles, in any tab, happens under this lock. An area is recorded before its download
 * looks at what is stored, so a removal either sees that the area needs a tile, or has freed it by then.
 */
export const changeAreas = <T>({ locks }: Runtime, work: () => Promise<T>): Promise<T> =>
  locks.hold('areas', work);

/** Held while an area downloads. A tab that crashes lets go of it, which a stored flag would not. */
export const downloadLock = (id: string): string => `download/${id}`;

/** The needed tiles, coarsest level first. */
export function levelsOf(
  area: AreaRecord,
  { extent, minZoom, maxZoom }: TileNeed,
  grid: TileGrid,
): Coverage[] {
  const shape = area.shapes[canonicalCrs(grid.crs)];
  if (!shape || !extent) return [];
  return [...grid.resolutions.keys()]
    .slice(minZoom, maxZoom + 1)
    .map((z) => new Coverage(grid, z, { ...shape, extent }));
}
