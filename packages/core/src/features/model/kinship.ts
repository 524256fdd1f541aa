import { contains, grow } from '../../geo/extent';
import { boundsOf } from '../../geo/geometry';
import type { Schema } from './feature';
import { has, propertyOf, type Patch } from './patch';

/** How far a server may move a feature by rounding or reprojecting it: a metre, or GeoServer's four decimals. */
export const drift = (geographic: boolean): number => (geographic ? 1e-4 : 1);

export function inSamePlace(a: Patch, b: Patch, geographic: boolean): boolean {
  const [one, other] = [boundsOf(a.geometry), boundsOf(b.geometry)];
  return contains(grow(one, drift(geographic)), other) && contains(grow(other, drift(geographic)), one);
}

/** A `stranger` has nothing in common with the known feature, although it has its id. */
export type Kinship = 'unchanged' | 'changed' | 'stranger';

/** An id alone does not tell a feature: a database may use it again, and another database has its own. */
export function kinship(known: Patch, found: Patch, { fields }: Schema, geographic: boolean): Kinship {
  // Only these read the same from any server. Numbers agree by chance too often to show anything by agreeing.
  const given = fields.filter(
    ({ name, type, generated }) =>
      (type === 'text' || type === 'integer') && !generated && has(found, name) && propertyOf(known, name),
  );
  const signs = given.map(({ name, type }) => ({
    agrees: String(propertyOf(known, name)) === String(propertyOf(found, name)),
    telling: type === 'text' || !known.geometry,
  }));
  if (known.geometry) signs.push({ agrees: inSamePlace(known, found, geographic), telling: true });

  const differences = signs.filter(({ agrees }) => !agrees).length;
  if (differences === 0) return 'unchanged';
  return differences > 1 && !signs.some(({ agrees, telling }) => agrees && telling) ? 'stranger' : 'changed';
}
