import { writeXml } from '@offline/ogc';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { readCapabilities } from '../describe/capabilities';
import { readFeatureType } from '../describe/feature-type';
import { readSchema } from '../describe/schema';
import { xsd } from '../testing/mock-wfs';
import { replyOf, schemaOf } from '../testing/schema';
import { encodeGeometry } from '../write/encode-geometry';
import { readReceipt } from '../write/receipt';
import { readPage } from './page';

const collection = (content, attributes = '') =>
  `<w:FeatureCollection ${attributes}><w:member><p:trees g:id="trees.1">${content}</p:trees></w:member></w:FeatureCollection>`;
const geoJson = (feature) => `{"type":"FeatureCollection","features":[${feature}]}`;
const first = async (text, schema = schemaOf()) => (await readPage(replyOf(text), schema)).features[0];
const shape = (gml, details?) => first(collection(`<p:geom>${gml}</p:geom>`), schemaOf({}, details));

const RING = [
  [0, 0],
  [4, 0],
  [4, 4],
  [0, 0],
];
const ring = '<LinearRing><posList>0 0 4 0 4 4 0 0</posList></LinearRing>';
const segment = (list) => `<LineStringSegment><posList>${list}</posList></LineStringSegment>`;
const curve = (...segments) => `<Curve><segments>${segments.join('')}</segments></Curve>`;
const patch = `<PolygonPatch><exterior>${ring}</exterior></PolygonPatch>`;

