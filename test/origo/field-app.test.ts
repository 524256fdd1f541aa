import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { controlsInTheWay } from './support/layout';
import { isGeoServer, MAP_SERVER, startPark } from './support/server';
import { mapConfig, parks, serveOrigo, START, treeAt, trees, visits } from './support/site';
import {
  deleteAt,
  DIALOG,
  downloadView,
  editTree,
  fillForm,
  hasTrees,
  hasUnsynced,
  select,
  sync,
  useTool,
} from './support/steps';
import { openBrowser, PHONE, takePicture } from './support/user';

const TRANSACTION = /<(wfs:)?Transaction/;
const [WAITING, SET_ASIDE, HIGHLIGHT] = [[217, 107, 0], [179, 38, 30], [0, 107, 184]]; // prettier-ignore
const coded = {
  ...trees,
  attributes: [...trees.attributes, { name: 'code', title: 'Tag number: ', type: 'text' }],
};
const cardOf = (name: string) => `${DIALOG} [aria-label="${name}"]`;
const SUGGESTIONS = `[...document.querySelectorAll('.awesomplete ul:not([hidden]) li')].map((item) => item.textContent)`;

describeWith(['origo', MAP_SERVER, 'chromium'], 'Origo as a field app', () => {
  let park, browser;
  beforeAll(async () => {
    const sql = [`UPDATE trees SET name = 'Stora <b>eken</b> & #1' WHERE fid = 11`];
    [park, browser] = await Promise.all([startPark({ sql }), openBrowser()]);
  }, 600_000);
  afterAll(() => Promise.all([browser?.close(), park?.stop()]));

  async function open(options, page = {}) {
    const proxy = await startProxy(park.url);
    const site = await serveOrigo(mapConfig(proxy.url, options), page);
    const user = await browser.visit(site.url, PHONE);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop(), proxy.stop()]);
      expect(user.errors).toEqual([]);
    });
    return { user, proxy, site };
  }

  async function start(options) {
    const opened = await open(options);
    await downloadView(opened.user);
    return opened;
  }

  const tree = async (fid: number) => (await park.rows('trees')).find((row) => row.fid === fid);

  it('lists and marks the edits with no server, and shows, edits and undoes each', async () => {
    const { user, proxy } = await start({ layers: [trees] });
    await proxy.unreachable();
    await editTree(user, 4, { note: 'leaning' });
    await deleteAt(user, treeAt(8));
    await hasUnsynced(user, 2);
    await user.reload();
    await user.seesColorNear(treeAt(4), WAITING);
    await user.seesColorNear(treeAt(8), WAITING);

    await useTool(user, 'Edits');
    await user.sees(/Tree 8\s+Trees · deleted[^]+Tree 4\s+Trees · changed[^]+Note: leaning/, DIALOG);
    await user.press('Edit', cardOf('Tree 4'));
    await fillForm(user, 'trees', { note: 'fallen' });
    await useTool(user, 'Edits');
    await user.sees('Note: fallen', DIALOG);
    await user.press('Show', cardOf('Tree 8'));
    await user.seesColorNear(treeAt(8), HIGHLIGHT);

    for (const name of ['Tree 8', 'Tree 4']) {
      if (name === 'Tree 8') await useTool(user, 'Edits');
      await user.press('Undo', cardOf(name));
      await user.sees(`“${name}”`, DIALOG);
      await user.press('Undo', DIALOG);
    }
    await user.sees('No edits are waiting', DIALOG);
    await user.press('Close', DIALOG);
    await user.finds(`source('trees').getFeatureById('trees.8')?.get('name')`, 'Tree 8');
    await user.finds(`source('trees').getFeatureById('trees.4').get('note')`, null);
    await user.seesColorNear(treeAt(8), WAITING, false);
  });

  it('explains a duplicate by the field’s title, opens its form, and sends again at once', async () => {
    const { user } = await start({ layers: [coded] });
    await editTree(user, 5, { code: 'T1' });
    await editTree(user, 6, { code: 'T2' });
    await useTool(user, 'Sync');
    await user.sees(/(same value in “Tag number”[^]+){2}/, DIALOG);
    await park.sql(`UPDATE trees SET code = 'old' WHERE fid = 2`);
    await user.press('Send again', cardOf('Tree 6'));
    await user.sees('1 edit was sent.', DIALOG);
    expect((await tree(6)).code).toBe('T2');

    await user.press('Show in map');
    await user.seesColorNear(treeAt(5), SET_ASIDE);
    await user.sees(/1 edit needs your decision\s+Last sync: /, '.oo-strip');
    await takePicture(user, 'set-aside-in-map');
    await useTool(user, 'Edits');
    await user.press('Edit', cardOf('Tree 5'));
    await fillForm(user, 'trees', { code: 'T55' });
    await sync(user);
    expect((await tree(5)).code).toBe('T55');
  });

  it('counts an edit that is not read back, and tells of one that the server stores but does not show', async () => {
    const { user, proxy } = await start({ layers: [trees] });
    await editTree(user, 9, { note: 'first' });
    proxy.intercept(TRANSACTION, (forward) => {
      proxy.dropRequest(({ params }) => params.REQUEST === 'GetFeature', Infinity);
      return forward();
    });
    await sync(user, '1 edit has left the device, but is not yet checked');
    await hasUnsynced(user, 1);
    await useTool(user, 'Edits');
    await user.sees(/The next sync checks that the server has it.\s+Show\s+Edit\s+Export/, DIALOG);
    await user.press('Edit', DIALOG);
    await fillForm(user, 'trees', { note: 'second' });

    proxy.reset();
    await park.sql(`UPDATE trees SET fid = 99 WHERE fid = 9`);
    onTestFinished(() => park.sql(`UPDATE trees SET fid = 9 WHERE fid = 99`));
    const report = await sync(user, 'This edit is sent by itself when it does.');
    expect(report).toContain('but does not show its feature. Do not enter it again.');
    expect(report).not.toContain('Send again');
  });

  it.runIf(isGeoServer)('explains the refusals of a foreign key', async () => {
    const relatedLayers = [{ layerName: 'visits', FK: 'tree_id' }];
    const attributes = [...visits.attributes, { name: 'tree_id', title: 'Visited tree: ', type: 'integer' }];
    const { user } = await start({
      layers: [
        { ...trees, relatedLayers },
        { ...visits, attributes },
      ],
      editor: { autoForm: true },
    });
    await deleteAt(user, treeAt(2));
    await select(user, treeAt(1));
    await user.press('#o-editor-attribute');
    await user.press('.row-reverse button', '#o-relatedtables-form-trees');
    await fillForm(user, 'visits', { remark: 'astray', tree_id: '77' });
    await user.press('#o-save-button-trees');
    await useTool(user, 'Sync');
    await user.sees('Other features belong to this one', DIALOG);
    await user.sees('The value in “Visited tree” refers to a feature that the server does not have.', DIALOG);
    await user.press('Edit', cardOf('astray'));
    await fillForm(user, 'visits', { tree_id: '1' });
    await sync(user, '1 edit was sent.');
    expect((await park.rows('visits')).at(-1)).toMatchObject({ remark: 'astray', tree_id: 1 });
  });

  it('syncs by itself in silence, never while a form is open, and calls for a decision', async () => {
    const { user, proxy } = await start({ layers: [trees], offline: { autoSync: true } });
    const transactions = () => proxy.requests.filter(({ body }) => TRANSACTION.test(body)).length;
    await select(user, treeAt(7));
    await user.press('#o-editor-attribute');
    await user.fill('#input-trees-note', 'by itself');
    // In one go, so that the next form is open before the sync is due.
    await user.run(
      `['#o-save-button-trees', '#o-editor-attribute'].forEach((id) => document.querySelector(id).click())`,
    );
    await hasUnsynced(user, 1);
    await user.page.waitForTimeout(5000);
    expect(transactions()).toBe(0);
    await user.press('#o-save-button-trees');
    await hasUnsynced(user, 0);
    expect((await tree(7)).note).toBe('by itself');
    expect(await user.text(`${DIALOG}, .oo-attention`)).toBe('');

    await user.context.setOffline(true);
    await editTree(user, 7, { note: 'mine' });
    await park.sql(`UPDATE trees SET note = 'theirs' WHERE fid = 7`);
    await user.context.setOffline(false);
    await user.sees('1 edit needs your decision', '.oo-attention');
    expect(await user.page.evaluate(controlsInTheWay)).toEqual([]);
    await takePicture(user, 'attention');
    await user.press('.oo-attention button');
    await user.press('Keep mine');
    await user.waitFor(async () => expect((await tree(7)).note).toBe('mine'));
    await user.finds(`document.querySelector('.oo-attention').textContent`, '');
  });

  it('adds stored features to the search service’s hits, as text, and edits a hit in place', async () => {
    const search = {
      url: 'hits.json',
      searchAttribute: 'name',
      layerNameAttribute: 'layer',
      idAttribute: 'id',
    };
    const { user, site } = await start({
      layers: [{ ...trees, offlineSearch: ['name', 'code'] }],
      controls: [{ name: 'search', options: { ...search, minLength: 2 } }],
    });
    site.files['hits.json'] = JSON.stringify([
      { name: 'Stora eken, as the service has it', layer: 'trees', id: 11 },
      { name: 'Stora torget', layer: 'trees', id: 3 },
    ]);
    const EKEN = 'Stora <b>eken</b> & #1, T11';
    await user.fill('#hjl', 'stora');
    await user.finds(SUGGESTIONS, [EKEN, 'Stora torget']);

    await site.stop();
    await user.fill('#hjl', '& #1 ek stor');
    await user.finds(SUGGESTIONS, [EKEN]);
    await user.press('.awesomplete li');
    await user.sees('Stora', '#o-popup');
    await user.finds(`document.querySelector('#hjl').value`, EKEN);

    await user.press('Redigera');
    await user.press('#o-editor-attribute');
    await fillForm(user, 'trees', { note: 'found' });
    await useTool(user, 'Edits');
    await user.sees(/1 unsynced edit\s+Stora .+\s+Trees · changed · .+\s+Note: found\s+Show/, DIALOG);
  });

  it('finds stored features with a search that has no service, in a list of results too', async () => {
    const search = { url: '', searchAttribute: 'name', layerNameAttribute: 'layer', idAttribute: 'id' };
    const { user } = await start({
      layers: [{ ...trees, offlineSearch: ['name'] }],
      controls: [{ name: 'search', options: { ...search, searchlistOptions: { placement: 'floating' } } }],
    });
    await user.fill('#hjl', 'stora');
    await user.page.keyboard.press('Enter');
    await user.page.getByText('Trees (1)').tap();
    await user.page.locator('li.hover').getByText('Stora <b>eken</b> & #1').tap();
    await user.sees('Name: Stora', '#o-popup');
  });

  it('answers a tap on a tile layer from the stored features of featureinfoLayer', async () => {
    const attributes = [{ name: 'name', title: 'Called: ', type: 'text' }];
    const areas = { ...trees, name: 'areas', title: 'Lawns', offlineStoreName: 'areas', attributes };
    const { user, proxy } = await start({
      layers: [
        { ...areas, geometryType: 'MultiPolygon', visible: false },
        { ...parks, group: 'root', visible: true, queryable: true, featureinfoLayer: 'areas' },
      ],
    });
    await proxy.unreachable();
    await user.reload();
    await user.seesColor([674080, 6580020], [255, 0, 0]);
    await user.tapMap([674080, 6580020]);
    await user.sees(/Lawns[^]+Called: Park/, '#o-popup');

    await user.press('Redigera');
    await user.press('#o-editor-attribute');
    await fillForm(user, 'areas', { name: 'Big park' });
    await useTool(user, 'Edits');
    await user.sees(/1 unsynced edit\s+Big park\s+Lawns · changed · .+\s+Called: Big park\s+Show/, DIALOG);
  });

  it('uses the WFS version of the source, and names a wrong option', async () => {
    const { user, proxy, site } = await open({ layers: [trees] });
    const config = JSON.parse(site.files['index.json']);
    config.source.city.version = '1.0.0';
    config.controls.find(({ name }) => name === 'offline').options = { autoSync: 'yes' };
    config.layers.push({ ...trees, name: 'other', offlineStoreName: 'other', offlineSearch: 'name' });
    config.layers.push({ ...parks, featureinfoLayer: 'nothing' });
    site.files['index.json'] = JSON.stringify(config);
    await user.reload();
    await user.sees(/"autoSync"[^]+"offlineSearch"[^]+"featureinfoLayer"/, DIALOG);
    await user.press('Close', DIALOG);
    await downloadView(user);
    const reads = proxy.requests.filter(({ params }) => params.REQUEST === 'GetFeature');
    expect(new Set(reads.map(({ params }) => params.VERSION))).toEqual(new Set(['1.0.0']));
  });

  it('says so in a browser that is too old, and shows the layers from the server', async () => {
    const online = { ...trees, geometryName: isGeoServer ? 'geom' : 'geometry' };
    const start = `delete Array.prototype.toSorted; delete Array.prototype.toReversed; ${START}`;
    const { user } = await open(
      { layers: [online, { ...parks, visible: true, style: 'thumbnail' }] },
      { start },
    );
    await user.sees('This browser is too old for offline work');
    await takePicture(user, 'old-browser');
    await user.press('Stäng');
    await user.seesColor([674080, 6580020], [255, 0, 0]);
    await hasTrees(user, 12);
    await user.finds(`viewer.getLayer('trees').get('allowedEditOperations')`, []);
  });
});
