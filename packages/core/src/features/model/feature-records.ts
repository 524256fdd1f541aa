import type { Extent } from '../../geo/extent';
import type { AttachmentReason } from './attachment';
import type { Properties, Schema } from './feature';
import type { Entry } from './journal';
import type { Content, Patch } from './patch';

/** The small records of the feature layers. docs/storage.md describes them as stored. */
export interface Records {
  schemas: StoredSchema;
  copies: Copy;
  revised: Revised;
  journal: Entry;
  tombstones: Tombstone;
  attachments: PendingAttachment;
}

export type LayerSchema = Schema & { readonly crs: string };

export interface StoredSchema {
  readonly layer: string;
  readonly schema: LayerSchema;
  /** New after each clear, so that a read which began before it cannot bring data back. */
  readonly epoch: string;
  /** A hash of the source's address. */
  readonly address?: number;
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
  /** For a layer with `changedProperty`. They hold for the stored features, on whichever device those are. */
  readonly marks?: readonly Mark[];
}

/** How far one read had followed the server's changes. */
export interface Mark {
  /** The boxes that it asked for. */
  readonly places: readonly Extent[];
  /** A hash of what else decided the reply: the address, the filter and the columns. */
  readonly basis: number;
  /** Every change that the read may have missed has this value of `changedProperty`, or a later one. */
  readonly from: string;
  /** The features that the server gave although they do not clearly touch the boxes. */
  readonly edge: readonly string[];
}

/** Part of the server's copy: a feature that sync knows better than the chunks do. */
export interface Revised {
  readonly layer: string;
  readonly id: string;
  /** Null when the feature is deleted. */
  readonly content: Content | null;
  readonly revision: number;
  /** When the server showed it, by this device's clock. Format 1 lacks it. */
  readonly seenAt?: number;
}

/** A delete that the server never counted. The feature may only be hidden, so it is deleted if it shows again. */
export interface Tombstone {
  readonly layer: string;
  readonly id: string;
  readonly savedAt: number;
  /** The feature as the user saw it, with its bounds and a hash in place of its geometry. */
  readonly properties: Properties;
  readonly shape?: { readonly bounds: Extent; readonly hash: number };
  /** The user's earlier changes to it, which the server may or may not hold. */
  readonly versionsOut?: readonly Patch[];
}

/** An `attach` or `detach` that has not been read back from the server. An attach's bytes are stored under its id. */
export interface PendingAttachment {
  readonly layer: string;
  /** A UUID, the same on every device and on the server. */
  readonly id: string;
  /** For a detach: the attachment's id. */
  readonly removes?: string;
  /** It stays temporary when the feature gets its server id. */
  readonly featureId: string;
  /** The feature when this was saved, and with the user's later edits. */
  readonly parent: Content;
  readonly parentEdited?: Content;
  readonly order: number;
  readonly savedAt: number;
  readonly name: string;
  readonly type: string;
  readonly size?: number;
  readonly group?: string;
  /** It has been in a request or a file of edits, so the server may hold it. */
  readonly hasLeft?: true;
  /** The latest upload, and what the reply said. */
  readonly attempt?: {
    readonly startedAt: number;
    readonly settledAt?: number;
    readonly confirmed?: true;
    readonly refusal?: string;
  };
  readonly failures?: number;
  readonly setAside?: AttachmentReason;
}
