import type { CheckReport } from '../base/check';
import type { Extent } from '../geo/extent';
import type { LayerChange, Unsubscribe } from '../base/events';
import type { TileGrid } from '../geo/grid';
import type { Payload, TileSource } from './tile-source';

export interface TileLayerOptions {
  readonly source: TileSource;
  readonly grid: TileGrid;
  /** The levels to download; all of the grid's by default. */
  readonly minZoom?: number;
  readonly maxZoom?: number;
  /** Nothing outside it is downloaded. In the map's CRS. */
  readonly extent?: Extent;
  /** Estimated bytes per pixel until real ones are seen; 0.1 by default. */
  readonly compressionFactor?: number;
  /** The longest side of a block, in pixels; 2,048 by default. Larger blocks download faster and draw later. */
  readonly blockSize?: number;
  /** Draw nothing outside the downloaded areas. */
  readonly clip?: boolean;
}

/** The stored block that holds a tile, and where in the block the tile lies, in pixels. */
export interface Tile extends Payload {
  readonly crop: { readonly x: number; readonly y: number; readonly width: number; readonly height: number };
}

/** Reads only from the store. */
export interface TileLayer {
  readonly kind: 'tiles';
  readonly name: string;
  readonly grid: TileGrid;
  readonly minZoom: number;
  readonly maxZoom: number;
  tile(z: number, x: number, y: number): Promise<Tile | undefined>;
  /** Ready to draw, from the nearest stored ancestor if need be. The caller closes it. Browsers and workers. */
  image(z: number, x: number, y: number): Promise<ImageBitmap | undefined>;
  /** The legend image stored with the tiles. */
  legend(): Promise<Payload | undefined>;
  /** Asks the server whether the layer will work. Never rejects for a server's fault. */
  check(options?: { readonly signal?: AbortSignal }): Promise<CheckReport>;
  on(event: 'change', listener: (change: LayerChange) => void): Unsubscribe;
}
