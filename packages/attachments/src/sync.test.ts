import { describe, expect, it, vi } from 'vitest';
import { fieldKit } from '../../core/src/testing/field-kit';
import { attachmentKit, oak, photo } from './testing/attachment-kit';

const ADD = /addAttachment/;
const LIST = /attachments\?/;
const DELETE = /deleteAttachments/;
const uploads = ({ files }) => files.requests.filter((request) => ADD.test(request)).length;

describe.each(['origo', 'arcgis'])('in format %s', (format) => {
  const start = (options) => attachmentKit({ format, ...options });

  it('sends a new feature first, and its file under the real key', async () => {
    const { trees, offline, onServer, textOf } = await start();
    const tree = await trees.insert(oak());
    const id = await trees.attach(tree, photo(), { group: 'photos' });
    const facts = { id, name: 'photo.jpg', type: 'image/jpeg', size: 4 };
    expect(await trees.attachments(tree)).toEqual([{ ...facts, group: 'photos', state: 'waiting' }]);

    expect(await offline.sync()).toMatchObject({ ok: true, sent: 2, waiting: 0, errors: [] });
    expect(onServer()).toEqual(['4:bark']);
    for (const either of [tree, 'trees.4']) {
      expect(await trees.attachments(either)).toMatchObject([{ ...facts, state: 'synced' }]);
      expect(await textOf(either, id)).toBe('bark');
    }
  });

  it('keeps files of one name, from one device or two', async () => {
    const one = await start();
    const other = await start({ server: one.server, files: one.files });
    await one.trees.attach('trees.1', photo('a'));
    await one.trees.attach('trees.1', photo('b'));
    await other.trees.attach('trees.1', photo('c'));
    await Promise.all([one.offline.sync(), other.offline.sync()]);
    expect(one.onServer()).toEqual(['1:a', '1:b', '1:c']);
    const listed = await one.trees.attachments('trees.1', { fromServer: true });
    expect(listed.map(({ name }) => name)).toEqual(['photo.jpg', 'photo.jpg', 'photo.jpg']);
  });

  it.each([
    ['the request is lost', (kit) => kit.loseRequest(ADD), 1],
    ['the reply is lost', (kit) => kit.loseReply(ADD), 1],
    ['the reply and the next list are lost', (kit) => (kit.loseReply(ADD), kit.loseRequest(LIST)), 1],
    ['the list after a success is lost', (kit) => kit.loseRequest(LIST), 1],
    [
      'the browser repeats the request',
      (kit) => kit.intercept(ADD, (send) => send().then(send).then(send)),
      3,
    ],
    [
      'a stored file is answered with 413',
      (kit) => kit.intercept(ADD, (send) => send().then(() => new Response('', { status: 413 }))),
      1,
    ],
    ['a login page answers', (kit) => kit.intercept(ADD, () => new Response('<html><form>password')), 1],
    [
      'the reply is lost, and the list is empty for a while',
      (kit) => (
        kit.loseReply(ADD),
        kit.intercept(LIST, (send) => (uploads(kit) < 2 ? Response.json({}) : send()), Infinity)
      ),
      2,
    ],
  ])('stores a file once when %s', async (_, fail, requests) => {
    const kit = await start();
    await kit.trees.attach('trees.1', photo());
    fail(kit);
    for (let fault = 0; fault < 2; fault++) await kit.offline.sync();
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expect(kit.onServer()).toEqual(['1:bark']);
    expect(await kit.states('trees.1')).toEqual(['synced']);
    expect(uploads(kit)).toBe(requests);
  });

  it('keeps a refused file, and sends the others', async () => {
    const { trees, offline, files, onServer, textOf } = await start();
    files.objection = ({ name }) => name.endsWith('.exe') && 'The type is not allowed.';
    const id = await trees.attach('trees.1', photo('tool', 'tool.exe'));
    await trees.attach('trees.1', photo());
    const report = await offline.sync();
    const message = expect.stringContaining(format === 'arcgis' ? 'type is not allowed' : 'no reason');
    expect(report).toMatchObject({ ok: false, sent: 1, waiting: 0, errors: [] });
    expect(report.setAsideAttachments).toMatchObject([
      { id, featureId: 'trees.1', reason: { code: 'rejected', message } },
    ]);
    expect(await textOf('trees.1', id)).toBe('tool');

    files.objection = () => undefined;
    await offline.sync();
    expect(onServer()).toEqual(['1:bark']);
    await trees.retryAttachment('trees.1', id);
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(onServer()).toEqual(['1:bark', '1:tool']);
  });

  it.each([
    ['all goes well', () => {}],
    ['the reply is lost', (kit) => kit.loseReply(DELETE)],
    ['the browser repeats the request', (kit) => kit.intercept(DELETE, (send) => send().then(send))],
    [
      'one list is empty by mistake',
      (kit) => kit.intercept(LIST, () => Response.json({ attachmentInfos: [] })),
    ],
  ])('deletes the detached file and no other when %s', async (_, fail) => {
    const kit = await start();
    const id = await kit.trees.attach('trees.1', photo('a'));
    await kit.trees.attach('trees.1', photo('b'));
    await kit.offline.sync();
    await kit.trees.detach('trees.1', id);
    expect(await kit.states('trees.1')).toEqual(['synced']);
    fail(kit);
    await kit.offline.sync();
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expect(kit.onServer()).toEqual(['1:b']);
    expect(await kit.storedFiles()).toBe(1);
  });

  it('deletes a file that was detached while on its way', async () => {
    const kit = await start();
    const id = await kit.trees.attach('trees.1', photo());
    kit.intercept(ADD, (send) => kit.trees.detach('trees.1', id).then(send));
    expect(await kit.offline.sync()).toMatchObject({ ok: false, waiting: 1 });
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expect([kit.onServer(), await kit.states('trees.1'), await kit.storedFiles()]).toEqual([[], [], 0]);
  });

  it('sends once what two devices hold through a file of edits', async () => {
    const one = await start();
    const other = await start({ server: one.server, files: one.files });
    await one.trees.attach(await one.trees.insert(oak()), photo('\0\u00ff'));
    const file = JSON.stringify(await one.offline.exportEdits());
    expect(await other.offline.importEdits(file)).toEqual({ imported: 2, skipped: 0 });
    expect(await other.offline.sync()).toMatchObject({ ok: true });
    expect(await one.offline.sync()).toMatchObject({ ok: true });
    for (const { offline } of [one, other])
      expect(await offline.importEdits(file)).toEqual({ imported: 0, skipped: 2 });
    expect([one.onServer(), uploads(one)]).toEqual([['4:\0\u00ff'], 1]);
  });
});

