import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { isGeoServer, MAP_SERVER, startPark } from './support/server';
import { mapConfig, parks, serveOrigo, treeAt, trees, visits } from './support/site';
import {
  deleteAt,
  DIALOG,
  downloadView,
  draw,
  editTree,
  fillForm,
  hasTrees,
  hasUnsynced,
  openClear,
  select,
  sync,
  useTool,
} from './support/steps';
import { openBrowser } from './support/user';

const isGetMap = ({ params }) => params.REQUEST === 'GetMap';
const isGetFeature = ({ params }) => params.REQUEST === 'GetFeature';
const TRANSACTION = /<(wfs:)?Transaction/;
const exception = (text: string) => ({
  status: 200,
  headers: { 'content-type': 'text/xml', 'access-control-allow-origin': '*' },
  body: `<ServiceExceptionReport><ServiceException>${text}</ServiceException></ServiceExceptionReport>`,
});

describeWith(['origo', MAP_SERVER, 'chromium'], 'the toolbar', () => {
  let park, browser;
  beforeAll(async () => void ([park, browser] = await Promise.all([startPark(), openBrowser()])));
  afterAll(() => Promise.all([browser?.close(), park?.stop()]));

  async function start(layers = [trees]) {
    const proxy = await startProxy(park.url);
    const site = await serveOrigo(mapConfig(proxy.url, { layers, editor: { autoForm: true } }));
    const user = await browser.visit(site.url);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop(), proxy.stop()]);
      expect(user.errors).toEqual([]);
    });
    return { user, proxy, site };
  }

  it('pauses, resumes, cancels and retries a download of the chosen layers', async () => {
    const { user, proxy } = await start([trees, { ...parks, title: '<img src=x>Parks' }]);
    let letThrough;
    const gate = new Promise((resolve) => (letThrough = resolve));
    proxy.intercept(isGetMap, async (forward) => (await gate, forward()), Infinity);
    await useTool(user, 'Download');
    await user.press('This view');
    await user.sees('<img src=x>Parks', DIALOG);
    await user.press('Trees', DIALOG);
    await user.press('Start download');
    await user.sees('0%', DIALOG);
    await user.press('Pause');
    await user.sees('Paused', DIALOG);
    await user.press('Resume');
    await user.press('Cancel', DIALOG);
    await user.sees(/Incomplete\s+<img src=x>Parks · \d+ tiles missing/, DIALOG);

    letThrough();
    await user.press('Try again');
    await user.sees('Refresh', DIALOG);
    expect(await user.text(DIALOG)).not.toMatch(/Incomplete|Trees/);
    await hasTrees(user, 0);
  });

  it('downloads by keyboard alone, and keeps the focus in the dialog', async () => {
    const { user } = await start();
    const { keyboard } = user.page;
    const focused = `(document.activeElement.ariaLabel ?? document.activeElement.innerText).trim()`;
    async function activate(label: string) {
      for (let stops = 0; stops < 40 && (await user.run(focused)) !== label; stops++)
        await keyboard.press('Tab');
      expect(await user.run(focused)).toBe(label);
      await keyboard.press('Enter');
    }
    for (const label of ['Offline tools', 'Download', 'This view']) await activate(label);
    await user.page.getByRole('dialog', { name: 'Download area' }).waitFor();
    for (let stops = 0; stops < 8; stops++) {
      await keyboard.press('Tab');
      expect(await user.run(`!!document.activeElement.closest('[role=dialog]')`)).toBe(true);
    }
    await activate('Start download');
    await user.sees('Refresh', DIALOG);
    await keyboard.press('Escape');
    await user.finds(`!!document.activeElement.closest('.oo-toolbar')`, true);
    await user.finds(`document.querySelector('.oo-spoken').textContent`, '“Area 1” is downloaded.');
  });

  it('keeps an edit that the server answers with an exception, and shows its words as text', async () => {
    const { user, proxy } = await start();
    await downloadView(user);
    await editTree(user, 2, { age: '22' });
    proxy.answerWith(TRANSACTION, exception('&lt;b&gt;Locked&lt;/b&gt;'), Infinity);
    await useTool(user, 'Sync');
    // GeoServer undoes a failed request, so its exception is a refusal. QGIS Server's leaves the outcome open.
    if (!isGeoServer) await user.press('Technical details');
    await user.sees(/The sync is not complete[^]*<b>Locked<\/b>/, DIALOG);
    await hasUnsynced(user, 1);
    proxy.reset();
    await user.press(isGeoServer ? 'Send again' : 'Sync again');
    await user.sees('Everything is synced.', DIALOG);
    expect((await park.rows('trees'))[1].age).toBe(22);
  });

  it('inserts once when the reply is lost, and keeps the layer when reading it again fails', async () => {
    const { user, proxy } = await start();
    await downloadView(user);
    await draw(user, [674020, 6580090]);
    await fillForm(user, 'trees', { name: 'Once' });
    await hasUnsynced(user, 1);
    const held = proxy.holdReply(TRANSACTION);
    await useTool(user, 'Sync');
    await held.reached;
    proxy.answerWith(isGetFeature, exception('Down'), Infinity);
    held.drop();
    await user.sees('The sync is not complete.', DIALOG);
    await hasTrees(user, 13);

    proxy.reset();
    await user.press('Sync again');
    await user.sees('Everything is synced.', DIALOG);
    expect((await park.rows('trees')).filter(({ name }) => name === 'Once')).toHaveLength(1);
    await hasTrees(user, 13);
  });

  it.each([
    ['Keep both', 2],
    ['Delete the copy', 1],
  ])('asks about a row that a repeated request may have doubled: %s', async (choice, count) => {
    const relatedLayers = [{ layerName: 'visits', FK: 'tree_id' }];
    const { user, proxy } = await start([{ ...trees, relatedLayers }, visits]);
    await downloadView(user);
    await select(user, treeAt(1));
    await user.press('#o-editor-attribute');
    await user.press('.row-reverse button', '#o-relatedtables-form-trees');
    await fillForm(user, 'visits', { remark: choice });
    await user.press('#o-save-button-trees');
    proxy.intercept(TRANSACTION, async (forward) => (await forward(), forward()));
    await useTool(user, 'Sync');
    await user.sees('The server has two features like this one.', DIALOG);
    await user.press(choice);
    if (count === 1) await user.sees('1 second copy, made by a repeated request, was deleted', DIALOG);
    await user.sees('Everything is synced.', DIALOG);
    expect((await park.rows('visits')).filter(({ remark }) => remark === choice)).toHaveLength(count);
  });

  it('offers no resending of a deleted new feature that may be on the server', async () => {
    const { user, proxy } = await start();
    const place = [674030, 6580100];
    await downloadView(user);
    await draw(user, place);
    await fillForm(user, 'trees', { name: 'Withdrawn' });
    const held = proxy.holdReply(TRANSACTION);
    await useTool(user, 'Sync');
    await held.reached;
    await park.sql(`UPDATE trees SET name = 'Renamed' WHERE name = 'Withdrawn'`);
    proxy.answerWith(isGetFeature, exception('Down'), Infinity);
    held.drop();
    await user.sees('The sync is not complete.', DIALOG);
    await user.press('Close', DIALOG);
    await deleteAt(user, place);

    proxy.reset();
    await useTool(user, 'Sync');
    await user.sees('You deleted this new feature, but it may already have reached the server.', DIALOG);
    expect(await user.text(DIALOG)).not.toContain('Send again');
    await user.press('Understood');
    await hasUnsynced(user, 0);
    await park.sql(`DELETE FROM trees WHERE name = 'Renamed'`);
  });

  it('reads the layers again with no edits to send', async () => {
    const { user } = await start();
    await downloadView(user);
    await park.sql(`UPDATE trees SET note = 'fresh' WHERE fid = 6`);
    expect(await sync(user)).toContain('No edits were sent.');
    await user.finds(`source('trees').getFeatureById('trees.6').get('note')`, 'fresh');
  });

  it('exports the edits before clearing, and takes them back', async () => {
    const { user } = await start();
    await downloadView(user);
    await editTree(user, 4, { note: 'carried' });
    await openClear(user);
    const [file] = await Promise.all([user.page.waitForEvent('download'), user.press('Export edits')]);
    await user.press('Clear and lose the edits');
    await hasUnsynced(user, 0);

    await downloadView(user);
    await useTool(user, 'Edits');
    const [chooser] = await Promise.all([user.page.waitForEvent('filechooser'), user.press('Import edits')]);
    await chooser.setFiles(await file.path());
    await user.sees('1 edit was imported.', DIALOG);
    await user.press('Sync now');
    await user.sees('1 edit was sent.', DIALOG);
    expect((await park.rows('trees'))[3].note).toBe('carried');
  });
});
