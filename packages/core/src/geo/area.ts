import type { Geometry } from 'geojson';
import type { Extent } from './extent';

/** In the map's CRS. `buffer` is in metres; lines and points need one. */
export type Area = { readonly name?: string } & (
  { readonly extent: Extent } | { readonly geometry: Geometry; readonly buffer?: number }
);

export interface StoredArea {
  readonly id: string;
  readonly name: string;
  readonly extent: Extent;
  /** The area's polygon, buffer included, for drawing. */
  readonly outline: Geometry;
  /** `complete` only when every layer is. */
  readonly state: AreaState;
  readonly bytes: number;
  /** When its oldest layer was last read from the server, in milliseconds since 1970. */
  readonly updatedAt: number;
  readonly layers: readonly StoredAreaLayer[];
}

export type AreaState = 'downloading' | 'incomplete' | 'complete';

export interface StoredAreaLayer {
  readonly name: string;
  readonly state: AreaState;
  readonly bytes: number;
  readonly updatedAt: number;
  readonly tiles: number;
  readonly missingTiles: number;
  readonly features: number;
}
