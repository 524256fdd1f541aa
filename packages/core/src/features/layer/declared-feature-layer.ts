import { sameCrs } from '../../geo/crs/crs';
import { invalidOption, OfflineError } from '../../base/errors';
import { checkExtent } from '../../geo/extent';
import { uuid } from '../../base/ids';
import { untilAborted } from '../../base/timing';
import { warnOfUnknownOptions } from '../../base/unknown-options';
import { fieldIn } from '../../search/demands';
import { LayerFinder } from '../../search/layer-finder';
import type { FeatureLayerOptions, ParentLayer } from '../model/feature-layer';
import type {
  DescribeContext,
  FeaturePage,
  FeatureQuery,
  Outcome,
  RequestContext,
  SourceChange,
  SourceFeature,
} from '../model/feature-source';
import { unsyncedIn, type FeatureStore } from '../stored/feature-store';
import { hash } from '../stored/chunk';
import type { InputRules } from './input';
import { checkUnits } from './units';
import { demandSameData } from './same-data';
import { isTemporaryId } from '../model/journal';
import type { Snapshot } from '../stored/ledger';
import type { Content } from '../model/patch';
import type { LayerSchema } from '../model/feature-records';

export interface Reference extends ParentLayer {
  readonly field: string;
}

/** What a download or sync brings to each call on a source. */
export interface Errand extends RequestContext {
  readonly signal: AbortSignal;
}

export interface LayerErrand extends Errand {
  readonly schema: LayerSchema;
}

/** A feature layer that this tab has declared: its options, and the way to its server. */
export class DeclaredFeatureLayer {
  readonly references: readonly Reference[];
  readonly finder: LayerFinder;

  constructor(
    readonly store: FeatureStore,
    readonly name: string,
    readonly options: FeatureLayerOptions,
  ) {
    checkOptions(name, options);
    warnOfUnknownOptions(`layer "${name}"`, options, [
      'source',
      'editable',
      'extent',
      'ignoreArea',
      'idProperty',
      'changedProperty',
      'onConflict',
      'references',
      'indexes',
      'attachments',
    ]);
    this.finder = new LayerFinder(store, name, options.indexes);
    this.references = Object.entries(options.references ?? {}).map(([field, parent]) =>
      typeof parent === 'string' ? { field, layer: parent } : { field, ...parent },
    );
  }

  /** The stored schema as the user's edits meet it, with this layer's options applied. */
  schemaIn(records: Snapshot): LayerSchema | undefined {
    const schema = records.get('schemas', this.name)?.schema;
    if (!schema) return undefined;
    const { editable, idProperty, changedProperty, source } = this.options;
    let { readOnly } = schema;
    if (!source.write) readOnly = 'its source cannot write';
    if (editable === false) readOnly = 'it is declared with editable: false';
    const fields = schema.fields.map((field) =>
      field.name === idProperty || (field.name === changedProperty && field.type === 'datetime')
        ? { ...field, generated: true }
        : field,
    );
    return { ...schema, fields, ...(readOnly !== undefined && { readOnly }) };
  }

  async inputRules(records: Snapshot): Promise<InputRules> {
    const schema = this.schemaIn(records);
    if (!schema) throw new OfflineError('not-found', 'it is not stored. Download an area first.');
    if (schema.readOnly) throw new OfflineError('read-only', `it cannot be edited: ${schema.readOnly}`);
    const { runtime } = this.store;
    const transforms = await this.store.transforms(records, this.name);
    return {
      schema,
      ...transforms,
      geographic: runtime.projections.isGeographic(schema.crs),
      checkUnits: (bounds) => checkUnits(bounds, runtime, records.get('copies', this.name), transforms.toMap),
      isPendingKey: (name, value) =>
        isTemporaryId(value) && this.references.some(({ field }) => field === name),
    };
  }

  async describeContext(signal: AbortSignal): Promise<DescribeContext> {
    const { crs: mapCrs, projections } = this.store.runtime;
    const previous = (await this.store.ledger.snapshot()).get('schemas', this.name)?.schema;
    return {
      mapCrs,
      canTransform: (crs) => projections.canTransform(crs, mapCrs),
      toLonLat: (crs) => projections.transform(crs, 'EPSG:4326').catch(() => undefined),
      previous,
      signal,
    };
  }

