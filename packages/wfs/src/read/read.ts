import {
  OfflineError,
  type Extent,
  type FeaturePage,
  type FeatureQuery,
  type SourceFeature,
} from '@offline/core';
import type { Details } from '../details';
import { DIALECTS } from '../dialect';
import { isRefusal } from '../faults';
import { boundsOfAll } from '../formats/positions';
import { nextTask } from '../pace';
import type { Call, Source } from '../service';
import { joinsBoxes, takesBoxes } from './filter';
import { anyFeatures } from './get-feature';
import { readByPaging } from './paging';
import { readBySplitting } from './splitting';
import { keyed, Tally } from './tally';

/** Longer lists of alternatives overflow SQLite's parser, and QGIS Server then finds nothing. */
const MAX_VALUES = 25;
/** In a GET, only so many boxes fit the URL. */
const MAX_PLACES_IN_URL = 6;
/** More places than this are read as one box, where each would take a request. */
const MAX_SINGLE_PLACES = 32;
/** The caller works on each page in one go. */
const MAX_YIELD = 1000;

/** Yields each feature once, and ends without an error only if nothing can be missing. */
export async function* read(query: FeatureQuery, call: Call): AsyncGenerator<FeaturePage> {
  const { oneOf, limit, ...rest } = query;
  if (limit && !oneOf && !rest.range && !rest.extent && (rest.ignoreFilter ?? !call.filter)) {
    const first = await keyed(
      (await anyFeatures({ ...call, onlyPresence: limit === 1 }, { count: limit })).features,
      call,
    );
    yield { features: first.map(({ feature }) => feature) };
    return;
  }
  const queries = oneOf
    ? chunks([...new Set(oneOf.values)], MAX_VALUES).map((values) => ({
        ...query,
        oneOf: { ...oneOf, values },
      }))
    : [query];

  for (const each of queries.flatMap((one) => byPlaces(one, call))) {
    for await (const { features, total } of readWhole(each, call)) {
      const wanted = takesBoxes(call.schema.details)
        ? features
        : features.filter((one) => isNear(one, query.extent));
      for (const part of chunks(wanted, MAX_YIELD)) {
        if (features.length > MAX_YIELD) await nextTask();
        yield { features: part, total: each === query ? total : undefined };
      }
    }
  }
}

export function placesPerRead(
  { options, filter }: Pick<Source, 'options' | 'filter'>,
  details: Details,
): number {
  if (!joinsBoxes(details, filter)) return 1;
  return options.method === 'get' ? MAX_PLACES_IN_URL : DIALECTS[details.server].maxBoxesPerRequest!;
}

/** Queries with no more places than a request takes. */
function byPlaces(query: FeatureQuery, call: Call): FeatureQuery[] {
  const { places = [], ...whole } = query;
  const { details } = call.schema;
  const size = placesPerRead(call, details);
  if (places.length === 0) return [query.places ? whole : query];
  if (size > 1 && places.length <= size) return [query];
  // A feature without an id would come once for each query that finds it.
  if (!details.stableIds || (size === 1 && places.length > MAX_SINGLE_PLACES)) return [whole];
  const westToEast = [...places].sort((a, b) => a[0] - b[0]);
  return chunks(westToEast, size).map((some) => ({
    ...whole,
    extent: some.reduce(around),
    places: some.length > 1 ? some : undefined,
  }));
}

const around = (a: Extent, b: Extent): Extent => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

async function* readWhole(query: FeatureQuery, call: Call): AsyncGenerator<FeaturePage> {
  const tally = new Tally();
  const ending = yield* readByPaging(query, call, tally);
  if (ending === 'whole') return;
  try {
    yield* readBySplitting(query, call, tally);
  } catch (error) {
    const { server, geometry } = call.schema.details;
    if (!isRefusal(error) || query.extent || !geometry || !DIALECTS[server].failsOnEmptyGeometries)
      throw error;
    const advice =
      'One empty geometry, such as POINT EMPTY, can do this. Set those to NULL, or download by area.';
    throw new OfflineError(error.code, `${error.message} ${advice}`, error);
  }
}

function isNear(feature: SourceFeature, extent: Extent | undefined): boolean {
  const bounds = boundsOfAll([feature]);
  if (!extent || !bounds) return !extent || feature.unsupportedGeometry !== undefined;
  return bounds[0] <= extent[2] && extent[0] <= bounds[2] && bounds[1] <= extent[3] && extent[1] <= bounds[3];
}

function chunks<T>(list: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(list.length / size) }, (_, i) =>
    list.slice(i * size, (i + 1) * size),
  );
}
