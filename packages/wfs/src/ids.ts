import type { Properties } from '@offline/core';
import type { Parameters } from '@offline/ogc';
import { localName, type Details } from './details';
import { DIALECTS } from './dialect';

// An id is the layer's name, a dot and the key. Servers take it apart again, and not always where it was joined.

const prefixOf = ({ typeName }: Details) => `${localName(typeName)}.`;

export function keyIn(id: string, details: Details): string {
  return id.slice(id.startsWith(prefixOf(details)) ? prefixOf(details).length : id.indexOf('.') + 1);
}

/** Whether the server takes this id to mean its own row. If not, it finds nothing, or another row. */
export function addressesRow(id: string, details: Details): boolean {
  const { ids } = DIALECTS[details.server];
  if (!ids) return true;
  const key = keyIn(id, details);
  const parts = key.split(ids.separator);
  const count = details.key?.parts ?? parts.length;
  if (key === '' || (ids.cutAtDot && key.includes('.'))) return false;
  if (count === 1 && !ids.alwaysSplit) return true;
  return !details.key || (parts.length === count && !parts.includes(''));
}

/** The id as a request must spell it. */
export function spellId(id: string, details: Details): string {
  if (!DIALECTS[details.server].ids?.decodedAgain) return id;
  const key = keyIn(id, details);
  const escape = (byte: number) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`;
  const spelled = key.replace(/[^\w.-]+/g, (run) =>
    Array.from(new TextEncoder().encode(run), escape).join(''),
  );
  return id.slice(0, id.length - key.length) + spelled;
}

/** The id that a new feature is to have, if it names its own key. */
export function chosenId(properties: Properties, details: Details): string | undefined {
  const parts = details.key?.chosen.map((name) => properties[name] ?? null) ?? [];
  if (parts.length === 0 || parts.includes(null)) return undefined;
  return prefixOf(details) + parts.join(DIALECTS[details.server].ids?.separator);
}

export function idParameter(ids: readonly string[], details: Details): Parameters {
  const list = ids.map((id) => spellId(id, details)).join();
  return details.version === '2.0.0' ? { RESOURCEID: list } : { FEATUREID: list };
}