  /** Asks the server for the schema, and checks it against the options and the stored data. */
  async askSchema(errand: Errand): Promise<LayerSchema> {
    const context = await this.describeContext(errand.signal);
    const described = await this.#ask(errand, (lent) =>
      this.options.source.describe({ ...context, ...lent }),
    );
    const schema = { ...described, crs: described.crs ?? context.mapCrs };
    if (!context.canTransform(schema.crs)) {
      throw invalidOption('projections', `needs definitions of both ${schema.crs} and ${context.mapCrs}`);
    }
    checkAgainstSchema(this.options, schema);
    checkStoredCrs(await this.store.ledger.snapshot(), this.name, schema);
    return schema;
  }

  /** Stores the schema that the server gives now, unless waiting edits were made on another server's data. */
  async renewSchema(
    errand: Errand,
    { acceptSource = false, acceptEmpty = false } = {},
  ): Promise<LayerSchema> {
    const schema = await this.askSchema(errand);
    const { address: place = this.options.source.server } = this.options.source;
    const address = place === undefined ? undefined : hash(place);
    const records = await this.store.ledger.snapshot();
    const former = records.get('schemas', this.name)?.address;
    if (former !== address && !acceptSource && unsyncedIn(records, [this.name]).length > 0)
      await demandSameData(
        { ...errand, layer: this, schema, acceptEmpty },
        { newAddress: former !== undefined },
      );

    await this.store.ledger.transact('download', (draft) => {
      const stored = draft.get('schemas', this.name);
      if (stored?.address === address && JSON.stringify(stored?.schema) === JSON.stringify(schema)) return;
      checkStoredCrs(draft, this.name, schema);
      draft.put('schemas', { layer: this.name, schema, address, epoch: stored?.epoch ?? uuid() });
    });
    return schema;
  }

  /** The server's slot is held for one page at a time. */
  async *pages(query: FeatureQuery, errand: LayerErrand): AsyncGenerator<FeaturePage> {
    const { schema, signal } = errand;
    let leave: (() => void) | undefined;
    const context = { ...this.#lend(errand, () => leave?.()), schema };
    const pages = this.options.source.read(query, context)[Symbol.asyncIterator]();
    try {
      for (;;) {
        const next = await this.#inSlot(signal, (leaveSlot) => ((leave = leaveSlot), pages.next()));
        if (next.done) return;
        yield next.value;
      }
    } finally {
      // Not awaited: a source that hangs would hang here too.
      pages.return?.().catch(() => {});
    }
  }

  count(query: FeatureQuery, errand: LayerErrand): Promise<number | undefined> {
    const { schema } = errand;
    return this.#ask(errand, async (lent) => this.options.source.count?.(query, { ...lent, schema }));
  }

  async search(
    query: FeatureQuery,
    errand: LayerErrand,
    wanted: (feature: SourceFeature) => boolean,
  ): Promise<Map<string, Content>> {
    const found: SourceFeature[] = [];
    for await (const page of this.pages(query, errand)) {
      for (const feature of page.features) if (feature.id != null && wanted(feature)) found.push(feature);
    }
    return byId(found);
  }

  /** Whatever the layer's filter. That an id is missing from the result proves nothing by itself. */
  async fetch(ids: readonly string[], errand: LayerErrand): Promise<Map<string, Content>> {
    if (ids.length === 0) return new Map();
    const { source } = this.options;
    if (source.get)
      return byId(await this.#ask(errand, (lent) => source.get!(ids, { ...lent, schema: errand.schema })));
    const wanted = new Set(ids);
    return this.search({ ignoreFilter: true }, errand, ({ id }) => wanted.has(String(id)));
  }

  async write(
    changes: readonly SourceChange[],
    schema: LayerSchema,
    signal: AbortSignal,
  ): Promise<Outcome[]> {
    const outcomes = await this.call(signal, (signal) =>
      this.options.source.write!(structuredClone(changes), { schema, signal }),
    );
    if (outcomes.length === changes.length) return outcomes;
    throw new OfflineError(
      'bad-reply',
      `the source gave ${outcomes.length} outcomes for ${changes.length} changes.`,
    );
  }

  call<T>(signal: AbortSignal, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.store.runtime.servers.call(this.options.source, signal, work);
  }

  #ask<T>(errand: Errand, work: (lent: Errand) => Promise<T>): Promise<T> {
    return this.#inSlot(errand.signal, (leave) => work(this.#lend(errand, leave)));
  }

  /** Holds one of the server's slots until the work ends, or calls `leave`. */
  async #inSlot<T>(signal: AbortSignal, work: (leave: () => void) => Promise<T>): Promise<T> {
    let answer!: Promise<T>;
    const holding = (leave: () => void) => void (answer = Promise.resolve(work(leave))).then(leave, leave);
    await this.call(signal, () => new Promise<void>(holding));
    return untilAborted(answer, signal);
  }

  /** Each request that may be repeated takes a slot of its own, so that none is held during a wait. */
  #lend({ repeat, run, signal }: Errand, leave: () => void): Errand {
    return {
      signal,
      run,
      repeat: repeat && ((request) => (leave(), repeat(() => this.call(signal, () => request())))),
    };
  }
}

