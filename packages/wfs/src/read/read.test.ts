import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exceptionReport, treeRows, useMockWfs, xsd } from '../testing/mock-wfs';
import { numbersOf, range, signal } from '../testing/open-source';

const mockWfs = useMockWfs();
const extent = [0, 0, 9000, 9000];
const incomplete = { code: 'incomplete' };
const namesOf = (features) => features.map(({ properties }) => properties.name).sort();
const TABLE = xsd('<xs:element name="name" type="xs:string"/>');

describe('paging', () => {
  it.each([1, 2, 5, 24, 25, 26])('reads every feature once past an invisible cap of %i', async (cap) => {
    expect(numbersOf(await (await mockWfs({ cap }).open()).read({ extent }))).toEqual(range(1, 25));
  });

  it.each([
    [0, 1, 'geoserver'],
    [1, 2, 'geoserver'],
    [25, 2, 'geoserver'],
    [0, 1, 'standard'],
    [25, 3, 'standard'],
  ])('reads %i features in %i requests from a %s server', async (rows, requests, kind) => {
    const server = mockWfs({ rows: treeRows(rows) });
    const layer = await server.open({ server: kind });
    server.requests.length = 0;
    expect(await layer.read()).toHaveLength(rows);
    expect(server.requests).toHaveLength(requests);
  });

  it('yields modest pages with the total, for progress', async () => {
    const { source, schema } = await mockWfs({ rows: treeRows(2500), hits: true }).open();
    const pages = [];
    for await (const { features, total } of source.read({}, { schema, signal }))
      pages.push([features.length, total]);
    expect(pages).toEqual([
      [1000, 2500],
      [1000, 2500],
      [500, 2500],
    ]);
  });

  it('asks for pages that fit the size limit', async () => {
    const layer = await mockWfs({ rows: treeRows(100) }).open({ maxReplyBytes: 4000 });
    expect(numbersOf(await layer.read())).toEqual(range(1, 100));
  });

  it('does not ask again after a reply over the size limit', async () => {
    const server = mockWfs();
    const layer = await server.open({ maxReplyBytes: 50_000 });
    server.rows[20].name = 'x'.repeat(50_000);
    server.requests.length = 0;
    await expect(layer.read()).rejects.toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining('"pageSize"'),
    });
    expect(server.requests).toHaveLength(1);
  });

  it('misses nothing when a row is deleted between pages', async () => {
    const server = mockWfs({ cap: 10 });
    const layer = await server.open();
    server.before = ({ STARTINDEX }) =>
      void (STARTINDEX > 0 && server.rows[0].n === 1 && server.rows.shift());
    expect(numbersOf(await layer.read())).toEqual(range(1, 25));
  });

  it('misses no lasting row, whatever is inserted, moved and deleted meanwhile', async () => {
    const edit = fc.record({ kind: fc.constantFrom('insert', 'move', 'delete', 'none'), at: fc.nat(20) });
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 5 }), async (edits) => {
      const server = mockWfs({ cap: 8 });
      const layer = await server.open();
      const script = [...edits];
      server.before = () => {
        const { kind, at } = script.shift() ?? {};
        if (kind === 'insert') server.rows.splice(at, 0, { ...server.rows[0], n: 100 + script.length });
        if (kind === 'move') server.rows.push(...server.rows.splice(at, 1));
        if (kind === 'delete') server.rows.splice(at, 1);
      };
      const read = numbersOf(await layer.read({ extent }));
      expect(read).toEqual([...new Set(read)]);
      expect(read).toEqual(expect.arrayContaining(server.rows.map(({ n }) => n).filter((n) => n <= 25)));
    });
    await fc.assert(property, { seed: 4, numRuns: 25 });
  });

  it.each([7, 50, 1000])('reads past row %i on a server that pages no further', async (end) => {
    const server = mockWfs({ rows: treeRows(end + 30), hits: true, lastRow: end });
    expect(numbersOf(await (await server.open()).read({ extent }))).toEqual(range(1, end + 30));
  });

  describe('where the count is cut at the row at which paging stops', () => {
    const stopping = { rows: treeRows(130), lastRow: 100 };

    it('finds the rest by area', async () => {
      expect(numbersOf(await (await mockWfs(stopping).open()).read({ extent }))).toEqual(range(1, 130));
    });

    it('does not call a table whole, unless the cap is stated', async () => {
      const server = mockWfs({ ...stopping, schema: TABLE });
      await expect((await server.open()).read()).rejects.toThrow('set option "serverCap"');
      server.rows.length = 100;
      expect(await (await server.open({ serverCap: 5000 })).read()).toHaveLength(100);
    });

    it('takes a later row elsewhere in the layer as proof of a round number', async () => {
      const server = mockWfs({ rows: treeRows(130) });
      expect(await (await server.open()).read({ extent: [0, 5010, 9000, 5050] })).toHaveLength(50);
      expect(new Set(server.requests.map(({ BBOX }) => BBOX).filter(Boolean)).size).toBe(1);
    });
  });

  it('fails with a later page, and does not end as if whole', async () => {
    const server = mockWfs({ cap: 10 });
    const layer = await server.open();
    server.before = ({ STARTINDEX }) => (STARTINDEX > 0 ? new Response('', { status: 503 }) : undefined);
    await expect(layer.read()).rejects.toMatchObject({ code: 'server-error' });
  });

  it('does not merge different features that share an id', async () => {
    const layer = await mockWfs({ idOf: ({ n }) => `trees.${Math.min(n, 20)}` }).open();
    await expect(layer.read()).rejects.toThrow('different features share the id "trees.20"');
  });
});

