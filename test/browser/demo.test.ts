import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { preparePacks } from '../../demo/prepare-packs';
import { startDemoServer } from '../../demo/server';
import { SITE_PHOTOS } from '../../demo/server/site-photos';
import { buildDemo, serveFolder } from '../../demo/site';
import {
  launchChromium,
  launchChromiumProfile,
  removeFolder,
  startQgisOnPostgis,
  tempFolder,
} from '../support';
import { describeWith } from '../support/describe-with';
import { colourAt, expectColour, PATIENCE, pointOf, SEA, SWEDEN } from './maps/pixels';

const viewport = { width: 1100, height: 800 };
const [STOCKHOLM, FALUN, KARLSTAD] = [
  [18.07, 59.33],
  [15.63, 60.61],
  [13.5, 59.38],
];
const [SMALAND, BALTIC, NORTH_SEA] = [
  [15.3, 57.2],
  [17.6, 58.1],
  [7, 57],
];
const [UNSYNCED, SYNCED] = [
  [0xe0, 0x7b, 0x00],
  [0x14, 0x63, 0x5b],
];
/** OpenLayers takes any two clicks within 250 ms for a double click, however far apart, and zooms. */
const DOUBLE_CLICK_MILLISECONDS = 300;

/** The demo as a person uses it. */
async function visit(context, server) {
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  await page.goto(new URL('/', server.url).href);

  const sees = (text) => page.getByText(text).first().waitFor();
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  async function at(place) {
    const saved = await page.waitForFunction(
      () => Object.entries(localStorage).find(([key]) => key.startsWith('view'))?.[1],
    );
    const { center, zoom } = JSON.parse(await saved.jsonValue());
    const centre = [center[0] / 6378137, Math.atan(Math.sinh(center[1] / 6378137))].map(
      (angle) => (angle * 180) / Math.PI,
    );
    return pointOf(place, { centre, zoom, box: await page.locator('#map').boundingBox() });
  }
  async function click(place) {
    await page.waitForTimeout(DOUBLE_CLICK_MILLISECONDS);
    await page.mouse.click(...(await at(place)));
  }
  const shows = async (place, colour) => expectColour(page, await at(place), colour);
  async function save(values) {
    for (const [name, value] of Object.entries(values))
      await page.getByLabel(name, { exact: true }).fill(value);
    await press('Save');
    await page.locator('#editor').waitFor({ state: 'hidden' });
  }

  return {
    page,
    sees,
    press,
    at,
    click,
    shows,
    save,
    async download() {
      await press('Draw an area');
      await click([12.5, 61.2]);
      await click([19.3, 56.3]);
      await sees(/\d+ tiles and 9 features, about/);
      await press('Download');
      await sees('1 area downloaded');
    },
    async edit(place, values) {
      await shows(place, SYNCED);
      await click(place);
      await save(values);
    },
    async add(place, values) {
      await press('Add a feature');
      await sees('Click where it is');
      await click(place);
      await save(values);
    },
  };
}

