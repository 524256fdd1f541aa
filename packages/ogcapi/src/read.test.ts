import { describe, expect, it } from 'vitest';
import { listCollections, ogcFeatures } from './index';
import { AREA, device, point, url, useMockApi } from './testing/mock-api';

const mockApi = useMockApi();
const isPage = ({ method, address }) => method === 'GET' && address.pathname.endsWith('/items');
const isLaterPage = ({ address }) => address.searchParams.has('offset');

describe('the address', () => {
  it.each([
    [`${url}/?f=html`, 'trees'],
    [`${url}/collections`, 'trees'],
    [`${url}/collections/trees.html`, undefined],
    [`${url}/collections/trees/items?f=json&limit=2&offset=3&bbox=1,2,3,4`, undefined],
    [`${url}/collections/trees/items/3`, undefined],
    [`${url}/collections/other/items`, 'trees'],
  ])('may be %s', async (url, collection) => {
    mockApi();
    expect(await (await device({ url, collection })).read()).toHaveLength(5);
  });

  it('keeps a token on every request, and out of the stored address', async () => {
    const server = mockApi({ cap: 2 });
    await (await device({ url: `${url}?apikey=s3` })).download();
    expect(new Set(server.requests.map(({ address }) => address.searchParams.get('apikey')))).toEqual(
      new Set(['s3']),
    );
    expect(ogcFeatures({ url: `${url}?apikey=s3`, collection: 'trees' }).address).not.toContain('s3');
  });

  it.each([
    [{ collection: undefined }, 'option "collection"'],
    [{ collection: '..' }, 'option "collection"'],
    [{ url: undefined }, 'option "url"'],
    [{ pageSize: 1 }, 'option "pageSize"'],
    [{ key: 'fid' }, 'option "key"'],
    [{ fields: { age: 'int' } }, 'option "fields.age"'],
  ])('refuses %j at once', (options, message) => {
    expect(() => ogcFeatures({ url, collection: 'trees', ...options })).toThrow(message);
  });

  it.each([
    [{ collection: 'tres' }, 'Did you mean "trees"?'],
    [{ url: `${url}?age=1` }, 'selects features by "age"'],
    [{ generated: ['agee'] }, 'names "agee", but the columns are'],
  ])('says what is wrong with %j', async (options, message) => {
    mockApi();
    await expect((await device(options)).read()).rejects.toThrow(message);
  });

  it('lists the collections that hold features', async () => {
    mockApi();
    expect(await listCollections({ url })).toEqual([{ name: 'trees', title: 'Trees', crs: 'EPSG:3006' }]);
  });
});

describe('a read', () => {
  it.each([
    [{ cap: 2 }, {}],
    [{ cap: 1 }, {}],
    [{ cap: 3, counts: false }, {}],
    [{ cap: 2, cursor: url }, {}],
    [{ counts: false, next: false }, { pageSize: 3 }],
    [{ counts: false, next: false }, { pageSize: 7 }],
  ])('is whole on a server with %j and %j', async (settings, options) => {
    mockApi({ count: 7, ...settings });
    const features = await (await device(options)).read({ extent: AREA });
    expect(features.map(({ id }) => id).join('')).toBe('1234567');
  });

  it('goes on where the count is stale', async () => {
    mockApi({
      count: 7,
      next: false,
      before: async (request, pass) =>
        isPage(request) ? Response.json({ ...(await pass().json()), numberMatched: 2 }) : undefined,
    });
    expect(await (await device({ pageSize: 3 })).read()).toHaveLength(7);
  });

  it('is incomplete where a cap has no link to the rest', async () => {
    mockApi({ cap: 3, next: false });
    await expect((await device()).read()).rejects.toMatchObject({ code: 'incomplete' });
  });

  it('is incomplete where a delete and an insert between pages leave the count as it was', async () => {
    const server = mockApi({ count: 6, cap: 3 });
    server.before = (request) =>
      void (isLaterPage(request) && server.rows.delete('1') && server.put({ at: [674_000, 6_580_000] }));
    await expect((await device()).read()).rejects.toThrow('do not join up');
  });

  it('ends on a server that gives the first page for ever', async () => {
    mockApi({ cap: 2, cursor: url, before: ({ address }) => address.searchParams.delete('cursor') });
    await expect((await device()).read()).rejects.toMatchObject({ code: 'incomplete' });
  });

  it('follows a link to another origin without credentials', async () => {
    const server = mockApi({ cap: 2, cursor: 'https://other.test' });
    const signed = (to, init) =>
      fetch(to, { ...init, headers: { ...init.headers, Authorization: 'Bearer s3' } });
    expect(await (await device({ url: `${url}?token=s3`, fetch: signed })).read()).toHaveLength(5);
    const secrets = server.requests.map(
      ({ address, headers }) =>
        `${address.host} ${address.searchParams.get('token')} ${headers.get('authorization')}`,
    );
    expect(new Set(secrets)).toEqual(new Set(['api.test s3 Bearer s3', 'other.test null null']));
  });

  it.each([
    [500, '<html>Internal Server Error</html>'],
    [404, '{}'],
    [200, '{"features": [{"id": 1'],
    [200, '{"code": "NoApplicableCode"}'],
    [200, '{"features": [], "numberMatched": 0}'],
  ])('keeps the copy when the items are %i %s', async (status, body) => {
    const server = mockApi();
    const { offline, download, names } = await device();
    await download();
    server.before = (request) => (isPage(request) ? new Response(body, { status }) : undefined);
    expect((await offline.sync()).errors).toHaveLength(1);
    expect(await names()).toHaveLength(5);
  });

  it('does not believe a server that finds nothing in any box', async () => {
    mockApi({
      before: ({ address }) =>
        address.searchParams.has('bbox') ? Response.json({ features: [] }) : undefined,
    });
    await expect((await device()).read()).rejects.toThrow('finds no feature in a box');
  });

  it('keeps long integers, lists, and geometries that it cannot show', async () => {
    const item = `{"id": 9007199254740993, "geometry": {"type": "Arc", "coordinates": [[1, 2]]},
      "properties": {"age": 9007199254740993, "name": "a: 9007199254740993, b", "__proto__": [9007199254740993]}}`;
    mockApi({ before: (request) => (isPage(request) ? new Response(`{"features": [${item}]}`) : undefined) });
    const [{ properties, ...feature }] = await (await device()).read();
    expect(feature).toEqual({ id: '9007199254740993', geometry: null, unsupportedGeometry: 'Arc' });
    expect(properties).toMatchObject({ age: '9007199254740993', name: 'a: 9007199254740993, b' });
    expect(Object.entries(properties)).toContainEqual(['__proto__', '[9007199254740993]']);
  });
});

