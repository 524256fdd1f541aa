import type { Geometry } from 'geojson';
import type { Finding } from '../../base/check';
import type { Extent } from '../../geo/extent';
import type { Field, Properties, Schema, Value } from './feature';

/**
 * A server that holds features. Methods throw an `OfflineError` whose code tells the fault; the layer's
 * name is added for them. Everything that crosses this interface is in the schema's CRS, as [x, y].
 */
export interface FeatureSource<Details = unknown> {
  /** Sources with the same value, usually the URL's origin, share one concurrency bound. */
  readonly server?: string;
  /** Says which layer on which server this is, without tokens. If it changes, sync checks that the data is the same. */
  readonly address?: string;
  /** Asked before each download and sync, and stored for use with no network. */
  describe(context: DescribeContext<Details>): Promise<Schema<Details>>;
  /** Yields pages. Ending without an error is the proof that nothing is missing; else throw `incomplete`. */
  read(query: FeatureQuery, context: SourceContext<Details>): AsyncIterable<FeaturePage>;
  /** A cheap guess of how many features `read` yields, for estimates. */
  count?(query: FeatureQuery, context: SourceContext<Details>): Promise<number | undefined>;
  /** `read` and `count` obey `range`, and `count` may be capped but is never stale or a guess. `changedProperty` needs it. */
  readonly readsRanges?: boolean;
  /** Why the server that was described is an exception to `readsRanges`, if it is. */
  whyNoRanges?(schema: Schema<Details>): string | undefined;
  /** `oneOf` may name an integer field too. Its values are still given as text. */
  readonly selectsByInteger?: boolean;
  /** The layer's filter, in any form. When it changes, the layer is read in full. */
  readonly filter?: string;
  /** How many `places` both `read` and `count` can ask for in one request. 1 by default. */
  placesPerRead?(schema: Schema<Details>): number;
  /** The features with these ids, whatever the layer's filter. It leaves out only those that the server does not show. Without it, `read` is used. */
  get?(ids: readonly string[], context: SourceContext<Details>): Promise<SourceFeature[]>;
  /** Sends the changes once, never again by itself. One outcome each, in order; a throw makes all unknown. */
  write?(changes: readonly SourceChange[], context: SourceContext<Details>): Promise<Outcome[]>;
  /** `write` makes one request, so after status 401, 403 or 429 its edits are shown as waiting. */
  readonly writesInOneRequest?: boolean;
  /** Updates and deletes are to come with `expected`. */
  readonly writesConditionally?: boolean;
  /** Why the server would not store the change as it is. The edit is then refused when it is saved. */
  objectionTo?(change: SourceChange, schema: Schema<Details>): Objection | undefined;
  /** What a value reads back as, where the server is known to change it. */
  storedAs?(value: Value, field: Field, schema: Schema<Details>): Value;
  check?(context: DescribeContext<Details>): Promise<Finding[]>;
}

/** What a sync or download offers a source for its requests. */
export interface RequestContext {
  /**
   * Makes one request that only reads, and makes it again if it fails in passing. A source that sends each request
   * through it keeps its place in a read. Without it, a fault starts the read over. Calls must not be nested.
   */
  readonly repeat?: <T>(request: () => Promise<T>) => Promise<T>;
  /** The same object for all layers of one sync or download. What a server says of itself may be kept under it. */
  readonly run?: object;
}

export interface DescribeContext<Details = unknown> extends RequestContext {
  readonly mapCrs: string;
  /** Whether coordinates in this CRS can be turned into the map's. */
  readonly canTransform: (crs: string) => boolean;
  /** Gives the way from this CRS to longitude and latitude, if the app knows one. */
  readonly toLonLat?: (crs: string) => Promise<((position: number[]) => number[]) | undefined>;
  /** What `describe` answered last time. Keep its CRS if possible: stored features and edits are in it. */
  readonly previous?: Schema<Details>;
  readonly signal: AbortSignal;
}

export interface SourceContext<Details = unknown> extends RequestContext {
  readonly schema: Schema<Details>;
  readonly signal: AbortSignal;
}

export interface FeatureQuery {
  /** Features that touch it; all features without it. */
  readonly extent?: Extent;
  /** Boxes inside `extent`. Only features that touch one are needed. A source may return more. */
  readonly places?: readonly Extent[];
  /** The caller stops after this many features, and with 1 asks only whether there is any. A source may return more. */
  readonly limit?: number;
  /** Only features whose text field holds one of these values. A source may return more. */
  readonly oneOf?: { readonly field: string; readonly values: readonly string[] };
  /** Only features whose datetime field is at or after `from`, and before `before`. They have a zone if the server's values do. */
  readonly range?: { readonly field: string; readonly from: string; readonly before?: string };
  /** Asks a server that goes by bounding boxes to test the geometry itself against `extent`, if it can. */
  readonly strictly?: boolean;
  /** Set when sync looks for a feature that it sent, which may lie outside the layer's filter. */
  readonly ignoreFilter?: boolean;
}

export interface FeaturePage {
  /** A feature with an id may come again in a later page; one without must come exactly once. */
  readonly features: readonly SourceFeature[];
  /** How many features the whole read is expected to yield, for progress. */
  readonly total?: number;
}

export interface SourceFeature {
  /** Left out where the server's ids are missing or change between reads. */
  readonly id?: string;
  readonly geometry: Geometry | null;
  readonly properties: Properties;
  readonly unsupportedGeometry?: string;
}

/** Values are already checked against the schema. An update holds only what changed. */
export type SourceChange =
  | { readonly kind: 'insert'; readonly geometry: Geometry | null; readonly properties: Properties }
  | {
      readonly kind: 'update';
      readonly id: string;
      readonly geometry?: Geometry | null;
      readonly properties: Properties;
      readonly expected?: Expected;
    }
  | { readonly kind: 'delete'; readonly id: string; readonly expected?: Expected };

/**
 * Values that the feature had when sync last read it. A source makes the change depend on those that its server can
 * test. If they no longer hold, nothing is changed and the outcome is `unknown`.
 */
export interface Expected {
  readonly geometry?: Geometry | null;
  readonly properties: Properties;
}

export interface Objection {
  /** A sentence for the user, starting in lower case. */
  readonly problem: string;
  /** The field whose value is to blame, if one is. */
  readonly field?: string;
}

export type Outcome =
  /** The server counted the change. `id` is its id for the feature, spelled as `read` spells it. */
  | { readonly kind: 'confirmed'; readonly id: string }
  /** The server refused this very change. */
  | { readonly kind: 'rejected'; readonly reason: string }
  /** The server refused the request as a whole and applied none of it. Sync narrows down the culprit. */
  | { readonly kind: 'rolled-back'; readonly reason: string }
  /** The reply does not tell. Sync asks the server. */
  | { readonly kind: 'unknown' };
