import { memoryStore } from '@offline/core';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { point } from '../../core/src/testing/fake-server';
import { parkServer } from '../../core/src/testing/field-kit';
import { markedName, readMarkedName } from './file-names';
import { attachmentServer, attachmentSource } from './index';
import { AREA, attachmentKit, photo } from './testing/attachment-kit';
import { MockAttachmentServer } from './testing/mock-attachment-server';

describe('attach', () => {
  it.each([
    [
      'a file over the limit',
      ['trees.1', photo('x'.repeat(11))],
      '"photo.jpg" is 11 bytes, and the limit is 10 bytes',
    ],
    ['an unknown feature', ['trees.9', photo()], 'there is no feature "trees.9"'],
    ['text in place of a file', ['trees.1', 'bark'], 'must be a Blob'],
    ['an empty name', ['trees.1', photo(), { name: ' ' }], 'option "name"'],
  ])('refuses %s, and stores nothing', async (_, call, message) => {
    const kit = await attachmentKit({ attachments: { maxBytes: 10 } });
    await expect(kit.trees.attach(...call)).rejects.toThrow(message);
    expect([await kit.storedFiles(), await kit.offline.unsyncedAttachments()]).toEqual([0, []]);
  });

  it('on a full disk fails, and leaves the room that is kept for edits', async () => {
    const disk = memoryStore();
    let isFull = false;
    async function write(batch) {
      if (isFull && batch.put && (await disk.keys('reserve')).length > 0)
        throw new DOMException('', 'QuotaExceededError');
      return disk.write(batch);
    }
    const kit = await attachmentKit({ store: { ...disk, write } });
    isFull = true;
    await expect(kit.trees.attach('trees.1', photo())).rejects.toMatchObject({ code: 'storage-full' });
    expect([await disk.keys('reserve'), await kit.states('trees.1')]).toEqual([['reserve'], []]);
    await kit.trees.update('trees.1', { properties: { note: 'Still saved' } });
  });

  it('keeps its bytes when an area is removed at that very moment', async () => {
    const disk = memoryStore();
    async function write(batch) {
      const written = await disk.write(batch);
      if (batch.put?.length === 1 && batch.put[0][0].includes('/file/')) await kit.offline.removeArea(areaId);
      return written;
    }
    const kit = await attachmentKit({ store: { ...disk, write } });
    const { areaId } = await kit.offline.download(AREA).done;
    expect(await kit.textOf('trees.1', await kit.trees.attach('trees.1', photo()))).toBe('bark');
  });

  it.each([
    ['image/jpeg', 'image/jpeg'],
    ['application/pdf', 'application/pdf'],
    ['text/html', 'application/octet-stream'],
    ['image/svg+xml', 'application/octet-stream'],
    ['application/xhtml+xml', 'application/octet-stream'],
    ['image/png,text/html', 'application/octet-stream'],
    ['', 'application/octet-stream'],
  ])('gives a file of type "%s" back as %s', async (given, type) => {
    const { trees } = await attachmentKit();
    const id = await trees.attach('trees.1', photo('<script>', 'a', given));
    expect((await trees.attachment('trees.1', id)).type).toBe(type);
  });

  it.each([
    [{ source: { list() {} } }, 'needs a "source"'],
    [{ download: 'yes' }, 'attachments.download'],
    [{ maxBytes: '10' }, 'attachments.maxBytes'],
    [{ downscale: true }, 'a number of pixels'],
  ])('cannot be declared with %o', (attachments, message) =>
    expect(attachmentKit({ attachments })).rejects.toThrow(message),
  );

  it('works with a service of the app’s own', async () => {
    const rows = [];
    const source = attachmentSource({
      list: async () =>
        rows.map(({ key, id, name, blob }) => ({ key, id, name, serverId: id, size: blob.size })),
      get: async ({ serverId }) => rows.find(({ id }) => id === serverId).blob,
      add: async (file) => void rows.push(file),
      remove: async () => false,
    });
    const { trees, offline } = await attachmentKit({ attachments: { source } });
    const id = await trees.attach('trees.1', photo());
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    await trees.detach('trees.1', id);
    expect((await offline.sync()).setAsideAttachments[0].reason.message).toContain('still holds it');
  });
});

