import { decodeText, parseXml, request } from '@offline/ogc';
import { listFeatureTypes } from '@offline/wfs';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { readCapabilities } from '../../packages/wfs/src/describe/capabilities';
import { readFeatureType } from '../../packages/wfs/src/describe/feature-type';
import { recognize } from '../../packages/wfs/src/dialect';
import { readPage } from '../../packages/wfs/src/formats/page';
import { replyOf, schemaOf } from '../../packages/wfs/src/testing/schema';
import { readReceipt } from '../../packages/wfs/src/write/receipt';
import { publicReplies } from '../support';
import { describeWith } from '../support/describe-with';

const url = 'https://gis.test/wfs';
const answering = (bytes) => async () => new Response(bytes);
const text = (bytes) => decodeText(replyOf(bytes));
const page = (bytes, fields = {}, geometry = 'geom', server = 'geoserver') =>
  readPage(replyOf(bytes), schemaOf(fields, { server, geometry: { name: geometry } }));

const capabilities = (version, layer, actions) => async (bytes) => {
  const found = await readCapabilities(text(bytes));
  expect(found.version).toBe(version);
  expect(found.featureTypes).toHaveLength(text(bytes).match(/<FeatureType[\s>]/g).length);
  expect(found.featureTypes[0].actions).toEqual(actions);
  expect(found.formats.join()).toMatch(/GML2/);
  expect(recognize({ schema: '', capabilities: found.text })).toBe('geoserver');
  expect((await listFeatureTypes({ url, fetch: answering(bytes) }))[0]).toMatchObject(layer);
};
const pigma = (version) =>
  capabilities(
    version,
    {
      name: 'asp:asp_rpg2010',
      title: 'ASP - RPG 2010',
      crs: 'EPSG:2154',
      lonLatExtent: [-1.954, 42.733, 1.496, 45.717].map((n) => expect.closeTo(n)),
    },
    ['insert', 'update', 'delete'],
  );

function schema(bytes) {
  const type = readFeatureType(parseXml(text(bytes)), 'cd16:hierarchisation_l');
  expect(type).toMatchObject({
    namespace: 'http://pigma.org/cd16',
    geometry: { name: 'geom', position: 8 },
    geometryType: 'LineString',
  });
  expect(type.fields.map((field) => field.type).join()).toBe(
    'text,integer,integer,text,integer,text,integer,integer',
  );
}

async function states(bytes) {
  const { features } = await page(bytes, { STATE_NAME: 'text', AREA_LAND: 'number', MyDate: 'date' });
  expect(features).toHaveLength(14);
  expect(features[0]).toEqual({
    id: 'states.1',
    geometry: null,
    properties: { STATE_NAME: 'Wyoming', AREA_LAND: 251470069067, MyDate: '2020-03-05' },
  });
}

const exception = (bytes) =>
  expect(request(url, { fetch: answering(bytes) })).rejects.toMatchObject({
    code: 'refused',
    message: expect.stringMatching(/InvalidParameterValue.*Invalid WFS request: FooBar$/),
  });

const EXPECTED = {
  'wfs-capabilities-pigma-1-0-0.xml': pigma('1.0.0'),
  'wfs-capabilities-pigma-1-1-0.xml': pigma('1.1.0'),
  'wfs-capabilities-geo2france-2-0-0.xml': capabilities(
    '2.0.0',
    { name: 'cr_hdf:domaine_public_hdf_com', crs: 'EPSG:2154' },
    [],
  ),
  'wfs-describefeaturetype-pigma-1-1-0-xsd.xml': schema,
  'wfs-describefeaturetype-pigma-2-0-0-xsd.xml': schema,
  'wfs-service-exception-report-1-0-0.xml': exception,
  'wfs-exception-report-1-1-0.xml': exception,
  'wfs-exception-report-2-0-0.xml': exception,
  'wfs-getfeature-props-states-1-0-0.xml': states,
  'wfs-getfeature-props-states-1-1-0.xml': states,
  'wfs-getfeature-props-states-2-0-0.xml': states,
  async 'wfs-getfeature-hits-pigma-1-1-0.xml'(bytes) {
    expect(await page(bytes)).toEqual({ features: [], matched: 364237, labels: [] });
  },
  async 'wfs-getfeature-hits-pigma-2-0-0.xml'(bytes) {
    expect(await page(bytes)).toEqual({ features: [], matched: 364237, labels: [] });
  },
  async 'wfs-getfeature-props-pigma-2-0-0.xml'(bytes) {
    const { features, matched } = await page(bytes, { axe: 'text', plod: 'text', absd: 'integer' });
    expect([features.length, matched, features[0].properties]).toEqual([
      10,
      1693,
      { axe: 'D941', plod: '38', absd: 904 },
    ]);
  },
  async 'wfs-EmptyFeatureCollection.xml'(bytes) {
    expect(await page(bytes)).toEqual({ features: [], matched: 0, labels: [] });
  },
  async 'wfs-mapserver.xml'(bytes) {
    const { features } = await page(bytes, { titel: 'text' }, 'msGeometry', 'mapserver');
    expect(features).toHaveLength(text(bytes).match(/<gml:featureMember>/g).length);
    expect(features[0]).toMatchObject({
      id: 'Historische_Messtischblaetter_WFS.71055885',
      properties: { titel: 'Arnstadt' },
    });
    expect(features[0].geometry.coordinates[0][0]).toEqual([1205816.93938, 6585772.755548]);
  },
  async 'wfs-topp-states-wfs.xml'(bytes) {
    const { features } = await page(bytes, { STATE_NAME: 'text' }, 'the_geom');
    expect(features.map(({ geometry }) => geometry.type)).toEqual(Array(3).fill('MultiPolygon'));
    expect([features[0].properties.STATE_NAME, features[0].geometry.coordinates[0][0][0]]).toEqual([
      'Illinois',
      [-88.071, 37.511],
    ]);
  },
  async 'gml-geoserver3DFeatures.xml'(bytes) {
    const [line, polygon, point] = (await page(bytes)).features.map(({ geometry }) => geometry.coordinates);
    expect([line.length, polygon[0].length, point]).toEqual([2, 5, [4.46383715, 51.91125849, 46.04679348]]);
  },
  'wfs-TransactionResponse.xml'(bytes) {
    expect(readReceipt(text(bytes))).toEqual({
      totals: { insert: 0, update: 1, delete: 0 },
      inserted: [{ id: 'parcelle.40' }, { id: 'parcelle.41' }],
      failures: [],
    });
  },
};

describeWith(['shared'], 'replies of public WFS servers', () => {
  const files = readdirSync(publicReplies, { recursive: true }).filter((path) =>
    /^(wfs|gml)-/.test(basename(path)),
  );
  it.each(files)('reads %s', (path) => EXPECTED[basename(path)](readFileSync(join(publicReplies, path))));
});
