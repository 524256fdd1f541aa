import type { Side } from '../../features/model/edit';
import { updateOf, type Change } from '../../features/model/journal';
import {
  agree,
  fieldsOf,
  has,
  keep,
  overlay,
  pick,
  valueOf,
  type Content,
  type FieldKey,
  type Patch,
} from '../../features/model/patch';
import { alike, type Compare } from '../compare';

/** A local change with the two versions of the feature that it stands between. */
export interface ThreeWay {
  readonly before: Content;
  readonly change: Change;
  readonly server: Content;
  /** Values of this device's own that the server may hold. */
  readonly own?: readonly Patch[];
}

/** A verdict on one field. A patch replaces the local value. */
export type Ruling = Side | 'ask' | Patch;

export type Merged =
  | { readonly kind: 'ask'; readonly server: Patch }
  | {
      readonly kind: 'settled';
      /** Undefined when nothing is left to send. */
      readonly send: Change | undefined;
      /** The server's values that lose, and those that win. */
      readonly overwritten: Patch;
      readonly prevailing: Patch;
    };

/** The fields that both sides changed, to different values. A delete touches them all. */
export function conflictsOf(
  { before, change: { patch }, server, own = [] }: ThreeWay,
  compare: Compare,
): FieldKey[] {
  const isOwn = (field: FieldKey, version: Patch) => {
    const likeness = has(version, field) ? compare(field, version, server) : 'different';
    // A number or a geometry comes back rounded. A shorter text may well be a colleague's.
    return alike(likeness) || (likeness === 'similar' && typeof valueOf(version, field) !== 'string');
  };
  const changedOnServer = (field: FieldKey) =>
    !alike(compare(field, before, server)) && !own.some((version) => isOwn(field, version));
  if (!patch) return fieldsOf(before).filter(changedOnServer);
  return fieldsOf(patch).filter((field) => changedOnServer(field) && !alike(compare(field, patch, server)));
}

export function merge({ change, server }: ThreeWay, rulings: ReadonlyMap<FieldKey, Ruling>): Merged {
  const conflicts = pick(server, [...rulings.keys()]);
  const verdicts = [...rulings.values()];
  if (verdicts.includes('ask')) return { kind: 'ask', server: conflicts };

  // A delete cannot win in part.
  const yields = (field: FieldKey) =>
    change.patch ? rulings.get(field) === 'server' : verdicts.includes('server');
  const overwritten = keep(conflicts, (field) => !yields(field));
  const prevailing = keep(conflicts, yields);
  if (!change.patch) {
    return {
      kind: 'settled',
      send: verdicts.includes('server') ? undefined : change,
      overwritten,
      prevailing,
    };
  }

  const local = verdicts.filter((verdict) => typeof verdict === 'object').reduce(overlay, change.patch);
  const differs = (field: FieldKey) => !agree(local, server, field);
  const send = updateOf(keep(local, (field) => !yields(field) && differs(field)));
  return { kind: 'settled', send, overwritten: keep(overwritten, differs), prevailing };
}
