import { OfflineError, type SourceFeature } from '@offline/core';
import { pacer } from '../pace';
import type { Call } from '../service';

/** What GeoServer makes up, anew for each reply, for a table without a primary key. */
export const MADE_UP_ID = /\.fid--?[\da-f]+_[\da-f]+_-?[\da-f]+$/;

export interface Keyed {
  readonly feature: SourceFeature;
  /** The id, or without one the content. Identical rows are numbered, so keys are distinct within a reply. */
  readonly key: string;
  /** The key without that number. */
  readonly identity: string;
}

export function contentOf({ geometry, properties, unsupportedGeometry }: SourceFeature): string {
  return JSON.stringify([geometry, properties, unsupportedGeometry]);
}

/**
 * Names the features of one reply, and drops ids that cannot be trusted. It throws if an id in `byId`, or earlier
 * in the reply, comes again with other content. `copies` counts the rows without an id, by content.
 */
export async function keyed(
  features: readonly SourceFeature[],
  call: Call,
  { byId = new Map<string, SourceFeature>(), copies = new Map<string, number>() } = {},
): Promise<Keyed[]> {
  const { stableIds, key } = call.schema.details;
  const pause = pacer(call.signal);
  const result: Keyed[] = [];

  for (const feature of features) {
    const { id, ...anonymous } = feature;
    if (result.length % 100 === 99) await pause();
    if (stableIds && id && (key || !MADE_UP_ID.test(id))) {
      const twin = byId.get(id);
      if (twin && contentOf(twin) !== contentOf(feature)) throw sharedId(id);
      byId.set(id, feature);
      result.push({ feature, key: id, identity: id });
    } else {
      const identity = contentOf(feature);
      const copy = copies.get(identity) ?? 0;
      copies.set(identity, copy + 1);
      result.push({ feature: anonymous, key: `${copy}${identity}`, identity });
    }
  }
  return result;
}

function sharedId(id: string): OfflineError {
  return new OfflineError(
    'incomplete',
    `different features share the id "${id}", unless it was edited just now. Give the layer a unique key, or set option "stableIds" to false.`,
  );
}

/** Remembers what one read has delivered, through all its requests and fallbacks. */
export class Tally {
  readonly #delivered = new Set<string>();
  /** The server's cap is at least this, so a shorter reply is whole. */
  longestReply = 0;

  get size(): number {
    return this.#delivered.size;
  }

  /** The features of a reply that have not been delivered yet. */
  fresh(reply: readonly Keyed[]): SourceFeature[] {
    const features: SourceFeature[] = [];
    for (const { key, feature } of reply) {
      if (this.#delivered.has(key)) continue;
      this.#delivered.add(key);
      features.push(feature);
    }
    return features;
  }
}
