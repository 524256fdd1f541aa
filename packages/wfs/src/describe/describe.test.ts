import { parseXml } from '@offline/ogc';
import { describe, expect, it } from 'vitest';
import { wfs } from '../index';
import { exceptionReport, url, useMockWfs, xsd } from '../testing/mock-wfs';
import { checkSource, insert, remove } from '../testing/open-source';
import { readFeatureType } from './feature-type';

const mockWfs = useMockWfs();
const instead = (request, answer) => (parameters) => (parameters.REQUEST === request ? answer() : undefined);
const status =
  (code, body = '') =>
  () =>
    new Response(body, { status: code });

it('stores its choices without the address or its token, which goes with every request', async () => {
  const server = mockWfs();
  const { schema } = await server.open({ url: `${url}?token=hush` });
  expect(structuredClone(schema)).toMatchObject({
    crs: 'EPSG:3857',
    geometryType: 'Point',
    readOnly: undefined,
    details: {
      version: '1.1.0',
      typeName: 'park:trees',
      namespace: 'urn:park',
      geometry: { name: 'geom', position: 1 },
    },
  });
  expect(JSON.stringify(schema)).not.toMatch(/hush|gis\.test/);
  expect(server.requests.map(({ token }) => token)).toEqual(Array(4).fill('hush'));
});

it('has an address that tells projects and layers apart, but not tokens or sessions', () => {
  const addressOf = (end, typeName = 'trees') => wfs({ url: url + end, typeName }).address;
  expect(addressOf(';jsessionid=hush?map=a&token=hush')).toBe(addressOf('?MAP=a'));
  expect(new Set([addressOf('?map=a'), addressOf('?map=b'), addressOf('?map=a', 'wells')]).size).toBe(3);
});

it.each([
  ['404', status(404)],
  ['403', status(403)],
  ['an exception', () => exceptionReport('Disabled')],
  ['a web page', () => '<html>Blocked</html>'],
  ['nothing', status(200)],
])('works when the capabilities are answered with %s', async (_, answer) => {
  const layer = await mockWfs({ before: instead('GetCapabilities', answer) }).open();
  expect(layer.schema).toMatchObject({ crs: 'EPSG:3857', readOnly: undefined });
  expect(await layer.read()).toHaveLength(25);
});

it.each(['GetCapabilities', 'DescribeFeatureType', 'GetFeature'])(
  'throws when %s has a passing fault',
  async (request) => {
    const faults = {
      'server-error': status(503),
      offline: Response.error,
      'bad-reply': () => '<WFS_Capabilities><cut',
    };
    for (const [code, answer] of Object.entries(faults)) {
      await expect(mockWfs({ before: instead(request, answer) }).open()).rejects.toMatchObject({ code });
    }
  },
);

it('asks for a sign-in when every request gets the login page', async () => {
  await expect(mockWfs({ before: () => '<html><form>Log in</form></html>' }).open()).rejects.toMatchObject({
    code: 'sign-in-needed',
  });
});

it('asks for the prefix of a name that two layers share', async () => {
  await expect(mockWfs({ names: ['a:trees', 'b:trees'] }).open()).rejects.toThrow('"a:trees" and "b:trees"');
});

it('finds the column "name" that GeoServer leaves out of its newer schemas', async () => {
  const abridged = xsd('<xs:element name="geom" type="gml:PointPropertyType"/>');
  const before = ({ REQUEST, VERSION }) =>
    REQUEST === 'DescribeFeatureType' && VERSION !== '1.0.0' ? abridged : undefined;
  const layer = await mockWfs({ before }).open({ server: 'geoserver' });
  expect(layer.details.version).toBe('1.1.0');
  expect((await layer.read())[0].properties).toEqual({ name: 'Tree 1' });
});

describe('the CRS', () => {
  const entry = '<OtherSRS>urn:ogc:def:crs:EPSG::3006</OtherSRS>';

  it.each([
    ["the layer's own", {}, 'EPSG:3857'],
    ['the one used before', { previous: { crs: 'EPSG:3006', fields: [] } }, 'EPSG:3006'],
    ["the map's, if the layer's own is unknown", { canTransform: (crs) => crs === 'EPSG:3006' }, 'EPSG:3006'],
  ])('is %s', async (_, context, crs) => {
    expect((await mockWfs({ entry, rows: [] }).open({ axisOrder: 'yx' }, context)).schema.crs).toBe(crs);
  });

  it('must be one that can be transformed', async () => {
    await expect(mockWfs().open({}, { canTransform: (crs) => crs === 'EPSG:3006' })).rejects.toThrow(
      'option "projections"',
    );
  });

  it('must be the one that the server answers in', async () => {
    await expect(mockWfs({ entry }).open({ crs: 'EPSG:3006' })).rejects.toThrow('answered in EPSG:3857');
  });

  it.each([
    [[18, 59], 'EPSG:4326'],
    [[2003750, 8180386], 'EPSG:3857'],
  ])('of GeoJSON that names none is told from its coordinates, here %j', async (coordinates, crs) => {
    const features = [{ id: 'trees.1', geometry: { type: 'Point', coordinates } }];
    const server = mockWfs({ before: instead('GetFeature', () => JSON.stringify({ features })) });
    expect((await server.open({ outputFormat: 'application/json' })).schema.crs).toBe(crs);
  });

  it('has its axes swapped back for a server that puts longitude first against the standard', async () => {
    const bounds =
      '<WGS84BoundingBox><LowerCorner>17 58</LowerCorner><UpperCorner>19 60</UpperCorner></WGS84BoundingBox>';
    const rows = [{ n: 1, name: 'Oak', x: 18, y: 59 }];
    const layer = await mockWfs({ crs: 'urn:ogc:def:crs:EPSG::4326', entry: bounds, rows }).open();
    expect(await layer.read({ extent: [17, 58, 19, 60] })).toMatchObject([
      { geometry: { coordinates: [18, 59] } },
    ]);
  });
});

