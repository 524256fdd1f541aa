import {
  OfflineError,
  type Extent,
  type FeaturePage,
  type FeatureQuery,
  type SourceFeature,
} from '@offline/core';
import { DIALECTS } from '../dialect';
import { isRefusal } from '../faults';
import { boundsOfAll } from '../formats/positions';
import { nextTask } from '../pace';
import type { Call } from '../service';
import { takesBoxes } from './filter';
import { anyFeatures } from './get-feature';
import { readByPaging } from './paging';
import { readBySplitting } from './splitting';
import { keyed, Tally } from './tally';

/** Longer lists of alternatives overflow SQLite's parser, and QGIS Server then finds nothing. */
const MAX_VALUES = 25;
/** The caller works on each page in one go. */
const MAX_YIELD = 1000;

/** Yields each feature once, and ends without an error only if nothing can be missing. */
export async function* read(query: FeatureQuery, call: Call): AsyncGenerator<FeaturePage> {
  const { oneOf, limit, ...rest } = query;
  if (limit && !oneOf && !rest.extent && (rest.ignoreFilter ?? !call.filter)) {
    const first = await keyed((await anyFeatures(call, { count: limit })).features, call);
    return yield { features: first.map(({ feature }) => feature) };
  }
  const queries = oneOf
    ? chunks([...new Set(oneOf.values)], MAX_VALUES).map((values) => ({
        ...query,
        oneOf: { ...oneOf, values },
      }))
    : [query];

  for (const each of queries) {
    for await (const { features, total } of readWhole(each, call)) {
      const wanted = takesBoxes(call.schema.details)
        ? features
        : features.filter((one) => isNear(one, query.extent));
      for (const part of chunks(wanted, MAX_YIELD)) {
        if (features.length > MAX_YIELD) await nextTask();
        yield { features: part, total: oneOf ? undefined : total };
      }
    }
  }
}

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