describe('on a server that cannot page', () => {
  const refusing = ({ STARTINDEX }) =>
    STARTINDEX && exceptionReport('Cannot do natural order without a primary key');

  it.each([
    ['ignores STARTINDEX', { ignores: ['STARTINDEX'] }],
    ['refuses STARTINDEX', { before: refusing }],
    [
      'caps its totals too',
      {
        before: refusing,
        totals(matched) {
          return `numberMatched="${Math.min(matched, this.cap)}"`;
        },
      },
    ],
    [
      'has no fixed order',
      {
        before() {
          this.rows.push(...this.rows.splice(0, 3));
        },
      },
    ],
  ])('splits the area when it %s', async (_, fault) => {
    for (const cap of [4, 25, Infinity]) {
      expect(numbersOf(await (await mockWfs({ ...fault, cap }).open()).read({ extent }))).toEqual(
        range(1, 25),
      );
    }
  });

  it('proves a single feature whole by a longer reply', async () => {
    const layer = await mockWfs({ before: refusing }).open();
    expect(numbersOf(await layer.read({ extent: [1010, 5000, 1010, 5000] }))).toEqual([1]);
  });

  it('does not merge features that share an id across boxes', async () => {
    const layer = await mockWfs({
      cap: 5,
      ignores: ['STARTINDEX'],
      idOf: (_, position) => `trees.${position}`,
    }).open();
    await expect(layer.read({ extent })).rejects.toThrow('different features share the id');
  });

  it('is incomplete when more features than the cap lie on one spot', async () => {
    const rows = treeRows(25).map((row) => (row.n > 10 ? { ...row, x: 1500, y: 5500 } : row));
    const layer = await mockWfs({ rows, cap: 5, before: refusing }).open();
    await expect(layer.read({ extent })).rejects.toMatchObject(incomplete);
  });

  it('takes no total for proof that is cut to the cap, when the features lie on one spot', async () => {
    const rows = treeRows(25).map((row) => ({ ...row, x: 1500, y: 5500 }));
    const totals = (matched) => `numberMatched="${Math.min(matched, 5)}"`;
    const layer = await mockWfs({ rows, cap: 5, before: refusing, totals }).open();
    await expect(layer.read({ extent })).rejects.toMatchObject(incomplete);
  });

  it('reads a whole capped layer only if a count shows that no row lacks a geometry', async () => {
    const server = mockWfs({ cap: 5, before: refusing });
    const layer = await server.open();
    await expect(layer.read()).rejects.toMatchObject(incomplete);
    server.hits = true;
    expect(numbersOf(await layer.read())).toEqual(range(1, 25));
    server.rows.push({ n: 26, name: 'Nowhere' });
    await expect(layer.read()).rejects.toThrow('it counts 26 features where 25 were found');
  });

  it('reads a table only with a total that cannot be the cap, or a stated cap', async () => {
    const server = mockWfs({ schema: TABLE, before: refusing });
    await expect((await server.open()).read()).rejects.toThrow('set option "serverCap"');
    expect(await (await server.open({ serverCap: 1000 })).read()).toHaveLength(25);
    server.totals = (matched) => `numberMatched="${matched}"`;
    await expect((await server.open()).read()).rejects.toMatchObject(incomplete);
    expect(await (await server.open({ server: 'geoserver' })).read()).toHaveLength(25);
    server.cap = 10;
    await expect((await server.open({ serverCap: 1000 })).read()).rejects.toMatchObject(incomplete);
  });
});