describe('a name', () => {
  const ID = '0b1c2d3e-0000-4000-8000-123456789abc';

  it('is safe in a path, a header and HTML, and reads back the same', () => {
    const odd = fc.constantFrom(...'./\\%2F"<> \n;&å😀', '%41', '.jpg', `.om-${ID}`);
    const names = fc.oneof(
      fc.string({ unit: odd, minLength: 1, maxLength: 4 }),
      fc.string({ unit: 'binary', minLength: 1 }),
    );
    const property = fc.property(names, (name) => {
      const marked = markedName(name, ID);
      expect(marked).not.toMatch(/[/\\"'<>;&\p{C}]|^\./u);
      expect(readMarkedName(marked)).toEqual({ name, id: ID });
    });
    fc.assert(property, { seed: 15, numRuns: 2000 });
  });

  it('is cut to what a file system takes', () => {
    const marked = markedName(`${'å'.repeat(300)}.jpeg`, ID);
    expect(Buffer.byteLength(marked)).toBeLessThan(250);
    expect(readMarkedName(marked)).toEqual({ name: `${'å'.repeat(90)}.jpeg`, id: ID });
  });

  it('of a group cannot lead out of the feature’s folder', async () => {
    const { trees, offline, onServer } = await attachmentKit();
    await trees.attach('trees.1', photo(), { group: '../2' });
    expect((await offline.sync()).setAsideAttachments).toMatchObject([{ reason: { code: 'rejected' } }]);
    expect(onServer()).toEqual([]);
  });
});

describe('attachmentServer', () => {
  const { signal } = new AbortController();
  const answering = (body) =>
    attachmentServer({ url: 'https://example.org/a', layer: 0, fetch: async () => new Response(body) });

  it('keeps a token, and escapes the layer and the key', async () => {
    const fetch = vi.fn(async () => Response.json({}));
    await attachmentServer({ url: 'https://example.org/a?token=x', layer: 'park:trees', fetch }).list(
      ['$&/1'],
      { signal },
    );
    expect(fetch.mock.calls[0][0]).toBe(
      'https://example.org/a/park%3Atrees/%24%26%2F1/attachments?token=x&f=json',
    );
  });

  it.each([
    ['{"message":"maintenance"}', 'bad-reply'],
    ['{"attachmentInfos":[{"name":"a"}]}', 'bad-reply'],
    ['{"attachmentInfos":[null]}', 'bad-reply'],
    ['{"attachmentInfos":[', 'bad-reply'],
    ['null', 'bad-reply'],
    ['{"error":{"code":500,"message":"Down"}}', 'server-error'],
    ['{"error":{"code":498,"message":"Invalid token"}}', 'sign-in-needed'],
  ])('does not take %s for an empty list', (body, code) =>
    expect(answering(body).list(['1'], { signal })).rejects.toMatchObject({ code }),
  );

  it('tells a stored web page from a login page', async () => {
    const page = '<html><form>password</form></html>';
    const get = (size) => answering(page).get({ key: '1', serverId: '1', size }, { signal, maxBytes: 100 });
    expect(await (await get(page.length)).text()).toBe(page);
    await expect(get(7)).rejects.toMatchObject({ code: 'sign-in-needed' });
  });
});

describe.each(['origo', 'arcgis'])('an area in format %s', (format) => {
  const FILE = /attachments\/[^?]/;
  const fetched = ({ files }) => files.requests.filter((request) => FILE.test(request)).length;

  /** Trees 1 to 3 have a file of 1,000 bytes each, and so has one outside the area. */
  async function start(attachments = { download: true }, moreTrees = 0) {
    const [server, files] = [parkServer(), new MockAttachmentServer(format)];
    server.insert('trees', { geometry: point(5000, 5000), properties: { name: 'Far' } });
    for (let n = 0; n < moreTrees; n++)
      server.insert('trees', { geometry: point(n, 99), properties: { name: 'Ash' } });
    for (const key of [1, 2, 3, 4])
      files.put({ key, name: 'a.jpg', group: 'photos', bytes: `${key}`.repeat(1000) });
    return attachmentKit({ server, files, attachments, download: false });
  }

  it('brings its files, inside the estimate, the progress and the size, and frees them', async () => {
    const [kit, plain] = [await start(), await start({})];
    const { offline, trees } = kit;
    const estimateOf = async ({ offline }) => (await offline.estimate(AREA, { sample: true })).bytes;
    expect((await estimateOf(kit)) - (await estimateOf(plain))).toBe(3000);

    const [download, bare] = [offline.download(AREA), plain.offline.download(AREA)];
    const [{ status, areaId }] = await Promise.all([download.done, bare.done]);
    expect([status, download.progress.bytes - bare.progress.bytes]).toEqual(['complete', 3000]);
    expect((await offline.areas())[0].bytes - (await plain.offline.areas())[0].bytes).toBe(3000);
    expect([await estimateOf(kit), plain.files.requests]).toEqual([await estimateOf(plain), []]);
    for (const n of [1, 2, 3]) {
      const [{ id }] = await trees.attachments(`trees.${n}`);
      expect(await kit.textOf(`trees.${n}`, id)).toBe(`${n}`.repeat(1000));
    }

    const corner = await offline.download({ extent: [0, 0, 15, 15] }).done;
    await offline.removeArea(areaId);
    expect([await kit.storedFiles(), await kit.states('trees.1'), fetched(kit)]).toEqual([1, ['synced'], 3]);
    await offline.removeArea(corner.areaId);
    expect(await kit.store.keys('attachment/')).toEqual([]);
  });

  it('lists many features in few requests, and one by one where the server cannot', async () => {
    const kit = await start({ download: 'lists' }, 150);
    const { areaId } = await kit.offline.download(AREA).done;
    expect(kit.files.requests).toHaveLength(format === 'origo' ? 1 : 2);
    kit.intercept(/trees\/(attachments|query)/, () => new Response('', { status: 404 }), Infinity);
    expect(await kit.offline.refreshArea(areaId).done).toMatchObject({ status: 'complete' });
    expect([await kit.states('trees.2'), fetched(kit)]).toEqual([['remote'], 0]);
  });

  it('lists a file over the limit, which can still be fetched by itself', async () => {
    const kit = await start({ download: true, maxDownloadBytes: 999 });
    const warnings = [{ code: 'limit-exceeded', message: expect.stringContaining('3 of 3') }];
    expect(await kit.offline.download(AREA).done).toMatchObject({ status: 'complete', warnings });
    const [{ id }] = await kit.trees.attachments('trees.1');
    expect(await kit.textOf('trees.1', id)).toBeUndefined();
    expect(await kit.textOf('trees.1', id, { fromServer: true })).toHaveLength(1000);
    expect(await kit.states('trees.1')).toEqual(['synced']);
  });

  it('waits out an outage that begins between the features and the lists', async () => {
    const kit = await attachmentKit({
      format,
      attachments: { download: true },
      source: { server: 'https://example.org' },
      download: false,
    });
    kit.loseRequest(/1\/attachments\?/, 3);
    expect(await kit.offline.download(AREA).done).toMatchObject({ status: 'complete' });
  });

  it('is incomplete without a file, and resumes with that alone', async () => {
    const kit = await start();
    kit.intercept(/2\/attachments\/./, () => new Response('', { status: 404 }));
    const { status, areaId } = await kit.offline.download(AREA).done;
    expect([status, (await kit.offline.areas())[0].state]).toEqual(['incomplete', 'incomplete']);
    await kit.offline.resumeArea(areaId).done;
    expect([(await kit.offline.areas())[0].state, fetched(kit)]).toEqual(['complete', 3]);
  });

  it('fetches no file while paused, and none that comes cut short is kept', async () => {
    const kit = await start();
    kit.intercept(FILE, () => new Response('short'));
    const paused = new Promise((resolve) =>
      kit.intercept(/3\/attachments\?/, (send) => (download.pause(), send().finally(resolve))),
    );
    const download = kit.offline.download(AREA);
    await paused;
    await vi.waitFor(async () => expect(await kit.states('trees.1')).toEqual(['remote']), 20_000);
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(fetched(kit)).toBe(0);
    download.resume();
    expect(await download.done).toMatchObject({ status: 'complete' });
    expect(fetched(kit)).toBe(3);
  });

  it('follows colleagues at each sync, but not a server that lists nothing at all', async () => {
    const kit = await start();
    const { offline, files } = kit;
    await offline.download(AREA).done;
    files.files.shift();
    files.put({ key: 2, name: 'b.jpg', group: 'photos', bytes: 'new' });
    expect(await offline.sync()).toMatchObject({ ok: true });
    expect([await kit.states('trees.1'), await kit.states('trees.2')]).toEqual([[], ['synced', 'synced']]);

    files.files = [];
    expect(await offline.sync()).toMatchObject({ errors: [{ code: 'incomplete', overrule: 'acceptEmpty' }] });
    expect(await kit.storedFiles()).toBe(3);
    expect(await offline.sync({ acceptEmpty: ['trees'] })).toMatchObject({ ok: true });
    expect(await kit.storedFiles()).toBe(0);
  });
});