it('refuses a filter that an unknown server turns out to ignore', async () => {
  await expect(mockWfs().open({ filter: 'age > 5' })).rejects.toThrow('ignores CQL_FILTER');
});

it('is read-only without transactions, unless overridden', async () => {
  const server = mockWfs({ transactions: false });
  expect((await server.open()).schema.readOnly).toMatch(/no transactions/);
  expect((await server.open({ readOnly: false })).schema.readOnly).toBeUndefined();
});

it('sends no action that the capabilities leave out', async () => {
  const server = mockWfs({ entry: '<Operations><Operation>Update</Operation></Operations>' });
  const layer = await server.open();
  server.requests.length = 0;
  expect(await layer.write(insert({}), remove('trees.1'))).toMatchObject([
    { kind: 'rejected' },
    { reason: expect.stringContaining('cannot delete') },
  ]);
  expect(server.requests).toEqual([]);
});

it('lets the options mark columns as generated or optional', async () => {
  const columns = ['fid', 'made', 'owner']
    .map((name) => `<xs:element name="${name}" type="xs:long"/>`)
    .join('');
  const server = mockWfs({ schema: xsd(columns, 'http://www.qgis.org/gml'), rows: [] });
  const marks = async (options) =>
    (await server.open(options)).schema.fields.map(({ generated, required }) =>
      generated ? 'generated' : required ? 'required' : 'optional',
    );
  expect(await marks({})).toEqual(['generated', 'required', 'required']);
  const named = { generated: ['made'], optional: ['owner'] };
  expect(await marks({ ...named, server: 'standard' })).toEqual(['optional', 'generated', 'optional']);
  // QGIS Server never applies the column's default.
  expect(await marks(named)).toEqual(['generated', 'generated', 'required']);
  expect(await marks({ optional: ['fid'] })).toEqual(['optional', 'required', 'required']);
  await expect(marks({ generated: ['mdae'] })).rejects.toThrow('option "generated" names "mdae"');
});

it('names the column that breaks the GML of a MapServer with no GeoJSON', async () => {
  const server = mockWfs({ schema: xsd('<xs:element name="road class" type="xs:string"/>') });
  await expect(server.open({ server: 'mapserver' })).rejects.toThrow('column "road class"');
});

it('reads limits, inline geometries and lists from the schema', () => {
  const { fields, geometry, geometryType } = readFeatureType(
    parseXml(
      xsd(`
      <xs:element name="code"><xs:simpleType><xs:restriction base="xs:string"><xs:maxLength value="8"/></xs:restriction></xs:simpleType></xs:element>
      <xs:element name="Shape"><xs:complexType><xs:sequence><xs:element ref="gml:MultiSurface"/></xs:sequence></xs:complexType></xs:element>
      <xs:element name="centre" type="gml:PointPropertyType"/>
      <xs:choice><xs:element name="age" type="xs:short"/></xs:choice>
      <xs:element name="tags" type="xs:int" maxOccurs="unbounded"/>`),
    ),
    'park:trees',
  );
  expect([geometry.name, geometryType]).toEqual(['Shape', 'MultiPolygon']);
  expect(fields).toEqual([
    { name: 'code', type: 'text', maxLength: 8, required: true },
    { name: 'age', type: 'integer', min: -32768, max: 32767 },
    { name: 'tags', type: 'text', generated: true },
  ]);
});

it.each([
  ['typeName', undefined],
  ['typeName', 'a,b'],
  ['version', '1.3.0'],
  ['pageSize', 0],
  ['generated', 'fid'],
  ['prefix', 'a b'],
  ['filter', '<Filter>'],
  ['filter', '<Filter><FeatureId fid="a"/></Filter>'],
])('fails at once on option %s = %j', (name, value) => {
  expect(() => wfs({ url, typeName: 'trees', [name]: value })).toThrow(`option "${name}"`);
});

describe('check', () => {
  const check = (options?) => checkSource({ url, typeName: 'trees', ...options });

  it.each([
    ['reachable', 'error', { before: Response.error }],
    ['reachable', 'warning', { before: instead('GetCapabilities', status(403)) }],
    ['layer', 'warning', { rows: [] }],
    ['crs', 'error', { crs: 'EPSG:3006', before: ({ BBOX }) => BBOX && '<FeatureCollection/>' }],
    ['ids', 'warning', { idOf: () => undefined }],
    ['ids', 'error', { maxIds: 0 }],
    ['ids', 'warning', {}, { server: 'qgis' }],
    ['transactions', 'error', { before: ({ method }) => (method === 'POST' ? status(405)() : undefined) }],
    ['transactions', 'warning', { transactions: false }],
    ['filter', 'error', {}, { filter: 'a=1' }],
    [
      'filter',
      'warning',
      { before: ({ CQL_FILTER }) => CQL_FILTER && '<FeatureCollection/>' },
      { filter: 'a=1' },
    ],
  ])('gives topic %s level %s (case %#)', async (topic, level, fault, options) => {
    mockWfs();
    expect((await check())[topic]?.level ?? 'ok').toBe('ok');
    mockWfs(fault);
    expect((await check(options))[topic].level).toBe(level);
  });
});
