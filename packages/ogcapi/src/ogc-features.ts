import type { FeatureSource, RequestContext, SourceContext } from '@offline/core';
import { demand, encodeQuery } from '@offline/ogc';
import { connect, pathOf, type Call, type Visit } from './api';
import { check } from './check';
import { describe } from './describe';
import type { ApiSchema, Details } from './dialect';
import { ZONE } from './fields';
import { objectionTo } from './objections';
import { checkOptions, type OgcFeaturesOptions } from './options';
import { count, get, read } from './read';
import { writer } from './write';

/** One collection of OGC API Features, with edits where the server takes them. It makes no request until it is used. */
export function ogcFeatures(options: OgcFeaturesOptions): FeatureSource {
  checkOptions(options);
  const api = connect(options);
  const { collection, pasted } = api;
  demand(
    typeof collection === 'string' && /[^.\s]/.test(collection),
    'collection',
    'the id of a collection',
    options.collection,
  );

  const visit = ({ repeat, run, signal }: RequestContext & { signal: AbortSignal }): Visit => ({
    ...api,
    repeat,
    run,
    signal,
  });
  const call = (context: SourceContext<Details>): Call => ({
    ...visit(context),
    schema: context.schema as ApiSchema,
  });
  const write = writer();

  const source: FeatureSource<Details> = {
    server: pasted.origin,
    // MAP names a project of QGIS Server. Any other parameter may be a token.
    address: `${api.root}${pathOf(api)}?${encodeQuery({ MAP: pasted.pasted.get('MAP') })}`,
    filter: api.filter,
    describe: async (context) => (await describe(visit(context), context)).schema,
    read: (query, context) => read(query, call(context)),
    count: (query, context) => count(query, call(context)),
    readsRanges: true,
    selectsByInteger: true,
    get: (ids, context) => get(ids, call(context)),
    write: (changes, context) => write(changes, call(context)),
    writesConditionally: true,
    objectionTo: (change, schema) => objectionTo(change, schema as ApiSchema),
    storedAs: (value, { name }, { details }) =>
      typeof value === 'string' && details?.zoneless.includes(name) ? value.replace(ZONE, '') : value,
    check: (context) => check(visit(context), context),
  };
  return source;
}
