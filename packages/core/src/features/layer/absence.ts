import { OfflineError } from '../../base/errors';
import { credible, type Credible } from '../model/evidence';
import type { LayerSchema } from '../model/feature-records';
import type { FeaturePage, FeatureQuery, SourceContext } from '../model/feature-source';
import { isNew, isTemporaryId, type Entry } from '../model/journal';
import type { FeatureStore } from '../stored/feature-store';

/** A layer on its server, as one download or sync meets it. */
export interface Visit extends SourceContext {
  readonly layer: {
    readonly name: string;
    readonly store: FeatureStore;
    pages(query: FeatureQuery, visit: Visit): AsyncIterable<FeaturePage>;
  };
  readonly schema: LayerSchema;
  readonly acceptEmpty?: boolean;
}

/**
 * Call it after a reply that left something out. It looks again, between two requests for any feature of the layer, so
 * that an outage cannot explain the omission. Throws if the server shows nothing at all and should.
 */
export async function confirmAbsence(visit: Visit, lookAgain: () => Promise<unknown>): Promise<Credible> {
  const showedFeatures = await showsAnyFeature(visit);
  if (showedFeatures) await lookAgain();
  const showsFeatures = showedFeatures && (await showsAnyFeature(visit));
  const hadFeatures = showedFeatures || (await knowsAnyFeature(visit));
  const proof = credible({ showsFeatures, hadFeatures, acceptedAsEmpty: visit.acceptEmpty ?? false });
  if (proof) return proof;
  throw new OfflineError(
    'incomplete',
    'it had features, and the server now shows none. Its database may be down, so the stored features and edits are kept. ' +
      `If the layer really is empty, call sync({ acceptEmpty: [${JSON.stringify(visit.layer.name)}] }).`,
    { overrule: 'acceptEmpty' },
  );
}

async function showsAnyFeature(visit: Visit): Promise<boolean> {
  for await (const { features } of visit.layer.pages({ ignoreFilter: true, limit: 1 }, visit)) {
    if (features.length > 0) return true;
  }
  return false;
}

const explainsAbsence = (entry: Entry | undefined) => entry?.attempt?.change.kind === 'delete';

function knowsAnyFeature({ layer: { name, store } }: Visit): Promise<boolean> {
  return store.reading(async (records) => {
    // An edit that came in a file may be about a feature that is not stored here.
    const isAboutOne = (entry: Entry) => !isNew(entry) && !entry.setAside && !explainsAbsence(entry);
    if (records.all('journal', name).some(isAboutOne)) return true;
    const expected = (id: string) => !explainsAbsence(records.get('journal', name, id));
    const isExpected = (id: string) =>
      !isTemporaryId(id) && expected(id) && !records.get('revised', name, id);
    if (
      records.all('attachments', name).some(({ featureId, setAside }) => !setAside && isExpected(featureId))
    )
      return true;
    return (await store.copy.sample(records, name, 1, expected)).size > 0;
  });
}
