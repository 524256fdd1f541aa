import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { startAttachmentServer, startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { MAP_SERVER, startPark } from './support/server';
import { mapConfig, serveOrigo, treeAt, trees } from './support/site';
import {
  attachFile,
  deleteAt,
  DIALOG,
  downloadView,
  draw,
  fillForm,
  hasUnsynced,
  select,
  sync,
  useTool,
} from './support/steps';
import { openBrowser, takePicture } from './support/user';

/** A picture that is known by its width. */
function picture(name: string, width: number) {
  const png = new PNG({ width, height: 60 });
  png.data.fill(Buffer.from([width, 140, 60, 255]));
  return { name, mimeType: 'image/png', buffer: PNG.sync.write(png) };
}
const widths = (within: string) =>
  `[...document.querySelectorAll('${within} img')].map((img) => img.naturalWidth)`;

describeWith(['origo', MAP_SERVER, 'chromium'], 'attachments in Origo', () => {
  let park, proxy, browser;
  beforeAll(async () => {
    [park, browser] = await Promise.all([startPark(), openBrowser()]);
    proxy = await startProxy(park.url);
  });
  afterAll(() => Promise.all([browser?.close(), proxy?.stop(), park?.stop()]));

  /** Tree 2 has a picture on the server. */
  async function start(layer = {}) {
    const files = await startAttachmentServer();
    files.mock.put({ key: 2, group: 'photos', name: 'old.png', bytes: picture('', 100).buffer });
    const groups = [{ name: 'photos', title: 'Photos', linkAttribute: 'links', fileNameAttribute: 'names' }];
    const attributes = [
      { ...trees.attributes[0], defaultValue: 'Bare' },
      { url: 'links', linktext: 'names', splitter: ';' },
      { img: 'links', splitter: ';' },
    ];
    const layers = [{ ...trees, attributes, attachments: { url: files.url, groups }, ...layer }];
    const site = await serveOrigo(mapConfig(proxy.url, { layers }));
    await proxy.reachable();
    const user = await browser.visit(site.url);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop(), files.stop()]);
      expect(user.errors).toEqual([]);
    });
    await downloadView(user);
    await user.press('.oo-opener');
    await user.seesColor(treeAt(2), [0, 160, 0]);
    return { user, files };
  }

  async function openForm(user, coordinate) {
    await select(user, coordinate);
    await user.press('#o-editor-attribute');
  }

  it('shows, adds and removes pictures with no network, and syncs them under the real keys', async () => {
    const { user, files } = await start({ offlineAttachments: true });
    await Promise.all([files.stop(), proxy.unreachable()]);
    await user.tapMap(treeAt(2));
    await user.finds(widths('#o-popup'), [100]);

    const [place, name] = [[674050, 6580110], '<img src=x onerror=alert(1)>; R&D.png'];
    const [first, second] = [picture(name, 120), picture('image.png', 140)];
    await draw(user, place);
    await hasUnsynced(user, 1);
    await openForm(user, place);
    await attachFile(user, first);
    await user.finds(widths('#o-form'), []);
    await user.press('#o-attach-form-trees a');
    await user.finds(widths(DIALOG), [120]);
    await user.sees(name, DIALOG);
    await takePicture(user, 'attachment-shown');
    await user.press('Close', DIALOG);
    await fillForm(user, 'trees', { name: 'Photographed' });

    await openForm(user, treeAt(2));
    await attachFile(user, second);
    await takePicture(user, 'attachment-form');
    await user.press(
      '#o-attach-form-trees a:is([href$="attachments/' + files.mock.files[0].id + '"]) + button',
    );
    await user.finds(`document.querySelectorAll('#o-attach-form-trees a').length`, 1);
    await user.press('#o-save-button-trees');
    await user.finds(`document.querySelector('#o-editor-save').classList.contains('o-disabled')`, true);

    await user.reload();
    await hasUnsynced(user, 4);
    await user.finds(
      `source('trees').getFeatures().some((each) => each.get('name') === 'Photographed')`,
      true,
    );
    await user.seesMapDrawn();
    await user.tapMap(place);
    await user.finds(widths('#o-popup'), [120]);
    await takePicture(user, 'attachment-info');
    expect(user.prompts).toEqual([expect.stringContaining('old.png')]);

    await Promise.all([files.start(), proxy.reachable()]);
    await sync(user);
    const { fid } = (await park.rows('trees')).find((row) => row.name === 'Photographed');
    const stored = files.mock.files.map(({ key, group, bytes }) => [Number(key), group, bytes]);
    expect(stored.sort(([a], [b]) => a - b)).toEqual([
      [2, 'photos', second.buffer],
      [fid, 'photos', first.buffer],
    ]);
  });

  it('fetches what was not downloaded while it can, and asks about files that cannot be sent', async () => {
    const { user, files } = await start();
    expect(files.mock.requests).toEqual([]);
    await user.tapMap(treeAt(2));
    await user.finds(widths('#o-popup'), [100]);

    files.mock.objection = () => 'No.';
    for (const n of [3, 4]) {
      await openForm(user, treeAt(n));
      await attachFile(user, picture(`tree-${n}.png`, 100));
      await user.press('#o-save-button-trees');
    }
    await deleteAt(user, treeAt(4));
    await hasUnsynced(user, 3);
    await useTool(user, 'Sync');
    await user.sees(
      /2 edits need your decision[^]*tree-3.png\s+Tree 3[^]*refused[^]*tree-4.png[^]*feature has been deleted/,
      DIALOG,
    );
    await takePicture(user, 'attachment-set-aside');

    files.mock.objection = () => undefined;
    await user.press('Send again', DIALOG);
    await user.sees('1 edit needs your decision', DIALOG);
    await user.press('Discard', DIALOG);
    await user.sees('may be the only copy', DIALOG);
    await user.press('Discard', DIALOG);
    await user.sees('Everything is synced.', DIALOG);
    expect(files.mock.files.map(({ key }) => key)).toEqual(['2', '3']);
  });
});