describe('the schema', () => {
  it.each([true, false])('is in the storage CRS, with northing first: %s', async (northFirst) => {
    mockApi({ northFirst });
    const { layer, download } = await device();
    await download();
    expect((await layer.get('2')).geometry).toEqual(point(2));
    expect(await layer.schema()).toMatchObject({
      crs: 'EPSG:3006',
      geometryType: 'Point',
      fields: [
        { name: 'fid', type: 'integer', generated: true },
        { name: 'name', type: 'text', maxLength: 40 },
        { name: 'uuid', type: 'text' },
        { name: 'age', type: 'integer' },
        { name: 'changed', type: 'datetime' },
      ],
    });
  });

  it('is in degrees where the server ignores the CRS', async () => {
    mockApi({ ignoresCrs: true });
    const { layer, download, names } = await device();
    await download();
    expect((await layer.schema()).crs).toBe('EPSG:4326');
    expect(await names()).toHaveLength(5);
  });

  it('comes from a sample, and outlasts an outage that looks like an empty layer', async () => {
    const server = mockApi({ schema: null });
    const { offline, layer, download } = await device({ fields: { age: 'integer' } });
    await download();
    const schema = await layer.schema();
    expect(schema.fields.map(({ name, type }) => `${name} ${type}`).join()).toBe(
      'name text,uuid text,age integer,fid number,changed datetime',
    );
    server.rows.clear();
    await offline.sync();
    expect(await layer.schema()).toMatchObject({ fields: schema.fields, geometryType: 'Point' });
  });

  it('does not turn read-only because a request fails', async () => {
    const server = mockApi();
    const { offline, layer, download } = await device();
    await download();
    server.before = ({ method, address }) =>
      method === 'OPTIONS' || address.pathname === '/v1/' ? new Response('', { status: 503 }) : undefined;
    expect((await offline.sync()).errors).toMatchObject([{ code: 'server-error' }]);
    expect((await layer.schema()).readOnly).toBeUndefined();
  });
});

describe('filters', () => {
  it('are used where the server obeys them', async () => {
    mockApi();
    expect(await (await device({ filter: '"age" > 3' })).read()).toHaveLength(2);
  });

  it('are refused where it ignores them', async () => {
    mockApi({ filters: false });
    const { findings } = await (await device({ filter: '"age" > 3' })).layer.check();
    expect(findings.at(-1)).toMatchObject({
      topic: 'filter',
      level: 'error',
      message: expect.stringContaining('ignored'),
    });
  });

  it.each([true, false])('spare a full read with changedProperty: %s', async (filters) => {
    const server = mockApi({ count: 230, filters });
    const { offline, layer, download, names } = await device({}, { changedProperty: 'changed' });
    await download();
    const { findings } = await layer.check();
    expect(findings.find(({ topic }) => topic === 'changes').level).toBe(filters ? 'ok' : 'warning');
    await offline.sync();

    server.put({ ...server.rows.get('7'), name: 'A new name' }, 7);
    server.rows.delete('8');
    let most = 0;
    server.before = async (request, pass) => {
      if (isPage(request)) most = Math.max(most, (await pass().json()).features.length);
    };
    expect((await offline.sync()).errors).toEqual([]);
    expect([(await names())[0], (await names()).length]).toEqual(['A new name', 229]);
    expect(most).toBe(filters ? 100 : 229);
  });
});

it('check() passes a good server without writing, and finds one that cannot page', async () => {
  const server = mockApi();
  const { layer } = await device();
  const { findings } = await layer.check();
  expect(findings.filter(({ level }) => level !== 'ok')).toMatchObject([{ topic: 'cors' }]);
  expect(server.writes()).toEqual([]);

  mockApi({ next: false, counts: false, before: ({ address }) => address.searchParams.delete('offset') });
  expect((await layer.check()).findings).toContainEqual(
    expect.objectContaining({ topic: 'download', level: 'error' }),
  );
});