describe('without lasting ids', () => {
  let serial = 0;
  it.each([
    ['missing', () => undefined],
    ['missing, with no paging', () => undefined, ['STARTINDEX']],
    ['made up by GeoServer', () => `trees.fid--24c9db69_17b1184059d_${(serial++).toString(16)}`],
    ['random', () => `trees.${serial++}`],
    ['row numbers', (_, position) => `trees.${position}`],
  ])('yields each row once, identical rows included, when they are %s', async (_, idOf, ignores = []) => {
    const rows = treeRows(25).flatMap((row) => (row.n === 6 ? [row, row, row] : row));
    const layer = await mockWfs({ rows, idOf, cap: 6, ignores }).open();
    const features = await layer.read({ extent });
    expect(namesOf(features)).toEqual(rows.map(({ name }) => name).sort());
    expect(features.filter((feature) => 'id' in feature)).toEqual([]);
    expect(layer.schema.readOnly).toMatch(/no lasting ids/);
  });
});

describe('on GeoServer', () => {
  it('pages through a keyless table by sorting it, with identical rows across pages', async () => {
    const rows = treeRows(12).flatMap((row) => (row.n === 4 ? Array(9).fill(row) : row));
    const before = ({ STARTINDEX, SORTBY }) =>
      STARTINDEX && SORTBY !== 'name'
        ? exceptionReport('Cannot do natural order without a primary key')
        : undefined;
    const layer = await mockWfs({ rows, schema: TABLE, cap: 5, idOf: () => undefined, before }).open({
      server: 'geoserver',
    });
    expect(namesOf(await layer.read())).toEqual(rows.map(({ name }) => name).sort());
  });

  it('reads an area although an empty geometry fails every reply without a box', async () => {
    const before = ({ REQUEST, BBOX, FILTER }) =>
      REQUEST === 'GetFeature' && !BBOX && !FILTER
        ? exceptionReport('String index out of range: -1')
        : undefined;
    const layer = await mockWfs({ before }).open({ server: 'geoserver' });
    expect(numbersOf(await layer.read({ extent }))).toEqual(range(1, 25));
    await expect(layer.read()).rejects.toThrow('POINT EMPTY');
  });
});

describe('lookups', () => {
  const ids = (from, to) => range(from, to).map((n) => `trees.${n}`);

  it.each([
    ['caps its replies', { cap: 3 }],
    ['finds nothing for a long list', { maxIds: 8 }],
    ['ignores FEATUREID', { ignores: ['FEATUREID'] }],
    ['refuses FEATUREID', { before: ({ FEATUREID }) => FEATUREID && exceptionReport('Unknown parameter') }],
  ])('leaves out only deleted features when the server %s', async (_, fault) => {
    expect(numbersOf(await (await mockWfs(fault).open()).get(ids(11, 70)))).toEqual(range(11, 25));
  });

  it.each([
    ['ignores every way to ask', { ignores: ['FEATUREID', 'FILTER'] }],
    ['finds nothing for any list', { maxIds: 0 }],
  ])('does not call features deleted when the server %s', async (_, fault) => {
    await expect((await mockWfs(fault).open()).get(ids(11, 14))).rejects.toMatchObject(incomplete);
  });

  it.each([
    ['all exist', ids(1, 100), 100, 2],
    ['half are deleted', ids(101, 300).filter((_, i) => i % 2), 50, 2],
    ['some are deleted', [...ids(1, 30), ...ids(301, 320), ...ids(31, 60), ...ids(321, 340)], 60, 3],
    ['all are deleted', ids(301, 400), 0, 4],
  ])('needs few requests for 100 ids when %s', async (_, wanted, found, requests) => {
    const server = mockWfs({ rows: treeRows(200) });
    const layer = await server.open();
    server.requests.length = 0;
    expect(await layer.get(wanted)).toHaveLength(found);
    expect(server.requests).toHaveLength(requests);
  });

  it('posts a list that is too long for a URL', async () => {
    const server = mockWfs({ idOf: ({ n }) => `trees.${'0'.repeat(200)}${n}` });
    expect(await (await server.open()).get(server.rows.map(server.idOf))).toHaveLength(25);
    expect(server.requests.at(-1).method).toBe('POST');
  });
});
