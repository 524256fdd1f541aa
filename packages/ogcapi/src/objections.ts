import type { Objection, SourceChange } from '@offline/core';
import { DIALECTS, type ApiSchema } from './dialect';
import { ZONE } from './fields';
import { isAddressable } from './read';

/** Why the server would not store the change as it is. */
export function objectionTo(change: SourceChange, { details }: ApiSchema): Objection | undefined {
  const { title, writesNeedGeometry, putIsPatch } = DIALECTS[details.server];
  if (change.kind !== 'insert' && !isAddressable(change.id))
    return {
      problem: `the id "${change.id}" cannot be part of an address, so the feature cannot be edited.`,
    };
  if (change.kind === 'delete') return undefined;
  if (change.kind === 'insert' && !change.geometry && writesNeedGeometry)
    return { problem: `${title} takes no feature without a geometry.` };

  for (const [field, value] of Object.entries(change.properties)) {
    const refuse = (problem: string) => ({ field, problem: `field "${field}" ${problem}.` });
    if (details.zoneless.includes(field) && ZONE.test(String(value)))
      return refuse('keeps no time zone. Give the local time, such as "2024-05-17T14:30:00"');
    if (change.kind === 'insert') continue;
    if (details.key.includes(field)) return refuse("is the feature's id, and cannot be changed");
    if (value === null && putIsPatch)
      return refuse(`cannot be emptied through ${title}'s OGC API. Its WFS can`);
  }
  return undefined;
}
