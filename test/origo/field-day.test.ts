import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAppShell } from '@offline/app-shell/node';
import { PNG } from 'pngjs';
import proj4 from 'proj4';
import { expect, it, onTestFinished } from 'vitest';
import { buildOrigoExample } from '../../packages/origo-adapter/example/build';
import { origoDir, removeFolder, serve, startAttachmentServer, startProxy, tempFolder } from '../support';
import { describeWith } from '../support/describe-with';
import { controlsInTheWay } from './support/layout';
import { MAP_SERVER, startPark } from './support/server';
import { mapConfig, parks, plugIn, treeAt, trees } from './support/site';
import { DIALOG, fillForm, hasTrees, hasUnsynced, useTool } from './support/steps';
import { openBrowser, takePicture } from './support/user';

const IPHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const [IN_PARK, RED] = [[674080, 6580020], [255, 0, 0]]; // prettier-ignore
const PHOTO = PNG.sync.write(new PNG({ width: 80, height: 60 }));
const STANDING_AT = [674020, 6580075];

describeWith(['origo', MAP_SERVER, 'chromium'], 'a day in the field', () => {
  it('goes from download to database by taps on a phone', { timeout: 900_000 }, async () => {
    const [park, browser, folder] = await Promise.all([startPark(), openBrowser(), tempFolder('field-day')]);
    const [proxy, files] = await Promise.all([startProxy(park.url), startAttachmentServer()]);
    const attributes = [
      { ...trees.attributes[0], defaultValue: 'New tree' },
      ...trees.attributes.slice(1, 3),
    ];
    const attachments = { url: files.url, groups: [{ name: 'photos', title: 'Photos' }] };
    const search = { url: 'search', searchAttribute: 'name', layerNameAttribute: 'layer', idAttribute: 'id' };
    const config = mapConfig(proxy.url, {
      layers: [
        { ...trees, attributes, offlineSearch: ['name'], attachments },
        { ...parks, style: 'thumbnail', visible: true, offlineShowLive: true },
      ],
      editor: { autoForm: true },
      controls: [{ name: 'search', options: search }],
    });
    await buildOrigoExample(folder, origoDir, await plugIn());
    async function publish() {
      await writeFile(join(folder, 'index.json'), JSON.stringify(config));
      await writeAppShell(folder);
    }
    await publish();
    const site = await serve({ root: folder });
    onTestFinished(async () => {
      await Promise.all([browser.close(), site.stop(), proxy.stop(), files.stop(), park.stop()]);
      await removeFolder(folder);
    });
    const [longitude, latitude] = proj4(config.proj4Defs[0].projection).inverse(STANDING_AT);
    const geolocation = { longitude, latitude, accuracy: 4 };
    const user = await browser.visit(site.url, { ...IPHONE, geolocation, permissions: ['geolocation'] });
    const before = await park.rows('trees');
    let step = 0;
    const look = (name: string) => takePicture(user, `day-${String(++step).padStart(2, '0')}-${name}`);

    // In the office.
    await user.finds(`window.offlineAppShell?.status?.cached`, true);
    await user.seesColor(IN_PARK, RED);
    await useTool(user, 'Download');
    await user.tapMap([673990, 6579990]);
    await look('choose-area');
    await user.tapMap([674140, 6580140]);
    await user.sees(/Trees\s+12 features/, DIALOG);
    await look('download');
    await user.press('Start download');
    await user.sees('Refresh', DIALOG);
    await user.press('Close', DIALOG);

    // In the forest.
    await Promise.all([site.stop(), files.stop(), proxy.unreachable(), user.context.setOffline(true)]);
    await user.reload();
    await user.seesColor(IN_PARK, RED);
    await hasTrees(user, 12);
    await look('started-offline');

    await user.fill('#hjl', 'tree 3');
    await user.sees('Tree 3', '.awesomplete li');
    await look('search');
    await user.press('.awesomplete li');
    await user.sees('Tree 3', '#o-popup');
    await user.press('Redigera');
    await user.press('#o-editor-attribute');
    await fillForm(user, 'trees', { note: 'Dead branch' });
    await hasUnsynced(user, 1);

    await user.press('Add here');
    await user.sees('Accuracy: ±4 m', DIALOG);
    await look('add-here');
    await user.press('Add the point');
    await user.sees('Photos', '#o-attach-form-trees');
    await user.fill('#input-trees-name', 'Young oak');
    await user.fill('#input-trees-age', '3');
    const [camera] = await Promise.all([
      user.page.waitForEvent('filechooser'),
      user.press('.row-reverse label', '#o-attach-form-trees'),
    ]);
    await camera.setFiles({ name: 'oak.png', mimeType: 'image/png', buffer: PHOTO });
    await user.sees('oak.png', '#o-attach-form-trees');
    await look('photo');
    await user.press('#o-save-button-trees');
    await user.finds(
      `source('trees').getLocalEdits().then(({ insert }) => insert[0]?.get('name'))`,
      'Young oak',
    );
    await hasUnsynced(user, 3);

    await user.reload();
    await useTool(user, 'Edits');
    await user.sees(/Young oak\s+Trees · new[^]+Tree 3\s+Trees · changed[^]+Note: Dead branch/, DIALOG);
    await user.sees(/oak.png\s+Young oak/, DIALOG);
    await look('edits');
    await user.press('Show', `${DIALOG} [aria-label="Young oak"]`);
    await user.sees(/3 unsynced edits\s+Not synced on this device yet/, '.oo-strip');
    await user.seesColorNear(treeAt(3), [217, 107, 0]);
    await look('marks');

    // Back in reach, where a colleague has been at the same tree and the app has a new version.
    await park.sql(`UPDATE trees SET note = 'Pruned', age = 30 WHERE fid = 3`);
    await Promise.all([site.start(), files.start(), proxy.reachable(), user.context.setOffline(false)]);
    await useTool(user, 'Sync');
    await user.sees(/Mine\s+Theirs\s+Before\s+Note\s+Dead branch\s+Pruned/, DIALOG);
    await look('conflict');
    await user.press('Keep mine');
    await user.sees('Everything is synced.', DIALOG);
    await look('synced');
    await user.press('Close', DIALOG);
    await user.sees(/Last sync: /, '.oo-strip');

    const rows = await park.rows('trees');
    expect(rows.slice(0, 12)).toEqual(before.with(2, { ...before[2], note: 'Dead branch', age: 30 }));
    expect(rows.slice(12)).toMatchObject([
      { name: 'Young oak', age: 3, geometry: { coordinates: STANDING_AT.map((n) => expect.closeTo(n, 2)) } },
    ]);
    expect(files.mock.files.map(({ key, bytes }) => [Number(key), bytes])).toEqual([[rows[12].fid, PHOTO]]);

    config.zoom++;
    await publish();
    await user.page.setViewportSize({ width: 360, height: 640 });
    await user.run(`offlineAppShell.update()`);
    await user.page
      .locator('#offline-app-shell-notice')
      .getByText(/new version/)
      .waitFor();
    expect(await user.page.evaluate(controlsInTheWay)).toEqual([]);
    await look('update');
    await user.press('Redigera');
    expect(await user.page.evaluate(controlsInTheWay)).toEqual([]);
    expect([user.errors, user.prompts]).toEqual([[], []]);
  });
});
