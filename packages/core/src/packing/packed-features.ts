import { EVERYWHERE, type Extent } from '../geo/extent';
import type { LayerSchema, Mark } from '../features/model/feature-records';
import type { Content } from '../features/model/patch';
import type { PackedLayer } from './packed-area';

/** JSON has no infinity, so null stands for everywhere. */
type PackedExtent = Extent | null;

export interface PackedFeatures extends PackedLayer {
  readonly schema: LayerSchema;
  readonly features: number;
  /** In the schema's CRS, like the features. */
  readonly extents: readonly PackedExtent[];
  readonly marks: readonly (Omit<Mark, 'places'> & { readonly places: readonly PackedExtent[] })[];
  /** Hashes of the source's address and filter. */
  readonly address?: number;
  readonly filter: number;
}

/** GeoJSON. `bbox` is there only for a geometry that it cannot hold. */
export interface PackedFeature extends Content {
  readonly type: 'Feature';
  readonly id: string;
  readonly bbox?: Extent;
}

export const packExtent = (extent: Extent): PackedExtent => (extent[0] === -Infinity ? null : extent);
export const unpackExtent = (extent: PackedExtent | undefined): Extent => extent ?? EVERYWHERE;

const ADDRESS = /:\/\/|^\/|\?.*=/;
const SECRET = /token|secret|passw|credential/i;

/** A source's notes are asked for anew before any request, so a device misses nothing that is left out here. */
export function withoutAddresses({ details, readOnly, ...schema }: LayerSchema): LayerSchema {
  const keep = (key: string, value: unknown) =>
    SECRET.test(key) || (typeof value === 'string' && ADDRESS.test(value)) ? undefined : value;
  const notes = JSON.stringify(details, keep) as string | undefined;
  return {
    ...schema,
    ...(readOnly !== undefined && { readOnly: readOnly.replace(/\S+:\/\/\S+/g, 'the server') }),
    ...(notes && { details: JSON.parse(notes) as unknown }),
  };
}
