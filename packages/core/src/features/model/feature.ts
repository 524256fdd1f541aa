import type { Geometry } from 'geojson';

/** Dates and times are ISO 8601 text, and so are integers too large for a JavaScript number. */
export type Value = string | number | boolean | null;
export type Properties = Record<string, Value>;

export interface Feature {
  type: 'Feature';
  id: string;
  geometry: Geometry | null;
  properties: Properties;
  /** Names a geometry that GeoJSON cannot hold, such as an arc. `geometry` is then null and cannot be edited. */
  unsupportedGeometry?: string;
}

/** What an edit sets. Whatever is left out or undefined stays as it is. */
export interface FeatureInput {
  readonly geometry?: Geometry | null;
  /** Converted by the layer's schema, so form text is fine for numbers, booleans and dates. */
  readonly properties?: Readonly<Record<string, unknown>> | null;
}

export interface Field {
  readonly name: string;
  readonly type: 'text' | 'integer' | 'number' | 'boolean' | 'date' | 'time' | 'datetime';
  /** Cannot be null, and a new feature must have it. */
  readonly required?: boolean;
  /** The server fills it in, as with a serial key. Edits cannot set it. */
  readonly generated?: boolean;
  /** It is `generated` only because the server cannot store it faithfully. Emptying it is refused too. */
  readonly unwritable?: boolean;
  readonly maxLength?: number;
  readonly min?: number;
  readonly max?: number;
}

/** What a source knows about a layer. It is stored, so it must survive `structuredClone`. */
export interface Schema<Details = unknown> {
  /** The CRS that the source reads and writes in, always as [x, y]. The map's by default. */
  readonly crs?: string;
  /** `'Geometry'` takes any type; null is a table. */
  readonly geometryType: Geometry['type'] | 'Geometry' | null;
  /** What the server cannot do. An edit that needs it is refused when it is saved. */
  readonly cannot?: readonly ('insert' | 'update' | 'delete' | 'store heights' | 'clear a geometry')[];
  readonly fields: readonly Field[];
  /** Why the layer refuses edits, if it does. */
  readonly readOnly?: string;
  /** The source's own notes, such as the version and format that it negotiated. */
  readonly details?: Details;
}
