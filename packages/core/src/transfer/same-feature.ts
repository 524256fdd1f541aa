import type { Schema } from '../features/model/feature';
import { isTemporaryId, versionsOf, type Entry } from '../features/model/journal';
import { kinship } from '../features/model/kinship';

/**
 * Finds an edit on one side that may be about the same feature as a new feature on the other: one that is on its way
 * to the server, or that takes the place of a hidden one. Sync would join the two without asking, so it must go first.
 */
export function underAnotherId(
  mine: readonly Entry[],
  theirs: readonly Entry[],
  schema: Schema,
  geographic: boolean,
): Entry | undefined {
  const mayBe = (added: Entry, { id, base }: Entry) =>
    added.recreates === id ||
    (added.attempt !== undefined &&
      versionsOf(added).some((version) => kinship(version, base, schema, geographic) === 'unchanged'));

  function among(one: readonly Entry[], other: readonly Entry[]): Entry | undefined {
    const inDoubt = one.filter(({ id, attempt, recreates }) => isTemporaryId(id) && (attempt ?? recreates));
    return other.find((entry) => !isTemporaryId(entry.id) && inDoubt.some((added) => mayBe(added, entry)));
  }
  return among(mine, theirs) ?? among(theirs, mine);
}
