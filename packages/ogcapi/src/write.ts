import {
  OfflineError,
  type Expected,
  type Outcome,
  type Properties,
  type SourceChange,
  type SourceFeature,
  type Value,
} from '@offline/core';
import type { Geometry } from 'geojson';
import { decodeSegment, exchange, hasCode, pathOf, urlOf, type Call } from './api';
import { DIALECTS, type ApiSchema } from './dialect';
import { featureReader, idOf, mercatorToLonLat, moved, ordering } from './geojson';
import { longInteger, objectIn, writeJson, type Json } from './json';
import { objectionTo } from './objections';
import { askItems, itemsUrl } from './paging';
import { currentItem } from './read';

const REFUSALS = [400, 409, 413, 422];
const ABOUT_DATA = /already exists|violates .*constraint/i;
const NOT_EDITABLE = /not editable|read[- ]?only (collection|layer|transaction)/i;
/** How often a feature is read anew after its ETag has failed. */
const MOST_ROUNDS = 3;

/** Deletes and updates free unique values that inserts may need. */
const turnOf = ({ kind }: SourceChange) => ['delete', 'update', 'insert'].indexOf(kind);

/**
 * Sends one request for each change. pygeoapi and QGIS Server answer a broken constraint and a database that cannot
 * write with the same status 500. So that counts as a refusal only if another write has worked between two of them.
 */
export function writer(): (changes: readonly SourceChange[], call: Call) => Promise<Outcome[]> {
  /** For each change that has drawn status 500, whether another has been stored since. */
  const suspects = new Map<string, boolean>();

  function judge(error: unknown, change: SourceChange, isAlone: boolean): Outcome {
    if (!hasCode(error, 'refused', 'server-error')) throw error;
    const { status = 0, message: reason } = error;
    if (status === 405 || NOT_EDITABLE.test(reason))
      throw new OfflineError('read-only', `the server takes no edits just now: ${reason}`, {
        status,
        cause: error,
      });
    if (REFUSALS.includes(status) || (status === 500 && ABOUT_DATA.test(reason)))
      return { kind: 'rejected', reason };
    if (status !== 500) throw error;

    const name = JSON.stringify(change);
    if (suspects.get(name) && suspects.delete(name))
      return {
        kind: 'rejected',
        reason: `The server fails on this edit and takes others, so it may break a rule of the database. ${reason}`,
      };
    suspects.set(name, false);
    if (!isAlone) return { kind: 'rolled-back', reason };
    const doubt =
      'the server fails on an edit. Either it breaks a rule of the database, or the database cannot write';
    throw new OfflineError('server-error', `${doubt}. ${reason}`, { status, cause: error });
  }

  return async (changes, call) => {
    const outcomes: Outcome[] = [];
    for (const [index, change] of [...changes.entries()].sort(([, a], [, b]) => turnOf(a) - turnOf(b))) {
      const outcome = await apply(change, call, (error) => judge(error, change, changes.length === 1));
      outcomes[index] = outcome;
      if (outcome.kind !== 'confirmed') continue;
      suspects.delete(JSON.stringify(change));
      for (const name of suspects.keys()) suspects.set(name, true);
    }
    return outcomes;
  };
}

