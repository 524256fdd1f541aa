import { OfflineError } from '../base/errors';
import { uuid } from '../base/ids';
import { mapPositions } from '../geo/geometry';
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

/** What a server makes of a coordinate. */
export const COORDINATES = {
  exact: (value) => value,
  rounded: (value) => Number(value.toFixed(2)),
  reprojected: (value) => value + 0.004,
};

/**
 * A feature server in memory. `code` is unique, and a note that starts with "BAD" is refused. Its habits:
 * - `atomic`: like GeoServer. Else like QGIS Server: last change first, each by itself, and geometry before values.
 * - `conditional`: it obeys a change's `expected` values.
 * - `counts`: its replies say whether an update or a delete met a row.
 * - `keys`: `serial`; `trigger`, where a reply names an id that does not exist; or `uuid`, where that column is the key and is replaced.
 */
export class FakeServer {
  schemas = { trees: structuredClone(TREES), visits: structuredClone(VISITS) };
  rows = new Map();
  /** Every applied change: `{ by, kind, id, name, geometry, properties, before, raced }`. */
  log = [];
  /** Every change that was turned down: `{ by, name, reason }`. */
  refusals = [];
  /** Every call: `{ method, layer, argument }`. */
  calls = [];
  /** What the database makes of a value. */
  store = (value) => value;
  /** Rows that a view or a login keeps from all devices. */
  hides = () => false;
  /** The database is away. As behind QGIS Server, reads succeed and find nothing. */
  down = false;
  /** Why nobody may write just now. */
  readOnly;
  #serial = 0;

  constructor({
    atomic = true,
    conditional = false,
    counts = true,
    keys = 'serial',
    coordinates = 'exact',
  } = {}) {
    Object.assign(this, { atomic, conditional, counts, keys, coordinates });
    if (keys !== 'uuid') return;
    for (const field of Object.values(this.schemas).flatMap(({ fields }) => fields)) {
      if (field.name === 'tree_id') field.type = 'text';
      if (field.name === 'uuid') field.generated = true;
    }
  }

  all(layer = 'trees') {
    return this.#rowsOf(layer).map(copyOf);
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
    const keys = this.keys === 'uuid' ? { fid: null, uuid: uuid() } : { fid };
    const id = `${layer}.${keys.uuid ?? fid}`;
    this.#put({
      id,
      geometry: this.#placed(geometry),
      properties: { ...empty, ...this.#stored(properties), ...keys },
    });
    this.log.push({ by, kind: 'insert', id, name: properties.name, geometry, properties });
    return id;
  }

  update(id, { geometry, properties = {}, raced }, by = 'colleague') {
    const before = this.rows.get(id);
    if (!before) return;
    this.#put({
      id,
      geometry: this.#placed(geometry) ?? before.geometry,
      properties: { ...before.properties, ...this.#stored(properties) },
    });
    this.log.push({
      by,
      kind: 'update',
      id,
      name: before.properties.name,
      geometry,
      properties,
      before,
      raced,
    });
  }

  remove(id, by = 'colleague', raced = false) {
    const before = this.rows.get(id);
    if (this.rows.delete(id))
      this.log.push({ by, kind: 'delete', id, name: before.properties.name, properties: {}, before, raced });
  }

  #rowsOf(layer) {
    return [...this.rows.values()].filter(({ id }) => id.startsWith(`${layer}.`));
  }

  #shows = (row) => row !== undefined && !this.down && !this.hides(row);

  #placed(geometry) {
    return geometry && mapPositions(geometry, (position) => position.map(COORDINATES[this.coordinates]));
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
    this.rows.set(row.id, copyOf(row));
  }

  #apply(layer, change, by) {
    if (this.down || this.readOnly) throw new Error(this.readOnly ?? 'no connection to the database');
    if (change.kind === 'insert') {
      const id = this.insert(layer, change, by);
      return { kind: 'confirmed', id: this.keys === 'trigger' ? `${id}000` : id };
    }
    const row = this.rows.get(change.id);
    const raced = row && !meets(row, change.expected);
    if (!this.#shows(row) || (raced && this.conditional)) return { kind: 'unknown' };
    if (change.kind === 'delete') this.remove(change.id, by, raced);
    else {
      if (!this.atomic && change.geometry) this.update(change.id, { geometry: change.geometry, raced }, by);
      this.update(change.id, { ...change, raced }, by);
    }
    return this.counts ? { kind: 'confirmed', id: change.id } : { kind: 'unknown' };
  }

  #transact(layer, changes, by) {
    const [rows, logged] = [new Map(this.rows), this.log.length];
    const outcomeOf = (change) => {
      try {
        return this.#apply(layer, change, by);
      } catch ({ message: reason }) {
        this.refusals.push({ by, name: (rows.get(change.id) ?? change).properties?.name, reason });
        return { kind: 'rejected', reason };
      }
    };
    if (!this.atomic) return changes.toReversed().map(outcomeOf).reverse();

    const outcomes = changes.map(outcomeOf);
    const refusal = outcomes.find(({ kind }) => kind === 'rejected');
    if (!refusal) return outcomes;
    this.rows = rows;
    this.log.length = logged;
    return changes.map(() => ({ ...refusal, kind: 'rolled-back' }));
  }

  /** `network(method, perform, argument)` carries each call, and may fail before or after it. `filter` is the layer's. */
  source(layer, { network = (_method, perform) => perform(), by = 'device', filter = () => true } = {}) {
    const call = async (method, argument, answer) => {
      const perform = () => (this.calls.push({ method, layer, argument }), answer());
      return network(method, perform, argument);
    };
    const select = ({ extent, ignoreFilter }) =>
      this.#rowsOf(layer)
        .filter((row) => this.#shows(row) && (ignoreFilter || filter(row)))
        .filter(({ geometry }) => !extent || (geometry && touches(geometry, extent)))
        .map(copyOf);
    const schema = () => ({
      ...this.schemas[layer],
      fields: this.schemas[layer].fields.map((field) => ({ ...field })),
      ...(this.readOnly && { readOnly: this.readOnly }),
    });
    return {
      server: 'fake',
      writesInOneRequest: true,
      writesConditionally: this.conditional,
      describe: () => call('describe', undefined, schema),
      async *read(query) {
        yield { features: await call('read', query, () => select(query)) };
      },
      count: (query) => call('count', query, () => select(query).length),
      get: (ids) =>
        call('get', ids, () =>
          ids
            .map((id) => this.rows.get(id))
            .filter(this.#shows)
            .map(copyOf),
        ),
      write: (changes) => call('write', changes, () => this.#transact(layer, changes, by)),
    };
  }
}

const copyOf = ({ id, geometry, properties }) => ({
  id,
  geometry: geometry && mapPositions(geometry, (position) => [...position]),
  properties: { ...properties },
});

function meets(row, { geometry = row.geometry, properties = {} } = {}) {
  const holds = ([name, value]) => row.properties[name] === value;
  return JSON.stringify(geometry) === JSON.stringify(row.geometry) && Object.entries(properties).every(holds);
}

export const fault = (code = 'offline', details = {}) => new OfflineError(code, `simulated ${code}`, details);
