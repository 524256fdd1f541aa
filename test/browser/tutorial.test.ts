import { readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAppShell } from '@offline/app-shell/node';
import { build, preview } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { startDemoServer } from '../../demo/server';
import { TREES } from '../../demo/server/trees';
import vitestConfig from '../../vitest.config';
import { freePort, launchChromium, removeFolder, repository, tempFolder } from '../support';
import { describeWith } from '../support/describe-with';

describeWith(['chromium'], 'the tutorial', () => {
  it('leads from the files on its page to a tree on the server', async () => {
    const [server, root, port, browser] = await Promise.all([
      startDemoServer({ tables: [TREES] }),
      tempFolder('tutorial'),
      freePort(),
      launchChromium(),
    ]);
    onTestFinished(() => Promise.all([browser.close(), server.stop(), removeFolder(root)]).then(() => {}));

    const tutorial = await readFile(join(repository, 'docs/tutorial.md'), 'utf8');
    for (const [, name, code] of tutorial.matchAll(/^Save this as `(.+?)`.*?```\w+\n(.*?)^```/gms))
      await writeFile(join(root, name), code.replace(':8035', `:${server.port}`));
    // In place of the install, which has a test of its own.
    await symlink(join(repository, 'node_modules'), join(root, 'node_modules'));
    const alias = (vitestConfig.resolve.alias as { find: RegExp; replacement: string }[])
      .filter(({ find }) => find instanceof RegExp)
      .flatMap((each) => [
        each,
        { ...each, find: new RegExp(each.find.source.replace('@offline', 'offline-maps')) },
      ]);
    await build({ root, logLevel: 'error', resolve: { alias } });
    await writeAppShell(join(root, 'dist'));

    const startVite = () => preview({ root, logLevel: 'error', preview: { host: '127.0.0.1', port } });
    let vite = await startVite();
    onTestFinished(() => vite.close());
    const page = await browser.newPage();
    const says = (text) => page.locator('output', { hasText: text }).waitFor();
    const showsTrees = (count) =>
      expect
        .poll(() => page.locator('#map path.leaflet-interactive').count(), { timeout: 30_000 })
        .toBe(count);

    await page.goto(`http://127.0.0.1:${port}/`);
    await page.click('#download');
    await says('Download: complete');
    await showsTrees(2);
    await page.waitForFunction('window.offlineAppShell?.status?.cached');

    await vite.close();
    await page.reload();
    await showsTrees(2);
    await page.locator('#map .leaflet-tile-loaded').first().waitFor();
    await page.click('#map');
    await showsTrees(3);
    await page.click('#sync');
    await says('Sent: 0, waiting: 1');

    vite = await startVite();
    await page.click('#sync');
    await says('Sent: 1, waiting: 0');
    expect(server.tables.trees.rows().slice(2)).toMatchObject([
      {
        geometry: { coordinates: [expect.closeTo(15.2, 1), expect.closeTo(59.3, 1)] },
        properties: { name: 'Oak', uuid: expect.stringMatching(/^[\da-f-]{36}$/) },
      },
    ]);
  });
});
