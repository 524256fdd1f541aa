import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { repository, startQgisOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';
import { isGeoServer, MAP_SERVER, startPark } from './support/server';
import { mapConfig, serveOrigo, treeAt, trees, visits } from './support/site';
import {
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
import { openBrowser, PHONE, takePicture } from './support/user';

const untyped = { ...trees, geometryType: undefined };
const placeOf = (id: string) => `source('trees').getFeatureById('${id}').getGeometry().getCoordinates()`;
const near = (place: number[]) => place.map((n) => expect.closeTo(n, -0.5));
const moveTo = ([x, y]: number[]) =>
  isGeoServer ? `ST_SetSRID(ST_MakePoint(${x}, ${y}), 3006)` : `AsGPB(MakePoint(${x}, ${y}, 3006))`;

describeWith(['origo', MAP_SERVER, 'postgis', 'chromium'], 'what the user sees and means', () => {
  let server, browser;
  beforeAll(async () => void ([server, browser] = await Promise.all([startPark(), openBrowser()])));
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  async function visit(site, device?) {
    const user = await browser.visit(site.url, device);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop()]);
      expect(user.errors).toEqual([]);
    });
    return user;
  }

  async function start(options, { url = server.url, ...device } = {}) {
    const user = await visit(await serveOrigo(mapConfig(url, options)), device);
    await downloadView(user);
    await user.finds(`source('trees').getFeatures().length > 0`, true);
    return user;
  }

  const tree = async (fid: number, from = server) =>
    (await from.rows('trees')).find((row) => row.fid === fid);
  const named = async (name: string) => (await server.rows('trees')).filter((row) => row.name === name);

  it('edits nothing while the editor is closed, when geometryType is left out', async () => {
    const user = await start({ layers: [untyped] }, PHONE);
    await user.reload();
    await user.seesMapDrawn();
    await user.tapMap(treeAt(6));
    await user.sees('Tree 6', '#o-popup');
    await user.seesMapDrawn();
    await user.dragInMap(treeAt(6), [674030, 6580030]);
    await user.finds(placeOf('trees.6'), near(treeAt(6)));
    expect(await sync(user)).toContain('No edits were sent.');
  });

  it('draws the server’s geometry type when geometryType is left out', async () => {
    const attributes = [{ name: 'name', title: 'Name', type: 'text', defaultValue: 'Lawn' }];
    const areas = { ...untyped, name: 'areas', offlineStoreName: 'areas', attributes };
    const user = await start({ layers: [areas, untyped], editor: { defaultLayer: 'areas' } });
    await draw(user, [673950, 6580050]);
    for (const corner of [[673980, 6580050], [673980, 6580080], [673950, 6580050]]) await user.tapMap(corner); // prettier-ignore
    await hasUnsynced(user, 1);
    await sync(user);
    expect((await server.rows('areas')).at(-1)).toMatchObject({
      name: 'Lawn',
      geometry: { type: 'MultiPolygon' },
    });
  });

  it('shows every move that a sync brings, after the editor has been opened and closed', async () => {
    const user = await start({ layers: [untyped] });
    await user.reload();
    await openEditor(user);
    await user.press('Redigera');
    const moved = [9, 10, 11, 12].map((n) => ({ n, place: [674000 + n * 10, 6580010] }));
    await server.sql(
      ...moved.map(({ n, place }) => `UPDATE trees SET geom = ${moveTo(place)} WHERE fid = ${n}`),
    );
    await sync(user);
    for (const { n, place } of moved) await user.finds(placeOf(`trees.${n}`), near(place));
  });

  it('asks before an edit replaces a colleague’s move that the user has not seen', async () => {
    const user = await start({ layers: [trees], editor: { autoSave: false } });
    const theirs = [674020, 6580070];
    await select(user, treeAt(5));
    await user.dragInMap(treeAt(5), [674090, 6580030]);
    await server.sql(`UPDATE trees SET geom = ${moveTo(theirs)} WHERE fid = 5`);
    await useTool(user, 'Sync');
    await user.press('Sync without them');
    await user.sees('Everything is synced.', DIALOG);
    await user.press('Close', DIALOG);

    await useTool(user, 'Sync');
    await user.press('Save and sync');
    await user.sees('Someone else has changed the same feature.', DIALOG);
    expect((await tree(5)).geometry.coordinates).toEqual(near(theirs));
  });

  it('stores an unticked box of a new feature as false, and leaves an old feature’s NULL', async () => {
    const attributes = [{ ...trees.attributes[0], defaultValue: 'Unticked' }, ...trees.attributes.slice(1)];
    const user = await start({ layers: [{ ...trees, attributes }], editor: { autoForm: true } });
    await draw(user, [674010, 6580110]);
    await hasUnsynced(user, 1);
    await fillForm(user, 'trees', {});
    await editTree(user, 3, { note: 'looked at' });
    await sync(user);
    expect([await named('Unticked'), await tree(3)]).toMatchObject([[{ alive: false }], { alive: null }]);
  });

  it('keeps the remove button in the form of a new feature that can have children', async () => {
    const attributes = [{ ...trees.attributes[0], defaultValue: 'Mistake' }];
    const relatedLayers = [{ layerName: 'visits', FK: 'tree_id', cascadingDelete: 'cascade' }];
    const user = await start({
      layers: [{ ...trees, attributes, relatedLayers }, visits],
      editor: { autoForm: true },
    });
    await draw(user, [674030, 6580110]);
    await user.press('.row-reverse button', '#o-relatedtables-form-trees');
    await fillForm(user, 'visits', { remark: 'goes with it' });
    await hasUnsynced(user, 2);
    await user.press('Ta bort', '.o-form-save');
    await hasUnsynced(user, 0);
    await user.finds(`document.querySelector('#o-form')`, null);
  });

  it('finds no conflict in a stamp that every edit sets, and still finds one in a field', async () => {
    const stamp = { name: 'seen', type: 'hidden', defaultValue: { type: 'timestamp', updateOnEdit: true } };
    const user = await start({
      layers: [{ ...trees, attributes: [...trees.attributes.slice(0, 3), stamp] }],
    });
    await editTree(user, 2, { age: '21' });
    await editTree(user, 4, { note: 'mine' });
    await server.sql(`UPDATE trees SET note = 'theirs', seen = '2025-01-01T00:00:00Z' WHERE fid IN (2, 4)`);
    const report = await sync(user, '1 edit needs your decision');
    expect(report).not.toContain('Your edits replaced');
    expect(await tree(2)).toMatchObject({
      age: 21,
      note: 'theirs',
      seen: expect.not.stringMatching(/^2025.01.01/),
    });
  });

  it('shows and stores times in the device’s zone, where the database holds instants', async () => {
    const postgis = isGeoServer ? server : await startQgisOnPostgis({ tables: ['trees'] });
    if (postgis !== server) onTestFinished(() => postgis.stop());
    const user = await start({ layers: [trees] }, { url: postgis.url, timezoneId: 'Europe/Stockholm' });
    await select(user, treeAt(7));
    await user.press('#o-editor-attribute');
    await user.finds(`document.querySelector('#input-trees-seen').value`, '2024-03-01T13:30:45');
    await user.page.fill('#input-trees-seen', '2024-07-01T10:15');
    await user.press('#o-save-button-trees');
    await editTree(user, 8, { age: '8' });
    await sync(user);
    expect([await tree(7, postgis), await tree(8, postgis)]).toMatchObject([
      { seen: '2024-07-01 08:15:00+00' },
      { seen: '2024-03-01 12:30:45.123+00' },
    ]);
    await user.finds(`source('trees').getFeatureById('trees.7').get('seen')`, '2024-07-01T10:15:00+02:00');
  });

  it('says when a view holds more than is drawn, and lets go of what is far away but not in use', async () => {
    const user = await start({ layers: [{ ...trees, offlineMaxFeatures: 5 }] }, PHONE);
    const lookAt = (place: number[], resolution: number) =>
      user.run(
        `viewer.getMap().getView().animate({ center: [${place}], resolution: ${resolution}, duration: 0 })`,
      );
    await user.sees('Trees: only some features are drawn. Zoom in to see all.');
    await hasTrees(user, 5);
    await takePicture(user, 'overflow');
    await user.run(`viewer.getLayer('trees').setVisible(false)`);
    await user.finds(`document.querySelector('.oo-overflow').textContent`, '');
    await user.run(`viewer.getLayer('trees').setVisible(true)`);

    await lookAt([673975, 6580010], 0.25);
    await user.finds(`document.querySelector('.oo-overflow').textContent`, '');
    await select(user, treeAt(1));
    await lookAt([675500, 6581500], 0.25);
    await user.finds(`source('trees').getFeatures().map((each) => each.getId())`, ['trees.1']);
  });

  it('starts from the page and the index.json of the docs', async () => {
    const manual = await readFile(join(repository, 'docs/origo.md'), 'utf8');
    const blockOf = (language: string) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(manual)[1];
    const config = JSON.parse(
      blockOf('json')
        .replace('"ortho"', '"areas"')
        .replaceAll('park:', isGeoServer ? 'park:' : ''),
    );
    config.source.city.url = server.url;
    const site = await serveOrigo(config, { files: { 'init-offline.js': '' } });
    site.files['index.html'] = site.files['index.html'].replace(
      /<script[^]*/,
      blockOf('html').replace("Origo('", "window.origo = Origo('"),
    );
    const user = await visit(site);
    await useTool(user, 'Ladda ner');
    for (const label of ['Denna vy', 'Starta nedladdning']) await user.press(label);
    await user.sees('Uppdatera', DIALOG);
    await user.press('Stäng', DIALOG);
    await user.seesColor([674080, 6580020], [255, 0, 0]);
    await takePicture(user, 'docs');
    await editTree(user, 1, { name: 'From the docs' });
    await hasUnsynced(user, 1);
  });
});
