import type { Position } from 'geojson';
import { invalidOption, messageOf, OfflineError } from '../../base/errors';
import type { Extent } from '../extent';
import { canonicalCrs, isEpsgCrs, isGeographicEpsgCrs, sameCrs } from './crs';
import { builtInDefinition, MERCATOR } from './definitions';

/** Moves a position to another CRS. Z passes through unchanged. */
export type Transform = (position: Position) => Position;

export const identity: Transform = (position) => position;

/** An app's own way between two CRSs. Undefined for a pair that it does not know. */
export type TransformProvider = (
  from: string,
  to: string,
) => ((position: [x: number, y: number]) => number[]) | undefined;

/** The CRSs that this app can name and transform. */
export class Projections {
  readonly #definitions = new Map<string, string>();

  readonly #provider: TransformProvider | undefined;

  constructor(definitions: Readonly<Record<string, string>> = {}, provider?: TransformProvider) {
    if (provider !== undefined && typeof provider !== 'function')
      throw invalidOption('transform', 'must be a function');
    this.#provider = provider;
    for (const [crs, definition] of Object.entries(definitions)) {
      if (typeof definition !== 'string' || !/\+proj=|\[/.test(definition)) {
        throw invalidOption('projections', `needs a proj4 string or WKT for "${crs}"`);
      }
      this.#definitions.set(canonicalCrs(crs), definition);
    }
  }

  /** Throws unless `crs` is an EPSG code or has a definition. */
  check(crs: unknown, option: string, layer?: string): asserts crs is string {
    if (typeof crs === 'string' && (isEpsgCrs(crs) || this.#definition(crs))) return;
    const advice = 'Use an EPSG code such as "EPSG:3006", or define it in "projections"';
    throw invalidOption(option, `is an unknown CRS: ${JSON.stringify(crs)}. ${advice}`, layer);
  }

  isGeographic(crs: string): boolean {
    return isGeographicEpsgCrs(crs) || /\+proj=(longlat|latlong)|^GEOG/.test(this.#definition(crs) ?? '');
  }

  /** For a projected CRS. Metres are assumed unless its proj4 definition says otherwise. */
  metresPerUnit(crs: string): number {
    const [, factor, feet] =
      /\+to_meter=([\d.]+)|\+units=((?:us-)?ft)/.exec(this.#definition(crs) ?? '') ?? [];
    return feet ? (feet === 'ft' ? 0.3048 : 1200 / 3937) : Number(factor ?? 1);
  }

  canTransform(from: string, to: string): boolean {
    if (sameCrs(from, to)) return true;
    if (this.#provider) return Boolean(this.#provider(canonicalCrs(from), canonicalCrs(to)));
    return [from, to].every((crs) => this.#definition(crs));
  }

  /** Resolves to `identity` for one CRS, without loading proj4. */
  async transform(from: string, to: string): Promise<Transform> {
    if (sameCrs(from, to)) return identity;
    const forward = this.#provider
      ? this.#provider(canonicalCrs(from), canonicalCrs(to))
      : (this.#mercator(from, to) ?? (await this.#proj4(from, to)));
    if (!forward)
      throw new OfflineError('unsupported', `the map cannot transform ${from} to ${to}. Define both.`);
    return ([x = NaN, y = NaN, ...rest]) => [...forward([x, y]).slice(0, 2), ...rest];
  }

  /** Most apps need no other pair, and so never load proj4. */
  #mercator(from: string, to: string): ReturnType<TransformProvider> {
    const pair = [from, to].map(canonicalCrs);
    return pair.some((crs) => this.#definitions.has(crs)) ? undefined : MERCATOR[pair.join(' ')];
  }

  async #proj4(from: string, to: string): Promise<ReturnType<TransformProvider>> {
    const [source, target] = [this.#required(from), this.#required(to)];
    try {
      const { default: proj4 } = await import('proj4');
      const converter = proj4(source, target);
      return (position) => converter.forward(position);
    } catch (cause) {
      throw new OfflineError('unsupported', `cannot transform ${from} to ${to}: ${messageOf(cause)}`, {
        cause,
      });
    }
  }

  #definition(crs: string): string | undefined {
    return this.#definitions.get(canonicalCrs(crs)) ?? builtInDefinition(crs);
  }

  #required(crs: string): string {
    const definition = this.#definition(crs);
    if (definition) return definition;
    throw invalidOption('projections', `needs a proj4 definition of ${crs} to transform coordinates`);
  }
}

/** Where a box of longitudes and latitudes lies in a CRS, for a source to confirm an axis order. Undefined unless the CRS is built in. */
export async function extentFromLonLat(extent: Extent, crs: string): Promise<Extent | undefined> {
  try {
    return transformExtent(extent, await new Projections().transform('EPSG:4326', crs));
  } catch {
    return undefined;
  }
}

const STEPS = 32;

/**
 * An extent that holds all of the transformed one. Straight edges bend, and a large extent can reach
 * furthest in its interior, so a lattice is transformed and not only the corners.
 */
export function transformExtent(extent: Extent, transform: Transform): Extent {
  if (transform === identity) return extent;
  const [minX, minY, maxX, maxY] = extent;
  const xs: number[] = [];
  const ys: number[] = [];
  for (let column = 0; column <= STEPS; column++) {
    for (let row = 0; row <= STEPS; row++) {
      const onEdge = column % STEPS === 0 || row % STEPS === 0;
      if (!onEdge && (column % 4 || row % 4)) continue;
      const [x = NaN, y = NaN] = transform([
        minX + ((maxX - minX) * column) / STEPS,
        minY + ((maxY - minY) * row) / STEPS,
      ]);
      if (!Number.isFinite(x + y)) continue;
      xs.push(x);
      ys.push(y);
    }
  }
  if (xs.length === 0) throw invalidOption('extent', `[${extent.join(', ')}] lies outside the layer's CRS`);

  // An edge bulges a little further between two samples.
  const withBulge = (values: number[]) => {
    const [min, max] = [Math.min(...values), Math.max(...values)];
    const bulge = (max - min) / STEPS ** 2 / 4;
    return [min - bulge, max + bulge] as const;
  };
  const [[west, east], [south, north]] = [withBulge(xs), withBulge(ys)];
  return [west, south, east, north];
}
