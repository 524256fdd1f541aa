import {
  attachmentSource,
  fromBase64,
  OfflineError,
  toBase64,
  type AttachmentSource,
  type ListedAttachment,
  type Schema,
  type SourceChange,
  type SourceFeature,
} from '@offline/core';
import type { Fetch } from '@offline/ogc';
import { wfs, type WfsOptions } from '@offline/wfs';
import { escapeName, unescapeName } from './file-names';
import { blameService, uploadTimeout } from './uploads';

/** The table's WFS, as for `wfs()`. docs/attachments.md gives the SQL. */
export type AttachmentTableOptions = Pick<
  WfsOptions,
  'url' | 'typeName' | 'version' | 'server' | 'namespace' | 'prefix' | 'fetch' | 'timeout'
>;

const LISTED_COLUMNS = ['attachment_id', 'feature_key', 'file_name', 'file_type', 'file_size', 'file_group'];
/** Text, since QGIS Server cannot write a binary column. */
const DATA_COLUMN = 'file_data';
/** For more features than this, one read of the whole list is quicker. */
const FEW_KEYS = 250;
const ASKS_FOR_FEATURES = /[?&]REQUEST=GetFeature(&|$)/;
/** On GeoServer, `wfs()` reads the text columns a second time, by name. */
const NAMES_COLUMNS = /&PROPERTYNAME=[^&]*/;

/** Attachments as rows of an ordinary table, written through WFS-T. It makes no request until it is used. */
export function attachmentTable(given: AttachmentTableOptions): AttachmentSource {
  const options = { ...given, stableIds: true };
  const whole = wfs({ ...options, fetch: withoutData(NAMES_COLUMNS, options.fetch) });
  const listing = wfs({ ...options, fetch: withoutData(ASKS_FOR_FEATURES, options.fetch) });
  let known: Schema | undefined;

  /** The table is described again after any failure, since it or the user's rights may have changed. */
  async function withSchema<T>(signal: AbortSignal, work: (schema: Schema) => Promise<T>): Promise<T> {
    try {
      known ??= checked(
        await listing.describe({ mapCrs: 'EPSG:4326', canTransform: () => true, signal }),
        given,
      );
      return await work(known);
    } catch (error) {
      known = undefined;
      throw error;
    }
  }

  /** Resolves to whether the server counted the change. */
  async function write(change: SourceChange, bytes: number, signal: AbortSignal): Promise<boolean> {
    const patient = wfs({ ...options, timeout: uploadTimeout(bytes, options.timeout) });
    const [outcome] = await withSchema(signal, (schema) =>
      patient.write!([change], { schema, signal }),
    ).catch(blameService);
    if (outcome && 'reason' in outcome) throw new OfflineError('refused', outcome.reason);
    return outcome?.kind === 'confirmed';
  }

  return attachmentSource({
    server: whole.server,

    list: (keys, { signal }) =>
      withSchema(signal, async (schema) => {
        const query = keys.length > FEW_KEYS ? {} : { oneOf: { field: 'feature_key', values: keys } };
        const rows = new Map<string | undefined, SourceFeature>();
        for await (const { features } of listing.read(query, { schema, signal }))
          for (const row of features) rows.set(row.id, row);
        return [...rows.values()].map(toListedRow);
      }),

    get: ({ serverId, name, type }, { signal }) =>
      withSchema(signal, async (schema) => {
        const [row] = await whole.get!([serverId], { schema, signal });
        if (!row) throw new OfflineError('not-found', `"${name}" is no longer in the table.`);
        const bytes = fromBase64(`${row.properties[DATA_COLUMN] ?? ''}`);
        if (!bytes) throw new OfflineError('refused', `"${DATA_COLUMN}" of "${name}" is not base64.`);
        return new Blob([bytes], { type });
      }),

    async add({ key, id, name, group, blob }, { signal }) {
      const data = toBase64(await blob.arrayBuffer());
      const properties = {
        attachment_id: id,
        feature_key: key,
        file_name: escapeName(name),
        file_type: blob.type,
        file_size: blob.size,
        file_group: group ? escapeName(group) : null,
        [DATA_COLUMN]: data || null,
      };
      if (await write({ kind: 'insert', geometry: null, properties }, data.length, signal)) return;
      throw new OfflineError('bad-reply', 'the server did not say whether it took the file.');
    },

    remove: ({ serverId }, { signal }) => write({ kind: 'delete', id: serverId }, 0, signal),
  });
}

/**
 * Leaves the bytes out of the requests that `applies` matches. It is done in `fetch` to reach every request of `wfs()`,
 * also those by which it gets to know the table.
 */
function withoutData(applies: RegExp, fetch: Fetch = (...call) => globalThis.fetch(...call)): Fetch {
  const narrowed = (query: string) =>
    applies.test(query) ? `${query.replace(NAMES_COLUMNS, '')}&PROPERTYNAME=${LISTED_COLUMNS.join()}` : query;
  return (url, init) =>
    fetch(narrowed(url), typeof init.body === 'string' ? { ...init, body: narrowed(init.body) } : init);
}

function checked(schema: Schema, { typeName }: AttachmentTableOptions): Schema {
  const fieldNamed = (column: string) => schema.fields.find(({ name }) => name === column);
  const unfit = (problem: string) =>
    new OfflineError('invalid-option', `the attachment table "${typeName}" ${problem}.`);
  const missing = [...LISTED_COLUMNS, DATA_COLUMN].filter((column) => !fieldNamed(column));
  if (missing.length > 0) throw unfit(`lacks the columns: ${missing.join(', ')}`);
  if (fieldNamed(DATA_COLUMN)!.required)
    throw unfit(`must allow NULL in "${DATA_COLUMN}", or the server sends every file with every list`);
  return schema;
}

function toListedRow({ id: serverId, properties }: SourceFeature): ListedAttachment {
  if (serverId === undefined)
    throw new OfflineError('bad-reply', 'the attachment table needs a primary key.');
  const text = (column: string) => (properties[column] ? `${properties[column]}` : undefined);
  const id = text('attachment_id');
  // A row that another program wrote has no escapes.
  const name = (column: string) => (id && text(column) ? unescapeName(text(column)!) : text(column));
  return {
    key: `${properties.feature_key}`,
    id,
    serverId,
    name: name('file_name') ?? serverId,
    type: text('file_type'),
    size: properties.file_size == null ? undefined : Number(properties.file_size),
    group: name('file_group'),
  };
}
