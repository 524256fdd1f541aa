import { invalidOption, type DescribeContext, type OfflineError, type Schema } from '@offline/core';
import { ask, askIfThere, isRefused, pathOf, urlOf, type Visit } from './api';
import { askCollection } from './collections';
import { chooseAxes, crsOf, demandFoundByBox, observedAxes } from './crs';
import { askDefinition, askMethods } from './definition';
import { DIALECTS, type ApiSchema, type Details, type ServerKind } from './dialect';
import { columnsOf, geometryTypeOf } from './fields';
import { idOf } from './geojson';
import { linksOf, listIn, type Json } from './json';
import { askItems, itemsUrl } from './paging';
import { isAddressable, quoteName } from './read';

const SAMPLE_SIZE = 100;
const ACTIONS = { insert: ['POST'], update: ['PUT', 'PATCH'], delete: ['DELETE'] };

export interface Description {
  readonly schema: ApiSchema;
  readonly sample: readonly Json[];
  /** The server has a schema, so the types are not guessed. */
  readonly isStated: boolean;
}

export async function describe(visit: Visit, context: DescribeContext<Details>): Promise<Description> {
  const { options } = visit;
  const collection = await askCollection(visit);
  const server = options.server ?? recognise(collection);
  const dialect = DIALECTS[server];
  // The layer may have had another kind of source.
  const previous = context.previous?.details?.zoneless ? (context.previous as ApiSchema) : undefined;

  const askSample = async (crs: string | undefined) =>
    (
      await askItems(
        visit,
        itemsUrl(visit, { crs, limit: Math.min(SAMPLE_SIZE, options.pageSize ?? Infinity) }),
        crs,
      )
    ).items;
  const chosen = chooseAxes(collection, dialect, context);
  const first = await askSample(chosen.crsUri);
  const axes = dialect.eastingFirst ? chosen : await observedAxes(visit, chosen, first, context);
  const sample = axes.crsUri === chosen.crsUri ? first : await askSample(axes.crsUri);
  await demandFoundByBox(visit, axes, sample);

  const definition = dialect.onlyDefinitionTells ? await askDefinition(visit) : undefined;
  const own = await askSchema(visit, collection);
  const clues = { stated: own ?? definition?.stated ?? {}, sample, previous };
  const { fields, key, zoneless } = columnsOf(visit, dialect, clues);
  const geometryType = options.geometryType === undefined ? geometryTypeOf(clues) : options.geometryType;
  const filters = await obeysFilters(visit, key[0] ?? fields[0]?.name);
  if (visit.filter && !filters && sample.length > 0) await demandObeyed(visit, visit.filter);

  const someId = sample.map(idOf).find((id) => id !== undefined && isAddressable(id));
  const offered = options.readOnly ? [] : (definition?.methods ?? (await askMethods(visit, someId)));
  const methods = options.readOnly === false ? [...offered, 'POST', 'PUT', 'DELETE'] : offered;
  const cannot = (Object.keys(ACTIONS) as (keyof typeof ACTIONS)[]).filter(
    (action) =>
      !ACTIONS[action].some((method) => methods.includes(method)) ||
      (action === 'update' && geometryType === null && dialect.putIsPatch),
  );
  const patches = methods.includes('PATCH') && !dialect.itemsInDegrees;
  const schema: ApiSchema = {
    crs: crsOf(axes),
    geometryType,
    fields,
    cannot: dialect.writesNeedGeometry ? [...cannot, 'clear a geometry'] : cannot,
    details: { server, ...axes, key, filters, patches, zoneless },
  };
  const readOnly = whyReadOnly(visit, schema, sample);
  return { schema: readOnly ? { ...schema, readOnly } : schema, sample, isStated: own !== undefined };
}

/** By the links of a collection, since a page on another origin may read no header. */
function recognise(collection: Json): ServerKind {
  const has = (rel: string, pattern: RegExp) =>
    linksOf(collection).some((link) => link.rel === rel && pattern.test(String(link.href)));
  if (has('items', /\/items\.(geo)?json(\?|$)/) && 'timeStamp' in collection) return 'qgis';
  return has('root', /[?&]f=html/) && has('items', /[?&]f=jsonld/) ? 'pygeoapi' : 'standard';
}

/** Only where it is linked: QGIS Server answers any path with 200, and others with 500. */
async function askSchema(visit: Visit, collection: Json): Promise<Json | undefined> {
  for (const name of ['schema', 'queryables']) {
    if (!linksOf(collection).some(({ rel }) => new RegExp(`(^|[/:])${name}]?$`).test(String(rel)))) continue;
    const stated = await askIfThere(visit, urlOf(visit, pathOf(visit, name)));
    if (stated.properties) return stated;
  }
  return undefined;
}

async function finds(visit: Visit, filter: string, meansNone: (error: OfflineError) => boolean) {
  const answer = await ask(visit, itemsUrl(visit, { filter, limit: 1 }), meansNone);
  return answer && listIn(answer.json.features).length > 0;
}

/** A server that does not know `filter` may ignore it, so it is asked for what cannot exist, and for what must. */
async function obeysFilters(visit: Visit, column: string | undefined): Promise<boolean> {
  if (column === undefined) return false;
  const isUnknown = (error: OfflineError) => isRefused(error) || error.status === 500 || error.status === 501;
  const findsBy = (word: string) =>
    finds(visit, `${quoteName(column)} IS NULL ${word} ${quoteName(column)} IS NOT NULL`, isUnknown);
  return (await findsBy('AND')) === false && (await findsBy('OR')) === true;
}

/** A server may obey a filter on some columns only. */
async function demandObeyed(visit: Visit, filter: string): Promise<void> {
  if ((await finds(visit, `(${filter}) AND NOT (${filter})`, isRefused)) !== false)
    throw invalidOption(
      'filter',
      'is ignored or refused by the server. Publish a view with only those features',
    );
}

function whyReadOnly(
  { options }: Visit,
  { details, geometryType, cannot }: ApiSchema,
  sample: readonly Json[],
): Schema['readOnly'] {
  const { title, itemsInDegrees, writesNeedGeometry, rowNumbers } = DIALECTS[details.server];
  if (options.readOnly) return 'its source has option readOnly';
  if (Object.keys(ACTIONS).every((action) => cannot?.some((each) => each === action)))
    return 'the server does not say that it takes edits. If it does, set option "readOnly" to false';
  if (sample.some((item) => idOf(item) === undefined)) return 'its features have no ids';
  if (geometryType === null && writesNeedGeometry) return `${title} cannot write to a table without geometry`;
  if (geometryType !== null && itemsInDegrees && !details.crsUri)
    return `${title} rounds degrees, so an edit would move the feature. Offer EPSG:3857 in the project`;
  const mayBeRowNumbers =
    rowNumbers && details.key.length === 0 && sample.some((item) => /^\d+$/.test(idOf(item)!));
  return mayBeRowNumbers
    ? 'no column holds its ids, so they may be row numbers, which change. Publish its key'
    : undefined;
}