const GEOMETRIES = [
  ['<Point><name>x</name><pos>1 2 3</pos></Point>', 'Point', [1, 2, 3]],
  ['<Point><pos srsDimension="3">1 2e1 NaN</pos></Point>', 'Point', [1, 20]],
  ['<Point><coord><X>1</X><Y> 2 </Y></coord></Point>', 'Point', [1, 2]],
  [
    '<LineString><coordinates>\n1, 2  3 ,4 </coordinates></LineString>',
    'LineString',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    '<LineString><coordinates decimal="," cs=" " ts=";">1,5 2;3 4</coordinates></LineString>',
    'LineString',
    [
      [1.5, 2],
      [3, 4],
    ],
  ],
  [
    '<LineString><pos>1 2</pos><pointProperty><Point><pos>3 4</pos></Point></pointProperty></LineString>',
    'LineString',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    '<LineString><posList count="2">1 2 3 4 5 6</posList></LineString>',
    'LineString',
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [curve(segment('0 0 4 0'), segment('4 0 4 4 0 0')), 'LineString', RING],
  [
    `<OrientableCurve orientation="-"><baseCurve>${curve(segment('1 2 3 4'))}</baseCurve></OrientableCurve>`,
    'LineString',
    [
      [3, 4],
      [1, 2],
    ],
  ],
  [
    `<MultiCurve srsDimension="3"><curveMembers>${curve(segment('1 2 3 4 5 6'))}</curveMembers></MultiCurve>`,
    'MultiLineString',
    [
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
  ],
  [
    `<Polygon><exterior><Ring><curveMember>${curve(segment('0 0 4 0 4 4 0 0'))}</curveMember></Ring></exterior></Polygon>`,
    'Polygon',
    [RING],
  ],
  [`<Surface><patches>${patch}</patches></Surface>`, 'Polygon', [RING]],
  [
    `<MultiSurface><surfaceMembers><Surface><patches>${patch}${patch}</patches></Surface></surfaceMembers></MultiSurface>`,
    'MultiPolygon',
    [[RING], [RING]],
  ],
];

describe('a posList that does not state its heights', () => {
  const list = '<posList>674000 6580000 12 674010 6580000 13 674010 6580020 14 674000 6580000 12</posList>';
  const flat = '674000 6580000 674010 6580000 674010 6580020';
  const vertices = [
    [674000, 6580000, 12],
    [674010, 6580000, 13],
    [674010, 6580020, 14],
    [674000, 6580000, 12],
  ];
  const bounds = '<g:boundedBy><g:Envelope srsDimension="3"/></g:boundedBy>';
  const line = `<p:geom><LineString>${list}</LineString></p:geom>`;

  it.each([
    ["the collection's bounds", collection(line).replace('<w:member>', `${bounds}<w:member>`)],
    ["the feature's bounds", collection(bounds + line)],
    ['its CRS', collection(line.replace('<LineString', '<LineString srsName="EPSG:4979"'))],
  ])('has them by %s', async (_, text) => {
    expect((await first(text)).geometry.coordinates).toEqual(vertices);
  });

  it('has them if its ring closes only in threes', async () => {
    const { geometry } = await shape(
      `<Polygon><exterior><LinearRing>${list}</LinearRing></exterior></Polygon>`,
    );
    expect(geometry.coordinates).toEqual([vertices]);
  });

  it('stays flat where nothing speaks of heights', async () => {
    const { geometry } = await shape(`<LineString><posList>${flat}</posList></LineString>`);
    expect(geometry.coordinates.map(({ length }) => length)).toEqual([2, 2, 2]);
  });

  it.each([
    ['nothing tells', `<LineString>${list}</LineString>`],
    [
      'it states heights that it lacks',
      `<LineString srsDimension="3"><posList>${flat}</posList></LineString>`,
    ],
  ])('is named, not scrambled, where %s', async (_, gml) => {
    expect(await shape(gml)).toMatchObject({
      geometry: null,
      unsupportedGeometry: 'posList of unclear dimension',
    });
  });
});

describe('GML geometry', () => {
  it.each(GEOMETRIES)('reads %s', async (gml, type, coordinates) => {
    expect((await shape(gml)).geometry).toEqual({ type, coordinates });
  });

  it.each([
    [curve(segment('0 0 1 1'), '<Arc><posList>1 1 2 2 3 1</posList></Arc>'), 'Arc'],
    [
      `<Polygon><exterior><Ring><curveMember>${curve('<ArcString/>')}</curveMember></Ring></exterior></Polygon>`,
      'ArcString',
    ],
    ['<Solid/>', 'Solid'],
    [curve(segment('0 0 1 1'), segment('2 2 3 3')), 'curve with a gap'],
    ['<MultiSurface><surfaceMember href="#a"/></MultiSurface>', 'linked geometry'],
    ['<Point><pos>1 2 3 4</pos></Point>', 'geometry with measures'],
    ['<Point><pos>nan nan</pos></Point>', 'malformed coordinates'],
    ['<LineString><posList>1 2 3</posList></LineString>', 'malformed posList'],
  ])('names what it cannot hold in %s', async (gml, unsupportedGeometry) => {
    expect(await shape(gml)).toMatchObject({ id: 'trees.1', geometry: null, unsupportedGeometry });
  });

  it.each(['', '<MultiSurface/>', '<Point><pos/></Point>', '<Polygon><exterior/></Polygon>'])(
    'reads %j as no geometry',
    async (gml) => {
      expect(await shape(gml)).toEqual({ id: 'trees.1', geometry: null, properties: {} });
    },
  );

  it.each([
    ['geoserver', 'urn:ogc:def:crs:EPSG::3006', [2, 1]],
    ['geoserver', 'http://www.opengis.net/def/crs/EPSG/0/3006', [2, 1]],
    ['geoserver', 'http://www.opengis.net/gml/srs/epsg.xml#3006', [1, 2]],
    ['geoserver', 'EPSG:3006', [1, 2]],
    ['mapserver', 'EPSG:3006', [2, 1]],
    ['standard', 'CRS:84', [1, 2]],
  ])('knows the axis order that %s means by %s', async (server, label, coordinates) => {
    const { geometry } = await shape(`<Point srsName="${label}"><pos>1 2</pos></Point>`, {
      server,
      northFirst: true,
    });
    expect(geometry.coordinates).toEqual(coordinates);
  });

  it('refuses another CRS on any feature, also where only a member names it', async () => {
    const at = (crs) => `<Point srsName="${crs}"><pos>1 2</pos></Point>`;
    const member = (gml) => `<member><trees><geom>${gml}</geom></trees></member>`;
    const foreign = `<MultiPoint><pointMember>${at('EPSG:3857')}</pointMember></MultiPoint>`;
    const text = `<FeatureCollection>${member(at('EPSG:3006'))}${member(foreign)}</FeatureCollection>`;
    await expect(first(text, schemaOf({}, { srsName: 'EPSG:3006' }))).rejects.toThrow(
      'answered in EPSG:3857',
    );
  });

  it('reads back whatever it writes, in every version, axis order and dimension', async () => {
    const geometries = (dimension) => {
      const number = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((value) => value + 0);
      const list = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
      const position = fc.array(number, { minLength: dimension, maxLength: dimension });
      const [line, lines] = [list(position), list(list(position))];
      const kinds = {
        Point: position,
        MultiPoint: line,
        LineString: line,
        MultiLineString: lines,
        Polygon: lines,
        MultiPolygon: list(lines),
      };
      const simple = fc.oneof(
        ...Object.entries(kinds).map(([type, all]) => all.map((coordinates) => ({ type, coordinates }))),
      );
      return fc.oneof(
        simple,
        simple,
        list(simple).map((parts) => ({ type: 'GeometryCollection', geometries: parts })),
      );
    };
    const versions = fc.constantFrom('1.0.0', '1.1.0', '2.0.0');
    const property = fc.asyncProperty(
      fc.oneof(geometries(2), geometries(3)),
      versions,
      fc.boolean(),
      async (geometry, version, northFirst) => {
        const { details } = schemaOf({}, { version, northFirst, srsName: 'EPSG:3006' });
        expect((await shape(writeXml(encodeGeometry(geometry, details, 'g')), details)).geometry).toEqual(
          geometry,
        );
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 200 });
  });
});

describe('values', () => {
  it.each([
    ['text', ' 007 ', ' 007 '],
    ['text', '', ''],
    ['integer', '', null],
    ['integer', ' 0 ', 0],
    ['integer', '9007199254740993', '9007199254740993'],
    ['integer', '0x10', '0x10'],
    ['number', '2.5E11', 2.5e11],
    ['number', 'NaN', 'NaN'],
    ['number', '9007199254740993', '9007199254740993'],
    ['number', '10000000000000000000000', 1e22],
    ['boolean', 'false', false],
    ['boolean', '1', true],
    ['date', '2020-05-17+14:00', '2020-05-17'],
    ['datetime', '2020-05-17T01:00:00+02:00', '2020-05-17T01:00:00+02:00'],
  ])('reads the %s %j alike from GML and GeoJSON', async (type, text, value) => {
    const schema = schemaOf({ höjd: type });
    expect((await first(collection(`<p:höjd>${text}</p:höjd>`), schema)).properties.höjd).toBe(value);
    expect((await first(geoJson(`{"properties":{"höjd":"${text}"}}`), schema)).properties.höjd).toBe(value);
  });

  it('reads nil and missing values as null, and leaves out what the schema lacks', async () => {
    const { properties } = await first(
      collection('<p:a x:nil="true"/><p:other>1</p:other>'),
      schemaOf({ a: 'text', b: 'text' }),
    );
    expect(properties).toEqual({ a: null, b: null });
  });

  it("prefers a column to GML's own property of the same name", async () => {
    const schema = schemaOf({ name: 'text', description: 'text' });
    const { properties } = await first(
      collection('<g:description>d</g:description><g:name>g</g:name><p:name>p</p:name>'),
      schema,
    );
    expect(properties).toEqual({ name: 'p', description: 'd' });
  });

  it('takes a field named __proto__ for data', async () => {
    const schema = schemaOf({ ['__proto__']: 'text', toString: 'text' });
    for (const text of [
      collection('<p:__proto__>x</p:__proto__>'),
      geoJson('{"properties":{"__proto__":"x"}}'),
    ]) {
      expect(Object.entries((await first(text, schema)).properties)).toEqual([
        ['__proto__', 'x'],
        ['toString', null],
      ]);
    }
  });

  it('keeps every digit of a 64-bit integer in GeoJSON, and spells a bare id as GML does', async () => {
    const text = geoJson('{"id":7,"properties":{"key": 9007199254740993,"note":"a\\": 9007199254740993,"}}');
    expect(await first(text, schemaOf({ key: 'integer', note: 'text' }))).toEqual({
      id: 'trees.7',
      geometry: null,
      properties: { key: '9007199254740993', note: 'a": 9007199254740993,' },
    });
  });
});

it.each([
  ['cut-off GML', collection('').slice(0, -5), 'bad-reply'],
  ['cut-off GeoJSON', geoJson('{}').slice(0, -2), 'bad-reply'],
  ['an empty body', '', 'bad-reply'],
  ['another document', '<WFS_Capabilities/>', 'bad-reply'],
  ['fewer features than announced', collection('', 'numberReturned="2"'), 'bad-reply'],
  [
    'a reply that the server broke off',
    '<FeatureCollection><truncatedResponse>Out of time</truncatedResponse></FeatureCollection>',
    'bad-reply',
  ],
  [
    'a link in place of a feature',
    '<FeatureCollection><member href="#a"/></FeatureCollection>',
    'unsupported',
  ],
  ['an error in JSON', '{"exceptions":[{"text":"No"}]}', 'refused'],
])('does not take %s for features', async (_, text, code) => {
  await expect(first(text)).rejects.toMatchObject({ code });
});

it('hands the thread back while it reads a long reply, and can be cancelled there', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 20));
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  const reading = readPage(replyOf(collection('<p:a/>'.repeat(200_000))), schemaOf(), controller.signal);
  await expect(reading).rejects.toMatchObject({ code: 'cancelled' });
  clock.mockRestore();
});

