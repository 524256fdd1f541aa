import type { Extent, Schema } from '@offline/core';
import type { ServerKind } from './dialect';
import type { Version } from './options';

export const ACTIONS = ['insert', 'update', 'delete'] as const;
export type Action = (typeof ACTIONS)[number];

/** What was negotiated with the server. It is stored with the layer, so it holds no address or token. */
export interface Details {
  readonly server: ServerKind;
  readonly version: Version;
  /** As the server spells it. */
  readonly typeName: string;
  readonly namespace?: string;
  readonly prefix: string;
  /** Undefined for a table. */
  readonly geometry?: GeometryColumn;
  /** Undefined for the version's own GML. */
  readonly outputFormat?: string;
  readonly nativeCrs?: string;
  /** The layer's bounds, by the capabilities. */
  readonly lonLatExtent?: Extent;
  /** The schema's CRS, spelled so that the server uses a known axis order. */
  readonly srsName?: string;
  /** The axis order of requests. */
  readonly northFirst: boolean;
  /** Replies have that order too, whatever their label. */
  readonly ignoreLabels: boolean;
  /** The server has borne that order out, in replies and in requests. */
  readonly axesConfirmed?: boolean;
  /** The advertised limit on features per reply. A layer may have a lower, hidden one. */
  readonly cap?: number;
  /** Roughly what a feature adds to a reply. */
  readonly featureBytes?: number;
  readonly stableIds: boolean;
  /** What the capabilities allow. Undefined where they are hidden. */
  readonly actions?: readonly Action[];
  readonly key?: Key;
  /** The option of that name. */
  readonly timeZone?: string;
  /** Each reply is read in this format too, to correct its values. */
  readonly secondFormat?: string;
  /** Set where coordinates come coarsely rounded: the furthest that the second format may move one. */
  readonly coarseStep?: number;
  /** Whether geometries have heights, where they all must or none can. */
  readonly heights?: boolean;
  readonly dropsEmoji?: boolean;
  /** Columns that are known not to be JSON, where the schema does not tell. */
  readonly plainText?: readonly string[];
  /** Columns that an Update cannot set. */
  readonly insertOnly?: readonly string[];
}

/** The primary key, as far as the ids show it. */
export interface Key {
  /** A key of several columns is `text`. */
  readonly kind: 'integer' | 'uuid' | 'text';
  /** How many columns it has. */
  readonly parts: number;
  /** Its columns, if they are fields that a new feature can set. */
  readonly chosen: readonly string[];
  /** A serial key that is also the number by which the server knows the row. */
  readonly rowNumber?: string;
}

export interface GeometryColumn {
  readonly name: string;
  /** How many fields come before it. An Insert must keep the schema's order. */
  readonly position: number;
  /** The schema asks for MultiPolygon or MultiLineString, not MultiSurface or MultiCurve. */
  readonly gml2Multi: boolean;
}

export type WfsSchema = Schema<Details> & { readonly details: Details };

export const isGeoJson = (format: string) => /geo\+?json|^(application\/)?json$/i.test(format);

export function readsJson({ outputFormat = '' }: Pick<Details, 'outputFormat'>): boolean {
  return /json/i.test(outputFormat);
}

export function localName(name: string): string {
  return name.slice(name.lastIndexOf(':') + 1);
}
