import { invalidOption, type Field, type SourceFeature } from '@offline/core';
import { decodeText } from '@offline/ogc';
import type { Details } from '../details';
import { DIALECTS } from '../dialect';
import { parseCollection } from '../formats/geojson';
import { isXmlName } from '../formats/names';
import { UNREADABLE } from '../formats/values';
import { askForFeatures } from '../read/get-feature';
import { repeating, type Call } from '../service';
import { serialKey } from './key';

/** Properties by the columns' names in the database, and by id. */
type Rows = readonly { readonly id?: string; readonly properties?: Record<string, unknown> | null }[];

export interface Columns extends Pick<Details, 'plainText' | 'dropsEmoji'> {
  /** Those that the server would garble or hang on. No option overrides it. */
  readonly unsettable: readonly string[];
}

/** True only where the server drops emoji from the XML that it reads. */
const EMOJI_TEST =
  '<Filter><PropertyIsEqualTo><Literal>a🌳</Literal><Literal>a</Literal></PropertyIsEqualTo></Filter>';

/** What the schema does not tell about the columns of a layer that can be edited. */
export async function studyColumns(
  call: Call,
  sample: readonly SourceFeature[],
  previous?: Details,
): Promise<Columns> {
  const { fields, details } = call.schema;
  const { respellsFields, quotesJson, mayDropEmoji, garblesColumns = [] } = DIALECTS[details.server];
  const ask = async (FILTER?: string) => (sample.length > 0 ? jsonRows(call, FILTER, sample.length) : []);
  const matched = mayDropEmoji ? await ask(EMOJI_TEST) : [];
  const rows = matched.length === 0 && (respellsFields || quotesJson) ? await ask() : matched;
  const valuesOf = (name: string) => rows.map(({ properties }) => properties?.[name] ?? null);
  const readIn = (id: string | undefined, name: string) =>
    sample.find((each) => each.id === id)?.properties[name];

  const isMisspelled = (name: string) =>
    rows.some(({ properties }) => !Object.hasOwn(properties ?? {}, name));
  // In GML, JSON and lists look like text, and binary data like empty text.
  const isNoText = (name: string) =>
    valuesOf(name).some(
      (value, i) => value && (typeof value === 'object' || readIn(rows[i]?.id, name) === ''),
    );
  const isGarbled = (name: string) =>
    garblesColumns.includes(name) || sample.some(({ properties }) => properties[name] === UNREADABLE);
  const names = fields.map(({ name }) => name);
  const holdsText = (name: string) => valuesOf(name).some((value) => typeof value === 'string');
  const isEmpty = sample.length === 0;

  return {
    unsettable: names.filter(
      (name) => !isXmlName(name) || isMisspelled(name) || isNoText(name) || isGarbled(name),
    ),
    plainText: quotesJson
      ? names.filter((name) => holdsText(name) || call.options.optional?.includes(name))
      : undefined,
    dropsEmoji: mayDropEmoji && (isEmpty ? (previous?.dropsEmoji ?? true) : matched.length > 0),
  };
}

/** None if the reply is not GeoJSON. */
async function jsonRows(call: Call, FILTER: string | undefined, count: number): Promise<Rows> {
  const parameters = { OUTPUTFORMAT: 'application/vnd.geo+json', FILTER };
  const text = decodeText(await repeating(call, () => askForFeatures(call, parameters, { count })));
  return /^\s*</.test(text) ? [] : (parseCollection(text).features as Rows);
}

/** Says which fields an edit must set, may set and cannot set. */
export function markFields(
  { schema: { fields, details }, options }: Call,
  sample: readonly SourceFeature[],
  unsettable: readonly string[],
  previous: readonly Field[] = [],
): Field[] {
  const { generated = [], optional = [], key = [] } = options;
  const names = fields.map(({ name }) => name);
  for (const [option, list] of Object.entries({ generated, optional, key })) {
    const unknown = list.find((name) => !names.includes(name));
    if (unknown)
      throw invalidOption(option, `names "${unknown}", but the layer's fields are: ${names.join(', ')}`);
  }

  const { listsKey, ignoresDefaults } = DIALECTS[details.server];
  const isEmpty = sample.length === 0;
  const chosen = details.key?.chosen ?? [];
  const serial = chosen.length > 0 ? undefined : serialKey(fields, sample, details);
  // An empty layer shows nothing, so what was found while it had features still holds.
  const earlier = isEmpty ? previous.filter((field) => field.generated).map(({ name }) => name) : [];

  return fields.map((field) => {
    const { name } = field;
    const { required, ...unrequired } = field;
    const locked = { ...unrequired, generated: true };
    // A key is the one column whose default every server applies.
    const hasDefault = !ignoresDefaults || field === serial || chosen.includes(name);
    if (unsettable.includes(name)) return { ...locked, unwritable: true };
    if (optional.includes(name)) return hasDefault ? unrequired : field;
    if ([...generated, ...earlier].includes(name) && !key.includes(name)) return locked;
    // With no features to go by, it may be an ordinary column, where the server usually hides its key.
    if (field === serial) return !isEmpty || listsKey ? locked : field === fields[0] ? unrequired : field;
    return details.key?.kind === 'uuid' && chosen.includes(name) ? unrequired : field;
  });
}
