import { messageOf } from '../../base/errors';
import type { Verdict } from '../../features/model/edit';
import type { FeatureInput } from '../../features/model/feature';
import { captureInput, fieldNamed, invalidValue, toPatch } from '../../features/layer/input';
import type { Change, Entry, SetAside } from '../../features/model/journal';
import {
  GEOMETRY,
  NO_FIELDS,
  overlay,
  patchOf,
  pick,
  type Content,
  type FieldKey,
  type Patch,
} from '../../features/model/patch';
import { toFieldValue } from '../../features/model/values';
import { untilAborted } from '../../base/timing';
import { conflictsOf, merge, type Merged, type Ruling, type ThreeWay } from './merge';
import type { Session } from '../session';

export type Plan =
  { readonly kind: 'set-aside'; readonly setAside: SetAside } | (Merged & { readonly kind: 'settled' });

const sending = (send: Change): Plan => ({
  kind: 'settled',
  send,
  overwritten: NO_FIELDS,
  prevailing: NO_FIELDS,
});
const aside = (setAside: SetAside): Plan => ({ kind: 'set-aside', setAside });

/** What to do with a waiting edit, given the feature as the server holds it now. A new feature has none. */
export async function planEdit(session: Session, entry: Entry, server: Content | undefined): Promise<Plan> {
  let change = entry.change!;
  try {
    if (change.patch) change = { ...change, patch: underTodaysSchema(session, change.patch, server) };
  } catch (error) {
    return aside({ code: 'rejected', message: `The layer has changed on the server: ${messageOf(error)}` });
  }
  if (!server) return sending(change);

  if (isStranger(session, entry, server)) {
    const message =
      'The feature with this id on the server has nothing in common with the one that was edited.';
    return aside({ code: 'conflict', message, server });
  }

  const versions: ThreeWay = { before: entry.base, change, server, own: entry.versionsOut };
  const conflicts = conflictsOf(versions, session.compare);
  const rulings = new Map<FieldKey, Ruling>();
  try {
    for (const field of conflicts)
      rulings.set(field, entry.alwaysAsk ? 'ask' : await rule(session, entry.id, versions, field));
  } catch (error) {
    session.context.signal.throwIfAborted();
    return aside({
      code: 'conflict',
      message: `onConflict failed: ${messageOf(error)}`,
      server: pick(server, conflicts),
    });
  }
  const merged = merge(versions, rulings);
  if (merged.kind === 'settled') return merged;
  return aside({
    code: 'conflict',
    message: 'Someone else has changed this feature too.',
    server: merged.server,
  });
}

/** Not the feature that the user saw, nor that feature with any version of the edit. */
export function isStranger(session: Session, { base, versionsOut = [] }: Entry, server: Content): boolean {
  const known = [base, ...versionsOut.map((version) => overlay(base, version))];
  return known.every((content) => session.kinship(content, server) === 'stranger');
}

/** The schema may have changed since the edit was saved, and an unknown field hangs QGIS Server. */
function underTodaysSchema({ schema }: Session, patch: Patch, server: Content | undefined): Patch {
  if (patch.geometry !== undefined && server?.unsupportedGeometry) {
    throw invalidValue(`the geometry is now ${server.unsupportedGeometry}, which cannot be edited here.`);
  }
  const values = Object.entries(patch.properties).map(
    ([name, value]) => [name, toFieldValue(value, fieldNamed(schema, name))] as const,
  );
  return overlay(patch, patchOf(values));
}

async function rule(
  session: Session,
  id: string,
  { before, change, server }: ThreeWay,
  field: FieldKey,
): Promise<Ruling> {
  const { layer } = session;
  const { onConflict = 'local' } = layer.options;
  if (typeof onConflict === 'string') return onConflict;

  const versions = { layer: layer.name, id, before, local: change.patch, server: pick(server, [field]) };
  const [conflict] = await session.differences([versions]);
  const verdict: Verdict | undefined = await untilAborted(
    Promise.resolve(onConflict(conflict!)),
    session.context.signal,
  );
  if (verdict === 'local' || verdict === 'server' || verdict === 'ask') return verdict;
  if (!change.patch || verdict?.value === undefined) {
    throw invalidValue(
      `it must return 'local', 'server'${change.patch ? ", 'ask' or { value }" : " or 'ask' for a delete"}.`,
    );
  }
  const input = field === GEOMETRY ? { geometry: verdict.value } : { properties: { [field]: verdict.value } };
  const rules = await layer.inputRules(await session.snapshot());
  // What `toPatch` leaves out equals the server's value.
  return overlay(pick(server, [field]), toPatch(captureInput(input as FeatureInput), rules, server));
}
