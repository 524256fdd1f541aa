import { intersects, grow } from '../geo/extent';
import { boundsOf } from '../geo/geometry';
import { touches } from '../geo/touches';
import { fault } from './fake-server';

const SCHEMA = {
  geometryType: 'Geometry',
  fields: [
    { name: 'name', type: 'text' },
    { name: 'felled', type: 'boolean' },
    { name: 'updated', type: 'datetime', required: true },
  ],
};

/**
 * One layer whose database stamps each change. Its filter leaves out what is felled.
 * With `slack`, a box finds all whose bounds come that near, as GeoServer's does.
 */
export class StampingServer {
  rows = new Map();
  /** The database's clock. */
  now = Date.UTC(2021, 0, 1);
  /** Each request's `{ method, query, features }`. */
  requests = [];
  /** Sees each request first. It may throw, or change the server. */
  before = (_method, _query) => {};
  /** As QGIS Server without its database: every reply is empty. */
  isDown = false;
  #serial = 0;

  constructor({ slack, cap = Infinity, pageSize = 200, places = 1, zone = 'Z' } = {}) {
    Object.assign(this, { slack, cap, pageSize, places, zone });
  }

  /** Inserts without an id. The transaction began `late` milliseconds ago. */
  put({ id = `trees.${++this.#serial}`, geometry, properties = {} }, late = 0) {
    const row = this.rows.get(id) ?? { properties: { name: null, felled: false } };
    const updated = new Date(this.now - late).toISOString().replace('Z', this.zone);
    const all = { ...row.properties, ...properties, updated };
    this.rows.set(id, { id, geometry: geometry ?? row.geometry ?? null, properties: all });
    return id;
  }

  get featuresSent() {
    return this.requests.reduce((sum, { features }) => sum + features, 0);
  }

  select({ extent, places = extent && [extent], range, strictly, ignoreFilter }) {
    const isLoose = this.slack !== undefined && !strictly;
    const finds = (box, geometry) =>
      isLoose ? intersects(grow(box, this.slack), boundsOf(geometry)) : touches(geometry, box);
    return [...(this.isDown ? [] : this.rows.values())].filter(
      ({ geometry, properties: { felled, updated } }) =>
        (ignoreFilter || !felled) &&
        (!range || (updated >= range.from && updated < (range.before ?? 'Z'))) &&
        (!places || (geometry && places.some((box) => finds(box, geometry)))),
    );
  }

  source() {
    const ask = (method, query, { repeat = (request) => request() }, answer) =>
      repeat(async () => {
        const request = { method, query, features: 0 };
        this.requests.push(request);
        await this.before(method, query);
        const reply = structuredClone(answer());
        request.features = reply.length ?? 0;
        return reply;
      });
    const serial = ({ id }) => Number(id.split('.')[1]);
    const page = (query, after) =>
      this.select(query)
        .filter((row) => serial(row) > after)
        .slice(0, query.limit ?? this.pageSize);
    const { pageSize } = this;

    return {
      readsRanges: true,
      placesPerRead: () => this.places,
      describe: (context) => ask('describe', undefined, context, () => SCHEMA),
      async *read(query, context) {
        for (let after = 0; ;) {
          const features = await ask('read', query, context, () => page(query, after));
          yield { features };
          if (features.length < pageSize) return;
          after = serial(features.at(-1));
        }
      },
      count: (query, context) =>
        ask('count', query, context, () => Math.min(this.cap, this.select(query).length)),
      get: (ids, context) =>
        ask('get', ids, context, () => (this.isDown ? [] : ids.flatMap((id) => this.rows.get(id) ?? []))),
      write: async (changes) =>
        changes.map((change) => {
          if (this.isDown) throw fault('server-error');
          if (change.kind === 'insert') return { kind: 'confirmed', id: this.put(change) };
          if (!this.rows.has(change.id)) return { kind: 'unknown' };
          if (change.kind === 'delete') this.rows.delete(change.id);
          else this.put(change);
          return { kind: 'confirmed', id: change.id };
        }),
    };
  }
}
