import { checkCallOptions } from '../base/call-options';
import { invalidOption, isOfflineError, quoted, toOfflineError } from '../base/errors';
import type { Feature, Field, Schema } from '../features/model/feature';
import type { QueryOptions, SearchOptions } from '../features/model/feature-layer';
import { propertyOf } from '../features/model/patch';
import type { FeatureStore } from '../features/stored/feature-store';
import type { Snapshot } from '../features/stored/ledger';
import { checkExtent } from '../geo/extent';
import { equalTo, fieldIn, startingWith, type Demand } from './demands';
import { find, type Found, type Wanted } from './find';
import { LayerIndexes } from './layer-indexes';
import { wordsOf } from './terms';

const SEARCH_LIMIT = 50;

/** The values that a field may hold for a given one. */
type StoredForms = (records: Snapshot, field: Field, given: unknown) => Promise<unknown[]>;

/** `query` and `search` of one layer. */
export class LayerFinder {
  readonly indexes: LayerIndexes;

  constructor(
    private readonly features: FeatureStore,
    private readonly layer: string,
    indexes: readonly string[] = [],
  ) {
    this.#checkNames(indexes, 'indexes');
    this.indexes = new LayerIndexes(features, layer, [...new Set(indexes)]);
  }

  async query(options: QueryOptions = {}, formsOf: StoredForms): Promise<Feature[]> {
    checkCallOptions(options);
    const { where = {}, extent, limit = Infinity, signal } = options;
    if (extent !== undefined) checkExtent(extent, 'extent', this.layer);
    this.#checkLimit(limit);
    if (Object.prototype.toString.call(where) !== '[object Object]')
      throw invalidOption('where', 'must be an object, such as { tree_no: 17 }', this.layer);
    const conditions = Object.entries(where);
    const found = await this.#find(async (schema, records) => {
      const demands: Demand[] = [];
      for (const [name, given] of conditions) {
        const field = fieldIn(schema, name, 'where');
        const forms = await Promise.all([given].flat().map((each) => formsOf(records, field, each)));
        demands.push(equalTo(field, forms.flat()));
      }
      return { demands, extent, limit, signal };
    });
    return found.map(({ feature }) => feature);
  }

  async search(text: string, options: SearchOptions = {}): Promise<Feature[]> {
    checkCallOptions(options);
    const { limit = SEARCH_LIMIT, signal } = options;
    if (typeof text !== 'string')
      throw invalidOption('text', `must be text, but is ${quoted(text)}`, this.layer);
    this.#checkLimit(limit);
    if (options.fields !== undefined) this.#checkNames(options.fields, 'fields');
    let fields: readonly string[] = [];
    const found = await this.#find((schema) => {
      fields =
        options.fields?.map((name) => fieldIn(schema, name, 'fields').name) ?? this.#textFields(schema);
      if (fields.length === 0) throw invalidOption('fields', 'must name a field to search in');
      const demands = wordsOf(text).map((word) => startingWith(word, fields));
      return { demands, limit: demands.length > 0 ? limit : 0, signal };
    });

    const label = ({ feature }: Found) => fields.map((field) => propertyOf(feature, field)).join(' ');
    return found
      .sort(
        (a, b) => a.distance - b.distance || label(a).localeCompare(label(b), undefined, { numeric: true }),
      )
      .map(({ feature }) => feature);
  }

  #find(wanted: (schema: Schema, records: Snapshot) => Wanted | Promise<Wanted>): Promise<Found[]> {
    const { features, layer } = this;
    return features.reading(async (records) => {
      const schema = records.get('schemas', layer)?.schema;
      try {
        return schema ? find(features, records, layer, this.indexes, await wanted(schema, records)) : [];
      } catch (error) {
        throw isOfflineError(error) ? toOfflineError(error, layer) : error;
      }
    });
  }

  /** Those with an index, or else all. */
  #textFields(schema: Schema): string[] {
    this.indexes.checkAgainst(schema);
    const names = schema.fields.filter(({ type }) => type === 'text').map(({ name }) => name);
    const indexed = this.indexes.fields.filter((name) => names.includes(name));
    return indexed.length > 0 ? indexed : names;
  }

  #checkLimit(limit: number): void {
    if (limit === Infinity || (Number.isInteger(limit) && limit >= 0)) return;
    throw invalidOption('limit', `must be a whole number, 0 or more, but is ${quoted(limit)}`, this.layer);
  }

  #checkNames(names: unknown, option: string): void {
    if (Array.isArray(names) && names.every((name) => typeof name === 'string')) return;
    throw invalidOption(option, 'must be a list of field names', this.layer);
  }
}