describe('a damaged reply gives a value or a library error', () => {
  const schema = schemaOf({ a: 'integer', b: 'date' });
  const page = (text) => readPage(replyOf(text), schema);
  const READERS = {
    GML: [
      page,
      GEOMETRIES.map(([gml]) => collection(`<p:a>1</p:a><p:geom>${gml}</p:geom>`, 'numberMatched="1"')),
    ],
    GeoJSON: [
      page,
      [
        '{"crs":{"properties":{"name":"EPSG:3006"}},"features":[{"id":1,"properties":{"a":1,"b":null},"geometry":{"type":"GeometryCollection","geometries":[{"type":"Polygon","coordinates":[[[0,0],[1,1]]]}]}}]}',
      ],
    ],
    capabilities: [
      readCapabilities,
      [
        '<WFS_Capabilities version="2.0.0"><OperationsMetadata><Operation name="Transaction"/><Constraint name="CountDefault"><DefaultValue>5</DefaultValue></Constraint></OperationsMetadata><FeatureTypeList><FeatureType><Name>a</Name><DefaultCRS>EPSG:1</DefaultCRS><LatLongBoundingBox minx="1"/></FeatureType></FeatureTypeList></WFS_Capabilities>',
      ],
    ],
    schema: [
      (text) => readFeatureType(readSchema(text).root, 'trees'),
      [
        xsd('<xs:element name="a" type="park:treesType"/><xs:element ref="gml:pointProperty"/>').replace(
          'gml:AbstractFeatureType',
          'park:treesType',
        ),
      ],
    ],
    receipt: [
      readReceipt,
      [
        '<WFS_TransactionResponse><InsertResult handle="a"><FeatureId fid="a.1"/></InsertResult><TransactionResult><Status><PARTIAL/></Status><Locator>a; b</Locator><Message>x; y</Message></TransactionResult></WFS_TransactionResponse>',
      ],
    ],
  };
  const junk = fc.constantFrom(
    '',
    '0',
    '-1',
    '0.5',
    '1e999',
    'null',
    '[]',
    '{}',
    '""',
    '__proto__',
    'constructor',
    '<pos/>',
    '<a>',
    '&',
    ' ',
  );
  const damage = fc.array(fc.record({ at: fc.nat(), from: fc.nat(), junk: fc.option(junk, { freq: 3 }) }), {
    minLength: 1,
    maxLength: 3,
  });

  it.each(Object.keys(READERS))('in %s', async (name) => {
    const [read, samples] = READERS[name];
    const seen = new Set();
    const property = fc.asyncProperty(fc.constantFrom(...samples), damage, async (sample, edits) => {
      const tokens = sample.match(/[\w.]+|[^\w.]/g);
      for (const { at, from, junk } of edits)
        tokens[at % tokens.length] = junk ?? tokens[from % tokens.length];
      const outcome = await (async () => read(tokens.join('')))().then(
        () => 'value',
        (error) => error.name,
      );
      expect(['value', 'OfflineError']).toContain(outcome);
      seen.add(outcome);
    });
    await fc.assert(property, { seed: 3, numRuns: 1000 });
    expect(seen.size).toBe(2);
  });
});
