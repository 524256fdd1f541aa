import {
  OfflineError,
  type Extent,
  type FeaturePage,
  type FeatureQuery,
  type SourceFeature,
} from '@offline/core';
import { DIALECTS } from '../dialect';
import { boundsOfAll, inDegrees } from '../formats/positions';
import type { Call } from '../service';
import { anyFeatures, countFeatures, getFeatures, select } from './get-feature';
import { pageSize } from './paging';
import { keyed, type Tally } from './tally';

const MAX_DEPTH = 48;
const MAX_REQUESTS = 20_000;

/** For a server that cannot page: halves the area until each reply has its true total, or is shorter than another. */
export async function* readBySplitting(
  query: FeatureQuery,
  call: Call,
  tally: Tally,
): AsyncGenerator<FeaturePage> {
  const { serverCap = 0 } = call.options;
  const { server, geometry, cap = 0, featureBytes } = call.schema.details;
  const canSplit = geometry !== undefined;
  const count = canSplit ? pageSize(call, featureBytes) : undefined;
  const pending = [{ extent: query.extent, depth: 0 }];
  const byId = new Map<string, SourceFeature>();
  let firstReply: number | undefined;
  let requests = 0;

  for (let next = pending.pop(); next; next = pending.pop()) {
    const { extent, depth } = next;
    const { features, matched } = await getFeatures(call, select(call, { ...query, extent }), { count });
    const { length } = features;
    yield { features: tally.fresh(await keyed(features, call, { byId })) };

    // A total that could be the cap proves nothing.
    if (matched === length && (DIALECTS[server].totalsIgnoreCap || length < Math.min(cap, count ?? cap)))
      continue;
    const mayBeWhole = length !== count && (matched ?? 0) <= length;
    if (mayBeWhole && depth === 0 && length > 0 && length >= Math.max(tally.longestReply, serverCap)) {
      // If the rest of the layer can make a reply longer, no cap cut this one.
      const longer = await anyFeatures(call, { count: length + 1 });
      tally.longestReply = Math.max(tally.longestReply, longer.features.length);
    }
    if (mayBeWhole && length < Math.max(tally.longestReply, serverCap, 1)) continue;
    tally.longestReply = Math.max(tally.longestReply, length);
    firstReply ??= length;

    const halves = canSplit && depth < MAX_DEPTH && ++requests < MAX_REQUESTS ? split(extent, features) : [];
    if (halves.length === 0) {
      throw incomplete(
        `${length} features came in one reply that may have been capped, and they cannot be split by area`,
        'If the server allows more in a reply, set option "serverCap" to that number.',
      );
    }
    pending.push(...halves.map((half) => ({ extent: half, depth: depth + 1 })));
  }

  if (firstReply === undefined) return;
  const counted = await countFeatures(call, query);
  if (counted !== undefined && counted > tally.size) {
    throw incomplete(`it counts ${counted} features where ${tally.size} were found`, 'Try again.');
  }
  // No box finds a row without geometry. Only a count from beyond the cap shows that there is none.
  if (!query.extent && tally.size > firstReply && (counted ?? 0) <= tally.longestReply) {
    throw incomplete(
      'it caps its replies, so rows without geometry may be missing',
      'Download an area instead.',
    );
  }
}

function incomplete(reason: string, advice: string): OfflineError {
  return new OfflineError(
    'incomplete',
    `the server cannot page through this layer, and ${reason}. ${advice}`,
  );
}

/** Cuts across the longer side. No cut helps when all features lie on one spot. */
function split(extent: Extent | undefined, features: readonly SourceFeature[]): Extent[] {
  const bounds = boundsOfAll(features);
  if (!bounds) return [];
  const [west, south, east, north] = bounds;
  const spread = Math.max(east - west, north - south);
  if (spread === 0 && features.length > 1) return [];

  const [minX, minY, maxX, maxY] =
    extent ?? (inDegrees(bounds) ? [-360, -90, 360, 90] : [-1e8, -1e8, 1e8, 1e8]);
  // In a box far larger than its content, a cut near the content saves many halvings.
  const cut = (from: number, to: number, low: number, high: number) => {
    const middle = (from + to) / 2;
    const near = Math.min(Math.max(middle, low - 8 * spread), high + 8 * spread);
    return spread > 0 && near > from && near < to ? near : middle;
  };
  if (maxX - minX >= maxY - minY) {
    const x = cut(minX, maxX, west, east);
    return [
      [minX, minY, x, maxY],
      [x, minY, maxX, maxY],
    ];
  }
  const y = cut(minY, maxY, south, north);
  return [
    [minX, minY, maxX, y],
    [minX, y, maxX, maxY],
  ];
}
