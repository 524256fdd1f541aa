import { describe, expect, it } from 'vitest';
import { exceptionReport, url, useMockWfs, xsd } from '../testing/mock-wfs';

const mockWfs = useMockWfs();
const capabilitiesOf = (server) => server.requests.filter(({ REQUEST }) => REQUEST === 'GetCapabilities');

describe('the capabilities', () => {
  it('are asked for without ACCEPTVERSIONS in WFS 1.0.0', async () => {
    const server = mockWfs();
    await server.open({ version: '1.0.0' });
    await server.open({ version: '1.1.0' });
    expect(capabilitiesOf(server).map(({ ACCEPTVERSIONS }) => ACCEPTVERSIONS)).toEqual([undefined, '1.1.0']);
  });

  it('may hold a bare ampersand', async () => {
    const entry = '<Title>Parks & trees</Title><MetadataURL href="https://gis.test/?a=1&b=2&"/>';
    expect((await mockWfs({ entry }).open()).details.actions).toHaveLength(3);
  });

  it('name the way past them if they are broken', async () => {
    const server = mockWfs({ entry: '<Title>a < b</Title>' });
    await expect(server.open()).rejects.toThrow('"capabilities: false"');
    expect(await (await server.open({ capabilities: false })).read()).toHaveLength(25);
  });

  it('are shared within a run, but not between runs or users', async () => {
    const server = mockWfs();
    const run = {};
    await Promise.all([server.open({}, { run }), server.open({}, { run })]);
    await server.open({}, { run });
    expect(capabilitiesOf(server)).toHaveLength(1);
    await server.open({ url: `${url}?token=other` }, { run });
    await server.open({ fetch: (to, init) => fetch(to, init) }, { run });
    await server.open({}, { run: {} });
    expect(capabilitiesOf(server)).toHaveLength(4);
  });

  it('still reach a layer when the one that asked for them is cancelled', async () => {
    const server = mockWfs();
    const [run, controller] = [{}, new AbortController()];
    const cancelled = server.open({}, { run, signal: controller.signal });
    const other = server.open({}, { run });
    controller.abort();
    await expect(cancelled).rejects.toMatchObject({ code: 'cancelled' });
    expect((await other).details.actions).toHaveLength(3);
  });
});

describe('a server that needs the prefix bound', () => {
  const strict = (name, value) => ({
    before: (parameters) =>
      parameters.REQUEST !== 'GetCapabilities' && parameters[name] !== value
        ? exceptionReport('The prefix park is not bound')
        : undefined,
  });

  it('gets it from the capabilities', async () => {
    const server = mockWfs(strict('NAMESPACE', 'xmlns(park=urn:park)'));
    const declaring = async (to, init) =>
      new Response(
        (await (await fetch(to, init)).text()).replace(
          '<FeatureType>',
          '<FeatureType xmlns:park="urn:park">',
        ),
      );
    expect(await (await server.open({ fetch: declaring })).read()).toHaveLength(25);
  });

  it('gets it from the options', async () => {
    const server = mockWfs(strict('NAMESPACES', 'xmlns(park,urn:park)'));
    const options = { typeName: 'park:trees', namespace: 'urn:park', version: '2.0.0', capabilities: false };
    expect(await (await server.open(options)).read()).toHaveLength(25);
  });

  it('keeps the one that was pasted into the URL', async () => {
    const server = mockWfs(strict('NAMESPACE', 'xmlns(park=urn:other)'));
    expect(await (await server.open({ url: `${url}?NAMESPACE=xmlns(park=urn:other)` })).read()).toHaveLength(
      25,
    );
  });
});

describe('a schema in another document', () => {
  const TREES = xsd(
    '<xs:element name="name" type="xs:string"/><xs:element name="geom" type="gml:PointPropertyType"/>',
  );
  const linking = (location, kind = 'include') => `<schema><${kind} schemaLocation="${location}"/></schema>`;

  function open(schema, documents) {
    const asked = [];
    const withDocuments = (to, init) => {
      if (to.startsWith(url)) return fetch(to, init);
      asked.push(to);
      return new Response(documents(new URL(to).pathname));
    };
    return { asked, opening: mockWfs({ schema }).open({ url: `${url}?token=t`, fetch: withDocuments }) };
  }

  it.each(['include', 'import'])(
    'is followed through an %s on the same origin, with the token',
    async (kind) => {
      const documents = (path) => (path === '/schemas/all.xsd' ? linking('trees.xsd') : TREES);
      const { asked, opening } = open(linking('schemas/all.xsd', kind), documents);
      const layer = await opening;
      expect(layer.details.namespace).toBe('urn:park');
      expect((await layer.read())[0]).toMatchObject({
        geometry: { type: 'Point' },
        properties: { name: 'Tree 1' },
      });
      expect(asked).toEqual(['all', 'trees'].map((name) => `https://gis.test/schemas/${name}.xsd?token=t`));
    },
  );

  it('is not fetched from another origin', async () => {
    const { asked, opening } = open(linking('https://other.test/trees.xsd'), () => TREES);
    await expect(opening).rejects.toThrow('lies on another server');
    expect(asked).toEqual([]);
  });

  it.each([
    ['in a circle', () => linking('/a.xsd'), 1],
    ['without end', (path) => linking(`${path}x`), 10],
  ])('ends when documents include each other %s', async (_, documents, requests) => {
    const { asked, opening } = open(linking('/a.xsd'), documents);
    await expect(opening).rejects.toMatchObject({ code: 'unsupported' });
    expect(asked).toHaveLength(requests);
  });
});
