import type { Field, SourceFeature } from '@offline/core';
import type { Details, Key } from '../details';
import { DIALECTS } from '../dialect';
import { idParameter, keyIn } from '../ids';
import { getFeatures } from '../read/get-feature';
import { MADE_UP_ID } from '../read/tally';
import type { Call } from '../service';

// No schema marks the primary key, so it is found from the ids of a few features.

const KEY_NAME = /^(fid|ogc_fid|gid|id|objectid|pkuid|id_0|qgs_fid)$/i;
const INTEGER = /^(0|-?[1-9]\d*)$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The serial key: a required integer that the ids end in. */
export function serialKey(
  fields: readonly Field[],
  sample: readonly SourceFeature[],
  { server }: Details,
): Field | undefined {
  const { listsKey } = DIALECTS[server];
  const candidates = fields.filter((field) => field.type === 'integer' && isKey(field, sample));
  const isFirst = (field: Field) => listsKey && sample.length > 0 && field === fields[0];
  return candidates.find(({ name }) => KEY_NAME.test(name)) ?? candidates.find(isFirst);
}

/** Whether a required column holds what the ids end in. */
export function showsKey(fields: readonly Field[], sample: readonly SourceFeature[]): boolean {
  return fields.some((field) => isKey(field, sample));
}

function isKey({ name, required }: Field, sample: readonly SourceFeature[]): boolean {
  return !!required && sample.every(({ id, properties }) => id?.endsWith(`.${properties[name]}`));
}

/** Undefined where the server's ids have no known form, or the sample tells nothing. */
export async function findKey(
  call: Call,
  sample: readonly SourceFeature[],
  previous?: Key,
): Promise<Key | undefined> {
  const { fields, details } = call.schema;
  const { ids } = DIALECTS[details.server];
  const stated = call.options.key;
  if (!ids || !details.stableIds) return undefined;
  const rows = sample.flatMap(({ id, properties }) =>
    id && !MADE_UP_ID.test(id) ? { id, key: keyIn(id, details), properties } : [],
  );
  if (rows.length === 0) return stated ? { kind: 'text', chosen: stated, parts: stated.length } : previous;

  const kind = rows.every(({ key }) => INTEGER.test(key))
    ? 'integer'
    : rows.every(({ key }) => UUID.test(key))
      ? 'uuid'
      : 'text';
  // An ordinary column can hold the same small integers as a hidden key.
  const chosen = stated ?? (kind === 'integer' ? [] : (columnsOf(rows, fields, ids.separator) ?? []));
  const serial = kind === 'integer' && !stated ? serialKey(fields, sample, details) : undefined;
  // A longer integer is not its row's number in QGIS.
  const rowNumber = serial?.max === undefined ? undefined : serial.name;
  if (chosen.length > 0) return { kind, chosen, parts: chosen.length };

  const partsOf = ({ key }: { key: string }) => key.split(ids.separator).length;
  const shortest = rows.reduce((best, row) => (partsOf(row) < partsOf(best) ? row : best));
  const isSplit =
    partsOf(shortest) > 1 && (ids.alwaysSplit || (await isFound(shortest.id + ids.separator, call)));
  return { kind, chosen, parts: isSplit ? partsOf(shortest) : 1, rowNumber };
}

/** GeoServer ignores a separator at the end only where it splits the key. */
async function isFound(id: string, call: Call): Promise<boolean> {
  return (await getFeatures(call, idParameter([id], call.schema.details), { count: 1 })).features.length > 0;
}

/** The required columns whose values, joined, make up every key. */
function columnsOf(
  rows: readonly { key: string; properties: SourceFeature['properties'] }[],
  fields: readonly Field[],
  separator: string,
): string[] | undefined {
  for (const field of fields.filter(({ required }) => required)) {
    const { name } = field;
    if (rows.every(({ key, properties }) => key === String(properties[name]))) return [name];
    if (!rows.every(({ key, properties }) => key.startsWith(properties[name] + separator))) continue;
    const rests = rows.map(({ key, properties }) => ({
      key: key.slice((properties[name] + separator).length),
      properties,
    }));
    const others = columnsOf(
      rests,
      fields.filter((other) => other !== field),
      separator,
    );
    if (others) return [name, ...others];
  }
  return undefined;
}
