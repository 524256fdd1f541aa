import { point } from '../../testing/fake-server';

/** What users set, as plain values. A place is a whole number, whatever a server makes of the coordinates. */
export function valuesOf({ geometry, properties: { note, age } }) {
  const values = { place: geometry ? Math.round(geometry.coordinates[0] / 10) : undefined, note, age };
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

export function toInput({ place, ...properties }) {
  return { geometry: place === undefined ? undefined : point(place * 10 + 0.123456, 1.654321), properties };
}

export const isInFilter = ({ properties }) => !properties.note?.startsWith('CLOSED');
export const isInView = ({ properties }) => !properties.note?.startsWith('PRIVATE');
export const nameOf = ({ properties }) => properties.name;
