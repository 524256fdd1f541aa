import { memoryStore, openOffline } from '@offline/core';
import { http } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll, expect, onTestFinished } from 'vitest';
import { ogcFeatures } from '../ogc-features';

export const url = 'https://api.test/v1';
export const SWEREF = 'http://www.opengis.net/def/crs/EPSG/0/3006';
export const AREA = [673_000, 6_579_000, 677_000, 6_582_000];
export const point = (i) => ({ type: 'Point', coordinates: [674_000 + i * 10, 6_580_000] });

const SCHEMA = {
  properties: {
    fid: { type: 'integer', 'x-ogc-role': 'id', readOnly: true },
    geom: { format: 'geometry-point', 'x-ogc-role': 'primary-geometry' },
    name: { type: 'string', maxLength: 40 },
    uuid: { type: 'string' },
    age: { type: ['integer', 'null'] },
    changed: { type: 'string', format: 'date-time' },
  },
};
/** Near enough for the park. */
const toLonLat = ([x, y]) => [18.057 + (x - 674_000) / 57_000, 59.323 + (y - 6_580_000) / 111_000];
const json = (body, status = 200, headers = {}) => Response.json(body, { status, headers });

/** The little of CQL2 that the source and its tests use. */
function matches(filter: string, row): boolean {
  const code = filter
    .replace(/TIMESTAMP\(('.*?')\)/g, '$1')
    .replace(/"(\w+)"/g, 'row.$1')
    .replace(/ IS NOT NULL/g, ' != null')
    .replace(/ IS NULL| = /g, (word) => (word === ' = ' ? ' === ' : ' == null'))
    .replace(/AND|OR|NOT/g, (word) => ({ AND: '&&', OR: '||', NOT: '!' })[word]);
  return new Function('row', `return ${code}`)(row);
}

