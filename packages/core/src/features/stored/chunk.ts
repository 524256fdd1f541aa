import type { Extent } from '../../geo/extent';
import { layerPrefix } from '../../store/store';
import type { Properties } from '../model/feature';
import type { Content } from '../model/patch';
import type { ChunkInfo } from '../model/feature-records';
import { readShape } from './packed-geometry';

/** Neighbouring features, stored as one value of few parts, since storing costs by the part. It never changes. */
export interface StoredChunk {
  /** A JSON list of `Attributes`. */
  readonly attributes: string;
  /** Four numbers for each feature, so that a query builds only what it returns. */
  readonly bounds: Float64Array;
  readonly shapes: Float64Array;
  /** Where each feature's geometry starts in `shapes`. */
  readonly starts: Uint32Array;
}

export type Attributes = readonly [id: string, properties: Properties, unsupportedGeometry?: string];

/** One stored feature. */
export class Row {
  readonly id: string;
  readonly bounds: Extent;

  constructor(
    private readonly chunk: StoredChunk,
    private readonly index: number,
    private readonly attributes: Attributes,
  ) {
    const [bounds, at] = [chunk.bounds, index * 4];
    this.id = attributes[0];
    this.bounds = [bounds[at]!, bounds[at + 1]!, bounds[at + 2]!, bounds[at + 3]!];
  }

  /** Shared between all who read the row. */
  get properties(): Readonly<Properties> {
    return this.attributes[1];
  }

  /** New objects at each call. */
  content(): Content {
    const [, properties, unsupportedGeometry] = this.attributes;
    const geometry = readShape(this.chunk.shapes, this.chunk.starts[this.index]!);
    return { geometry, properties: { ...properties }, ...(unsupportedGeometry && { unsupportedGeometry }) };
  }
}

export function rowsOf(chunk: StoredChunk): Row[] {
  return (JSON.parse(chunk.attributes) as Attributes[]).map(
    (attributes, index) => new Row(chunk, index, attributes),
  );
}

export interface IndexedChunk {
  readonly info: ChunkInfo;
  readonly idHashes: Uint32Array;
}

export const chunkPrefix = (layer: string): string => layerPrefix('chunk', layer);
/** Of the indexes that are derived from the chunks. */
export const indexPrefix = (layer: string): string => layerPrefix('index', layer);

/** FNV-1a. Another `multiplier` gives an independent hash. */
export function hash(text: string, multiplier = 0x01000193): number {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), multiplier);
  return value >>> 0;
}

/** 53 bits that tell two versions of a feature apart. */
export function digestOf({ geometry, properties, unsupportedGeometry }: Content): number {
  const shape = geometry && ('coordinates' in geometry ? geometry.coordinates : geometry.geometries);
  const json = JSON.stringify([geometry?.type, shape, properties, unsupportedGeometry]);
  return hash(json) * 2 ** 21 + (hash(json, 0x5bd1e995) >>> 11);
}