describeWith(['chromium'], 'the demo', () => {
  let browser, folder;
  beforeAll(async () => {
    folder = await tempFolder('demo');
    [browser] = await Promise.all([launchChromium(), buildDemo(folder)]);
  });
  afterAll(() => Promise.all([browser.close(), removeFolder(folder)]));

  async function startServer(options = {}) {
    const server = await startDemoServer({
      pages: serveFolder(folder),
      tables: [SITE_PHOTOS],
      unique: ['name'],
      ...options,
    });
    onTestFinished(() => server.stop());
    return server;
  }
  async function newVisit(server) {
    const context = await browser.newContext({ viewport });
    onTestFinished(() => context.close());
    return visit(context, server);
  }
  const named = (server, name) =>
    server.tables.sites.rows().filter(({ properties }) => properties.name === name);

  it('takes a photo with the network cut, and shows it to a colleague after the sync', async () => {
    const server = await startServer();
    const { page, sees, press, click, shows, download } = await newVisit(server);
    const widthOf = (page) =>
      page.locator('#thumbnails img').evaluate((image) => image.decode().then(() => image.naturalWidth));
    await download();
    await page.getByRole('switch').uncheck();
    await shows(FALUN, SYNCED);
    await click(FALUN);
    const buffer = await page.screenshot({ type: 'jpeg' });
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Add a photo')]);
    await chooser.setFiles({ name: 'site.jpg', mimeType: 'image/jpeg', buffer });
    await sees('Photo of Falun');
    expect(await widthOf(page)).toBe(viewport.width);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/demo-photo.png` });

    await page.getByRole('switch').check();
    await press('Sync');
    await sees('Synced. 1 edit sent');
    const stored = server.tables.site_photos.rows().map(({ properties }) => properties);
    expect(stored).toMatchObject([{ feature_key: '11', file_data: buffer.toString('base64') }]);

    const colleague = await newVisit(server);
    await colleague.download();
    await colleague.shows(FALUN, SYNCED);
    await colleague.click(FALUN);
    expect(await widthOf(colleague.page)).toBe(viewport.width);
  });

  it('downloads, works with the network cut, and syncs when it is back', async () => {
    const server = await startServer();
    const { page, sees, press, at, click, shows, save, download, edit, add } = await newVisit(server);
    await download();
    await shows(SMALAND, SWEDEN);

    await page.getByRole('switch').uncheck();
    const requests = [];
    page.context().on('request', (request) => request.url().includes('/ows') && requests.push(request.url()));
    await page.reload();
    await sees('The network is off');
    await shows(SMALAND, SWEDEN);
    await shows(BALTIC, SEA);
    expect(await colourAt(page, await at(NORTH_SEA))).not.toEqual(SEA);

    await edit(STOCKHOLM, { samples: '12', visited: '2026-03-01' });
    await add(SMALAND, { name: '<b>Åseda</b> & co' });
    await sees('Added <b>Åseda</b> & co');
    await click(FALUN);
    await press('Delete');
    await sees('Deleted Falun');
    await click(KARLSTAD);
    await sees('Drag it');
    await page.mouse.down();
    await page.mouse.move(...(await at([13.5, 60.5])), { steps: 4 });
    await page.mouse.up();
    await save({});
    await press('Sync');
    await sees('0 sent, 4 waiting');
    expect(requests).toEqual([]);

    await page.getByRole('switch').check();
    await press('Sync');
    await sees('Synced. 4 edits sent');
    await sees('Every edit is synced');
    await shows(SMALAND, SYNCED);
    const near = (place) => place.map((degrees) => expect.closeTo(degrees, 0.8));
    expect(named(server, 'Stockholm')).toMatchObject([
      {
        geometry: { coordinates: STOCKHOLM },
        properties: { status: 'done', samples: 12, visited: '2026-03-01' },
      },
    ]);
    expect(named(server, '<b>Åseda</b> & co')).toMatchObject([{ geometry: { coordinates: near(SMALAND) } }]);
    expect(named(server, 'Karlstad')).toMatchObject([{ geometry: { coordinates: near([13.5, 60.5]) } }]);
    expect(named(server, 'Falun')).toEqual([]);
  });

  it('cuts off a download when the network is switched off, and finishes it when it is back', async () => {
    const { page, sees, press } = await newVisit(await startServer());
    await press('Use this view');
    await page.getByLabel('Detail').fill('5');
    await sees(/features, about/);
    const isBlock = ({ searchParams }) => searchParams.has('EXCEPTIONS');
    const blocks = [];
    await page.route(isBlock, (route) => blocks.push(route.request()) === 1 && route.continue());
    await press('Download');
    await page
      .locator('#downloads')
      .getByText(/\d\d kB/)
      .waitFor();

    await page.getByRole('switch').uncheck();
    await sees('Paused.');
    await expect.poll(() => blocks[1].failure(), PATIENCE).toEqual({ errorText: 'net::ERR_ABORTED' });
    await page.unroute(isBlock);
    await page.getByRole('switch').check();
    await sees('1 area downloaded');

    await press('Remove');
    await sees('No area is downloaded');
  });

  it('carries unsynced edits to another device in a file', async () => {
    const server = await startServer();
    const dying = await newVisit(server);
    await dying.download();
    await dying.add(SMALAND, { name: 'Åseda' });
    const [file] = await Promise.all([dying.page.waitForEvent('download'), dying.press('Export edits')]);

    const { page, sees, press, download } = await newVisit(server);
    await download();
    const choose = async (files) => {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Import edits')]);
      await chooser.setFiles(files);
    };
    await choose({ name: 'notes.json', mimeType: 'application/json', buffer: Buffer.from('not edits') });
    await page.getByRole('alert').getByText(/file/).waitFor();
    await choose(await file.path());
    await sees('Added Åseda');
  });

  it('offers choices for a conflict, a rejection and a feature that a colleague deleted', async () => {
    const server = await startServer();
    const { page, sees, press, save, download, edit, add } = await newVisit(server);
    await download();
    await edit(STOCKHOLM, { status: 'flooded' });
    await edit(FALUN, { status: 'done' });
    await add(SMALAND, { name: 'Oslo' });
    server.tables.sites.update('sites.1', { properties: { status: 'frozen' } });
    server.tables.sites.remove(named(server, 'Falun')[0].id);
    await press('Sync');
    await sees('3 set aside');

    await sees('unique constraint');
    expect(await page.getByRole('cell').allTextContents()).toEqual(['status', 'done', 'flooded', 'frozen']);
    await press('Keep mine');
    await sees('Changed Stockholm');
    await press('Create it again');
    await sees('Added Falun');
    await press('Fix');
    await save({ name: 'Åseda' });
    await press('Sync');
    await sees('Synced. 3 edits sent');
    const statuses = ['Stockholm', 'Falun', 'Åseda'].map((name) =>
      named(server, name).map((row) => row.properties.status),
    );
    expect(statuses).toEqual([['flooded'], ['done'], [null]]);
  });

  it('keeps the features of a layer that reads as empty, until the user says that it is', async () => {
    const server = await startServer();
    const { page, sees, press, shows, download } = await newVisit(server);
    await download();
    for (const { id } of server.tables.sites.rows()) server.tables.sites.remove(id);
    await press('Sync');
    await sees('its database may be down');
    await shows(STOCKHOLM, SYNCED);
    page.once('dialog', (dialog) => dialog.accept());
    await press('The layer really is empty');
    await sees('Synced. 0 edits sent');
  });

  it('keeps a half-filled form when another edit is opened, and asks before a reload', async () => {
    const { page, sees, press, click, download, add } = await newVisit(await startServer());
    await download();
    await add(SMALAND, { name: 'Oslo' });
    await press('Sync');
    await sees('1 set aside');
    await click(STOCKHOLM);
    const status = page.getByLabel('status', { exact: true });
    await status.fill('flooded');

    await press('Fix');
    await page.locator('#close-editor:focus').waitFor();
    const [question] = await Promise.all([
      page.waitForEvent('dialog'),
      page.evaluate(() => void setTimeout(() => location.reload())),
    ]);
    await question.dismiss();
    expect(await status.inputValue()).toBe('flooded');
  });

  it('opens on the world for a layer that crosses the antimeridian', async () => {
    const own = await startServer({ cors: true });
    const { page, sees, press } = await newVisit(await startServer());
    await page.context().route(/service=wms&request=getcapabilities/i, async (route) => {
      const response = await route.fetch();
      const body = (await response.text())
        .replace(/(?<=<westBoundLongitude>)[^<]+/g, '166')
        .replace(/(?<=<eastBoundLongitude>)[^<]+/g, '-178');
      expect(body).toContain('>166<');
      await route.fulfill({ response, body });
    });
    await press('Use your own server');
    await page.getByLabel('Address').fill(own.url);
    await press('List layers');
    await page.getByLabel('Features (WFS or OGC API)').selectOption('');
    await press('Use these layers');
    await sees('No feature layer is chosen');
  });

  it('comes back with its map and unsynced edits in a restarted browser, with the server stopped', async () => {
    const server = await startServer();
    const profile = await tempFolder('demo-profile');
    let context = await launchChromiumProfile(profile, { viewport });
    onTestFinished(async () => {
      await context.close();
      await removeFolder(profile);
    });
    const before = await visit(context, server);
    await before.sees('Ready for the field? Not yet');
    const devtools = await context.newCDPSession(before.page);
    await devtools.send('Browser.grantPermissions', { permissions: ['durableStorage'] });
    await before.download();
    await before.sees('Ready for the field? Yes');
    await before.add([14.5, 57], { name: 'Växjö' });
    await before.sees('Ready for the field? Not yet');
    await server.stop();
    await context.close();

    context = await launchChromiumProfile(profile, { viewport });
    const { sees, press, shows } = await visit(context, server);
    await sees('Added Växjö');
    await sees('The app starts with no network');
    await shows(SMALAND, SWEDEN);
    await shows(BALTIC, SEA);
    await shows([14.5, 57], UNSYNCED);

    await server.restart();
    await press('Sync');
    await sees('Synced. 1 edit sent');
    expect(named(server, 'Växjö')).toHaveLength(1);
  });

  it('explains a server without CORS, and lists, checks and uses the layers of one that has it', async () => {
    const lakes = {
      name: 'lakes',
      epsg: 3006,
      geometryType: 'MultiPolygon',
      columns: [{ name: 'name', type: 'string' }],
    };
    const [closed, own] = [await startServer(), await startServer({ cors: true, tables: [lakes] })];
    const { page, sees, press, save } = await newVisit(await startServer());
    await press('Use your own server');
    await page.getByLabel('Address').fill(closed.url);
    await press('List layers');
    await sees(`Access-Control-Allow-Origin: ${new URL(page.url()).origin}`);

    await page.getByLabel('Address').fill(`${own.url}?service=WMS&request=GetCapabilities`);
    await press('List layers');
    await page.getByLabel('Features (WFS or OGC API)').selectOption('demo:lakes');
    await page.getByRole('heading', { name: 'demo:lakes' }).waitFor();
    await press('Use these layers');
    await sees('Change server');

    await press('Use this view');
    await page.getByLabel('Detail').fill('1');
    await press('Download');
    await sees('1 area downloaded');
    await press('Add a feature');
    await sees('Click each corner');
    for (const corner of [
      [750, 280],
      [790, 280],
      [770, 310],
      [770, 310],
    ])
      await page.mouse.click(...corner);
    await save({ name: 'Vättern' });
    await press('Sync');
    await sees('Synced. 1 edit sent');
    expect(own.tables.lakes.rows()).toMatchObject([
      { geometry: { type: 'MultiPolygon' }, properties: { name: 'Vättern' } },
    ]);
  });

  describeWith(['qgis', 'postgis'], 'with OGC API Features', () => {
    it('lists, checks and edits a pasted collection', async () => {
      const own = await startQgisOnPostgis({ tables: ['trees'] });
      onTestFinished(() => own.stop());
      const { page, sees, press, save } = await newVisit(await startServer());
      await press('Use your own server');
      await page.getByLabel('Address').fill(new URL('/wfs3/collections/trees/items.html', own.url).href);
      await press('List layers');
      await page.getByLabel('Map (WMS)').selectOption('');
      await sees('"trees" is on QGIS Server');
      await press('Use these layers');
      await sees('Change server');

      await press('Use this view');
      await press('Download');
      await sees('1 area downloaded');
      await press('Add a feature');
      await sees('Click where it is');
      await page.mouse.click(750, 280);
      await save({ name: 'Elm' });
      await press('Sync');
      await sees('Synced. 1 edit sent');
      expect(await own.sql('SELECT name FROM trees WHERE fid > 12')).toEqual([{ name: 'Elm' }]);
    });
  });

  it('installs a prepared area, and opens another from a file with no network', async () => {
    const server = await startServer();
    await preparePacks(server.url, folder);
    const { page, sees, shows } = await newVisit(server);
    await page.getByText('Or take a prepared area').click();
    await page
      .getByRole('listitem')
      .getByRole('listitem')
      .filter({ hasText: 'Svealand' })
      .getByText('Install')
      .click();
    await sees('1 area downloaded');
    await shows(FALUN, SYNCED);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/demo-packs.png` });

    await server.stop();
    await page.locator('#pack-file').setInputFiles(`${folder}/packs/gotaland.zip`);
    await sees('2 areas downloaded');
    await page.getByText('Or take a prepared area').click();
    await shows(SMALAND, SWEDEN);
  });
});
