import type { FeatureCollection } from 'geojson';
import type { Area, StoredArea } from './geo/area';
import type { TransformProvider } from './geo/crs/projections';
import type {
  Download,
  DownloadOptions,
  Estimate,
  EstimateOptions,
  RetryOptions,
  StorageStatus,
} from './areas/download/types';
import type { UnsyncedAttachment } from './features/model/attachment';
import type { Edit, EditBatch } from './features/model/edit';
import type { FeatureLayer, FeatureLayerOptions } from './features/model/feature-layer';
import type { Readiness } from './areas/readiness';
import type { LayerChange, Unsubscribe } from './base/events';
import type { Store } from './store/store';
import type { SyncOptions, SyncReport } from './sync/report';
import type { TileLayer, TileLayerOptions } from './tiles/tile-layer';

export interface OfflineOptions {
  /** Tabs and workers that open the same name share the data. */
  readonly name: string;
  /** The map's CRS. Areas, queries and geometries use it, always as [x, y]. */
  readonly crs: string;
  /** IndexedDB by default. */
  readonly store?: Store;
  /** proj4 definitions by code, for a source in another CRS than the map's. */
  readonly projections?: Readonly<Record<string, string>>;
  /** Used in place of proj4, for an app whose map library already transforms. */
  readonly transform?: TransformProvider;
  /** Requests at a time to one server, across all layers. By default 6, and up to 32 single tiles if that is faster. */
  readonly concurrency?: number;
  /** A download of more tiles is refused; 1,000,000 by default. */
  readonly maxTiles?: number;
  /** Sync by itself after edits and when the network returns. Off by default. */
  readonly autoSync?: boolean;
  /** While it returns true, as when a form is open, `autoSync` starts no sync. */
  readonly holdAutoSync?: () => boolean;
  /** The least time, in milliseconds, that a request with no reply gets to land before it is sent again; 2,000 by default. */
  readonly settleTime?: number;
}

export interface OfflineEvents {
  /** What a layer shows, or the state of its edits, has changed in any tab. */
  change: LayerChange;
  /** The list of areas, or the state of one, has changed in any tab. */
  areas: undefined;
  /** A download has started in this tab. */
  download: Download;
  /** A sync has ended in this tab. */
  sync: SyncReport;
}

export interface ClearOptions {
  /** Names of the layers to clear; everything in the store by default. */
  readonly layers?: readonly string[];
  /** Without it, clearing refuses to drop unsynced edits. */
  readonly discardEdits?: boolean;
}

export interface Offline {
  readonly name: string;
  readonly crs: string;

  tileLayer(name: string, options: TileLayerOptions): TileLayer;
  featureLayer(name: string, options: FeatureLayerOptions): FeatureLayer;

  estimate(area: Area, options?: EstimateOptions): Promise<Estimate>;
  download(area: Area, options?: DownloadOptions): Download;
  /** Fetches what an area lacks: after a reload, a cancel or missing tiles. */
  resumeArea(areaId: string, options?: RetryOptions): Download;
  /** Fetches all of an area again. The old data shows until the new is stored. */
  refreshArea(areaId: string, options?: RetryOptions): Download;
  areas(): Promise<StoredArea[]>;
  /** Frees what no other area needs, for the named layers or all. Edits are kept. */
  removeArea(areaId: string, options?: { readonly layers?: readonly string[] }): Promise<void>;
  storage(): Promise<StorageStatus>;

  /** Saves several edits, across layers, as one step: all of them or none. `collect` must not be async. */
  save<Result>(collect: (batch: EditBatch) => Result): Promise<Result>;
  /** The unconfirmed edits of every layer in the store, oldest first. */
  edits(): Promise<Edit[]>;
  /** The same for attachments. */
  unsyncedAttachments(): Promise<UnsyncedAttachment[]>;
  sync(options?: SyncOptions): Promise<SyncReport>;
  /** Unsynced edits and attachments as GeoJSON, to carry to another device. */
  exportEdits(options?: {
    readonly layers?: readonly string[];
    /** The ids of the attachments to include; all by default, up to 350 MB. */
    readonly attachments?: readonly string[];
  }): Promise<FeatureCollection>;
  /** Takes what `exportEdits` gave, as an object, text, bytes or file. Edits that are already here are skipped. */
  importEdits(
    file: FeatureCollection | string | BufferSource | Blob,
  ): Promise<{ imported: number; skipped: number }>;

  /** Ready for the field? `appCached` comes from the app shell; left out, it is not judged. */
  readiness(options?: {
    readonly appCached?: boolean;
    readonly layers?: readonly string[];
  }): Promise<Readiness>;
  clear(options?: ClearOptions): Promise<void>;
  close(): Promise<void>;
  on<Name extends keyof OfflineEvents>(
    event: Name,
    listener: (event: OfflineEvents[Name]) => void,
  ): Unsubscribe;
}
