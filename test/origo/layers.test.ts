import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { bundle, repository, startMapServer, startProxy } from '../support';
import { describeWith } from '../support/describe-with';
import { MAP_SERVER, startPark } from './support/server';
import { mapConfig, parks, serveOrigo, treeAt, trees, visits } from './support/site';
import { DIALOG, downloadView, hasTrees, openClear, useTool } from './support/steps';
import { openBrowser } from './support/user';

const [RED, GREEN, WHITE] = [[255, 0, 0], [0, 160, 0], [255, 255, 255]]; // prettier-ignore
const IN_PARK = [674080, 6580020];
const shownParks = { ...parks, group: 'root', visible: true };

describeWith(['origo', MAP_SERVER, 'mapserver', 'chromium'], 'offline layers in the rest of Origo', () => {
  let park, browser;
  beforeAll(async () => void ([park, browser] = await Promise.all([startPark(), openBrowser()])));
  afterAll(() => Promise.all([browser?.close(), park?.stop()]));

  async function start(options, { server = park, ...page } = {}) {
    const proxy = await startProxy(server.url);
    const site = await serveOrigo(mapConfig(proxy.url, { editor: false, ...options }), page);
    const user = await browser.visit(site.url);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop(), proxy.stop()]);
      expect(user.errors).toEqual([]);
    });
    return { user, site, proxy };
  }

  async function startInTheForest(options) {
    const started = await start(options);
    await downloadView(started.user);
    await started.proxy.unreachable();
    await started.user.reload();
    return started;
  }

  it('shows feature info and prints from inside a GROUP layer, with no server', async () => {
    const layers = [
      {
        name: 'both',
        title: 'Both',
        type: 'GROUP',
        style: 'green',
        group: 'root',
        visible: true,
        layers: [{ ...shownParks, queryable: true }, trees],
      },
    ];
    const { user } = await startInTheForest({
      layers,
      controls: [{ name: 'print', options: { placement: ['screen'] } }],
    });
    await useTool(user, 'Go offline');
    await user.press('.oo-opener');
    await user.seesColor(treeAt(2), GREEN);
    await user.tapMap(treeAt(2));
    await user.sees('Tree 2', '#o-popup');

    await user.press('.o-print');
    await user.seesMapDrawn();
    const [download] = await Promise.all([
      user.page.waitForEvent('download', { timeout: 90_000 }),
      user.press('Create png'),
    ]);
    const { data } = PNG.sync.read(await readFile(await download.path()));
    const patchOf = (color) =>
      Buffer.from(
        Array(4)
          .fill([...color, 255])
          .flat(),
      );
    expect([RED, GREEN].map((color) => data.includes(patchOf(color)))).toEqual([true, true]);
  });

  it('shows the stored legend in the legend and in print, with no server', async () => {
    const layers = [{ ...shownParks, hasThemeLegend: true, legendParams: { LAYERTITLE: 'FALSE' } }];
    const { user, proxy } = await startInTheForest({
      layers,
      controls: [{ name: 'print', options: { placement: ['screen'], showPrintLegend: true } }],
    });
    expect(proxy.requests.map(({ params }) => params)).toContainEqual(
      expect.objectContaining({ REQUEST: 'GetLegendGraphic', LAYERTITLE: 'FALSE' }),
    );
    const isShown = (selector) =>
      `[...document.querySelectorAll('${selector}')].some((image) => image.src.startsWith('data:image/png') && image.naturalWidth > 1)`;
    await user.finds(isShown('img.extendedlegend'), true);
    await user.press('.o-print');
    await user.finds(isShown('.legend-WMS img'), true);
  });

  it('exports all that is stored, picks styles and clusters, with no server', async () => {
    const stylePicker = [{ title: 'Green', style: 'green' }, { title: 'Red', style: 'red' }]; // prettier-ignore
    const clusters = {
      ...trees,
      name: 'trees__clusters',
      title: 'Clusters',
      layerType: 'cluster',
      clusterStyle: 'green',
      clusterOptions: { clusterDistance: 500 },
      visible: false,
    };
    const { user, site } = await startInTheForest({
      layers: [
        { ...trees, exportable: true, zoomToExtent: true, stylePicker },
        { ...clusters, group: 'none' },
      ],
    });
    await user.seesColor(treeAt(6), GREEN);
    site.files['index.json'] = JSON.stringify({
      ...JSON.parse(site.files['index.json']),
      center: [675500, 6581500],
    });
    await user.reload();
    await user.press('Layer');
    await user.press('Show layer info');
    await user.seesMapDrawn();
    await hasTrees(user, 0);
    const [download] = await Promise.all([user.page.waitForEvent('download'), user.press('Save layer')]);
    expect(JSON.parse(await readFile(await download.path(), 'utf8')).features).toHaveLength(12);

    await user.reload();
    await user.press('Layer');
    await user.press('Show layer info');
    await user.press('Zoom to');
    await user.finds(`Math.round(viewer.getMap().getView().getCenter()[0])`, 674065);
    await user.press('Show layer info');
    await user.press('Show layer information');
    await user.press('.o-stylepicker button');
    await user.press('Red');
    await user.seesColor(treeAt(6), RED);

    await user.run(
      `[viewer.getMap().getView().setZoom(0), viewer.getLayer('trees__clusters').setVisible(true)]`,
    );
    await user.finds(
      `source('trees__clusters').getFeatures().map((each) => each.get('features').length)`,
      [12],
    );
  });

  it('applies css to both types, and turns a theme off, with no server', async () => {
    const themed = (color, filter) => [{ label: color, filter, circle: { radius: 7, fill: { color } } }];
    const { user } = await startInTheForest({
      layers: [
        { ...trees, style: 'byAge', thematicStyling: true, css: { filter: 'invert(1)' } },
        { ...shownParks, css: { filter: 'brightness(0)' } },
      ],
      styles: { byAge: [themed('red', '[age] == 1'), themed('lime', '[age] == 2')] },
    });
    const [BLACK, CYAN, MAGENTA] = [[0, 0, 0], [0, 255, 255], [255, 0, 255]]; // prettier-ignore
    await user.seesColor(IN_PARK, BLACK);
    await user.seesColor(treeAt(5), CYAN);
    await user.seesColor(treeAt(6), MAGENTA);

    await user.press('Layer');
    await user.press('.round:first-child', 'li:first-child'); // The layer's icon unfolds its themes.
    await user.press('Växla synlighet', 'li.padding-y-smallest:first-child');
    await user.seesColor(treeAt(5), BLACK);
    await user.seesColor(treeAt(6), MAGENTA);
  });

  it('shows feature info without its attachments, with no server', async () => {
    const service = await startProxy(park.url);
    onTestFinished(() => service.stop());
    service.dropRequest(/attachments/, Infinity);
    const attachments = { url: service.url, groups: [{ name: 'photos', linkAttribute: 'photo' }] };
    const { user } = await startInTheForest({ layers: [{ ...trees, attachments }] });
    await user.seesColor(treeAt(2), GREEN);
    await user.tapMap(treeAt(2));
    await user.sees('Tree 2', '#o-popup');
    expect(user.prompts).toEqual([]);
  });

  it('names a parent and a child of which only one is offline, and a child that does not exist', async () => {
    const related = (layerName) => ({ relatedLayers: [{ layerName, FK: 'tree_id' }] });
    const { user } = await start({
      layers: [
        { ...trees, ...related('visits__online') },
        { ...trees, ...related('visits'), name: 'trees__online', type: 'WFS' },
        { ...visits, name: 'visits__online', type: 'WFS' },
        { ...visits, ...related('park:trees') },
      ],
    });
    await user.sees(
      /Layer “trees” has “visits__online” in "relatedLayers".* Give both the type WFSOFFLINE/,
      DIALOG,
    );
    await user.sees('Layer “trees__online” has “visits” in "relatedLayers"', DIALOG);
    await user.sees(
      '“park:trees” in "relatedLayers", but no layer has that name. Leave out any prefix',
      DIALOG,
    );
  });

  it('shares the selected feature in a link, and finds a search hit, with no server', async () => {
    const search = {
      url: 'hits.json',
      searchAttribute: 'name',
      layerNameAttribute: 'layer',
      idAttribute: 'id',
      minLength: 2,
    };
    const { user, site } = await startInTheForest({
      layers: [{ ...trees, searchable: true }],
      controls: [{ name: 'search', options: search }],
    });
    site.files['hits.json'] = JSON.stringify([{ name: 'Fourth tree', layer: 'trees', id: 4 }]);
    await user.fill('#hjl', 'Fourth');
    await user.press('.awesomplete li');
    await user.sees('Tree 4', '#o-popup');

    const link = await user.run(`viewer.permalink.getPermalink(viewer)`);
    expect(link).toContain('feature=trees.4');
    await user.page.goto('about:blank');
    await user.open(link);
    await user.sees('Tree 4', '#o-popup');
  });

  it('works with no control, through the methods of the sources', async () => {
    const { user, site, proxy } = await start({
      layers: [
        { ...trees, filter: 'age = 1' },
        { ...shownParks, clip: true, offlineMinZoom: 0, offlineMaxZoom: 2 },
      ],
    });
    const config = JSON.parse(site.files['index.json']);
    site.files['index.json'] = JSON.stringify({ ...config, controls: [] });
    await user.reload();
    const extent = '[674000, 6580000, 674060, 6580060]';
    expect(await user.run(`source('areas__offline').calculateEstimateForExtent(${extent})`)).toEqual({
      numberOfTiles: 12,
      estimateBytes: 12 * 256 * 256 * 0.1,
    });

    await user.run(`source('areas__offline').preload(${extent}, (progress) => (window.progress = progress))`);
    await user.run(`source('trees').preload(${extent})`);
    await user.finds(`progress.fraction`, 1);
    await user.finds(`source('trees').getFeatures().map((tree) => tree.getId()).sort()`, [
      'trees.1',
      'trees.5',
    ]);
    await user.finds(
      `source('trees').getExtents().then((outlines) => outlines.map((each) => each.getGeometry().getExtent()))`,
      [JSON.parse(extent)],
    );
    await user.seesColor([674050, 6580020], RED);
    await user.seesColor(IN_PARK, WHITE);

    await proxy.unreachable();
    await expect(user.run(`source('trees').preload(${extent})`)).rejects.toThrow('Layer "trees"');
    await expect(user.run(`source('trees').syncEdits()`)).rejects.toThrow('Layer "trees"');
    await user.run(`source('trees').clearStorage()`);
    await hasTrees(user, 0);
    await user.seesColor([674050, 6580020], RED);
  });

  it('loads lazily as an ES module, and reads MapServer in another CRS than the map’s', async () => {
    const server = await startMapServer();
    onTestFinished(() => server.stop());
    const module = await bundle(join(repository, 'packages/origo-adapter/src/index.ts'), {
      external: ['proj4'],
    });
    const lazily = `window.origo = Origo('index.json', { controls: { offline: async () => (await import('./adapter.js')).install(Origo) } });`;
    const background = {
      ...trees,
      projection: 'EPSG:3857',
      editable: false,
      offlineUseLayerExtent: true,
      requestMethod: 'post',
    };
    const { user } = await start(
      { layers: [background, shownParks] },
      { server, start: lazily, files: { 'adapter.js': module } },
    );
    await user.run(`source('trees').preload([673000, 6579000, 673001, 6579001])`);
    await hasTrees(user, 12);
    await user.finds(`source('trees').getExtents()`, []);
    await user.finds(
      `source('trees').getFeatureById('trees.3').getGeometry().getCoordinates()`,
      treeAt(3).map((n) => expect.closeTo(n, 2)),
    );
    await downloadView(user);
    await user.seesColor(IN_PARK, RED);
  });

  it('shares a store between apps on one origin, and clears only an app’s own layers', async () => {
    const { user, site, proxy } = await start({ layers: [trees, shownParks] });
    await downloadView(user);
    const first = site.files['index.json'];
    site.files['index.json'] = JSON.stringify(
      mapConfig(proxy.url, { editor: false, layers: [{ ...trees, name: 'trees__other' }] }),
    );
    await user.reload();
    await user.finds(`source('trees__other').getFeatures().length`, 12);
    await openClear(user);
    await user.press('Clear', DIALOG);
    await user.sees('The local data is removed.');

    site.files['index.json'] = first;
    await user.reload();
    await user.seesColor(IN_PARK, RED);
    await hasTrees(user, 0);
  });

  it('names each configuration mistake and its fix, and starts the rest of the map', async () => {
    const layers = [
      { ...trees, name: 'nameless', offlineStoreName: undefined },
      { ...parks, name: 'lost', source: 'ctiy' },
      { ...trees, name: 'visits' },
      { ...parks, name: 'deep', offlineStoreName: 'deep', offlineMinZoom: 9, visible: true },
      trees,
    ];
    const { user } = await start({ layers, editor: { isActive: true } });
    await user.sees('Layer “nameless” has no offlineStoreName. Give it one', DIALOG);
    await user.sees(
      'Layer “lost” has the source “ctiy”, which is not defined. Add it under "source", or use one of these: city.',
      DIALOG,
    );
    await user.sees(
      'Layers “visits” and “trees” hold different data but have the same offlineStoreName',
      DIALOG,
    );
    await user.sees('Layer “deep” has a wrong value in "offlineMinZoom"', DIALOG);
    await user.press('Close', DIALOG);
    await user.run(`void viewer.getControlByName('editor').createFeature('nameless')`);
    await user.sees('Not saved. Layer “nameless” has no offlineStoreName.');
    await downloadView(user);
    await hasTrees(user, 12);
  });
});
