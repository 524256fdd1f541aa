import { OfflineError, type Field, type SourceFeature, type Value } from '@offline/core';
import { decodeText, excerpt, type Parameters, type Reply } from '@offline/ogc';
import type { Geometry } from 'geojson';
import { DIALECTS } from '../dialect';
import { csvRows } from '../formats/csv';
import { isXmlName } from '../formats/names';
import { positionsIn } from '../formats/positions';
import { addressesRow, idParameter } from '../ids';
import { pacer } from '../pace';
import type { Call } from '../service';

// No format of GeoServer is right about everything. Its CSV is right where GML and GeoJSON are not, but it cannot tell
// NULL from empty text and has no arcs. So it only corrects values, and only in the ways that they are known to be off.

type Row = (column: string) => string | undefined;

export interface Requests {
  /** The request that gave the features, with these parameters added. */
  again(parameters: Parameters): Promise<Reply>;
  other(parameters: Parameters): Promise<Reply>;
}

const EMOJI = /[\u{10000}-\u{10ffff}]/gu;
const DAY = 86_400_000;

const CORRECTIONS: Partial<Record<Field['type'], (read: Value, exact: string) => Value>> = {
  // GML leaves emoji out, and GeoJSON takes the text "null" for NULL.
  text: (read, exact) => (exact !== read && exact.replace(EMOJI, '') === (read ?? 'null') ? exact : read),
  // Both give the day in UTC at the server's midnight.
  date: (read, exact) => (Date.parse(exact) - Date.parse(String(read)) === DAY ? exact : read),
  // Both give a time of day in UTC, as if it were on 1 January 1970.
  time: (read, exact) => (read !== null && /^\d\d:\d\d:\d\d(\.\d+)?$/.test(exact) ? exact : read),
};

export const mayBeMisread = ({ type }: Field): boolean => type in CORRECTIONS;

/** Corrects the features in place, where the layer has a second format. */
export async function correctValues(
  features: readonly SourceFeature[],
  call: Call,
  ask: Requests,
): Promise<void> {
  const { details } = call.schema;
  const fields = call.schema.fields.filter(mayBeMisread);
  const geometry = details.coarseStep ? details.geometry?.name : undefined;
  const names = [...fields.map(({ name }) => name), ...(geometry ? [geometry] : [])];
  if (!details.secondFormat || call.onlyPresence || names.length === 0 || features.length === 0) return;

  const wanted = {
    OUTPUTFORMAT: details.secondFormat,
    PROPERTYNAME: names.every(isXmlName) ? names.join() : undefined,
  };
  const rows = await readRows(await ask.again(wanted), call);
  const byId = new Map(rows.map((row) => [row('FID'), row]));
  if (details.stableIds) {
    // A colleague's edit can shift the page between the two requests.
    const missed = features.flatMap(({ id }) => (id && !byId.has(id) && addressesRow(id, details) ? id : []));
    while (missed.length > 0) {
      const ids = missed.splice(0, DIALECTS[details.server].maxIdsPerRequest);
      const reply = await ask.other({ ...wanted, ...idParameter(ids, details) });
      for (const row of await readRows(reply, call)) byId.set(row('FID'), row);
    }
  }

  const pause = pacer(call.signal);
  for (const [i, feature] of features.entries()) {
    const row = details.stableIds ? byId.get(feature.id) : rows.length === features.length && rows[i];
    if (!row) continue;
    const { properties } = feature;
    for (const { name, type } of fields) {
      properties[name] = CORRECTIONS[type]?.(properties[name] ?? null, row(name) ?? '') ?? null;
    }
    if (geometry) refine(feature.geometry, row(geometry) ?? '', details.coarseStep ?? 0);
    if (i % 100 === 99) await pause();
  }
}

async function readRows(reply: Reply, { signal }: Call): Promise<Row[]> {
  const text = decodeText(reply);
  const lines = csvRows(text);
  const [first, ...header] = (lines.next().value ?? []) as string[];
  if (first !== 'FID')
    throw new OfflineError('bad-reply', `the reply is not the CSV that was asked for: ${excerpt(text)}`);
  // A column may be called FID too, but is then seldom text.
  const places = new Map([...header.map((name, i) => [name, i + 1] as const), ['FID', 0]]);
  const pause = pacer(signal);
  const rows: Row[] = [];
  for (const cells of lines) {
    if (rows.push((column) => cells[places.get(column) ?? -1]) % 100 === 0) await pause();
  }
  return rows;
}

/** Gives rounded positions the decimals that they have in WKT, whichever axis that puts first. */
function refine(geometry: Geometry | null, wkt: string, step: number): void {
  const positions = positionsIn(geometry);
  const given = Array.from(wkt.matchAll(/(-?\d\S*) (-?\d[^\s,)]*)[^,)]*/g), ([, a, b]) => [
    Number(a),
    Number(b),
  ]);
  if (given.length !== positions.length) return;
  const gap = (exact: number[][]) =>
    positions.reduce(
      (most, [x = NaN, y = NaN], i) => Math.max(most, Math.hypot(x - exact[i]![0]!, y - exact[i]![1]!)),
      0,
    );
  const swapped = given.map((pair) => [...pair].reverse());
  const exact = gap(given) <= gap(swapped) ? given : swapped;
  if (gap(exact) <= step) positions.forEach((position, i) => position.splice(0, 2, ...exact[i]!));
}
