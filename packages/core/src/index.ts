export { OfflineError, type ErrorCode, type ErrorDetails } from './base/errors';
export { openOffline } from './open-offline';
export { openTiles, type OfflineTiles, type OfflineTilesOptions } from './open-tiles';
export { memoryStore } from './store/memory-store';

// For those who write a source or a bridge.
export { attachmentSource } from './attachments/engine/attachment-source';
export { fromBase64, toBase64 } from './base/base64';
export { invalidOption } from './base/errors';
export { timeSlicer } from './base/timing';
export { warnOfUnknownOptions } from './base/unknown-options';
export { isTemporaryId } from './features/model/journal';
export { sameCrs } from './geo/crs/crs';
export { boundsOf } from './geo/geometry';

// For @offline/packs.
export { packArea, toMapCrs } from './packing/pack-area';
export { unpackArea } from './packing/unpack-area';
export type {
  Bookmark,
  OpenPack,
  PackedArea,
  PackedLayer,
  PackErrand,
  PackFile,
} from './packing/packed-area';

export type { Area, AreaState, StoredArea, StoredAreaLayer } from './geo/area';
export type { CheckReport, Finding } from './base/check';
export { extentFromLonLat, type TransformProvider } from './geo/crs/projections';
export type * from './areas/download/types';
export type * from './features/model/attachment';
export type * from './features/model/edit';
export type * from './features/model/feature';
export type * from './features/model/feature-layer';
export type * from './features/model/feature-source';
export type { Extent } from './geo/extent';
export type * from './offline';
export type { Readiness, ReadinessProblem } from './areas/readiness';
export type { LayerChange, Unsubscribe } from './base/events';
export type { Batch, Store } from './store/store';
export type * from './sync/report';
export { tileGrid, webMercatorGrid, type TileGrid, type TileGridOptions } from './geo/grid';
export type { Tile, TileLayer, TileLayerOptions } from './tiles/tile-layer';
export type * from './tiles/tile-source';