/** A server that follows the standard, with one collection `trees` in EPSG:3006, which is northing first. */
function mockApi(settings) {
  const {
    count = 5,
    cap = 1000,
    counts = true,
    cursor,
    filters = true,
    methods = 'PUT, PATCH, DELETE',
  } = settings;
  const { northFirst = true, ignoresCrs = false, schema = SCHEMA, location = true } = settings;
  const ordered = ([a, b]) => (northFirst ? [b, a] : [a, b]);
  const rows = new Map();
  let [lastId, clock] = [0, Date.parse('2024-01-01')];
  function put(values, fid = ++lastId) {
    const changed = new Date((clock += 86_400_000)).toISOString();
    rows.set(`${fid}`, { name: null, uuid: null, age: null, ...values, fid, changed });
    return fid;
  }
  for (let i = 1; i <= count; i++) put({ name: `Tree ${i}`, age: i, at: point(i).coordinates });

  function feature({ at, ...properties }, query) {
    const coordinates = query.has('crs') && !ignoresCrs ? ordered(at) : toLonLat(at);
    return { type: 'Feature', id: properties.fid, geometry: { type: 'Point', coordinates }, properties };
  }

  function items(address: URL) {
    const query = address.searchParams;
    const box = query.get('bbox')?.split(',').map(Number);
    const selected = [...rows.values()].filter((row) => {
      const [a, b] = query.has('bbox-crs') ? ordered(row.at) : toLonLat(row.at);
      const isInBox = !box || (a >= box[0] && b >= box[1] && a <= box[2] && b <= box[3]);
      return isInBox && (!filters || matches(query.get('filter') ?? 'true', row));
    });
    const start = Number(query.get('offset') ?? query.get('cursor'));
    const end = start + Math.min(cap, Number(query.get('limit')));
    const next = new URL(address.pathname + address.search, cursor ?? address);
    next.searchParams.set(cursor ? 'cursor' : 'offset', `${end}`);
    return json({
      features: selected.slice(start, end).map((row) => feature(row, query)),
      numberMatched: counts ? selected.length : undefined,
      links: end < selected.length && settings.next !== false ? [{ rel: 'next', href: next.href }] : [],
    });
  }

  function answer({ method, address, headers, body }) {
    const [, isItems, id] = /(\/items)(?:\/(.+))?$/.exec(address.pathname) ?? [];
    if (method === 'OPTIONS') return json({}, 200, { allow: `GET, ${methods && (id ? methods : 'POST')}` });
    if (!isItems) {
      const links = schema ? [{ rel: 'http://www.opengis.net/def/rel/ogc/1.0/schema' }] : [];
      const trees = { id: 'trees', title: 'Trees', crs: [SWEREF], storageCrs: SWEREF, links };
      const document = {
        '/v1/conformance': {
          conformsTo: ['http://www.opengis.net/spec/ogcapi-features-4/1.0/conf/features'],
        },
        '/v1/collections': { collections: [trees, { id: 'heights', itemType: 'coverage' }] },
        '/v1/collections/trees': trees,
        '/v1/collections/trees/schema': schema,
      }[address.pathname];
      return json(document ?? {}, document ? 200 : 404);
    }

    const row = rows.get(id);
    const etag = `"${row?.changed}"`;
    if (id && !row && method !== 'PUT') return json({}, 404);
    if (method === 'GET')
      return id ? json(feature(row, address.searchParams), 200, { etag }) : items(address);
    if (headers.has('if-match') && headers.get('if-match') !== etag) return json({}, 412);
    if (method === 'DELETE') rows.delete(id);
    else {
      if (body.geometry && headers.get('content-crs') !== `<${SWEREF}>`) return json({}, 400);
      const place = body.geometry && { at: ordered(body.geometry.coordinates) };
      const fid = put({ ...(method === 'PATCH' && row), ...body.properties, ...place }, id && Number(id));
      if (!id) return json({}, 201, location ? { location: `${url}/collections/trees/items/${fid}` } : {});
    }
    return new Response(null, { status: 204 });
  }

  const server = {
    rows,
    put,
    requests: [],
    writes: () => server.requests.filter(({ method }) => !['GET', 'OPTIONS'].includes(method)),
    /** May answer in the server's place. `pass` lets the server act. */
    before: settings.before,
    async handle({ request }) {
      const { method, headers } = request;
      const text = await request.text();
      const seen = { method, headers, address: new URL(request.url), text, body: text && JSON.parse(text) };
      server.requests.push(seen);
      return (await server.before?.(seen, () => answer(seen))) ?? answer(seen);
    },
  };
  return server;
}

export function useMockApi() {
  const msw = setupServer();
  beforeAll(() => msw.listen({ onUnhandledRequest: 'error' }));
  afterEach(() => msw.resetHandlers());
  afterAll(() => msw.close());
  return (settings = {}) => {
    const server = mockApi(settings);
    msw.use(http.all(/^https:\/\/\w+\.test\//, server.handle));
    return server;
  };
}

/** A device with the layer declared. */
export async function device(options = {}, layerOptions = {}) {
  const offline = await openOffline({ name: 'api', crs: 'EPSG:3006', store: memoryStore(), settleTime: 0 });
  onTestFinished(() => offline.close());
  const source = ogcFeatures({ url, collection: 'trees', ...options });
  const layer = offline.featureLayer('trees', { source, ...layerOptions });
  return {
    offline,
    layer,
    names: async () => (await layer.query()).map(({ properties }) => properties.name).sort(),
    async download() {
      const { status, errors } = await offline.download({ extent: AREA }).done;
      expect(status, String(errors)).toBe('complete');
    },
    /** Straight from the source, with nothing repeated. */
    async read(query = {}) {
      const signal = new AbortController().signal;
      const schema = await source.describe({ mapCrs: 'EPSG:3006', canTransform: () => true, signal });
      const features = [];
      for await (const page of source.read(query, { schema, signal })) features.push(...page.features);
      return features;
    },
  };
}
