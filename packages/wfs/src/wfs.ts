import type { FeatureSource, RequestContext, SourceContext } from '@offline/core';
import { check } from './check';
import { describe } from './describe/describe';
import type { Details, WfsSchema } from './details';
import { DIALECTS } from './dialect';
import { checkOptions, type WfsOptions } from './options';
import { filterOf } from './read/filter';
import { countFeatures } from './read/get-feature';
import { lookUp } from './read/lookup';
import { read } from './read/read';
import { connect, type Call } from './service';
import { storedAs } from './write/encode-value';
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
    describe: async (context) => (await describe(source(context), context)).schema,
    read: (query, context) => read(query, call(context)),
    count: (query, context) => countFeatures(call(context), query),
    get: (ids, context) => lookUp(ids, call(context)),
    write: (changes, context) => write(changes, call(context)),
    writesInOneRequest: true,
    writesConditionally: true,
    storedAs: (value, field, { details }) => storedAs(value, field, DIALECTS[details?.server ?? 'standard']),
    check: (context) => check(source(context), context),
  };
  return featureSource;
}
