import type { Finding } from '../../../base/check';
import { isOfflineError } from '../../../base/errors';
import type { DeclaredFeatureLayer, LayerErrand } from '../declared-feature-layer';
import type { FeatureQuery, SourceFeature } from '../../model/feature-source';
import { NO_STAMP, stampOf, timeOf, trackingOf } from './marks';

const SAMPLE_SIZE = 100;
/** A cap is nearly always a round number. Up to this size, the features are read to see whether there are more. */
const CAPS = { step: 50, mostRead: 5000 };

/** Says whether `changedProperty` will spare the layer its full reads. */
export async function changeFindings(layer: DeclaredFeatureLayer, errand: LayerErrand): Promise<Finding[]> {
  const tracking = trackingOf(layer.options, errand.schema);
  if (!tracking) return [];
  const obstacle =
    typeof tracking === 'string'
      ? tracking
      : await findObstacle(layer, errand, tracking.field).catch((error: unknown) => {
          if (!isOfflineError(error) || (error.code !== 'refused' && error.status !== 500)) throw error;
          return `the server refuses to select by it (${error.message})`;
        });
  const column = `"${layer.options.changedProperty}"`;
  const message = obstacle
    ? `Each sync and refresh reads the layer in full. ${column} cannot tell what has changed, since ${obstacle}.`
    : `Only what has changed is read again, as long as the database raises ${column} at each insert and update.`;
  return [{ topic: 'changes', level: obstacle ? 'warning' : 'ok', message }];
}

async function findObstacle(
  layer: DeclaredFeatureLayer,
  errand: LayerErrand,
  field: string,
): Promise<string | undefined> {
  const count = (query: FeatureQuery) => layer.count(query, errand);
  const total = await count({});
  if (total === undefined) return 'the server does not count features';

  const mayBeCap = total % CAPS.step === 0 && total <= CAPS.mostRead;
  const limit = mayBeCap ? total + 1 : SAMPLE_SIZE;
  let sample: SourceFeature[] = [];
  for await (const { features } of layer.pages(mayBeCap ? {} : { limit }, errand))
    if ((sample = sample.concat(features)).length >= limit) break;
  const capped = `the server counts no further than ${total}, which matters for an area with more features`;
  if (mayBeCap && sample.length > total) return capped;
  if (sample.some(({ id }) => id === undefined)) return 'the features have no lasting ids';

  const stamp = sample.map(({ properties }) => properties[field]).find((each) => timeOf(each) !== NO_STAMP);
  if (typeof stamp !== 'string') return sample.length > 0 ? 'it is empty in the first features' : undefined;
  const at = (offset: number) => stampOf(timeOf(stamp) + offset, stamp);
  const around = await count({ range: { field, from: at(-1000), before: at(1000) } });
  const never = await count({ range: { field, from: at(1000), before: at(-1000) } });
  if (!around || never !== 0) return 'the server does not find features by it';
  const earlier = await count({ range: { field, from: stampOf(0, stamp), before: at(1000) } });
  const later = await count({ range: { field, from: at(1000) } });
  return total % CAPS.step === 0 && (earlier ?? 0) + (later ?? 0) > total ? capped : undefined;
}
