// `@offline/core/tiles`. All of it is in the main entry too.
export { OfflineError, type ErrorCode, type ErrorDetails } from './base/errors';
export { tileGrid, webMercatorGrid, type TileGrid, type TileGridOptions } from './geo/grid';
export { openTiles, type OfflineTiles, type OfflineTilesOptions } from './open-tiles';
export { memoryStore } from './store/memory-store';

export type * from './areas/download/types';
export type { Readiness, ReadinessProblem } from './areas/readiness';
export type { CheckReport, Finding } from './base/check';
export type { LayerChange, Unsubscribe } from './base/events';
export type { Area, AreaState, StoredArea, StoredAreaLayer } from './geo/area';
export type { TransformProvider } from './geo/crs/projections';
export type { Extent } from './geo/extent';
export type { Batch, Store } from './store/store';
export type { Tile, TileLayer, TileLayerOptions } from './tiles/tile-layer';
export type * from './tiles/tile-source';
