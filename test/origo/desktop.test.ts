import { afterAll, beforeAll, expect, it } from 'vitest';
import { startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { MAP_SERVER, startPark } from './support/server';
import { mapConfig, onlineParks, parks, serveOrigo, treeAt, trees } from './support/site';
import {
  deleteAt,
  DIALOG,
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

const IN_PARK = [674080, 6580020];
const PARK_RED = [255, 0, 0];
const WHITE = [255, 255, 255];
const VISIBLE = `Object.fromEntries(['areas__online', 'areas__offline', 'trees'].map((name) => [name, viewer.getLayer(name).getVisible()]))`;

for (const name of ['chromium', 'firefox', 'webkit'] as const) {
  describeWith(['origo', MAP_SERVER, name], `the main job at a desk, in ${name}`, () => {
    let park, proxy, site, browser, user;

    beforeAll(async () => {
      park = await startPark();
      proxy = await startProxy(park.url);
      site = await serveOrigo(
        mapConfig(proxy.url, { layers: [trees, onlineParks, parks], editor: { autoForm: true } }),
      );
      browser = await openBrowser(name);
      user = await browser.visit(site.url);
    });

    afterAll(() => Promise.all([browser?.close(), site?.stop(), proxy?.stop(), park?.stop()]));

    it('downloads an area that is drawn and named', async () => {
      await useTool(user, 'Download');
      await user.tapMap([673980, 6579980]);
      await user.tapMap([674105, 6580105]);
      await user.sees(/Trees\s+10 features/, DIALOG);
      await user.sees(/Parks\s+\d+ tiles/, DIALOG);
      // WebKitGTK does not tell how much room there is.
      await user.sees(name === 'webkit' ? /in all/ : /free/, DIALOG);
      await user.fill('.oo-body input[type=text]', 'North <b>park</b>');
      await user.press('Start download');
      await user.sees(/Stored areas\s+North <b>park<\/b>/, DIALOG);
      await user.press('Close', DIALOG);
      await hasTrees(user, 10);
    });

    it('shows the stored map in offline mode, through two reloads with no server', async () => {
      await useTool(user, 'Go offline');
      await proxy.unreachable();
      for (let reloads = 0; reloads < 2; reloads++) {
        await user.reload();
        await user.finds(VISIBLE, { areas__online: false, areas__offline: true, trees: true });
        await user.seesColor(IN_PARK, PARK_RED);
        await hasTrees(user, 10);
      }
    });

    it('keeps a new, a changed, a moved and a deleted tree through a reload', async () => {
      await draw(user, [674020, 6580080]);
      await fillForm(user, 'trees', { name: 'Ny ek & <al>', age: '0' });
      await editTree(user, 1, { age: '40' });
      await editTree(user, 3, { note: 'mine' });
      await select(user, treeAt(5));
      await user.dragInMap(treeAt(5), [674090, 6580030]);
      await deleteAt(user, treeAt(7));
      await hasUnsynced(user, 5);

      await user.reload();
      await hasUnsynced(user, 5);
      await user.finds(`source('trees').getFeatureById('trees.1')?.get('age')`, 40);
      await hasTrees(user, 10);
    });

    it('keeps the edits when a sync finds no server', async () => {
      const report = await sync(user, 'The server cannot be reached.');
      expect(report).toContain('5 edits are waiting');
    });

    it('restores the layers when offline mode is switched off', async () => {
      await proxy.reachable();
      await useTool(user, 'Go offline');
      await user.finds(VISIBLE, { areas__online: true, areas__offline: false, trees: true });
    });

    it('sends only what was changed, and shows a conflict side by side', async () => {
      await park.sql(
        `UPDATE trees SET note = 'colleague' WHERE fid = 1`,
        `UPDATE trees SET note = '<i>theirs</i>' WHERE fid = 3`,
      );
      const [, , untouched] = await park.rows('trees');
      await useTool(user, 'Sync');
      await user.sees('4 edits were sent.', DIALOG);
      await user.sees(/Mine\s+Theirs\s+Before\s+Note\s+mine\s+<i>theirs<\/i>\s+\(no value\)/, DIALOG);
      await user.press('Keep mine');
      await user.sees('Everything is synced.', DIALOG);
      await user.press('Close', DIALOG);

      const rows = await park.rows('trees');
      const tree = (fid) => rows.find((row) => row.fid === fid);
      expect(rows).toHaveLength(12);
      expect(tree(1)).toMatchObject({ age: 40, note: 'colleague', seen: expect.stringContaining('45.123') });
      expect(tree(3)).toEqual({ ...untouched, note: 'mine' });
      expect(tree(5).geometry.coordinates).toEqual([
        expect.closeTo(674090, -0.5),
        expect.closeTo(6580030, -0.5),
      ]);
      expect(tree(7)).toBeUndefined();
      expect(tree(13)).toMatchObject({ name: 'Ny ek & <al>', age: 0, note: null });
      await user.finds(`source('trees').getFeatureById('trees.13')?.get('name')`, 'Ny ek & <al>');
      await user.finds(`source('trees').getFeatureById('trees.1').get('note')`, 'colleague');
      await hasUnsynced(user, 0);
    });

    it('deletes an area', async () => {
      await useTool(user, 'Go offline');
      await user.seesColor(IN_PARK, PARK_RED);
      await useTool(user, 'Downloads');
      await user.press('Delete', DIALOG);
      await user.sees('Delete “North <b>park</b>”', DIALOG);
      await user.press('Delete', DIALOG);
      await user.sees('No area is stored yet.', DIALOG);
      await user.press('Close', DIALOG);
      await hasTrees(user, 0);
      await user.seesColor(IN_PARK, WHITE);
    });

    it('clears everything, after a warning about the unsynced edit', async () => {
      await useTool(user, 'Download');
      await user.press('Polygon');
      for (const corner of [[673980, 6579980], [674150, 6579980], [674150, 6580150], [673980, 6580150]]) await user.tapMap(corner); // prettier-ignore
      await user.press('Finish');
      await user.press('Start download');
      await user.sees('Stored areas', DIALOG);
      await user.press('Close', DIALOG);
      await editTree(user, 12, { age: '9' });
      await hasUnsynced(user, 1);

      await openClear(user);
      await user.sees('1 edit has not been synced', DIALOG);
      await user.press('Clear and lose the edits');
      await hasTrees(user, 0);
      await hasUnsynced(user, 0);
      await user.seesColor(IN_PARK, WHITE);
    });

    it('met no uncaught error, and no prompt but Origo’s own before a delete', () => {
      expect(user.errors).toEqual([]);
      expect(user.prompts).toEqual(['Är du säker på att du vill ta bort det här objektet?']);
    });
  });
}
