import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startDemoServer } from '../../demo/server';
import { buildOrigoExample } from '../../packages/origo-adapter/example/build';
import { launchChromiumProfile, listen, origoDir, removeFolder, serve, tempFolder } from '../support';
import { describeWith } from '../support/describe-with';
import { plugIn } from './support/site';
import { DIALOG, draw, fillForm, hasUnsynced, useTool } from './support/steps';
import { User } from './support/user';

describeWith(['origo', 'chromium'], 'the Origo example', () => {
  it('starts with its map and its unsynced edit after the server has stopped and the browser restarted', async () => {
    const folder = await tempFolder('origo-example');
    await buildOrigoExample(join(folder, 'site'), origoDir, await plugIn());
    const [site, server] = await Promise.all([serve({ root: join(folder, 'site') }), startDemoServer()]);
    // The example has its map server at /ows on the page's own origin.
    const front = await listen(async (request, response) => {
      const { method, url, headers } = request;
      const body = method === 'POST' ? Buffer.concat(await request.toArray()) : undefined;
      const target = new URL(url, url.startsWith('/ows') ? server.url : site.url);
      const reply = await fetch(target, {
        method,
        body,
        headers: { 'content-type': headers['content-type'] ?? '' },
      });
      response.writeHead(reply.status, { 'content-type': reply.headers.get('content-type') ?? '' });
      response.end(Buffer.from(await reply.arrayBuffer()));
    });

    let user: User;
    async function startBrowser() {
      const context = await launchChromiumProfile(join(folder, 'profile'), {
        viewport: { width: 600, height: 600 },
      });
      user = new User(await context.newPage(), context);
      await user.open(`${front.origin}/`);
    }
    onTestFinished(async () => {
      await Promise.all([user?.close(), front.stop(), site.stop(), server.stop()]);
      await removeFolder(folder);
    });

    await startBrowser();
    await user.finds(`window.offlineAppShell?.status?.cached`, true);
    await useTool(user, 'Ladda ner');
    await user.sees('Tryck på två motsatta hörn', '.oo-toolbar');
    await user.tapMap([460000, 6490000]);
    await user.tapMap([600000, 6620000]);
    await user.press('Starta nedladdning');
    await user.sees('Sparade områden', DIALOG);
    await user.press('Stäng', DIALOG);
    await useTool(user, 'Offlineläge');
    await draw(user, [480000, 6600000]);
    await fillForm(user, 'sites', { name: 'I skogen' });
    await user.finds(
      `source('sites').getLocalEdits().then(({ insert }) => insert[0]?.get('name'))`,
      'I skogen',
    );
    await user.close();
    await front.stop();

    await startBrowser();
    await hasUnsynced(user, 1);
    await user.finds(`source('sites').getFeatures().some((site) => site.get('name') === 'I skogen')`, true);
    await user.finds(
      `viewer.getLayer('world__offline').getData(viewer.getMap().getPixelFromCoordinate([520000, 6550000]))?.[3]`,
      255,
    );
    await user.fill('#hjl', 'skog');
    await user.press('.awesomplete li');
    await user.sees('Namn: I skogen', '#o-popup');
    await user.press('.oo-opener');
    await user.press('.oo-strip');
    await user.sees(
      /Appen startar utan nätverk\.\s+1 område är nedladdat\.[^]+1 ändring är inte synkad\./,
      DIALOG,
    );
    await user.press('Stäng', DIALOG);

    await front.start();
    await useTool(user, 'Synka');
    await user.sees('Allt är synkat.', DIALOG);
    expect(
      server.tables.sites.rows().filter(({ properties }) => properties.name === 'I skogen'),
    ).toHaveLength(1);
    expect(user.errors).toEqual([]);
  });
});