describe('a file whose feature', () => {
  it('is discarded is set aside at once, and can be given to another', async () => {
    const { trees, offline, states, onServer } = await attachmentKit();
    const tree = await trees.insert(oak());
    const id = await trees.attach(tree, photo());
    await trees.discard(tree);
    expect(await states(tree)).toEqual(['orphaned']);
    const { ok, setAsideAttachments } = await offline.sync();
    expect([ok, setAsideAttachments]).toMatchObject([false, [{ id, properties: { name: 'Oak' } }]]);

    await trees.retryAttachment(tree, id, { moveTo: 'trees.2' });
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(onServer()).toEqual(['2:bark']);
  });

  it('is removed goes on if that is undone, and stays set aside if not', async () => {
    const { trees, offline, states, onServer } = await attachmentKit();
    for (const tree of ['trees.1', 'trees.2']) {
      await trees.attach(tree, photo());
      await trees.remove(tree);
    }
    await trees.discard('trees.1');
    await offline.sync();
    expect([onServer(), await states('trees.2')]).toEqual([['1:bark'], ['deleted']]);
  });

  it('is hidden on the server is sent when it is back', async () => {
    const { trees, offline, server, states, onServer } = await attachmentKit();
    await trees.attach('trees.1', photo());
    const row = server.rows.get('trees.1');
    server.remove('trees.1');
    await offline.sync();
    expect([onServer(), await states('trees.1')]).toEqual([[], ['deleted']]);
    server.rows.set('trees.1', row);
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(onServer()).toEqual(['1:bark']);
  });

  it('is created again follows it', async () => {
    const { trees, offline, server, onServer } = await attachmentKit();
    await trees.attach('trees.1', photo());
    await trees.update('trees.1', { properties: { note: 'Hollow' } });
    server.remove('trees.1');
    await offline.sync();
    await trees.retry('trees.1');
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(onServer()).toEqual(['4:bark']);
  });

  it("has lost its id to a stranger is set aside, unless the user's own edit made it so", async () => {
    const { trees, offline, server, states, onServer } = await attachmentKit();
    const change = (code) => oak({ code, age: 99 });
    for (const tree of ['trees.1', 'trees.2']) await trees.attach(tree, photo());
    server.update('trees.1', change('A'));
    await trees.update('trees.2', change('B'));
    await offline.sync();
    expect([onServer(), await states('trees.1')]).toEqual([['2:bark'], ['deleted']]);
  });

  it('cannot be read, since the database is down, waits', async () => {
    const { trees, offline, server, states } = await attachmentKit();
    await trees.attach('trees.1', photo());
    server.rows.clear();
    expect(await offline.sync({ reread: false })).toMatchObject({
      waiting: 1,
      errors: [{ code: 'incomplete' }],
    });
    expect(await states('trees.1')).toEqual(['waiting']);
  });

  it('is refused waits with it', async () => {
    const { trees, offline, files } = await attachmentKit();
    await trees.attach(await trees.insert(oak({ note: 'BAD' })), photo());
    expect(await offline.sync()).toMatchObject({ waiting: 1, setAsideAttachments: [] });
    expect(files.requests).toEqual([]);
  });

  it('gets its key from the server is sent under that', async () => {
    const { trees, offline, server, onServer } = await attachmentKit({ attachments: { key: 'code' } });
    server.store = (value, name) => (name === 'code' ? value.toUpperCase() : value);
    await trees.attach(await trees.insert(oak({ code: 'a/b ?' })), photo());
    await trees.attach(await trees.insert(oak({ name: 'Keyless' })), photo());
    const { setAsideAttachments } = await offline.sync();
    expect(onServer()).toEqual(['A/B ?:bark']);
    expect(setAsideAttachments).toMatchObject([{ reason: { message: expect.stringContaining('no value') } }]);
  });
});