function byId(features: readonly SourceFeature[]): Map<string, Content> {
  return new Map(
    features.map(({ id, geometry, properties, unsupportedGeometry }) => {
      if (id == null) throw new OfflineError('bad-reply', 'the server sent a feature without an id.');
      const content = { geometry: geometry ?? null, properties: properties ?? {} };
      return [String(id), unsupportedGeometry ? { ...content, unsupportedGeometry } : content];
    }),
  );
}

function checkOptions(layer: string, options: FeatureLayerOptions | undefined): void {
  const {
    source,
    extent,
    idProperty,
    changedProperty,
    onConflict = 'local',
    references = {},
  } = options ?? {};
  if (typeof source?.describe !== 'function' || typeof source.read !== 'function') {
    throw invalidOption('source', 'must be a feature source, such as wfs({ url, typeName })', layer);
  }
  if (extent !== undefined) checkExtent(extent, 'extent', layer);
  if (idProperty !== undefined && typeof idProperty !== 'string') {
    throw invalidOption('idProperty', 'must be the name of a text field', layer);
  }
  if (changedProperty !== undefined && typeof changedProperty !== 'string') {
    throw invalidOption('changedProperty', 'must be the name of a timestamp field', layer);
  }
  if (typeof onConflict !== 'function' && !['local', 'server', 'ask'].includes(onConflict)) {
    throw invalidOption(
      'onConflict',
      `must be 'local', 'server', 'ask' or a function, but is "${onConflict}"`,
      layer,
    );
  }
  for (const [field, parent] of Object.entries(references)) {
    if (typeof parent === 'string' || typeof parent?.layer === 'string') continue;
    throw invalidOption('references', `needs the name of the parent layer for "${field}"`, layer);
  }
}

const UUID_LENGTH = 36;

function checkAgainstSchema({ idProperty, references = {} }: FeatureLayerOptions, schema: LayerSchema): void {
  for (const name of Object.keys(references)) fieldIn(schema, name, 'references');
  if (idProperty === undefined) return;
  const { type, maxLength = Infinity } = fieldIn(schema, idProperty, 'idProperty');
  if (type !== 'text' || maxLength < UUID_LENGTH) {
    throw invalidOption(
      'idProperty',
      `needs a text field of at least ${UUID_LENGTH} characters, which "${idProperty}" is not`,
    );
  }
}

function checkStoredCrs(records: Snapshot, layer: string, { crs, geometryType }: LayerSchema): void {
  const stored = records.get('schemas', layer)?.schema.crs;
  if (!stored || geometryType === null || sameCrs(stored, crs)) return;
  const inUse =
    records.get('copies', layer)?.shares[0] ??
    records.all('journal', layer)[0] ??
    records.all('revised', layer)[0];
  if (!inUse) return;
  throw new OfflineError(
    'layer-mismatch',
    `it is stored in ${stored}, but the source now works in ${crs}. ` +
      'Export any edits, clear the layer, download it again and import them.',
  );
}
