import { OfflineError, type SourceFeature } from '@offline/core';
import { DIALECTS } from '../dialect';
import { isRefusal } from '../faults';
import { addressesRow, idParameter, keyIn, spellId } from '../ids';
import type { Call } from '../service';
import { filterXml, idXml } from './filter-xml';
import { anyFeatures, getFeatures } from './get-feature';
import { read } from './read';

/** The features with these ids. Leaving one out says that it is deleted, so that takes proof. */
export async function lookUp(ids: readonly string[], call: Call): Promise<SourceFeature[]> {
  const { details } = call.schema;
  const canAsk = (id: string) => !DIALECTS[details.server].searchesMapExtent && addressesRow(id, details);
  const others = ids.filter((id) => !canAsk(id));
  return [
    ...(await byAsking(ids.filter(canAsk), call)),
    ...(others.length > 0 ? await bySearching(others, call) : []),
  ];
}

/** By the key's value if it is one text field, else through the whole layer. */
async function bySearching(ids: readonly string[], call: Call): Promise<SourceFeature[]> {
  const { details } = call.schema;
  const [field, another] = details.key?.chosen ?? [];
  const oneOf = field && !another ? { field, values: ids.map((id) => keyIn(id, details)) } : undefined;
  const wanted = new Set<string | undefined>(ids);
  const found: SourceFeature[] = [];
  for await (const { features } of read({ oneOf, ignoreFilter: true }, call)) {
    found.push(...features.filter(({ id }) => wanted.delete(id)));
    if (wanted.size === 0) break;
  }
  return found;
}

/** The proof is an empty reply, which no cap can have cut, to a list no longer than one that the server has answered. */
async function byAsking(ids: readonly string[], call: Call): Promise<SourceFeature[]> {
  const probe = { ...call, onlyPresence: true };
  const ask = asker(call);
  const found = new Map<string, SourceFeature>();
  const unanswered: string[][] = [];
  let queue = [...new Set(ids)];
  let size = DIALECTS[call.schema.details.server].maxIdsPerRequest;
  let longestAnswered = 0;

  while (queue.length > 0 || unanswered.length > 0) {
    while (queue.length > 0) {
      const list = queue.splice(0, size);
      const features = await ask(list);
      for (const feature of features) found.set(feature.id as string, feature);
      if (features.length === 0) unanswered.push(list);
      else {
        longestAnswered = Math.max(longestAnswered, list.length);
        queue.push(...list.filter((id) => !found.has(id)));
      }
    }

    const doubtful = unanswered.splice(0).filter((list) => list.length > longestAnswered);
    const [longest] = doubtful.sort((a, b) => b.length - a.length);
    if (!longest) break;
    // Try a list of the same length with an id that is known to exist.
    const [witness] = (await anyFeatures(probe, { count: 1 })).features;
    if (!witness) break;
    if (witness.id && !addressesRow(witness.id, call.schema.details))
      return [...found.values(), ...(await bySearching(doubtful.flat(), call))];
    const works = witness.id && (await ask([...longest.slice(1), witness.id], probe)).length > 0;
    if (works && !doubtful.flat().includes(witness.id)) break;
    if (longest.length === 1) throw cannotLookUp('finds no feature by its id');
    size = Math.ceil(longest.length / 2);
    queue = doubtful.flat();
  }
  return [...found.values()];
}

/** Asks by parameter, or by filter where the server ignores or refuses that. */
function asker(call: Call): (ids: readonly string[], as?: Call) => Promise<SourceFeature[]> {
  const { details } = call.schema;
  let byFilter = false;

  return async function ask(ids, as = call): Promise<SourceFeature[]> {
    const spelled = ids.map((id) => spellId(id, details));
    byFilter ||= spelled.some((id) => /[,()]/.test(id));
    const parameters = byFilter
      ? {
          FILTER: filterXml(
            spelled.map((id) => idXml(id, details.version)),
            details,
          ),
        }
      : idParameter(ids, details);
    try {
      const { features } = await getFeatures(as, parameters, { count: ids.length + 1 });
      if (features.every(({ id }) => id !== undefined && ids.includes(id))) return features;
      if (byFilter) throw cannotLookUp('answers a request for some ids with other features');
    } catch (error) {
      if (byFilter || !isRefusal(error)) throw error;
    }
    byFilter = true;
    return ask(ids, as);
  };
}

function cannotLookUp(fault: string): OfflineError {
  return new OfflineError(
    'incomplete',
    `the server ${fault}, so it cannot be told which features still exist.`,
  );
}
