import { OfflineError } from '../base/errors';
import { touches } from '../geo/touches';

export const point = (x, y, ...z) => ({ type: 'Point', coordinates: [x, y, ...z] });

export const TREES = {
  geometryType: 'Point',
  fields: [
    { name: 'fid', type: 'integer', required: true, generated: true },
    { name: 'name', type: 'text', required: true },
    { name: 'code', type: 'text', maxLength: 8 },
    { name: 'note', type: 'text' },
    { name: 'uuid', type: 'text' },
    { name: 'age', type: 'integer' },
    { name: 'height', type: 'number' },
    { name: 'alive', type: 'boolean' },
    { name: 'seen', type: 'datetime' },
  ],
};

export const VISITS = {
  geometryType: null,
  fields: [
    { name: 'fid', type: 'integer', generated: true },
    { name: 'tree_id', type: 'integer' },
    { name: 'name', type: 'text' },
    { name: 'note', type: 'text' },
    { name: 'uuid', type: 'text' },
  ],
};

/**
 * A feature server in memory. Atomic like GeoServer, or like QGIS Server: last change first, each by itself,
 * and geometry before values. `code` is unique, and a note that starts with "BAD" is refused.
 */
export class FakeServer {
  schemas = { trees: structuredClone(TREES), visits: structuredClone(VISITS) };
  rows = new Map();
  /** Every applied change: `{ by, kind, id, name, geometry, properties }`. */
  log = [];
  /** Every call: `{ method, layer, argument }`. */
  calls = [];
  /** What the database makes of a value. */
  store = (value) => value;
  #serial = 0;

  constructor({ atomic = true } = {}) {
    this.atomic = atomic;
  }

  all(layer = 'trees') {
    return structuredClone([...this.rows.values()].filter(({ id }) => id.startsWith(`${layer}.`)));
  }

  values(field, layer = 'trees') {
    return this.all(layer).map(({ properties }) => properties[field]);
  }

  get writes() {
    return this.calls.filter(({ method }) => method === 'write').map(({ argument }) => argument);
  }

  insert(layer, { geometry = null, properties }, by = 'colleague') {
    const fid = ++this.#serial;
    const empty = Object.fromEntries(this.schemas[layer].fields.map(({ name }) => [name, null]));
    const id = `${layer}.${fid}`;
    this.#put({ id, geometry, properties: { ...empty, ...this.#stored(properties), fid } });
    this.log.push({ by, kind: 'insert', id, name: properties.name, geometry, properties });
    return id;
  }

  update(id, { geometry, properties = {} }, by = 'colleague') {
    const row = this.rows.get(id);
    if (!row) return;
    this.#put({
      id,
      geometry: geometry ?? row.geometry,
      properties: { ...row.properties, ...this.#stored(properties) },
    });
    this.log.push({ by, kind: 'update', id, name: row.properties.name, geometry, properties });
  }

  remove(id, by = 'colleague') {
    const row = this.rows.get(id);
    if (this.rows.delete(id))
      this.log.push({ by, kind: 'delete', id, name: row.properties.name, properties: {} });
  }

  #stored(properties) {
    return Object.fromEntries(
      Object.entries(properties).map(([name, value]) => [name, this.store(value, name)]),
    );
  }

  #put(row) {
    const { code, note } = row.properties;
    if (note?.startsWith('BAD')) throw new Error('check constraint "note_ok" is violated');
    if (
      code &&
      [...this.rows.values()].some((other) => other.id !== row.id && other.properties.code === code)
    ) {
      throw new Error(`duplicate key "${code}"`);
    }
    this.rows.set(row.id, structuredClone(row));
  }

  #apply(layer, change, by) {
    if (change.kind === 'insert') return { kind: 'confirmed', id: this.insert(layer, change, by) };
    if (!this.rows.has(change.id)) return { kind: 'unknown' };
    if (change.kind === 'delete') this.remove(change.id, by);
    else {
      if (!this.atomic && change.geometry) this.update(change.id, { geometry: change.geometry }, by);
      this.update(change.id, change, by);
    }
    return { kind: 'confirmed', id: change.id };
  }

  #transact(layer, changes, by) {
    if (!this.atomic) {
      const outcomeOf = (change) => {
        try {
          return this.#apply(layer, change, by);
        } catch ({ message }) {
          return { kind: 'rejected', reason: message };
        }
      };
      return changes.toReversed().map(outcomeOf).reverse();
    }
    const [rows, logged] = [new Map(this.rows), this.log.length];
    try {
      return changes.map((change) => this.#apply(layer, change, by));
    } catch ({ message }) {
      this.rows = rows;
      this.log.length = logged;
      return changes.map(() => ({ kind: 'rolled-back', reason: message }));
    }
  }

  /** `network(method, perform)` carries each call, and may fail before or after it. */
  source(layer, { network = (_method, perform) => perform(), by = 'device' } = {}) {
    const call = async (method, argument, answer) =>
      network(method, () => {
        this.calls.push({ method, layer, argument });
        return answer();
      });
    const select = ({ extent }) =>
      this.all(layer).filter(({ geometry }) => !extent || (geometry && touches(geometry, extent)));
    return {
      server: 'fake',
      writesInOneRequest: true,
      describe: () => call('describe', undefined, () => structuredClone(this.schemas[layer])),
      async *read(query) {
        yield { features: await call('read', query, () => select(query)) };
      },
      count: (query) => call('count', query, () => select(query).length),
      get: (ids) => call('get', ids, () => structuredClone(ids.flatMap((id) => this.rows.get(id) ?? []))),
      write: (changes) => call('write', changes, () => this.#transact(layer, changes, by)),
    };
  }
}

export const fault = (code = 'offline', details = {}) => new OfflineError(code, `simulated ${code}`, details);
