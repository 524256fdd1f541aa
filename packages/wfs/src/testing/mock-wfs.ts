import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll } from 'vitest';
import { openSource, range } from './open-source';

export const url = 'https://gis.test/wfs';

export const exceptionReport = (text, code = 'NoApplicableCode') =>
  `<ExceptionReport><Exception exceptionCode="${code}"><ExceptionText>${text}</ExceptionText></Exception></ExceptionReport>`;

export const xsd = (columns, namespace = 'urn:park') => `
  <xs:schema xmlns:xs="x" xmlns:park="${namespace}" targetNamespace="${namespace}">
    <xs:element name="trees" type="park:treesType"/>
    <xs:complexType name="treesType"><xs:complexContent><xs:extension base="gml:AbstractFeatureType">
      <xs:sequence>${columns}</xs:sequence>
    </xs:extension></xs:complexContent></xs:complexType>
  </xs:schema>`;

/** Trees on a grid of ten columns, ten metres apart. */
export const treeRows = (count) =>
  range(1, count).map((n) => ({
    n,
    name: `Tree ${n}`,
    x: 1000 + (n % 10) * 10,
    y: 5000 + Math.floor(n / 10) * 10,
  }));

const DEFAULTS = {
  crs: 'EPSG:3857',
  /** Added to the layer's entry in the capabilities. */
  entry: '',
  names: ['park:trees'],
  transactions: true,
  schema: xsd(
    '<xs:element name="name" type="xs:string" minOccurs="0"/><xs:element name="geom" type="gml:PointPropertyType"/>',
  ),
  cap: Infinity,
  /** Paging goes no further. */
  lastRow: Infinity,
  /** A longer list of ids finds nothing. */
  maxIds: Infinity,
  /** Parameters that the server does not know. */
  ignores: [],
  idOf: (row, _position) => `trees.${row.n}`,
  /** Sees each request's parameters first. It may answer, or change the server. */
  before: (_parameters) => undefined,
  /** Attributes of the collection, given the number of matching rows. */
  totals: (_matched) => '',
};

function capabilities({ names, crs, entry, transactions }) {
  const types = names.map(
    (name) => `<FeatureType><Name>${name}</Name><DefaultSRS>${crs}</DefaultSRS>${entry}</FeatureType>`,
  );
  return `<WFS_Capabilities version="1.1.0">
    <OperationsMetadata>${transactions ? '<Operation name="Transaction"/>' : ''}</OperationsMetadata>
    <FeatureTypeList>${types.join('')}</FeatureTypeList>
  </WFS_Capabilities>`;
}

function features(server, parameters) {
  const { BBOX, FEATUREID, FILTER, STARTINDEX = 0, MAXFEATURES = Infinity, RESULTTYPE } = parameters;
  const [west, south, east, north] = BBOX?.split(',').map(Number) ?? [];
  const ids = FEATUREID?.split(',') ?? FILTER?.match(/(?<=fid=")[^"]+/g);
  const matching = server.rows.filter(
    (row) =>
      (!BBOX || (row.x >= west && row.x <= east && row.y >= south && row.y <= north)) &&
      (!ids || (ids.length <= server.maxIds && ids.includes(server.idOf(row)))),
  );
  const page = matching.slice(Number(STARTINDEX), server.lastRow).slice(0, Math.min(MAXFEATURES, server.cap));
  if (RESULTTYPE === 'hits')
    return `<FeatureCollection numberOfFeatures="${server.hits ? matching.length : page.length}"/>`;
  const members = page.map((row, position) => {
    const id = server.idOf(row, position);
    const geometry = row.x
      ? `<geom><Point srsName="${server.crs}"><pos>${row.x} ${row.y}</pos></Point></geom>`
      : '';
    return `<featureMember><trees ${id ? `id="${id}"` : ''}><name>${row.name}</name>${geometry}</trees></featureMember>`;
  });
  return `<FeatureCollection ${server.totals(matching.length)}>${members.join('')}</FeatureCollection>`;
}

/** A WFS 1.1.0 behind MSW, with one setting for each way in which servers misbehave. */
export function useMockWfs() {
  const msw = setupServer();
  beforeAll(() => msw.listen({ onUnhandledRequest: 'error' }));
  afterEach(() => msw.resetHandlers());
  afterAll(() => msw.close());

  return function mockWfs(settings = {}) {
    const server = {
      ...DEFAULTS,
      rows: treeRows(25),
      requests: [],
      open: (options = {}, context = {}) => openSource({ url, typeName: 'trees', ...options }, context),
      ...settings,
    };
    msw.use(
      http.get(`${url}/collections`, () => new Response('', { status: 404 })),
      http.all(url, async ({ request }) => {
        const body = await request.text();
        const query = new URLSearchParams(body && !body.startsWith('<') ? body : new URL(request.url).search);
        const sent = { ...Object.fromEntries(query), method: request.method, headers: request.headers, body };
        server.requests.push(sent);
        const parameters = Object.fromEntries(
          Object.entries(sent).filter(([name]) => !server.ignores.includes(name)),
        );
        const answer =
          server.before(parameters) ??
          { GetCapabilities: capabilities(server), DescribeFeatureType: server.schema }[parameters.REQUEST] ??
          features(server, parameters);
        return typeof answer === 'string' ? HttpResponse.text(answer) : answer;
      }),
    );
    return server;
  };
}
