import { OfflineError, type Field } from '@offline/core';
import { decodeText, excerpt, normalizeCrs, sameCrs, type Reply } from '@offline/ogc';
import type { WfsSchema } from '../details';
import { DIALECTS } from '../dialect';
import type { Collection } from './collection';
import { readGeoJson } from './geojson';
import { readGml } from './gml';
import { hasZone, inZone } from './time-zone';

/** Goes by content: a server that does not know the format asked for may answer in another. */
export async function readPage(reply: Reply, schema: WfsSchema, signal?: AbortSignal): Promise<Collection> {
  const text = decodeText(reply).trimStart();
  if (!/^[<{]/.test(text)) {
    throw new OfflineError(
      'bad-reply',
      `the reply is neither GML nor GeoJSON: ${excerpt(text) || 'it is empty.'}`,
    );
  }
  const page = await (text.startsWith('<')
    ? readGml(
        DIALECTS[schema.details.server].leavesIdsUnescaped ? withIdsEscaped(text) : text,
        schema,
        signal,
      )
    : readGeoJson(text, schema, signal));
  const { srsName } = schema.details;
  const named = page.labels
    .map(normalizeCrs)
    .find((crs) => srsName && /^(EPSG|CRS):/.test(crs) && !sameCrs(crs, srsName));
  if (named) {
    throw new OfflineError(
      'unsupported',
      `the server was asked for ${schema.crs} but answered in ${named}. Set option "crs" to "${named}".`,
    );
  }
  giveTimeZones(page, schema);
  return page;
}

function withIdsEscaped(gml: string): string {
  return gml.replace(/ (?:gml:id|fid)="[^"&<]*[&<][^"]*"/g, (id) =>
    id.replace(/&(?!#?\w+;)|</g, (mark) => `&#${mark.charCodeAt(0)};`),
  );
}

/** Gives each datetime that is in the server's local time its offset. A time of day has none. */
function giveTimeZones({ features }: Collection, { fields, details: { server, timeZone } }: WfsSchema): void {
  const { labelsLocalTimeUtc } = DIALECTS[server];
  const isLocal = ({ type }: Field) =>
    type === 'time' ? labelsLocalTimeUtc : type === 'datetime' && timeZone;
  for (const { name } of fields.filter(isLocal)) {
    for (const { properties } of features) {
      const value = properties[name];
      if (typeof value !== 'string') continue;
      const given = labelsLocalTimeUtc ? value.replace(/Z$/, '') : value;
      if (!hasZone(given)) properties[name] = timeZone ? inZone(given, timeZone) : given;
    }
  }
}
