import type { FeatureQuery } from '@offline/core';
import type { Parameters, Reply } from '@offline/ogc';
import { DIALECTS } from '../dialect';
import { isRefusal } from '../faults';
import type { Collection } from '../formats/collection';
import { readPage } from '../formats/page';
import { binding, repeating, type Call } from '../service';
import { selection } from './filter';
import { filterXml, layerBoxXml } from './filter-xml';
import { correctValues } from './second-reading';

export interface Range {
  readonly start?: number;
  readonly count?: number;
}

export function askForFeatures(
  call: Call,
  parameters: Parameters,
  { start, count }: Range = {},
): Promise<Reply> {
  const { version, typeName, namespace, outputFormat, srsName } = call.schema.details;
  const all = {
    VERSION: version,
    REQUEST: 'GetFeature',
    [version === '2.0.0' ? 'TYPENAMES' : 'TYPENAME']: typeName,
    ...binding(call.service, version, typeName, namespace),
    OUTPUTFORMAT: outputFormat,
    SRSNAME: srsName,
    STARTINDEX: start,
    [version === '2.0.0' ? 'COUNT' : 'MAXFEATURES']: count,
    ...parameters,
  };
  return call.service.ask(all, call.signal, call.options.method);
}

export function getFeatures(
  call: Call,
  parameters: Parameters,
  range?: Range,
): Promise<Collection & { bytes: number }> {
  // With the reading, since only that shows a reply that was broken off.
  return repeating(call, async () => {
    const reply = await askForFeatures(call, parameters, range);
    const page = await readPage(reply, call.schema, call.signal);
    await correctValues(page.features, call, {
      again: (more) => askForFeatures(call, { ...parameters, ...more }, range),
      other: (others) => askForFeatures(call, others),
    });
    return { ...page, bytes: reply.bytes.byteLength };
  });
}

/** Features from anywhere in the layer, whatever its filter. */
export async function anyFeatures(call: Call, range: Range): ReturnType<typeof getFeatures> {
  const { details } = call.schema;
  try {
    return await getFeatures(call, {}, range);
  } catch (error) {
    if (!isRefusal(error) || !details.geometry || !DIALECTS[details.server].failsOnEmptyGeometries)
      throw error;
    return getFeatures(call, { FILTER: filterXml(layerBoxXml(details), details) }, range);
  }
}

export function select({ filter, schema }: Call, query: FeatureQuery): Parameters {
  return selection(query, filter, schema.details);
}

/** The server's own count. It may be capped, so there are at least this many. */
export async function countFeatures(call: Call, query: FeatureQuery): Promise<number | undefined> {
  // WFS 1.0.0 has no such request, and a server that ignores the parameter would send the whole layer.
  if (call.schema.details.version === '1.0.0') return undefined;
  try {
    // Counting in GeoJSON crashes MapServer.
    const page = await getFeatures(call, {
      ...select(call, query),
      RESULTTYPE: 'hits',
      OUTPUTFORMAT: undefined,
    });
    return page.matched ?? (page.features.length || undefined);
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}
