import type { FeatureSource, RequestContext, SourceContext } from '@offline/core';
import { encodeQuery } from '@offline/ogc';
import { check } from './check';
import { describe } from './describe/describe';
import type { Details, WfsSchema } from './details';
import { DIALECTS } from './dialect';
import { checkOptions, type WfsOptions } from './options';
import { filterOf } from './read/filter';
import { countFeatures } from './read/get-feature';
import { lookUp } from './read/lookup';
import { placesPerRead, read } from './read/read';
import { connect, type Call, type Service } from './service';
import { storedAs } from './write/encode-value';
import { objectionTo } from './write/objections';
import { write } from './write/write';

/** One layer of a WFS, with edits through WFS-T. It makes no request until it is used. */
export function wfs(options: WfsOptions): FeatureSource {
  checkOptions(options);
  const service = connect(options);
  const filter = filterOf(options, service.url.pasted);
  const source = ({ repeat, run }: RequestContext) => ({ service, options, filter, repeat, run });
  const call = (context: SourceContext<Details>): Call => ({
    ...source(context),
    schema: context.schema as WfsSchema,
    signal: context.signal,
  });

  const featureSource: FeatureSource<Details> = {
    server: service.url.origin,
    address: addressOf(service, options),
    describe: async (context) => (await describe(source(context), context)).schema,
    read: (query, context) => read(query, call(context)),
    count: (query, context) => countFeatures(call(context), query),
    readsRanges: true,
    selectsByInteger: true,
    whyNoRanges({ details }) {
      const { title, searchesMapExtent } = DIALECTS[details?.server ?? 'standard'];
      return searchesMapExtent
        ? `${title} must read the whole layer to show that a feature is gone`
        : undefined;
    },
    filter: filter && JSON.stringify(filter),
    placesPerRead: ({ details }) => (details ? placesPerRead({ options, filter }, details) : 1),
    get: (ids, context) => lookUp(ids, call(context)),
    write: (changes, context) => write(changes, call(context)),
    writesInOneRequest: true,
    writesConditionally: true,
    objectionTo: (change, schema) => objectionTo(change, schema as WfsSchema),
    storedAs: (value, field, { details }) => (details ? storedAs(value, field, details) : value),
    check: (context) => check(source(context), context),
  };
  return featureSource;
}

/** These say which project is meant. Any other parameter may be a token. */
const PROJECT_PARAMETERS = ['MAP', 'REPOSITORY', 'PROJECT'];

function addressOf({ url }: Service, { typeName }: WfsOptions): string {
  const project = Object.fromEntries(PROJECT_PARAMETERS.map((name) => [name, url.pasted.get(name)]));
  // A Java server may put its session after a semicolon.
  const base = url.with({}).replace(/[;?].*/, '');
  return `${base}?${encodeQuery({ ...project, TYPENAME: typeName.trim() })}`;
}
