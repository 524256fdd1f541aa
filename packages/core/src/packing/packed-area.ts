// An area as plain data and files. @offline/packs puts them in a ZIP file, and docs/packs.md describes them.

import type { Geometry } from 'geojson';
import type { Extent } from '../geo/extent';

export interface PackedArea {
  readonly id: string;
  readonly name: string;
  readonly crs: string;
  readonly outline: Geometry;
  /** The ground that it covers, in the map's CRS and each grid's. */
  readonly shapes: Readonly<Record<string, { readonly extent: Extent }>>;
}

/** With whatever its kind adds. */
export interface PackedLayer {
  readonly name: string;
  readonly kind: string;
  /** When its oldest part was read from the server. */
  readonly updatedAt: number;
}

export interface PackFile {
  /** Unique within its layer. */
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** A place between two files of a pack. */
export interface Bookmark {
  /** How many files lie before it. */
  readonly files: number;
  readonly offset: number;
}

export interface OpenPack {
  /** Differs between any two packs that differ. */
  readonly edition: string;
  readonly area: PackedArea;
  readonly layers: readonly (PackedLayer & { readonly files: readonly { readonly size: number }[] })[];
  /** The files of all layers in order, each proven whole. */
  filesFrom(bookmark: Bookmark | undefined): AsyncIterator<PackFile & { readonly end: Bookmark }>;
}

/** What a download lends to the reading of a pack. */
export interface PackErrand {
  /** Aborted once the download has ended, in whichever way. */
  readonly signal: AbortSignal;
  /** Holds the step during a pause, and makes it again after a passing fault. */
  readonly repeat: <T>(step: () => Promise<T>) => Promise<T>;
}
