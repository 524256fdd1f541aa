import { expect, it } from 'vitest';
import { device, point, useMockApi } from './testing/mock-api';

const mockApi = useMockApi();
const isWrite = ({ method }) => !['GET', 'OPTIONS'].includes(method);

async function start(settings = {}, layerOptions = {}) {
  const server = mockApi(settings);
  const phone = await device({}, layerOptions);
  await phone.download();
  const rename = (id, name) => phone.layer.update(id, { properties: { name } });
  const stored = () => [...server.rows.values()].map(({ name }) => name).join();
  return { ...phone, server, rename, stored, sync: () => phone.offline.sync() };
}

it.each(['PATCH', 'PUT'])('inserts, deletes, and updates with %s and If-Match', async (method) => {
  const { server, layer, rename, sync } = await start({ count: 3, methods: `${method}, DELETE` });
  await rename('1', 'Oak');
  await layer.update('2', { geometry: point(20), properties: { age: null } });
  await layer.remove('3');
  await layer.insert({ geometry: point(9), properties: { name: 'Elm' } });
  expect(await sync()).toMatchObject({ ok: true, sent: 4 });
  expect([...server.rows.values()]).toMatchObject([
    { name: 'Oak', age: 1, at: point(1).coordinates },
    { name: 'Tree 2', age: null, at: point(20).coordinates },
    { name: 'Elm', at: point(9).coordinates },
  ]);
  expect(server.writes().map(({ method, headers }) => `${method} ${headers.has('if-match')}`)).toEqual([
    'DELETE true',
    `${method} true`,
    `${method} true`,
    'POST false',
  ]);
});

it('writes a long integer with all its digits', async () => {
  const { server, layer, sync } = await start();
  await layer.update('1', { properties: { age: '9007199254740993' } });
  await sync();
  expect(server.writes()[0].text).toBe('{"properties":{"age":9007199254740993}}');
});

it.each([
  ['another field', { age: 70 }, { name: 'Oak', age: 70 }, []],
  ['the same field', { name: 'Theirs' }, { name: 'Theirs' }, ['conflict']],
  ['nothing, but deletes it', undefined, undefined, ['deleted']],
])('loses nothing when a colleague changes %s as the PUT arrives', async (_, theirs, row, reasons) => {
  const { server, rename, sync } = await start({ methods: 'PUT' }, { onConflict: 'ask' });
  await rename('1', 'Oak');
  server.before = (request) => {
    if (!isWrite(request)) return;
    server.before = undefined;
    if (theirs) server.put({ ...server.rows.get('1'), ...theirs }, 1);
    else server.rows.delete('1');
  };
  const { errors, setAside } = await sync();
  expect([errors, setAside.map(({ reason }) => reason.code)]).toEqual([[], reasons]);
  expect(server.rows.get('1')).toEqual(row && expect.objectContaining(row));
});

it.each([
  [{}, undefined],
  [{}, 'uuid'],
  [{ filters: false, location: false }, undefined],
  [{ filters: false, location: false }, 'uuid'],
])('stores each insert once after a lost reply, on %j with idProperty %s', async (settings, idProperty) => {
  const { server, layer, sync, stored, names } = await start({ count: 1, ...settings }, { idProperty });
  for (const [i, name] of ['a', 'b', 'c'].entries())
    await layer.insert({ geometry: point(5 + i), properties: { name } });
  server.before = (request, pass) =>
    request.body?.properties?.name === 'b' ? pass() && Response.error() : undefined;
  expect((await sync()).errors).toMatchObject([{ code: 'offline' }]);
  expect(await sync()).toMatchObject({ ok: true, outOfView: [] });
  expect([stored(), (await names()).join()]).toEqual(['Tree 1,a,b,c', 'Tree 1,a,b,c']);
});

it('never sends again an insert that was confirmed, with no Location, and is out of view', async () => {
  const { server, layer, sync } = await start({}, { idProperty: 'uuid' });
  await layer.insert({ geometry: point(9), properties: { name: 'Hidden' } });
  server.before = (request) => (isWrite(request) ? Response.json({}, { status: 201 }) : undefined);
  expect((await sync()).outOfView).toHaveLength(1);
  await sync();
  expect(server.writes()).toHaveLength(1);
});

it.each([401, 403, 405, 429, 500, 502, 503])('sets nothing aside while all writes get %i', async (status) => {
  const { server, layer, rename, sync, stored } = await start({ count: 2 });
  await rename('1', 'Oak');
  await layer.remove('2');
  await layer.insert({ geometry: point(9), properties: { name: 'Elm' } });
  server.before = (request) => (isWrite(request) ? new Response('<h1>Error</h1>', { status }) : undefined);
  for (let time = 0; time < 5; time++)
    expect(await sync()).toMatchObject({ ok: false, waiting: 3, setAside: [] });
  server.before = undefined;
  expect(await sync()).toMatchObject({ ok: true });
  expect(stored()).toBe('Oak,Elm');
});

it.each([400, 422, 500])('sets aside the one edit that gets %i while others are stored', async (status) => {
  const { server, rename, sync, stored } = await start({ count: 3 });
  for (const [i, name] of ['a', 'bad', 'c'].entries()) await rename(`${i + 1}`, name);
  server.before = ({ text }) => (text.includes('bad') ? new Response('No good', { status }) : undefined);
  const reason = { code: 'rejected', message: expect.stringContaining('No good') };
  expect(await sync()).toMatchObject({ errors: [], setAside: [{ id: '2', reason }] });
  expect(stored()).toBe('a,Tree 2,c');
});

it('is read-only, and says why, where the server offers no edits', async () => {
  const { rename } = await start({ methods: '' });
  await expect(rename('1', 'Oak')).rejects.toThrow('does not say that it takes edits');
});

it('refuses to save an edit whose id would name another address', async () => {
  const server = mockApi({ schema: null });
  server.put({ name: 'Dots', at: point(9).coordinates }, '..');
  const { layer, download } = await device();
  await download();
  await expect(layer.remove('..')).rejects.toThrow('cannot be part of an address');
});

it('does not take a feature for deleted because a column only looked like the key', async () => {
  const server = mockApi({ count: 0, schema: null });
  for (let age = 1; age <= 3; age++) server.put({ age: age < 3 ? age : 70, at: point(age).coordinates });
  server.before = async (_, pass) => {
    const reply = pass();
    const { status, headers } = reply;
    return new Response((await reply.text()).replace(/"fid":\d+,/g, '') || null, { status, headers });
  };
  const { offline, layer, download } = await device({ pageSize: 2 });
  await download();
  await layer.update('3', { properties: { name: 'Oak' } });
  expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
  expect(server.rows.get('3').name).toBe('Oak');
});
