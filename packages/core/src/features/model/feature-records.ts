import type { Extent } from '../../geo/extent';
import type { Schema } from './feature';
import type { Entry } from './journal';
import type { Content, Patch } from './patch';

/** The small records of the feature layers. docs/storage.md describes them as stored. */
export interface Records {
  schemas: StoredSchema;
  copies: Copy;
  revised: Revised;
  journal: Entry;
  receipts: Receipt;
}

export type LayerSchema = Schema & { readonly crs: string };

export interface StoredSchema {
  readonly layer: string;
  readonly schema: LayerSchema;
  /** New after each clear, so that a read which began before it cannot bring data back. */
  readonly epoch: string;
}

/** The index of the server's copy of a layer. */
export interface Copy {
  readonly layer: string;
  /** The key of the hashed ids of all chunks, in their order. Unique to this version of the copy. */
  readonly idsKey: string;
  readonly chunks: readonly ChunkInfo[];
  readonly shares: readonly Share[];
  /** The newest `Revised` that has been merged into the chunks. A read from before it is out of date. */
  readonly mergedRevision: number;
}

export interface ChunkInfo {
  readonly key: string;
  readonly bounds: Extent;
  readonly count: number;
}

/** One area's part of a layer. */
export interface Share {
  readonly areaId: string;
  /** In the source's CRS. */
  readonly extents: readonly Extent[];
  readonly complete: boolean;
  readonly updatedAt: number;
  readonly features: number;
  readonly bytes: number;
}

/** Part of the server's copy: a feature that sync knows better than the chunks do. */
export interface Revised {
  readonly layer: string;
  readonly id: string;
  /** Null when the feature is deleted. */
  readonly content: Content | null;
  readonly revision: number;
}

/** A confirmed change that has not yet been read back and compared. */
export interface Receipt {
  readonly layer: string;
  readonly id: string;
  /** Missing for a delete. */
  readonly sent?: Patch;
  readonly before: Content;
  /** For an insert, what it takes to notice that its request was applied twice. */
  readonly insert?: {
    readonly request: string;
    readonly seen: readonly string[];
    readonly witness?: boolean;
  };
}
