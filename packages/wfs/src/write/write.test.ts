import { child, parseXml } from '@offline/ogc';
import { describe, expect, it } from 'vitest';
import { exceptionReport, useMockWfs, xsd } from '../testing/mock-wfs';
import { insert, point, remove, update } from '../testing/open-source';

const mockWfs = useMockWfs();
const CHANGES = [
  insert({ name: 'a' }),
  update('trees.1', { name: 'b' }),
  insert({ name: 'c' }),
  remove('trees.2'),
];
const schema =
  xsd(`<xs:element name="name" type="xs:string" nillable="true"/><xs:element name="geom" type="gml:PointPropertyType"/>
  <xs:element name="size" type="xs:decimal" nillable="true"/>`);

async function send(kind, reply, changes = CHANGES) {
  const server = mockWfs({ schema, rows: [] });
  const layer = await server.open({ server: kind });
  server.requests.length = 0;
  server.before = () => reply;
  const outcomes = await layer.write(...changes).catch((error) => error);
  return { outcomes, requests: server.requests };
}

/** Ids are written `[id, handle]`. */
const ids = (tag, list) =>
  list
    .map(([id, handle]) => `<${tag} ${handle ? `handle="${handle}"` : ''}><FeatureId fid="${id}"/></${tag}>`)
    .join('');
const summary = ([inserted, updated, deleted], list, failures = {}) => `<TransactionResponse>
  <TransactionSummary><totalInserted>${inserted}</totalInserted><totalUpdated>${updated}</totalUpdated><totalDeleted>${deleted}</totalDeleted></TransactionSummary>
  <TransactionResults>${Object.entries(failures)
    .map(([at, text]) => `<Action locator="${at}"><Message>${text}</Message></Action>`)
    .join('')}</TransactionResults>
  <InsertResults>${ids('Feature', list)}</InsertResults></TransactionResponse>`;
const status = (name, list, rest = '') =>
  `<WFS_TransactionResponse>${ids('InsertResult', list)}<TransactionResult><Status><${name}/></Status>${rest}</TransactionResult></WFS_TransactionResponse>`;
const withStatus = (code, body) => new Response(body, { status: code });
const BOTH = [
  ['t.8', 'edit-1'],
  ['t.9', 'edit-3'],
];
const UNDONE = 'rolled-back rolled-back rolled-back rolled-back';

describe('the outcome of each change', () => {
  it.each([
    ['ids come in order', 'standard', summary([2, 1, 1], [['t.8'], ['t.9']]), 't.8 trees.1 t.9 trees.2'],
    ['ids come reversed', 'standard', summary([2, 1, 1], BOTH.toReversed()), 't.8 trees.1 t.9 trees.2'],
    [
      'inserts are merged under one handle',
      'geoserver',
      summary(
        [2, 1, 1],
        [
          ['t.8', 'edit-1'],
          ['t.9', 'edit-1'],
        ],
      ),
      't.8 trees.1 t.9 trees.2',
    ],
    [
      'QGIS gives no handles',
      'qgis',
      summary([2, 1, 1], [['t.8'], ['t.9']]),
      'unknown trees.1 unknown trees.2',
    ],
    ['an id is missing', 'geoserver', summary([2, 1, 1], [['t.8']]), 'unknown trees.1 unknown trees.2'],
    [
      'an id is repeated',
      'geoserver',
      summary([2, 1, 1], [['t.8'], ['t.8']]),
      'unknown trees.1 unknown trees.2',
    ],
    [
      'ids are provisional',
      'geoserver',
      summary([2, 1, 1], [['new0'], ['t.null']]),
      'unknown trees.1 unknown trees.2',
    ],
    ['totals are short', 'geoserver', summary([2, 0, 0], BOTH), 't.8 unknown t.9 unknown'],
    ['there are no totals', 'geoserver', status('SUCCESS', BOTH), 't.8 unknown t.9 unknown'],
    ['a failure lists undone ids', 'geoserver', status('FAILED', BOTH, '<Message>No</Message>'), UNDONE],
    [
      'QGIS commits the rest',
      'qgis',
      summary([1, 1, 1], [BOTH[1]], { 'edit-1': 'No' }),
      'rejected trees.1 t.9 trees.2',
    ],
    [
      'another server may have',
      'standard',
      summary([1, 1, 1], [BOTH[1]], { 'edit-1': 'No' }),
      'rejected unknown unknown unknown',
    ],
    [
      'a failure names no change',
      'qgis',
      status('PARTIAL', BOTH, '<Locator>Delete:t</Locator>'),
      't.8 unknown t.9 unknown',
    ],
    [
      'one change meets a lock',
      'qgis',
      summary([2, 0, 1], BOTH, { 'edit-2': 'database is locked' }),
      't.8 unknown t.9 trees.2',
    ],
    ['an exception comes with 200', 'geoserver', exceptionReport('Error performing insert'), UNDONE],
    [
      'an exception comes with 500',
      'geoserver',
      withStatus(500, exceptionReport('Insert error', 'OperationProcessingFailed')),
      UNDONE,
    ],
    [
      'a column is named like an outage',
      'geoserver',
      exceptionReport('null value in column "connection"'),
      UNDONE,
    ],
    [
      'a value reads like an outage',
      'geoserver',
      exceptionReport('"read only" is not a known status'),
      UNDONE,
    ],
    [
      'QGIS cannot parse the request',
      'qgis',
      withStatus(400, exceptionReport('No', 'RequestNotWellFormed')),
      UNDONE,
    ],
    ['the request is too large', 'qgis', withStatus(413, ''), UNDONE],
  ])('when %s', async (_, kind, reply, expected) => {
    const { outcomes, requests } = await send(kind, reply);
    expect(outcomes.map((outcome) => outcome.id ?? outcome.kind).join(' ')).toBe(expected);
    expect(requests).toHaveLength(1);
  });

  it.each([
    ['a login page', 'geoserver', '<html><form>Log in</form></html>', 'sign-in-needed'],
    [
      'an exception about access',
      'geoserver',
      exceptionReport('Cannot access trees as anonymous'),
      'sign-in-needed',
    ],
    ['a lost database', 'geoserver', exceptionReport('Unable to obtain connection'), 'server-error'],
    [
      'a lost database in 1.0.0',
      'geoserver',
      status('FAILED', [], '<Message>Connection refused</Message>'),
      'server-error',
    ],
    ['a read-only store', 'geoserver', exceptionReport('{urn:park}trees is read-only'), 'read-only'],
    ['a crash', 'geoserver', withStatus(500, exceptionReport('NullPointerException')), 'server-error'],
    ['a gateway error', 'geoserver', withStatus(504, ''), 'server-error'],
    ['a refusal by a proxy', 'geoserver', withStatus(405, ''), 'refused'],
    ['no transactions', 'standard', exceptionReport('No', 'OperationNotSupported'), 'refused'],
    ['an exception after some commits', 'qgis', exceptionReport('Oops'), 'refused'],
    ['a cut-off reply', 'geoserver', summary([2, 1, 1], BOTH).slice(0, -9), 'bad-reply'],
    ['another document', 'geoserver', '<WFS_Capabilities/>', 'bad-reply'],
    ['no reply', 'geoserver', Response.error(), 'offline'],
  ])('is left open, with no second try, after %s', async (_, kind, reply, code) => {
    const { outcomes, requests } = await send(kind, reply);
    expect(outcomes).toMatchObject({ name: 'OfflineError', code });
    expect(requests).toHaveLength(1);
  });
});

