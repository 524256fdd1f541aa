import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { origoDir } from '../support';
import { describeWith } from '../support/describe-with';
import { MAP_SERVER, startPark } from './support/server';
import { mapConfig, serveOrigo, treeAt, trees, visits } from './support/site';
import { deleteAt, downloadView, draw, editTree, hasUnsynced, openEditor, sync } from './support/steps';
import { openBrowser } from './support/user';

describeWith(['origo', MAP_SERVER, 'chromium'], 'undo and redo', () => {
  if (!readFileSync(join(origoDir, 'js/origo.min.js'), 'utf8').includes('o-editor-undo')) {
    return it.skip('needs an Origo later than 2.10.0, whose editor has them');
  }
  let park, browser;
  beforeAll(async () => void ([park, browser] = await Promise.all([startPark(), openBrowser()])));
  afterAll(() => Promise.all([browser?.close(), park?.stop()]));

  async function start(editor = {}) {
    const relatedLayers = [{ layerName: 'visits', FK: 'tree_id', cascadingDelete: 'cascade' }];
    const attributes = [{ ...trees.attributes[0], defaultValue: 'Sapling' }, ...trees.attributes.slice(1)];
    const site = await serveOrigo(
      mapConfig(park.url, { layers: [{ ...trees, attributes, relatedLayers }, visits], editor }),
    );
    const user = await browser.visit(site.url);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop()]);
      expect(user.errors).toEqual([]);
    });
    await downloadView(user);
    const step = (tool: string) => async () => {
      await openEditor(user);
      await user.press(`#o-editor-${tool}`);
    };
    return { user, undo: step('undo'), redo: step('redo'), save: step('save') };
  }

  const treesWhere = async (field, value) => (await park.rows('trees')).filter((row) => row[field] === value);

  it('takes back a synced edit, and nothing that a colleague has changed since', async () => {
    const { user, undo, redo } = await start();
    await editTree(user, 5, { age: '50' });
    await park.sql(`UPDATE trees SET note = 'colleague' WHERE fid = 5`);
    await sync(user);
    await user.finds(`source('trees').getFeatureById('trees.5').get('note')`, 'colleague');
    await undo();
    await sync(user);
    expect(await treesWhere('fid', 5)).toMatchObject([{ age: 1, note: 'colleague' }]);
    await redo();
    await sync(user);
    expect(await treesWhere('fid', 5)).toMatchObject([{ age: 50, note: 'colleague' }]);
  });

  it('takes back a new feature before and after its sync, and never doubles it', async () => {
    const { user, undo, redo } = await start();
    await draw(user, [674020, 6580090]);
    await hasUnsynced(user, 1);
    await undo();
    await hasUnsynced(user, 0);
    await redo();
    await sync(user);
    expect(await treesWhere('name', 'Sapling')).toHaveLength(1);
    await undo();
    await sync(user);
    expect(await treesWhere('name', 'Sapling')).toHaveLength(0);
  });

  it('brings a saved delete back under its own id, with the edit that came before it', async () => {
    const { user, undo } = await start();
    await editTree(user, 7, { age: '70' });
    await hasUnsynced(user, 1);
    await deleteAt(user, treeAt(7));
    await user.finds(`source('trees').getLocalEdits().then((edits) => edits.delete.length)`, 1);
    await undo();
    await sync(user);
    expect(await treesWhere('code', 'T7')).toMatchObject([{ fid: 7, age: 70 }]);
  });

  it('creates a parent and its children again when their delete is already synced', async () => {
    const { user, undo } = await start();
    await deleteAt(user, treeAt(1));
    await hasUnsynced(user, 3);
    await sync(user);
    await undo();
    await sync(user);
    const [{ fid, note }] = await treesWhere('code', 'T1');
    expect([fid > 12, note]).toEqual([true, 'Åäö <&>']);
    const children = (await park.rows('visits')).filter(({ tree_id }) => tree_id === fid);
    expect(children.map(({ remark }) => remark).sort()).toEqual(['first', 'second']);
  });

  it('saves two undos that lead back past a save', async () => {
    const { user, undo, save } = await start({ autoSave: false });
    await editTree(user, 9, { age: '90' });
    await save();
    await hasUnsynced(user, 1);
    await editTree(user, 9, { age: '91' });
    await undo();
    await undo();
    await save();
    await hasUnsynced(user, 0);
    await user.finds(`source('trees').getFeatureById('trees.9').get('age')`, 1);
  });
});
