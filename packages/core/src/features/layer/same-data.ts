import { OfflineError } from '../../base/errors';
import { isNew, versionsOf } from '../model/journal';
import { kinship, type Kinship } from '../model/kinship';
import type { Content } from '../model/patch';
import { confirmAbsence, type Visit } from './absence';

const SAMPLE_SIZE = 20;

interface Comparison extends Visit {
  readonly layer: Visit['layer'] & {
    fetch(ids: readonly string[], visit: Visit): Promise<Map<string, Content>>;
  };
}

/**
 * Throws if the source shows another database's features under the stored ids, where edits would hit the wrong rows.
 * At a new address, the data must prove to be the same. At the old one, it must prove to be different.
 */
export async function demandSameData(
  visit: Comparison,
  { newAddress }: { newAddress: boolean },
): Promise<void> {
  const { layer, schema } = visit;
  const known = await knownFeatures(visit);
  if (known.size === 0) return;
  const ask = () => layer.fetch([...known.keys()], visit);
  let found = await ask();
  if (found.size === 0) await confirmAbsence(visit, async () => (found = await ask()));

  const geographic = layer.store.runtime.projections.isGeographic(schema.crs);
  const kin = [...known].flatMap(([id, content]) =>
    found.has(id) ? kinship(content, found.get(id)!, schema, geographic) : [],
  );
  const count = (wanted: Kinship) => kin.filter((each) => each === wanted).length;
  const [unchanged, strangers] = [count('unchanged'), count('stranger')];
  if (newAddress ? unchanged > strangers : strangers < 2 || strangers <= kin.length / 2) return;
  throw new OfflineError(
    'layer-mismatch',
    `its edits were made on other data than the source now shows: of ${known.size} stored features, it has ${unchanged} unchanged. ` +
      `Nothing was sent. Declare the layer with its old source or, if this is the same data, call sync({ acceptSource: [${JSON.stringify(layer.name)}] }).`,
    { overrule: 'acceptSource' },
  );
}

/** Features that this device knows as the server had them, and cannot have changed there. */
function knownFeatures({ layer: { name, store } }: Visit): Promise<Map<string, Content>> {
  return store.reading(async (records) => {
    const known = await store.copy.sample(
      records,
      name,
      SAMPLE_SIZE,
      (id) => !records.get('journal', name, id),
    );
    for (const entry of records.all('journal', name)) {
      if (known.size < SAMPLE_SIZE && !isNew(entry) && (known.size === 0 || versionsOf(entry).length === 0))
        known.set(entry.id, entry.base);
    }
    return known;
  });
}