describe('a sync', () => {
  it('lets the next one send its edits while a file is on its way, and can be cancelled', async () => {
    const kit = await attachmentKit();
    const { trees, offline, server } = kit;
    await trees.attach('trees.1', photo());
    const controller = new AbortController();
    let first;
    await new Promise((reached) => {
      kit.intercept(ADD, () => new Promise(() => reached()));
      first = offline.sync({ signal: controller.signal });
    });
    await trees.update('trees.2', { properties: { note: 'Urgent' } });
    const second = offline.sync();
    await vi.waitFor(() => expect(server.values('note')).toContain('Urgent'), 20_000);

    controller.abort();
    expect(await first).toMatchObject({ ok: false, errors: [{ code: 'cancelled' }] });
    expect(await second).toMatchObject({ ok: true });
    expect(kit.onServer()).toEqual(['1:bark']);
  });

  it('reports progress, in bytes too', async () => {
    const { trees, offline } = await attachmentKit();
    const tree = await trees.insert(oak());
    for (const text of ['1234', '5678']) await trees.attach(tree, photo(text));
    const seen = [];
    await offline.sync({ onProgress: (progress) => seen.push(progress) });
    const steps = [
      [0, 0],
      [1, 0],
      [2, 4],
      [3, 8],
    ];
    expect(seen).toEqual(steps.map(([done, bytes]) => ({ done, bytes, total: 3, totalBytes: 8 })));
  });

  it('gets past files that always fail, and names one', async () => {
    const kit = await attachmentKit();
    for (const size of [9, 9, 9, 9, 1])
      await kit.trees.attach('trees.1', photo('x'.repeat(size), `${size}.jpg`));
    const unlessLarge = (send, { body }) =>
      body.get('attachment').size > 1 ? new Response('', { status: 502 }) : send();
    kit.intercept(ADD, unlessLarge, Infinity);
    await kit.offline.sync();
    const { waiting, errors } = await kit.offline.sync();
    expect([waiting, kit.onServer()]).toEqual([4, ['1:x']]);
    expect(errors).toMatchObject([{ code: 'server-error', message: expect.stringContaining('"9.jpg"') }]);
  });

  it('blames no file for a wrong address', async () => {
    const kit = await attachmentKit();
    await kit.trees.attach('trees.1', photo());
    kit.intercept(/./, () => new Response('', { status: 404 }), Infinity);
    expect(await kit.offline.sync()).toMatchObject({ waiting: 1, errors: [{ status: 404 }] });
    kit.mend();
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
  });

  it.each([
    ['uncertain', (files) => files.files.pop()],
    ['altered', (files) => (files.files[0].bytes = Buffer.from('ba'))],
  ])('keeps the original as %s if the list belies the reply', async (code, spoil) => {
    const kit = await attachmentKit({ format: 'arcgis' });
    const id = await kit.trees.attach('trees.1', photo());
    kit.intercept(ADD, (send) => send().finally(() => spoil(kit.files)));
    await kit.offline.sync();
    await kit.offline.sync();
    expect([await kit.states('trees.1'), uploads(kit)]).toEqual([[code], 1]);
    await kit.trees.retryAttachment('trees.1', id);
    await kit.offline.sync();
    expect(kit.onServer()).toEqual(['1:bark']);
  });

  it('does not delete a file that a colleague has replaced', async () => {
    const { trees, offline, files, onServer } = await attachmentKit();
    const put = (bytes) => files.put({ key: 1, name: 'plan.txt', group: 'plans', bytes });
    const id = put('old');
    await trees.attachments('trees.1', { fromServer: true });
    await trees.detach('trees.1', id);
    put('newer');
    expect((await offline.sync()).setAsideAttachments).toMatchObject([
      { kind: 'detach', reason: { code: 'conflict' } },
    ]);
    await trees.discardAttachment('trees.1', id);
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect(onServer()).toEqual(['1:newer']);
  });

  it('starts by itself after an attach, with autoSync', async () => {
    const { trees, onServer } = await attachmentKit({ autoSync: true });
    await trees.attach('trees.1', photo());
    await vi.waitFor(() => expect(onServer()).toEqual(['1:bark']), 20_000);
  });
});

