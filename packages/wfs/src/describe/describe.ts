import { OfflineError, type DescribeContext, type SourceFeature } from '@offline/core';
import { normalizeCrs, sameCrs } from '@offline/ogc';
import { isGeoJson, readsJson, type Details, type WfsSchema } from '../details';
import { DIALECTS } from '../dialect';
import { hasNameCharacters, isXmlName } from '../formats/names';
import { boundsOfAll, inDegrees } from '../formats/positions';
import type { WfsOptions } from '../options';
import type { Call, Source } from '../service';
import { confirmAxes } from './axes';
import { chooseAxes, chooseCrs, LON_LAT, looksLikeLonLat } from './crs';
import { discover, type Discovery } from './discover';
import { withLimits } from './limits';
import { adviceOnIds, demandFilterObeyed, featureBytes, hasStableIds, takeSample } from './sample';

export interface Description {
  readonly schema: WfsSchema;
  readonly discovery: Discovery;
  readonly sample: readonly SourceFeature[];
}

const RESERVED_PREFIX = /^(wfs|gml|ogc|fes|xml.*)$/i;

/** Negotiates how to read and write the layer, usually in four requests. */
export async function describe(source: Source, context: DescribeContext<Details>): Promise<Description> {
  const { options } = source;
  const { previous, signal } = context;
  const discovery = await discover(source, previous?.details, signal);
  const { fields, geometryType } = discovery.featureType;
  const dialect = DIALECTS[discovery.server];
  let details = firstDetails(discovery, options);
  let crs: string | undefined;
  const call = (changes?: Partial<Details>): Call => ({
    ...source,
    signal,
    schema: { crs, geometryType, fields, details: { ...details, ...changes } },
  });

  if (details.geometry) {
    const label =
      discovery.offered?.crs ?? (await takeSample(call({ outputFormat: dialect.gmlFormat }))).labels[0];
    const nativeCrs = label ? normalizeCrs(label) : previous?.details?.nativeCrs;
    crs = chooseCrs(discovery, nativeCrs, options, context);
    details = { ...details, nativeCrs, ...chooseAxes(discovery, crs, options) };
  }

  const first = await takeSample(call());
  const bounds = boundsOfAll(first.features);
  const isUnlabelledJson = readsJson(details) && first.labels.length === 0;
  if (dialect.geoJsonMayBeLonLat && isUnlabelledJson && looksLikeLonLat(bounds, discovery)) {
    crs = chooseCrs(discovery, undefined, { ...options, crs: LON_LAT }, context);
    details = { ...details, ...chooseAxes(discovery, crs, options) };
  }
  const { order, sample } = await confirmAxes(call(), first.features, discovery, context);
  details = { ...details, ...order, featureBytes: featureBytes(first) };
  const json = discovery.capabilities?.formats.find(isGeoJson);
  if (json && !options.outputFormat && dialect.roundsGml && !dialect.geoJsonIsLonLat && inDegrees(bounds)) {
    // MapServer's GeoJSON has every decimal, but ids only if the mapfile asks for them.
    const { features } = await takeSample(call({ outputFormat: json }));
    if (features[0]?.id || !sample[0]?.id) {
      details = { ...details, outputFormat: json };
    }
  }
  const stableIds =
    options.stableIds ??
    (sample.length > 0 ? await hasStableIds(sample, call()) : (previous?.details?.stableIds ?? true));
  details = { ...details, stableIds };
  await demandFilterObeyed(call(), sample.length > 0);

  const read = call();
  const readOnly = whyReadOnly(details, crs, options);
  const schema = await withLimits(
    { ...read, schema: { ...read.schema, readOnly } },
    discovery,
    sample,
    previous,
  );
  return { schema, discovery, sample };
}

function firstFormat({ server, capabilities, featureType }: Discovery): string | undefined {
  const { title, gmlFormat, breaksOnOddNames } = DIALECTS[server];
  const formats = capabilities?.formats ?? [];
  const json = formats.find(isGeoJson);
  const oddNames = breaksOnOddNames ? featureType.fields.filter(({ name }) => !isXmlName(name)) : [];
  const odd = oddNames.find(({ name }) => !hasNameCharacters(name));
  if (odd && !json) {
    throw new OfflineError(
      'unsupported',
      `${title} sends broken GML for the column "${odd.name}". Give it an alias there, or offer GeoJSON.`,
    );
  }
  return (
    gmlFormat ??
    (oddNames.length > 0 || !formats.some((format) => /gml|xml/i.test(format)) ? json : undefined)
  );
}

function firstDetails(discovery: Discovery, options: WfsOptions): Details {
  const { server, version, typeName, featureType, offered } = discovery;
  const prefix = options.prefix ?? /^(.+):/.exec(typeName)?.[1] ?? featureType.prefix;
  return {
    server,
    version,
    typeName,
    namespace: options.namespace ?? featureType.namespace,
    prefix: prefix && /^[^\s:<>"'&]+$/.test(prefix) && !RESERVED_PREFIX.test(prefix) ? prefix : 'feature',
    geometry: featureType.geometry,
    outputFormat: options.outputFormat ?? firstFormat(discovery),
    lonLatExtent: offered?.lonLatExtent,
    cap: discovery.capabilities?.cap,
    timeZone: options.timeZone,
    northFirst: false,
    ignoreLabels: false,
    stableIds: true,
    actions: options.readOnly === false ? undefined : offered?.actions,
  };
}

function whyReadOnly(details: Details, crs: string | undefined, options: WfsOptions): string | undefined {
  const { server, stableIds, actions, nativeCrs } = details;
  const { title, commits, writesOnlyNativeCrs } = DIALECTS[server];
  if (options.readOnly) return 'option "readOnly" is set';
  if (!stableIds) return `the server gives its features no lasting ids; ${adviceOnIds(details)}`;
  if (commits === 'never') return `${title} offers no transactions (WFS-T)`;
  if (actions?.length === 0)
    return 'the server offers no transactions (WFS-T) for it, at least not to this user';
  if (writesOnlyNativeCrs && crs && nativeCrs && !sameCrs(crs, nativeCrs)) {
    return `it is read in ${crs}, and ${title} only writes safely in the layer's own CRS; set option "crs" to "${nativeCrs}"`;
  }
  return undefined;
}
