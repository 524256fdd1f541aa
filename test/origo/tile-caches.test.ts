import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import {
  removeFolder,
  startGeoServer,
  startMapProxy,
  startMapServer,
  startProxy,
  tempFolder,
} from '../support';
import { describeWith } from '../support/describe-with';
import { district, makePacks, openPackFile } from './support/packs';
import { RED_FILL } from './support/server';
import { mapConfig, parks, serveOrigo } from './support/site';
import { DIALOG, downloadView, useTool } from './support/steps';
import { openBrowser, PHONE } from './support/user';

const [RED, WHITE] = [[255, 0, 0], [255, 255, 255]]; // prettier-ignore
const EXTENT = [673000, 6579000, 675048, 6581048];
const RESOLUTIONS = [2, 1, 0.5, 0.25];
/** Two metres inside and outside two corners of the park. */
const EDGES = [
  [[674002, 6580002], RED],
  [[674098, 6580098], RED],
  [[673998, 6580002], WHITE],
  [[674098, 6580102], WHITE],
];
const ISLAND = [674490, 6580010];
const DISTRICT = district('Park', [[-50, -50], [150, -50], [150, 150], [-50, 150]]); // prettier-ignore
const background = { ...parks, style: 'thumbnail', visible: true };

/** Each function gives a layer and its source in index.json, as they would be for Origo's own type. */
function tileCache(startServers: () => Promise<{ url: string; stop(): unknown }>, uses) {
  let server, browser;
  beforeAll(
    async () => void ([server, browser] = await Promise.all([startServers(), openBrowser()])),
    600_000,
  );
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  async function start(use, options = {}) {
    const proxy = await startProxy(server.url);
    proxy.replaceReply(/./, (reply) => reply, Infinity);
    const { source, ...layer } = use(new URL(proxy.url).origin);
    const config = {
      layers: [{ ...background, ...layer, ...options }],
      editor: false,
      offline: { packs: 'no-catalogue.json' },
      source: { city: source },
    };
    const site = await serveOrigo(
      mapConfig(proxy.url, { ...config, projectionExtent: EXTENT, extent: EXTENT }),
    );
    const user = await browser.visit(site.url, PHONE);
    onTestFinished(async () => {
      await Promise.all([user.close(), site.stop(), proxy.stop()]);
      expect(user.errors).toEqual([]);
    });
    return { user, proxy, site };
  }

  it.each(Object.keys(uses))('draws %s in place with no server', async (name) => {
    const { user, proxy } = await start(uses[name], { offlineMaxZoom: 2 });
    await user.seesMapDrawn();
    expect(proxy.requests).toEqual([]);
    await downloadView(user);
    await proxy.unreachable();
    await user.reload();
    for (const [place, color] of EDGES) await user.seesColor(place, color);
  });

  it.each(Object.keys(uses))('draws %s from a pack that is made from index.json', async (name) => {
    const { user, proxy, site } = await start(uses[name], { offlineMaxZoom: 2 });
    const folder = await tempFolder('packs');
    onTestFinished(() => removeFolder(folder));
    await makePacks(folder, JSON.parse(site.files['index.json']), [DISTRICT]);

    await proxy.unreachable();
    await useTool(user, 'Download');
    await user.press('Prepared');
    await user.sees('You can still open a file', DIALOG);
    await openPackFile(user, await readFile(join(folder, 'out/park.zip')));
    await user.sees('“Park” is downloaded.', DIALOG);
    await user.reload();
    for (const [place, color] of EDGES) await user.seesColor(place, color);
  });
  return start;
}

