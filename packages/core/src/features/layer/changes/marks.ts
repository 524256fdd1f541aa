// A stamp is a value of `changedProperty`. A mark says from which stamp on a piece of an area must be read again.

import type { Extent } from '../../../geo/extent';
import type { Properties } from '../../model/feature';
import type { FeatureLayerOptions } from '../../model/feature-layer';
import type { LayerSchema, Mark } from '../../model/feature-records';
import { hash } from '../../stored/chunk';

/** How long after its stamp a transaction may commit. */
const OVERLAP = 5 * 60_000;
/** A stamp this far ahead is a mistake in the data, and would hide every change before it. */
const FUTURE = 24 * 3_600_000;
const MOST_EDGE_IDS = 5000;
const ZONE = /:\d\d(\.\d+)?(Z|[+-]\d\d(:?\d\d)?)$/;

export const NO_STAMP = -Infinity;

export interface Tracking {
  readonly field: string;
  readonly basis: number;
}

/** Undefined if the layer does not ask for it, or the reason why it cannot be done. */
export function trackingOf(
  { changedProperty: field, source }: FeatureLayerOptions,
  schema: LayerSchema,
): Tracking | string | undefined {
  if (field === undefined) return undefined;
  if (!source.readsRanges || !source.count) return 'the source cannot ask for a range of its values';
  const obstacle = source.whyNoRanges?.(schema);
  if (obstacle) return obstacle;
  const { crs, fields } = schema;
  const type = fields.find(({ name }) => name === field)?.type;
  if (!type) return `the server's fields are: ${fields.map(({ name }) => name).join(', ')}`;
  if (type !== 'datetime') return `the server gives its type as ${type}, and it must be a date with a time`;
  const columns = fields.map(({ name, type }) => [name, type]);
  return { field, basis: hash(JSON.stringify([field, source.address, source.filter, crs, columns])) };
}

/** In milliseconds. A time without a zone is taken as UTC, whatever the device's zone. */
export function timeOf(stamp: unknown): number {
  if (typeof stamp !== 'string') return NO_STAMP;
  const text = stamp.replace(' ', 'T').replace(/(?<=:\d\d(\.\d+)?[+-]\d\d)$/, ':00');
  const time = Date.parse(ZONE.test(text) ? text : `${text}Z`);
  return Number.isNaN(time) ? NO_STAMP : time;
}

/** With a zone only if `like` has one, so that the server reads it as it writes its own. */
export function stampOf(time: number, like: string): string {
  return new Date(time).toISOString().slice(0, ZONE.test(like) ? undefined : -1);
}

/** Is shown each feature of a piece, and makes its mark. Create it before the first request. */
export class MarkMaker {
  readonly #started = [Date.now(), performance.now()] as const;
  readonly #edge: string[] = [];
  #newest = { time: NO_STAMP, stamp: '' };

  constructor(
    private readonly tracking: Tracking,
    private readonly places: readonly Extent[],
  ) {}

  see(id: string, properties: Properties, isSurelyInside: boolean): void {
    if (!isSurelyInside) this.#edge.push(id);
    const stamp = properties[this.tracking.field];
    const time = timeOf(stamp);
    if (time > this.#newest.time && time < this.#started[0] + FUTURE)
      this.#newest = { time, stamp: String(stamp) };
  }

  finish(earlier?: Mark): Mark | undefined {
    const { time, stamp } = this.#newest;
    if (time === NO_STAMP || this.#edge.length > MOST_EDGE_IDS) return undefined;
    // The last page may show a change that was made long after the first page was read.
    // One of these timers can be set back, and the other stops while the device sleeps.
    const duration = Math.max(Date.now() - this.#started[0], performance.now() - this.#started[1]);
    const from = Math.max(Math.floor((time - duration - OVERLAP) / 1000) * 1000, timeOf(earlier?.from));
    return { places: this.places, basis: this.tracking.basis, from: stampOf(from, stamp), edge: this.#edge };
  }
}
