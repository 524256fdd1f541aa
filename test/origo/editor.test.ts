import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { MAP_SERVER, NAMING, startPark } from './support/server';
import { mapConfig, serveOrigo, treeAt, trees, visits } from './support/site';
import {
  deleteAt,
  DIALOG,
  downloadView,
  draw,
  editTree,
  fillForm,
  hasTrees,
  hasUnsynced,
  openEditor,
  select,
  sync,
  useTool,
} from './support/steps';
import { openBrowser } from './support/user';

const CAN_SAVE = `!document.querySelector('#o-editor-save').classList.contains('o-disabled')`;

/** Makes writes to the store fail, or keeps them waiting behind another transaction. */
const DISK = `
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (...values) {
    if (window.diskIsFull) throw new DOMException('Full', 'QuotaExceededError');
    return put.apply(this, values);
  };
  window.holdDisk = async () => {
    const [{ name }] = await indexedDB.databases();
    const request = indexedDB.open(name);
    await new Promise((resolve) => (request.onsuccess = resolve));
    const [first] = request.result.objectStoreNames;
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (names, mode, ...rest) {
      if (mode === 'readwrite') {
        IDBDatabase.prototype.transaction = transaction;
        const store = request.result.transaction(first, 'readwrite').objectStore(first);
        const spin = () => window.diskIsHeld && (store.get('').onsuccess = spin);
        window.diskIsHeld = true;
        spin();
      }
      return transaction.call(this, names, mode, ...rest);
    };
  };`;