/** `judge` is asked about a write that fails, and never about a read. */
async function apply(change: SourceChange, call: Call, judge: (error: unknown) => Outcome): Promise<Outcome> {
  const objection = objectionTo(change, call.schema);
  if (objection) return { kind: 'rejected', reason: `It cannot be sent: ${objection.problem}` };
  if (change.kind === 'insert') return insert(change.geometry, change.properties, call).catch(judge);

  const { id, expected } = change;
  for (let round = 1; ; round++) {
    // Read just before the write, since PUT needs the whole feature and would bring a deleted one back.
    const { json: item, headers } = (await currentItem(call, id)) ?? {};
    if (!item) return whenMissing(call);
    const current = featureReader(call.schema)(item);
    if (expected && !holds(current, expected)) return { kind: 'unknown' };

    const message = change.kind === 'delete' ? { method: 'DELETE' } : update(change, item, current, call);
    if (typeof message === 'string') return { kind: 'rejected', reason: message };
    // A weak tag never matches.
    const tag = headers?.get('etag')?.match(/^".*/)?.[0];
    try {
      await send(call, pathOf(call, 'items', id), message, tag);
      return { kind: 'confirmed', id };
    } catch (error) {
      const { status } = error as OfflineError;
      if (round === MOST_ROUNDS || ![404, 410, 412].includes(status!)) return judge(error);
    }
  }
}

async function whenMissing(call: Call): Promise<Outcome> {
  if ((await askItems(call, itemsUrl(call, { limit: 1 }))).items.length > 0) return { kind: 'unknown' };
  throw new OfflineError('incomplete', 'the server suddenly shows no features. Its database may be down.');
}

function holds(current: SourceFeature, { geometry, properties }: Expected): boolean {
  const spell = (shape: Geometry | null) => JSON.stringify(shape && moved(shape, (position) => position));
  return (
    (geometry === undefined || spell(geometry) === spell(current.geometry)) &&
    Object.entries(properties).every(([name, value]) => value === (current.properties[name] ?? null))
  );
}

interface Write {
  readonly method: string;
  readonly body?: Json;
}

async function send(call: Call, path: string, { method, body }: Write, tag?: string) {
  const { server, crsUri } = call.schema.details;
  const headers: Record<string, string> = tag ? { 'If-Match': tag } : {};
  if (body)
    headers['Content-Type'] = method === 'PATCH' ? 'application/merge-patch+json' : 'application/geo+json';
  // The others ignore it, and each header needs leave from CORS.
  if (body?.geometry && crsUri && server === 'standard') headers['Content-Crs'] = `<${crsUri}>`;
  const reply = await exchange(call, urlOf(call, path), { method, headers, body: body && writeJson(body) });
  // After most redirects a POST has become a GET, whose 200 confirms nothing.
  if (reply.redirected && reply.status === 200)
    throw new OfflineError(
      'bad-reply',
      'the server redirected an edit. Give its final address as option "url".',
    );
  return reply;
}

async function insert(geometry: Geometry | null, values: Properties, call: Call): Promise<Outcome> {
  const { fields, details } = call.schema;
  // Left out, so that the column's default applies.
  const properties = encodeValues(
    Object.entries(values).filter(([, value]) => value !== null),
    call,
  );
  const key = details.key.length === 1 ? details.key[0]! : undefined;
  const id = key === undefined ? undefined : properties[key];
  const body = { type: 'Feature', id, geometry: encodeGeometry(geometry, call), properties };
  const { headers } = await send(call, pathOf(call, 'items'), { method: 'POST', body });

  const isRowNumber =
    DIALECTS[details.server].rowNumbers && fields.find(({ name }) => name === key)?.type !== 'integer';
  const located = /\/items\/([^?#]+)/.exec(headers.get('location') ?? '')?.[1];
  // Where the id is hidden, sync finds the feature by its content. It is stored all the same, and is not sent again.
  return { kind: 'confirmed', id: idOf({ id }) ?? (located && !isRowNumber ? decodeSegment(located) : '') };
}

/** The request, or why there can be none. */
function update(
  change: SourceChange & { kind: 'update' },
  item: Json,
  current: SourceFeature,
  call: Call,
): Write | string {
  const { details } = call.schema;
  const { title, putIsPatch, writesNeedGeometry } = DIALECTS[details.server];
  const values = Object.entries(change.properties);
  const changed = encodeValues(
    putIsPatch && values.length === 0 ? harmlessValue(current, call.schema) : values,
    call,
  );
  if (details.patches) {
    const geometry = change.geometry && encodeGeometry(change.geometry, call);
    return { method: 'PATCH', body: { geometry, properties: changed } };
  }

  const geometry = change.geometry === undefined ? current.geometry : change.geometry;
  if (current.unsupportedGeometry)
    return `The server needs the geometry back, and it is ${current.unsupportedGeometry}.`;
  if (!geometry && writesNeedGeometry) return `${title} cannot change a feature that has no geometry.`;
  // A value that is sent back may be rounded or respelled, so none is where PUT keeps what is left out. pygeoapi does
  // so on a database, whose items it marks with `prev`.
  const keepsOthers = putIsPatch || (details.server === 'pygeoapi' && 'prev' in item);
  const properties = keepsOthers ? changed : { ...objectIn(item.properties), ...changed };
  // pygeoapi goes by the id in the body, not by the address.
  return {
    method: 'PUT',
    body: { type: 'Feature', id: item.id, geometry: encodeGeometry(geometry, call), properties },
  };
}

function encodeGeometry(geometry: Geometry | null, { schema: { details } }: Call): Geometry | null {
  return (
    geometry &&
    moved(geometry, DIALECTS[details.server].itemsInDegrees ? mercatorToLonLat : ordering(details))
  );
}

function encodeValues(values: [string, Value][], { schema }: Call): Json {
  const encode = (name: string, value: Value) => {
    if (DIALECTS[schema.details.server].shortIntegers)
      return Number.isInteger(value) && !isShort(value) ? String(value) : value;
    const isLong =
      typeof value === 'string' &&
      schema.fields.some((field) => field.name === name && field.type === 'integer');
    return isLong ? longInteger(value) : value;
  };
  return Object.fromEntries(values.map(([name, value]) => [name, encode(name, value)]));
}

const isShort = (value: Value) => typeof value === 'number' && value === (value | 0);

/** A value that can be sent back with no risk. Any text but a key may be a widget's label for what is stored. */
function harmlessValue({ properties }: SourceFeature, { fields, details }: ApiSchema): [string, Value][] {
  const isPlain = (value: Value = null) => typeof value === 'boolean' || isShort(value);
  const plain = fields.find(
    ({ name, type, generated }) => !generated && type !== 'number' && isPlain(properties[name]),
  );
  const name = plain?.name ?? details.key[0];
  return name === undefined ? [] : [[name, properties[name] ?? null]];
}
