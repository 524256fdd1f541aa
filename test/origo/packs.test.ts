import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { removeFolder, startAttachmentServer, startNginx, startProxy, tempFolder } from '../support';
import { describeWith } from '../support/describe-with';
import { district, makePacks, openPackFile } from './support/packs';
import { MAP_SERVER, startPark } from './support/server';
import { mapConfig, parks, serveOrigo, trees, visits } from './support/site';
import { DIALOG, editTree, sync, useTool } from './support/steps';
import { openBrowser, PHONE, takePicture } from './support/user';

// prettier-ignore
const DISTRICTS = [
  district('Park <b>', [[-60, -40], [170, -60], [200, 160], [40, 220], [-80, 150]]),
  district('Island', [[170, -60], [560, -40], [520, 130], [200, 160]]),
];
const PARK = '[aria-label="Park <b>"]';

describeWith(['chromium', 'origo', 'nginx', MAP_SERVER], 'prepared areas in Origo', () => {
  let server, proxy, host, browser, folder, config, site, files;
  const night = () => makePacks(folder, config, DISTRICTS);
  beforeAll(async () => {
    [server, browser, folder] = await Promise.all([startPark(), openBrowser(), tempFolder('packs')]);
    [proxy, host] = await Promise.all([startProxy(server.url), startNginx(join(folder, 'out'))]);
    files = await startAttachmentServer();
    const attachments = { url: files.url, groups: [{ name: 'photos' }] };
    const layers = [
      { ...trees, attachments, offlineAttachments: true },
      visits,
      { ...parks, visible: true, offlineMaxZoom: 2 },
    ];
    config = mapConfig(proxy.url, { layers, offline: { packs: `${host.url}catalogue.json` } });
    site = await serveOrigo(config);
    await night();
  }, 600_000);
  afterAll(() =>
    Promise.all([
      browser?.close(),
      server?.stop(),
      proxy?.stop(),
      host?.stop(),
      site?.stop(),
      files?.stop(),
      removeFolder(folder),
    ]),
  );

  async function visit() {
    const user = await browser.visit(site.url, PHONE);
    onTestFinished(() => user.close());
    async function open() {
      await useTool(user, 'Download');
      await takePicture(user, 'packs-tool');
      await user.press('Prepared');
    }
    await open();
    return { user, open };
  }

  it('are made from index.json, installed with a tap, edited, and updated', async () => {
    const { user, open } = await visit();
    await user.sees(/Park <b>\s+\d+ kB\s+.*20\d\d[^]*Island/, DIALOG);
    const before = proxy.requests.length;
    await user.press('Install', PARK);
    await user.sees(/to get the area’s photos[^]*On this device/, PARK);
    await takePicture(user, 'packs-installed');
    await user.press('Close', DIALOG);
    await user.seesColor([674090, 6580020], [255, 0, 0]);
    expect(proxy.requests.slice(before)).toEqual([]);

    await editTree(user, 3, { note: 'From a pack' });
    await night();
    await open();
    await user.sees('newer than the one on this device', PARK);
    await takePicture(user, 'packs');
    await user.press('Update', PARK);
    await user.sees('On this device', PARK);
    await user.press('Close', DIALOG);
    await sync(user);
    expect((await server.rows('trees')).filter(({ note }) => note === 'From a pack')).toHaveLength(1);
    expect(user.errors).toEqual([]);
  });

  it('are opened from a file when the list cannot be fetched', async () => {
    await host.stop();
    const { user } = await visit();
    await user.sees('You can still open a file', DIALOG);
    const buffer = await readFile(join(folder, 'out/island.zip'));
    await openPackFile(user, buffer.subarray(0, -100));
    await user.sees(/could not be installed[^]*cut off/, DIALOG);
    await takePicture(user, 'packs-fault');
    await openPackFile(user, buffer);
    await user.sees('“Island” is downloaded.', DIALOG);
  });
});