describeWith(['origo', MAP_SERVER, 'chromium'], 'Origo’s editor on an offline layer', () => {
  let park, proxy, browser;

  beforeAll(async () => {
    [park, browser] = await Promise.all([
      startPark({ sql: ['ALTER TABLE visits ADD COLUMN tree_ref TEXT'] }),
      openBrowser(),
    ]);
    proxy = await startProxy(park.url);
  });
  afterAll(() => Promise.all([browser?.close(), proxy?.stop(), park?.stop()]));

  async function start(options) {
    const site = await serveOrigo(mapConfig(proxy.url, { layers: [trees], ...options }));
    const user = await browser.visit(site.url);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop()]);
      expect(user.errors).toEqual([]);
    });
    await downloadView(user);
    await user.finds(`!!source('trees').getFeatureById('trees.1')`, true);
    await user.run(`(() => { ${DISK} })()`);
    return user;
  }

  const tree = async (fid: number) => (await park.rows('trees')).find((row) => row.fid === fid);
  const named = async (name: string) => (await park.rows('trees')).filter((row) => row.name === name);

  it('waits for the save button, and Sync offers to press it', async () => {
    const user = await start({ editor: { autoSave: false } });
    await editTree(user, 2, { age: '21' });
    await user.finds(CAN_SAVE, true);
    await hasUnsynced(user, 0);
    await user.press('#o-editor-save');
    await hasUnsynced(user, 1);
    await user.finds(CAN_SAVE, false);

    await editTree(user, 4, { age: '41' });
    await useTool(user, 'Sync');
    await user.press('Save and sync');
    await user.sees('2 edits were sent.', DIALOG);
    expect([await tree(2), await tree(4)]).toMatchObject([
      { age: 21, note: '' },
      { age: 41, note: null },
    ]);
  });

  it('says when a save fails, keeps it unsaved, and saves it on the next try', async () => {
    const user = await start({});
    await user.run(`window.diskIsFull = true`);
    await editTree(user, 6, { age: '61' });
    await user.sees(/Not saved[^]*storage is full/, DIALOG);
    await user.finds(CAN_SAVE, true);
    await user.run(`window.diskIsFull = false`);
    await user.press('Try again');
    await hasUnsynced(user, 1);
    await user.finds(CAN_SAVE, false);
  });

  it('names the field that a new feature lacks, and can discard it', async () => {
    const user = await start({});
    const count = await user.run(`source('trees').getFeatures().length`);
    await draw(user, [674020, 6580090]);
    await user.sees('Trees: The value of “Name” is missing', DIALOG);
    await user.press('Discard unsaved edits');
    await hasTrees(user, count);
    await user.finds(CAN_SAVE, false);
  });

  it('keeps an edit that is made while the feature’s first save is on its way to the disk', async () => {
    const attributes = [{ ...trees.attributes[0], defaultValue: 'Sapling' }, ...trees.attributes.slice(1)];
    const user = await start({ layers: [{ ...trees, attributes }], editor: { autoForm: true } });
    await user.run(`holdDisk()`);
    await draw(user, [674020, 6580100]);
    await user.finds(`window.diskIsHeld`, true);
    await fillForm(user, 'trees', { name: 'Overtaken' });
    await user.run(`window.diskIsHeld = false`);
    await user.finds(
      `source('trees').getLocalEdits().then(({ insert }) => insert.map((tree) => tree.get('name')))`,
      ['Overtaken'],
    );

    await user.run(`holdDisk()`);
    await draw(user, [674030, 6580110]);
    await user.finds(`window.diskIsHeld`, true);
    await user.press('#o-abort-button-trees');
    await user.run(`window.diskIsHeld = false`);
    expect(await sync(user)).toContain('1 edit was sent.');
    expect(await named('Overtaken')).toHaveLength(1);
    expect(await named('Sapling')).toEqual([]);
  });

  it('does not write an open form’s old values over what a sync brings meanwhile', async () => {
    await park.sql(`UPDATE trees SET name = '12" trunk' WHERE fid = 8`);
    const user = await start({});
    await select(user, treeAt(8));
    await user.press('#o-editor-attribute');
    await park.sql(`UPDATE trees SET note = 'colleague' WHERE fid = 8`);
    await user.run(`source('trees').syncEdits()`);
    await fillForm(user, 'trees', { age: '81' });
    await sync(user);
    expect(await tree(8)).toMatchObject({ age: 81, note: 'colleague', name: '12" trunk' });
    await user.finds(`source('trees').getFeatureById('trees.8').get('note')`, 'colleague');
  });

  for (const key of [{}, { PK: 'fid' }]) {
    it(`gives a new parent’s new children its server key, by ${key.PK ?? 'id'}`, async () => {
      const name = `Parent by ${key.PK}`;
      const relatedLayers = [
        { layerName: 'visits', FK: 'tree_id', featureTitle: 'remark', cascadingDelete: 'cascade', ...key },
      ];
      const attributes = [{ ...trees.attributes[0], defaultValue: name }];
      const user = await start({
        layers: [{ ...trees, attributes, relatedLayers }, visits],
        editor: { autoForm: true },
      });
      const place = [key.PK ? 674100 : 674120, 6580030];
      await draw(user, place);
      for (const remark of ['one', 'two']) {
        await user.press('.row-reverse button', '#o-relatedtables-form-trees');
        await fillForm(user, 'visits', { remark });
        await user.sees(remark, '#o-relatedtables-form-trees');
      }
      await user.press('#o-save-button-trees');
      await hasUnsynced(user, 3);

      await user.reload();
      await sync(user);
      const [{ fid }] = await named(name);
      const children = async () => (await park.rows('visits')).filter(({ tree_id }) => tree_id === fid);
      expect((await children()).map(({ remark }) => remark).sort()).toEqual(['one', 'two']);

      await select(user, place);
      await user.press('#o-editor-attribute');
      await user.sees(/(?=[^]*one)(?=[^]*two)/, '#o-relatedtables-form-trees');
      await user.press('#o-save-button-trees');
      await deleteAt(user, place);
      await hasUnsynced(user, 3);
      await sync(user);
      expect([await named(name), await children()]).toEqual([[], []]);
    });
  }

  it('loads only the children of the parent that is opened', async () => {
    const relatedLayers = [{ layerName: 'visits', FK: 'tree_id', featureTitle: 'remark' }];
    const user = await start({ layers: [{ ...trees, relatedLayers }, visits] });
    await select(user, treeAt(1));
    await user.press('#o-editor-attribute');
    await user.sees(/(?=[^]*first)(?=[^]*second)/, '#o-relatedtables-form-trees');
    const parents = `[...new Set(source('visits').getFeatures().map((visit) => visit.get('tree_id')))].join()`;
    await user.finds(parents, '1');
    // The id that Origo gives a feature until it is saved.
    await user.finds(`source('visits').ensureLoaded('tree_id = 1f0c-77ab').then(() => ${parents})`, '1');
  });

  it('gives a new child its new parent’s whole id with stripPK false', async () => {
    const relation = { layerName: 'visits', FK: 'tree_ref', stripPK: false, FKIsString: true };
    const parent = {
      ...trees,
      attributes: [{ ...trees.attributes[0], defaultValue: 'Whole id' }],
      relatedLayers: [{ ...relation, featureTitle: 'remark' }],
    };
    const attributes = [...visits.attributes, { name: 'tree_id', type: 'hidden', defaultValue: '1' }];
    const user = await start({ layers: [parent, { ...visits, attributes }], editor: { autoForm: true } });
    const place = [674140, 6580030];
    await draw(user, place);
    await user.press('.row-reverse button', '#o-relatedtables-form-trees');
    await fillForm(user, 'visits', { remark: 'whole' });
    await user.press('#o-save-button-trees');
    await sync(user);
    const [{ fid }] = await named('Whole id');
    expect((await park.rows('visits')).at(-1)).toMatchObject({ remark: 'whole', tree_ref: `trees.${fid}` });

    await select(user, place);
    await user.press('#o-editor-attribute');
    await user.sees('whole', '#o-relatedtables-form-trees');
  });

  it('leaves alone the values that the form cannot show as they are', async () => {
    await park.sql(
      `UPDATE trees SET name = 'Ash &amp; elm', note = 'a &lt; b', code = NULL, age = 0 WHERE fid = 7`,
    );
    const attributes = [
      { name: 'name', title: 'Name', type: 'text' },
      { name: 'note', title: 'Note', type: 'textarea' },
      { name: 'code', title: 'Colour', type: 'color' },
      { name: 'age', title: 'Age', type: 'dropdown', options: ['0', '1'] },
      { name: 'höjd', title: 'Height', type: 'decimal' },
    ];
    const user = await start({ layers: [{ ...trees, attributes }] });
    await editTree(user, 7, { höjd: '9.5' });
    await sync(user);
    expect(await tree(7)).toMatchObject({
      höjd: 9.5,
      name: 'Ash &amp; elm',
      note: 'a &lt; b',
      code: null,
      age: 0,
    });
  });

  it('saves once after a shared link has restarted the map in the same tab', async () => {
    const user = await start({ editor: { autoForm: true } });
    await user.run(`void ((window.first = viewer), (location.hash = 'map=index&zoom=2'))`);
    await user.finds(`viewer !== first && source('trees').getFeatures().length > 0`, true);
    await draw(user, [674040, 6580110]);
    await fillForm(user, 'trees', { name: 'Restarted' });
    await sync(user);
    expect(await named('Restarted')).toHaveLength(1);
  });

  it('leaves an ordinary WFS layer to Origo', async () => {
    const attributes = [{ ...trees.attributes[0], defaultValue: 'Online' }];
    const { geometryName, ...naming } = NAMING;
    const online = { ...trees, name: 'trees__online', type: 'WFS', geometryName, attributes };
    const source = { city: { url: proxy.url, ...naming } };
    const user = await start({ layers: [trees, online], source, editor: { defaultLayer: online.name } });
    await draw(user, [674010, 6580110]);
    await user.waitFor(async () => expect(await named('Online')).toHaveLength(1));
    await hasUnsynced(user, 0);
  });

  it('turns editing off, and says so, in an Origo whose editor would drop the saves', async () => {
    const site = await serveOrigo(mapConfig(proxy.url, { layers: [trees] }));
    const origo = await (await fetch(`${site.url}js/origo.min.js`)).text();
    site.files['js/origo.min.js'] = origo.replaceAll('"changeOfflineEdits"', '"somethingElse"');
    const user = await browser.visit(site.url);
    onTestFinished(() => Promise.all([user.close(), site.stop()]));
    await user.sees('editing of offline layers is turned off', DIALOG);
    await user.press('Close', DIALOG);
    await openEditor(user);
    await user.finds(
      `['draw', 'attribute', 'delete'].some((tool) => document.querySelector('#o-editor-' + tool).checkVisibility())`,
      false,
    );
  });
});
