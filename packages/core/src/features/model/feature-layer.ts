import type { CheckReport } from '../../base/check';
import type { Extent } from '../../geo/extent';
import type { LayerChange, Unsubscribe } from '../../base/events';
import type { AttachmentMethods, AttachmentOptions } from './attachment';
import type { ConflictPolicy, Edit, EditOptions, Side } from './edit';
import type { Feature, FeatureInput, Schema, Value } from './feature';
import type { FeatureSource } from './feature-source';

export interface FeatureLayerOptions {
  readonly source: FeatureSource;
  /** False refuses edits and spares the layer the re-read after each sync. True by default. */
  readonly editable?: boolean;
  /** Nothing outside it is downloaded. */
  readonly extent?: Extent;
  /** Download the whole layer (within `extent`), whatever the area. Always so for tables. */
  readonly ignoreArea?: boolean;
  /** A text column that receives a UUID for each new feature, so that a lost reply is resolved exactly. */
  readonly idProperty?: string;
  /** A timestamp column that the database raises at each insert and update. Only what changed is then read again. */
  readonly changedProperty?: string;
  /** `'local'` by default. */
  readonly onConflict?: ConflictPolicy;
  /** Foreign keys: the parent layer for each field. Give the field a parent's id, temporary or not, and it becomes the key. */
  readonly references?: Readonly<Record<string, string | ParentLayer>>;
  /** Photos and documents that belong to the features. */
  readonly attachments?: AttachmentOptions;
  /** Fields in which `where` and `search` should be quick. Both work without it. */
  readonly indexes?: readonly string[];
}

export interface QueryOptions {
  /** Only features whose bounds touch it. */
  readonly extent?: Extent;
  /** The value that each field must have, converted as in an edit. A list means any of its values. */
  readonly where?: Readonly<Record<string, Value | Date | readonly (Value | Date)[]>>;
  readonly limit?: number;
  readonly signal?: AbortSignal;
}

export interface SearchOptions {
  /** By default the text fields among `indexes`, or else all text fields. */
  readonly fields?: readonly string[];
  /** 50 by default. */
  readonly limit?: number;
  readonly signal?: AbortSignal;
}

/** The key is the parent's id after its last dot, unless an option here says otherwise. */
export interface ParentLayer {
  readonly layer: string;
  /** The key is this property of the parent. */
  readonly property?: string;
  /** The key is the parent's whole id. */
  readonly wholeId?: boolean;
}

/** Reads only from the store, with local edits applied. Geometries are in the map's CRS. */
export interface FeatureLayer extends AttachmentMethods {
  readonly kind: 'features';
  readonly name: string;
  /** The map's CRS. */
  readonly crs: string;
  /** The features that meet all of the options; all of them without any. */
  query(options?: QueryOptions): Promise<Feature[]>;
  /** Features in which each word of the text starts a word, in any case. The best match comes first. */
  search(text: string, options?: SearchOptions): Promise<Feature[]>;
  /** A temporary id still finds its feature after sync. */
  get(id: string): Promise<Feature | undefined>;
  /** The stored schema; undefined before the first download. */
  schema(): Promise<Schema | undefined>;

  /** Resolves to a temporary id once the edit is on disk. The id holds no dot. */
  insert(feature: FeatureInput): Promise<string>;
  update(id: string, changes: FeatureInput, options?: EditOptions): Promise<void>;
  remove(id: string, options?: EditOptions): Promise<void>;

  /** Everything that the server has not confirmed, oldest first. */
  edits(): Promise<Edit[]>;
  /**
   * Lets a set-aside edit go with the next sync, with an optional fix. A feature that was deleted on the
   * server is created again. Resolves to the feature's id, which is then a new one.
   */
  retry(id: string, fix?: FeatureInput): Promise<string>;
  /** Settles a conflict, for all of its fields at once or for each. */
  resolve(id: string, winner: Side | Readonly<Record<string, Side>>): Promise<void>;
  /** Drops an edit, unless it is being sent. One with an unknown outcome may be on the server all the same. */
  discard(id: string): Promise<void>;

  /** Asks the server whether the layer will work. Never rejects for a server's fault. */
  check(options?: { readonly signal?: AbortSignal }): Promise<CheckReport>;
  on(event: 'change', listener: (change: LayerChange) => void): Unsubscribe;
}
