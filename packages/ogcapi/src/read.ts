import {
  OfflineError,
  type Extent,
  type FeaturePage,
  type FeatureQuery,
  type SourceFeature,
} from '@offline/core';
import { swapAxes, type Parameters } from '@offline/ogc';
import { ask, isMissing, isRefused, OF_ONE_REQUEST, pathOf, urlOf, type Answer, type Call } from './api';
import { DIALECTS, type Axes } from './dialect';
import { ZONE } from './fields';
import { featureReader, idOf, toValue } from './geojson';
import { objectIn, type Json } from './json';
import { askItems, countsTruly, demandCrs, itemsUrl, pages, type ItemsPage } from './paging';

/** Servers differ on how any other text is escaped, and answer a value that they misread with no features. */
const PLAIN_VALUE = /^[\w-][\w.-]*$/;
const VALUES_PER_FILTER = 25;
const WORLD = [180, 90, 180, 90];

export const quoteName = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function inBox(extent: Extent | undefined, { crsUri, northFirst }: Axes): Parameters {
  if (!extent?.every(Number.isFinite)) return {};
  const box = northFirst ? swapAxes(extent) : extent;
  const clamp = (value: number, at: number) => Math.max(-WORLD[at]!, Math.min(value, WORLD[at]!));
  return { bbox: (crsUri ? box : box.map(clamp)).join(), 'bbox-crs': crsUri };
}

function allOf(...conditions: Parameters[string][]): string | undefined {
  const given = conditions.filter(Boolean);
  return given.map((each) => (given.length > 1 ? `(${each})` : each)).join(' AND ') || undefined;
}

function selectionOf({ extent, range, ignoreFilter }: FeatureQuery, { schema, filter }: Call): Parameters {
  const { details } = schema;
  if (range && !details.filters) throw new OfflineError('unsupported', 'the server does not obey filters.');
  const compare = (sign: string, time: string | undefined) => {
    if (!range || !time) return undefined;
    const utc = new Date(ZONE.test(time) ? time : `${time}Z`).toISOString();
    return `${quoteName(range.field)} ${sign} ${DIALECTS[details.server].timesAsText ? `'${time}'` : `TIMESTAMP('${utc}')`}`;
  };
  return {
    ...(schema.geometryType !== null && inBox(extent, details)),
    filter: allOf(!ignoreFilter && filter, compare('>=', range?.from), compare('<', range?.before)),
  };
}

export async function* read(query: FeatureQuery, call: Call): AsyncGenerator<FeaturePage> {
  const { places, oneOf, limit } = query;
  const toFeature = featureReader(call.schema);
  // Places may overlap, and only a feature with an id may come twice.
  for (const extent of places?.length && call.schema.details.key.length > 0 ? places : [query.extent]) {
    const selection = selectionOf({ ...query, extent }, call);
    const found = oneOf ? holding(call, oneOf.field, oneOf.values, selection) : pages(call, selection, limit);
    for await (const { items, matched } of found) yield { features: items.map(toFeature), total: matched };
  }
}

export async function count(query: FeatureQuery, call: Call): Promise<number | undefined> {
  if (query.range && !call.schema.details.filters) return undefined;
  const selection = selectionOf(query, call);
  if (!countsTruly(call, selection)) return undefined;
  return (await askItems(call, itemsUrl(call, { ...selection, limit: 1 }))).matched;
}

/** At least the items whose field has one of the values. All of them, where the server cannot be asked for less. */
async function* holding(
  call: Call,
  field: string,
  values: readonly string[],
  selection: Parameters = {},
): AsyncGenerator<ItemsPage> {
  const wanted = new Set(values);
  const isWanted = ({ properties }: Json) => wanted.has(String(toValue(objectIn(properties)[field])));
  const narrowings = narrowingsTo(call, field, values, selection);
  try {
    for (const narrowing of narrowings ?? []) {
      let isIgnored = false;
      for await (const page of pages(call, { ...selection, ...narrowing })) {
        isIgnored ||= !page.items.every(isWanted);
        yield { items: page.items };
      }
      if (!isIgnored) continue;
      yield* pages(call, selection);
      return;
    }
    if (narrowings) return;
  } catch (error) {
    if (!isRefused(error as OfflineError)) throw error;
  }
  yield* pages(call, selection);
}

