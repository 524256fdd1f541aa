import { expect, it, onTestFinished } from 'vitest';
import { startProxy, startQgisOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';
import { mapConfig, serveOrigo, trees } from './support/site';
import { downloadView, draw, editTree, fillForm, hasTrees, hasUnsynced, sync } from './support/steps';
import { openBrowser } from './support/user';

describeWith(['origo', 'qgis', 'postgis', 'chromium'], 'a source with "protocol": "ogcapi"', () => {
  it('is downloaded, edited with no server, and synced', async () => {
    const [server, browser] = await Promise.all([startQgisOnPostgis({ tables: ['trees'] }), openBrowser()]);
    const proxy = await startProxy(new URL('/wfs3', server.url).href);
    const source = { city: { url: proxy.url, protocol: 'ogcapi' } };
    const site = await serveOrigo(
      mapConfig(proxy.url, { layers: [trees], source, editor: { autoForm: true } }),
    );
    onTestFinished(() => Promise.all([browser.close(), site.stop(), proxy.stop(), server.stop()]));
    const user = await browser.visit(site.url);
    await downloadView(user);
    await proxy.unreachable();
    await user.reload();
    await hasTrees(user, 12);

    await editTree(user, 2, { note: 'Hollow' });
    await draw(user, [674_100, 6_580_030]);
    await fillForm(user, 'trees', { name: 'Elm' });
    await hasUnsynced(user, 2);
    await proxy.reachable();
    await sync(user);
    const changed = `SELECT name, note, ST_AsText(geom, 3) AS at FROM trees WHERE fid IN (2, 13) ORDER BY fid`;
    expect(await server.sql(changed)).toEqual([
      { name: 'Tree 2', note: 'Hollow', at: 'POINT(674020.123 6580020.988)' },
      expect.objectContaining({ name: 'Elm' }),
    ]);
    expect(proxy.requests.filter(({ params }) => params.SERVICE)).toEqual([]);
    expect(user.errors).toEqual([]);
  });
});
