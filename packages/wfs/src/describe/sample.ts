import { OfflineError, type SourceFeature } from '@offline/core';
import type { Details } from '../details';
import { DIALECTS } from '../dialect';
import { isRefusal } from '../faults';
import { languageOf } from '../read/filter';
import { anyFeatures, getFeatures, select } from '../read/get-feature';
import { contentOf, MADE_UP_ID } from '../read/tally';
import type { Call } from '../service';
import { showsKey } from './key';

// What the capabilities and the schema do not tell is found out from a few features.

const SAMPLE_SIZE = 5;

export function takeSample(call: Call, start?: number) {
  return anyFeatures(call, { start, count: SAMPLE_SIZE });
}

/** Rounded up, so that the stored schema seldom changes with the sample. */
export function featureBytes({ bytes, features }: { bytes: number; features: readonly unknown[] }) {
  return features.length > 0 ? 2 ** Math.ceil(Math.log2(bytes / features.length)) : undefined;
}

export function adviceOnIds({ server }: Details): string {
  return DIALECTS[server].idsNeed ?? 'give the table a primary key';
}

export async function hasStableIds(sample: readonly SourceFeature[], call: Call): Promise<boolean> {
  const ids = sample.map(({ id }) => id);
  // GeoServer also stores such an id, as the text key of a feature that came without one.
  const areMadeUp = ids.every((id) => MADE_UP_ID.test(id ?? ''));
  if (areMadeUp || ids.some((id) => !id) || new Set(ids).size < ids.length) return false;
  const { fields, details } = call.schema;
  // A file with no key, such as a shapefile, has its rows numbered from 0, and anew after each delete.
  if (DIALECTS[details.server].listsKey && ids[0]?.endsWith('.0')) return showsKey(fields, sample);
  if (!DIALECTS[details.server].mayInventIds) return true;

  // Starting one row later exposes ids that are row numbers, as well as random ones.
  const again = await takeSample(call, sample.length > 1 ? 1 : undefined).catch((error: unknown) => {
    if (isRefusal(error)) return takeSample(call);
    throw error;
  });
  return again.features.every((feature) => {
    const alike = sample.filter((other) => contentOf(other) === contentOf(feature));
    // The last one may be a new row that happens to equal an earlier one.
    const isNewRow = feature === again.features[SAMPLE_SIZE - 1];
    return isNewRow || alike.length === 0 || alike.some(({ id }) => id === feature.id);
  });
}

/** A server ignores a parameter that it does not know. An unknown one must show that it knows the filter's. */
export async function demandFilterObeyed(call: Call, hasFeatures: boolean): Promise<void> {
  const { server } = call.schema.details;
  const language = call.filter && languageOf(call.filter, server);
  if (!language || language === 'ogc' || !DIALECTS[server].mayIgnoreFilters || !hasFeatures) return;
  const impossible = select({ ...call, filter: { language, text: '1=0' } }, {});
  const { features } = await getFeatures(call, impossible, { count: 1 });
  if (features.length === 0) return;
  throw new OfflineError(
    'unsupported',
    `${DIALECTS[server].title} ignores ${Object.keys(impossible)[0]} and would send every feature. Write option "filter" in OGC filter XML.`,
  );
}