describe('the request', () => {
  const sent = async (...changes) =>
    parseXml((await send('standard', summary([0, 0, 0], []), changes)).requests[0].body);

  it("follows the schema's order, and keeps the user's text as text", async () => {
    const name = ' </park:name>]]>&amp; ';
    const root = await sent(insert({ size: 1.5e-7, name }, point(1, 2)));
    expect(child(root, 'Insert', 'trees').children).toMatchObject([
      { name: 'name', text: name },
      { name: 'geom' },
      { text: '0.00000015' },
    ]);
  });

  it('holds only what an update changes, with no value for null', async () => {
    const { children } = child(await sent(update('trees."1"', { name: '', size: null })), 'Update');
    expect(
      children.map((part) => part.children.map(({ text, attributes }) => attributes.fid ?? text)),
    ).toEqual([['name', ''], ['size'], ['trees."1"']]);
  });

  it.each([
    [insert({ nope: 1 }), 'no field "nope"'],
    [insert({ name: 'bell \u0007' }), 'U+0007'],
    [insert({ name: 'half \ud83c' }), 'U+D83C'],
    [
      insert(
        {},
        {
          type: 'LineString',
          coordinates: [
            [1, 2],
            [1, 2, 3],
          ],
        },
      ),
      'only some of its points have a height',
    ],
  ])('leaves out a change that cannot be sent, and sends the rest (%#)', async (change, reason) => {
    const { outcomes, requests } = await send('geoserver', summary([0, 0, 1], [['none']]), [
      change,
      remove('trees.2'),
    ]);
    expect(outcomes).toEqual([
      { kind: 'rejected', reason: expect.stringContaining(reason) },
      { kind: 'confirmed', id: 'trees.2' },
    ]);
    expect(parseXml(requests[0].body).children.map(({ name }) => name)).toEqual(['Delete']);
  });
});

describe('a condition beside the id', () => {
  const expected = { properties: { name: 'a', size: 1 } };
  const collection = (...ids) =>
    JSON.stringify({
      type: 'FeatureCollection',
      features: ids.map((id) => ({ type: 'Feature', id, geometry: null, properties: {} })),
    });

  async function filterSent(found) {
    const server = mockWfs({ schema, rows: [] });
    const layer = await server.open({ server: 'geoserver' });
    server.before = ({ body }) => (/Transaction/.test(body) ? summary([0, 0, 1], []) : found);
    await layer.write({ ...remove('trees.2'), expected });
    return child(child(parseXml(server.requests.at(-1).body), 'Delete'), 'Filter').children[0];
  }

  it('is sent as one operand, to a server that has just kept to the id in a read', async () => {
    const { name, children } = await filterSent(collection('trees.2'));
    expect([name, ...children.map((each) => each.name)]).toEqual(['And', 'FeatureId', 'And']);
  });

  it.each([
    ['drops the id', collection('trees.2', 'trees.3')],
    ['refuses the two together', exceptionReport('An id cannot stand in And')],
  ])('is left out for a server that %s', async (_how, found) => {
    expect((await filterSent(found)).name).toBe('FeatureId');
  });
});

it('sends no date to a GeoServer west of UTC, which would store the day before', async () => {
  const server = mockWfs({
    schema: xsd('<xs:element name="planted" type="xs:date" nillable="true"/>'),
    rows: [],
  });
  const objectionIn = async (timeZone) => {
    const { source, schema } = await server.open({ server: 'geoserver', timeZone });
    return source.objectionTo(insert({ planted: '2020-05-17' }), schema);
  };
  expect(await objectionIn('America/New_York')).toMatchObject({ field: 'planted' });
  expect(await objectionIn('Europe/Stockholm')).toBeUndefined();
});
