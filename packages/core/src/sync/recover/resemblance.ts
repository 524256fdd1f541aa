import type { Candidate } from '../../features/model/evidence';
import type { Field } from '../../features/model/feature';
import { inSamePlace } from '../../features/model/kinship';
import { GEOMETRY, propertyOf, type Content, type Patch } from '../../features/model/patch';
import { mapPositions } from '../../geo/geometry';
import { alike, type Compare } from '../compare';

export interface Judge {
  readonly compare: Compare;
  readonly fields: readonly Field[];
  readonly geographic: boolean;
  readonly idProperty: string | undefined;
}

/** How much a feature on the server looks like a new one that was sent. Its UUID is judged apart. */
export function resemblance(sent: Patch, feature: Content, judge: Judge): Candidate['resemblance'] {
  const { compare, geographic } = judge;
  if (sent.geometry ? !inSamePlace(sent, feature, geographic) : feature.geometry) return undefined;
  const fields = judge.fields.filter(({ name, generated }) => !generated && name !== judge.idProperty);
  // A null that was sent may have given way to the column's default.
  const given = fields.filter(({ name }) => propertyOf(sent, name) !== null);
  const agrees = ({ name }: Field) => alike(compare(name, sent, feature));
  const differing = given.filter(({ name }) => compare(name, sent, feature) === 'different');

  if (!sent.geometry) {
    // With no place to go by, a value that was not sent may just as well mark a colleague's row.
    if (fields.every(agrees)) return 'exact';
    return differing.length < Math.max(1, given.length) && differing.every(mayBeAltered) ? 'near' : undefined;
  }
  // Many servers drop heights, which the read-back reports.
  const flat = { geometry: mapPositions(sent.geometry, (position) => position.slice(0, 2)), properties: {} };
  if (compare(GEOMETRY, flat, feature) !== 'different') return given.every(agrees) ? 'exact' : 'near';
  return differing.every(mayBeAltered) ? 'near' : undefined;
}

/** Time zones and rounding can change these beyond recognition. */
const mayBeAltered = ({ type }: Field) => type !== 'text' && type !== 'integer' && type !== 'boolean';

/** The UUID that the feature carries in the layer's `idProperty`. */
export function markOf({ idProperty }: { readonly idProperty?: string }, patch: Patch): string | undefined {
  const mark = idProperty === undefined ? null : propertyOf(patch, idProperty);
  // Some databases give a UUID back in capitals and braces.
  return (typeof mark === 'string' && mark.toLowerCase().replace(/[{}\s]/g, '')) || undefined;
}

/** Whether `idProperty` is the table's key. GeoServer replaces a key that is sent to it. */
export function markIsKey(judge: Judge, id: string, feature: Content): boolean {
  const mark = markOf(judge, feature);
  return mark !== undefined && id.toLowerCase().includes(mark);
}

/** All of a feature but what the server gives each row anew: its key, and the times that a trigger sets. */
export function spellContent(
  id: string,
  feature: Content,
  sent: Patch,
  { fields, idProperty }: Judge,
): string {
  const isOwn = ({ name, type, generated }: Field) =>
    generated ||
    name === idProperty ||
    (propertyOf(sent, name) === null &&
      (type === 'datetime' || id.endsWith(`.${propertyOf(feature, name)}`)));
  return JSON.stringify([
    feature.geometry,
    fields.map((field) => isOwn(field) || propertyOf(feature, field.name)),
  ]);
}