function narrowingsTo({ schema }: Call, field: string, values: readonly string[], { filter }: Parameters) {
  const isNumber = schema.fields.find(({ name }) => name === field)?.type !== 'text';
  if (!values.every((value) => (isNumber ? /^-?\d+$/ : PLAIN_VALUE).test(value))) return undefined;
  if (!schema.details.filters) {
    const isReserved = [...OF_ONE_REQUEST, 'MAP', 'SERVICE', 'REQUEST', 'VERSION'].includes(
      field.toUpperCase(),
    );
    return isReserved || !PLAIN_VALUE.test(field) ? undefined : values.map((value) => ({ [field]: value }));
  }
  // Not IN, which is an optional part of CQL2.
  const tests = values.map((value) => `${quoteName(field)} = ${isNumber ? value : `'${value}'`}`);
  return Array.from({ length: Math.ceil(tests.length / VALUES_PER_FILTER) }, (_, index) => ({
    filter: allOf(
      filter,
      tests.slice(index * VALUES_PER_FILTER, (index + 1) * VALUES_PER_FILTER).join(' OR '),
    ),
  }));
}

/** In a URL, other ids name another resource: `..`, `a/b`, and to some servers `a.json`. */
export const isAddressable = (id: string): boolean => !/^\.*$|[/\\]|\.(json|geojson|html)$/i.test(id);

/** The item as the server has it now, from its own address where that can be used. */
export async function currentItem(call: Call, id: string): Promise<Partial<Answer> | undefined> {
  const { server, crsUri } = call.schema.details;
  if (DIALECTS[server].itemsInDegrees) {
    const [json] = await itemsFromLists(call, [id]);
    return json && { json };
  }
  const answer = await ask(call, urlOf(call, pathOf(call, 'items', id), { crs: crsUri }), isMissing);
  if (!answer) return undefined;
  demandCrs(answer, crsUri);
  if (idOf(answer.json) === id) return answer;
  throw new OfflineError('bad-reply', `the server was asked for feature "${id}", and gave something else.`);
}

async function itemsFromLists(call: Call, ids: readonly string[]): Promise<Json[]> {
  const [key, ...others] = call.schema.details.key;
  const missing = new Set(ids);
  const found: Json[] = [];
  async function search(lists: AsyncIterable<ItemsPage>) {
    for await (const { items } of lists) found.push(...items.filter((item) => missing.delete(idOf(item)!)));
    return found;
  }
  if (key === undefined || others.length > 0) return search(pages(call, {}));

  await search(holding(call, key, ids));
  // The column may have matched the ids only in the sample.
  const isAbsent = (error: OfflineError) => isMissing(error) || /Invalid feature/.test(error.message);
  for (const id of missing) {
    if (!isAddressable(id) || (await ask(call, urlOf(call, pathOf(call, 'items', id)), isAbsent)))
      return search(pages(call, {}));
  }
  return found;
}

export async function get(asked: readonly string[], call: Call): Promise<SourceFeature[]> {
  const { server, filters, key } = call.schema.details;
  const ids = asked.filter(Boolean);
  const isListed = (id: string) =>
    DIALECTS[server].itemsInDegrees ||
    !isAddressable(id) ||
    (filters && key.length === 1 && PLAIN_VALUE.test(id));
  const listed = ids.filter(isListed);
  const items = listed.length > 0 ? await itemsFromLists(call, listed) : [];
  for (const id of ids.filter((id) => !isListed(id))) {
    const item = (await currentItem(call, id))?.json;
    if (item) items.push(item);
  }
  return items.map(featureReader(call.schema));
}