describeWith(['origo', 'mapproxy', 'mapserver', 'chromium'], 'tile layers on MapProxy', () => {
  async function startServers() {
    const mapServer = await startMapServer();
    const mapProxy = await startMapProxy({
      services: { wmts: { kvp: true }, tms: { use_grid_names: true }, wms: { srs: ['EPSG:3006'] } },
      layers: [{ name: 'areas', title: 'Areas', sources: ['cache'] }],
      caches: { cache: { grids: ['sweref'], sources: ['mapserver'], meta_size: [2, 2], meta_buffer: 0 } },
      sources: {
        mapserver: { type: 'wms', req: { url: mapServer.url, layers: 'areas', transparent: true } },
      },
      grids: { sweref: { srs: 'EPSG:3006', bbox: EXTENT, res: RESOLUTIONS, origin: 'nw' } },
      globals: { image: { paletted: false } },
    });
    return { url: mapProxy.url, stop: () => Promise.all([mapProxy.stop(), mapServer.stop()]) };
  }

  const uses = {
    WMTSOFFLINE: (origin) => ({
      type: 'WMTSOFFLINE',
      matrixSet: 'sweref',
      matrixIdsPrefix: false,
      source: { url: `${origin}/service` },
    }),
    XYZOFFLINE: (origin) => ({
      type: 'XYZOFFLINE',
      layerURL: '/areas/sweref/{z}/{x}/{y}.png',
      tileGrid: { extent: EXTENT, resolutions: RESOLUTIONS, alignBottomLeft: false },
      source: { url: `${origin}/tiles` },
    }),
  };
  const start = tileCache(startServers, uses);

  it.each([
    ['WMTSOFFLINE', uses.WMTSOFFLINE],
    ['WMSOFFLINE', (origin) => ({ type: 'WMSOFFLINE', gutter: 40, source: { url: `${origin}/service` } })],
  ])('shows the live map of %s outside the stored areas, and never waits for it', async (_, use) => {
    const { user, proxy } = await start(use, { offlineShowLive: true, clip: true, offlineMaxZoom: 2 });
    const lookAt = (place) => user.run(`viewer.getMap().getView().setCenter([${place}])`);
    for (const [place, color] of EDGES) await user.seesColor(place, color);
    await downloadView(user);
    await lookAt(ISLAND);
    await user.seesColor(ISLAND, RED);
    await useTool(user, 'Go offline');
    await user.seesColor(ISLAND, WHITE);
    await useTool(user, 'Go offline');
    await user.seesColor(ISLAND, RED);

    proxy.reset();
    proxy.intercept(/./, () => new Promise(() => {}), Infinity);
    await user.page.reload({ waitUntil: 'domcontentloaded' });
    await user.finds(`!!viewer?.getFeatureinfo()`, true);
    await user.seesMapDrawn();
    for (const [place, color] of EDGES) await user.seesColor(place, color);
  });

  it('does not call a download complete whose matrix set the server does not know', async () => {
    const { user } = await start(uses.WMTSOFFLINE, { matrixSet: 'wrong', offlineMaxZoom: 0 });
    await useTool(user, 'Download');
    for (const label of ['This view', 'Start download']) await user.press(label);
    await user.sees('The server refused', DIALOG);
  });
});

describeWith(['origo', 'geoserver', 'chromium'], 'tile layers on GeoWebCache', () => {
  const each = (tag, values) => values.map((value) => `<${tag}>${value}</${tag}>`).join('');
  const dataFiles = {
    'styles/plain.sld': RED_FILL,
    // Without this file, GeoServer replaces each tile layer with a default one.
    'gwc-gs.xml': `<GeoServerGWCConfig><version>1.1.0</version><TMSEnabled>true</TMSEnabled><WMSCEnabled>true</WMSCEnabled>
      <metaTilingX>2</metaTilingX><metaTilingY>2</metaTilingY></GeoServerGWCConfig>`,
    'gwc/geowebcache.xml': `<gwcConfiguration xmlns="http://geowebcache.org/schema/1.26.0"><version>1.26.0</version><gridSets><gridSet>
      <name>EPSG:3006</name><srs><number>3006</number></srs><extent><coords>${each('double', EXTENT)}</coords></extent>
      <alignTopLeft>true</alignTopLeft><resolutions>${each('double', RESOLUTIONS)}</resolutions><metersPerUnit>1</metersPerUnit>
      <tileHeight>256</tileHeight><tileWidth>256</tileWidth><yCoordinateFirst>true</yCoordinateFirst>
      </gridSet></gridSets><layers/></gwcConfiguration>`,
    'gwc-layers/l-park-areas.xml': `<GeoServerTileLayer><id>l-park-areas</id><enabled>true</enabled><name>park:areas</name>
      <mimeFormats><string>image/png</string></mimeFormats><metaWidthHeight>${each('int', [2, 2])}</metaWidthHeight>
      <gridSubsets><gridSubset><gridSetName>EPSG:3006</gridSetName><extent><coords>${each('double', EXTENT)}</coords></extent>
      </gridSubset></gridSubsets><parameterFilters/><gutter>0</gutter></GeoServerTileLayer>`,
  };

  tileCache(() => startGeoServer({ tables: ['areas'], dataFiles }), {
    WMTSOFFLINE: (origin) => ({
      type: 'WMTSOFFLINE',
      name: 'park:areas',
      source: { url: `${origin}/geoserver/gwc/service/wmts` },
    }),
    XYZOFFLINE: (origin) => ({
      type: 'XYZOFFLINE',
      source: { url: `${origin}/geoserver/gwc/service/tms/1.0.0/park:areas@EPSG:3006@png/{z}/{x}/{-y}.png` },
    }),
  });
});
