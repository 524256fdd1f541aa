import type { Geometry } from 'geojson';
import type { Feature, FeatureInput, Properties, Value } from './feature';

/** A change to one feature that has not been read back from the server. Geometries are in the map's CRS. */
export interface Edit {
  readonly layer: string;
  /** The feature's id. */
  readonly id: string;
  readonly kind: 'insert' | 'update' | 'delete';
  readonly state: 'waiting' | 'sending' | 'unknown' | 'set-aside';
  /** Present if the edit sets the geometry. */
  readonly geometry?: Geometry | null;
  /** Only what the edit sets. */
  readonly properties: Properties;
  /** The whole feature with the edit applied; for a delete, as it was. */
  readonly feature: Feature;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  /** Present when set aside. */
  readonly reason?: SetAsideReason;
}

export interface SetAsideReason {
  /**
   * - `rejected`: the server refused it.
   * - `conflict`: a colleague changed the same fields.
   * - `deleted`: the feature is gone from the server.
   * - `uncertain`: it cannot be told whether the server already has this new feature, or has it twice.
   * - `altered`: the server stored something else. The edit keeps the original.
   * - `orphaned`: it refers to a new feature that was removed.
   */
  readonly code: 'rejected' | 'conflict' | 'deleted' | 'uncertain' | 'altered' | 'orphaned';
  /** For `uncertain`: the server stored an earlier edit and has not shown the feature since. Only that can end it. */
  readonly hidden?: boolean;
  /** For `rejected`, where the server's words tell the cause. */
  readonly refusal?: Refusal;
  /** In English, with the server's own words where it gave any. */
  readonly message: string;
  /** The fields in question, for `conflict` and `altered`. */
  readonly differences: readonly Difference[];
}

export interface Refusal {
  /** `foreign-key` is a parent that is missing or, for a delete, children that remain. */
  readonly kind: 'duplicate' | 'missing-value' | 'foreign-key' | 'too-long' | 'no-permission';
  /** Present if the server named one of the layer's fields. */
  readonly field?: string;
}

/** Three versions of one field. */
export interface Difference {
  readonly layer: string;
  readonly id: string;
  /** A property's name, or `'geometry'`. */
  readonly field: string;
  readonly before: Value | Geometry;
  /** Undefined when the local edit deletes the feature. */
  readonly local: Value | Geometry | undefined;
  readonly server: Value | Geometry;
}

export type Side = 'local' | 'server';

/** Who wins when both sides changed a field. `'ask'` sets the edit aside. */
export type ConflictPolicy = Side | 'ask' | ((conflict: Difference) => Verdict | Promise<Verdict>);
export type Verdict = Side | 'ask' | { readonly value: unknown };

export interface EditOptions {
  /**
   * The feature as the user saw it. If a sync has since brought a colleague's value for a field that the edit
   * sets, that is a conflict. Without it, the user is taken to have seen what the layer holds now.
   */
  readonly seen?: FeatureInput;
}

/** Collects edits for `offline.save()`. Layers are given by name. */
export interface EditBatch {
  /** Returns the new feature's temporary id, which later edits in the batch can use. */
  insert(layer: string, feature: FeatureInput): string;
  update(layer: string, id: string, changes: FeatureInput, options?: EditOptions): void;
  remove(layer: string, id: string, options?: EditOptions): void;
}
