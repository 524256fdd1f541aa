import { invalidOption } from '../../base/errors';
import type { EditOptions } from '../model/edit';
import type { FeatureInput } from '../model/feature';
import { isTemporaryId } from '../model/journal';
import { fieldsOf, GEOMETRY, has, overlay, pick, type Content, type Patch } from '../model/patch';
import { toPatch, type InputRules } from './input';

/** Not checked as an edit is: what the server gave may break every rule. */
export function captureSeen({ seen }: EditOptions = {}): FeatureInput | undefined {
  if (seen === undefined) return undefined;
  if (typeof seen !== 'object' || !seen) throw invalidOption('seen', 'must be a feature');
  return structuredClone({ geometry: seen.geometry, properties: seen.properties });
}

interface EditedFeature {
  /** The id that the user knows the feature by. */
  readonly id: string;
  readonly stored: Content | undefined;
  readonly shown: Content;
}

/** The server's version that an edit was made on. `patch` is what the edit sets; a delete touches every field. */
export function asSeen(
  { id, stored, shown }: EditedFeature,
  seen: FeatureInput | undefined,
  rules: InputRules,
  patch: Patch = shown,
): Content | undefined {
  // What the server filled in for a new feature is no colleague's change.
  if (!seen || !stored || isTemporaryId(id)) return stored;
  const given = { geometry: seen.geometry, properties: seen.properties ?? {} } as Patch;
  return fieldsOf(patch)
    .filter((field) => has(given, field) && (field === GEOMETRY || !isTemporaryId(given.properties[field])))
    .map((field) => outdatedPart(pick(given, [field]), rules, shown))
    .reduce<Content>(overlay, stored);
}

function outdatedPart(field: Patch, rules: InputRules, shown: Content): Patch {
  try {
    return toPatch(field, rules, shown);
  } catch {
    // No edit could set this value, so it is the server's own. A geometry would still be in the map's CRS.
    return field.geometry ? { properties: {} } : field;
  }
}