describe('an unsynced file', () => {
  it('counts everywhere, also in an app that has no attachments', async () => {
    const kit = await attachmentKit();
    const id = await kit.trees.attach('trees.1', photo());
    const { offline, trees } = await fieldKit({ server: kit.server, store: kit.store, download: false });
    expect(await offline.readiness()).toMatchObject({ unsyncedEdits: 1 });
    expect(await offline.sync()).toMatchObject({ ok: false, waiting: 1, errors: [{ code: 'not-found' }] });
    await expect(offline.clear()).rejects.toMatchObject({ code: 'unsynced-edits' });
    await expect(trees.attachments('trees.1')).rejects.toThrow('option "attachments"');
    await offline.removeArea((await offline.areas())[0].id);
    const file = await offline.exportEdits();
    expect(file.offlineAttachments).toMatchObject([{ id, data: btoa('bark') }]);
    await expect(offline.importEdits(file)).rejects.toThrow('option "attachments"');

    expect(await kit.textOf('trees.1', id)).toBe('bark');
    await offline.clear({ discardEdits: true });
    expect(await kit.store.keys('attachment/')).toEqual([]);
  });

  it('stays detached whichever file of edits comes last', async () => {
    const one = await attachmentKit();
    const id = await one.trees.attach('trees.1', photo());
    const earlier = await one.offline.exportEdits();
    await one.trees.detach('trees.1', id);
    const later = await one.offline.exportEdits();
    for (const files of [
      [earlier, later],
      [later, earlier],
    ]) {
      const other = await attachmentKit({ server: one.server, files: one.files });
      for (const file of files) await other.offline.importEdits(file);
      expect(await other.offline.sync()).toMatchObject({ ok: true });
      expect([uploads(one), await other.states('trees.1')]).toEqual([0, []]);
    }
  });

  it('can be exported in parts', async () => {
    const { trees, offline } = await attachmentKit();
    const ids = [await trees.attach('trees.1', photo('a')), await trees.attach('trees.2', photo('b'))];
    expect((await offline.exportEdits({ attachments: [ids[1]] })).offlineAttachments).toMatchObject([
      { id: ids[1] },
    ]);
  });

  it.each([
    { data: 'YmFy' },
    { data: '!' },
    { data: undefined },
    { id: '../x' },
    { parent: null },
    { layer: 7 },
  ])('that is damaged as %o stops the whole import', async (damage) => {
    const [one, other] = [await attachmentKit(), await attachmentKit()];
    await one.trees.attach(await one.trees.insert(oak()), photo());
    const file = await one.offline.exportEdits();
    Object.assign(file.offlineAttachments[0], damage);
    await expect(other.offline.importEdits(file)).rejects.toThrow('is damaged');
    expect(await other.offline.readiness()).toMatchObject({ unsyncedEdits: 0 });
  });
});
