import type { Finding } from '../base/check';
import type { Extent } from '../geo/extent';
import type { TileGrid } from '../geo/grid';

/**
 * A server that holds tiles. Methods throw an `OfflineError` whose code tells the fault; the layer's name
 * is added for them. The download queue retries, so a source does not.
 */
export interface TileSource<Details = unknown> {
  /** Sources with the same value, usually the URL's origin, share one concurrency bound. */
  readonly server?: string;
  /** Asked before each download. Without it, blocks are single tiles. */
  describe?(context: TileContext): Promise<TileService<Details>>;
  /** Resolves to undefined where the server says that there is no tile. */
  fetchBlock(block: BlockRequest, context: TileContext<Details>): Promise<Block | undefined>;
  fetchLegend?(context: TileContext<Details>): Promise<Payload | undefined>;
  check?(context: TileContext): Promise<Finding[]>;
}

export interface TileService<Details = unknown> {
  /** The largest block, in pixels without the gutter. Left out for a service that only serves single tiles. */
  readonly maxBlockSize?: readonly [width: number, height: number];
  /** The source's own notes. They must survive `structuredClone`. */
  readonly details?: Details;
}

export interface TileContext<Details = unknown> {
  readonly grid: TileGrid;
  /** From `describe`. */
  readonly details?: Details;
  /** Set during a refresh: the reply must come from the server, and not from an HTTP cache. */
  readonly fresh?: boolean;
  /** Set during a refresh, if the block was stored with a `validator`. Resolve to it if the server says that it is unchanged. */
  readonly stored?: Block;
  /** The nearby tiles of this level that the download asks for. They all get the same function, so a source can fetch them together. */
  readonly neighbours?: () => readonly { readonly x: number; readonly y: number }[];
  readonly signal: AbortSignal;
}

export interface BlockRequest {
  /** The block's top left tile. */
  readonly z: number;
  readonly x: number;
  readonly y: number;
  /** In the grid's CRS. */
  readonly extent: Extent;
  /** In pixels. */
  readonly width: number;
  readonly height: number;
}

/** Bytes as the server sent them, with their media type. */
export interface Payload {
  readonly bytes: ArrayBuffer;
  readonly type: string;
}

export interface Block extends Payload {
  /** Extra pixels on every side, cropped away when drawing. */
  readonly gutter?: number;
  /** The source's own note of which version this is, such as an ETag. It is stored with the block. */
  readonly validator?: string;
}
