import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { bundle, htmlPage, launchChromiumProfile, removeFolder, serve, tempFolder } from '../../support';
import { describeWith } from '../../support/describe-with';

describeWith(['chromium'], 'downloads in Chromium', () => {
  let browser, site, profile;

  beforeAll(async () => {
    const script = await bundle(fileURLToPath(new URL('page.ts', import.meta.url)));
    site = await serve({ files: { 'index.html': htmlPage(), 'main.js': script } });
    profile = await tempFolder('downloads');
    browser = await launchChromiumProfile(profile);
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), site?.stop()]);
    await removeFolder(profile);
  });

  async function openTab(options = {}) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(site.url);
    await page.evaluate((options) => openMap(options), options);
    return {
      page,
      download: (area, options?) =>
        page.evaluate(([area, options]) => offline.download(area, options).done, [area, options]),
      shownAt: (z, ...places) =>
        page.evaluate(([z, places]) => Promise.all(places.map((place) => shownAt(z, place))), [z, places]),
    };
  }

  describe('an image', () => {
    it('is cut from its block to the pixel, past the gutter, with negative rows and oblong tiles', async () => {
      const { page, download } = await openTab({
        paint: { gutter: 7 },
        grid: { origin: [0, 0], tileSize: [256, 128] },
      });
      await download({ extent: [0, 0, 4096, 4096] }, { minZoom: 1, maxZoom: 1 });
      const wrongPixels = await page.evaluate(async () => {
        const { data, width, height } = await pixels(1, 1, -3);
        const expected = (at) => [128 + ((at % 256) >> 1), 191 - (at >> 9), 40, 255];
        return [
          width,
          height,
          data.filter((value, index) => value !== expected(index >> 2)[index % 4]).length,
        ];
      });
      expect(wrongPixels).toEqual([256, 128, 0]);
    });

    it('comes from the nearest stored ancestor, also past the last level, and is missing outside', async () => {
      const { page, download, shownAt } = await openTab();
      expect(await page.evaluate(() => pixels(3, 0, 0))).toBeUndefined();
      await download({ extent: [0, 2048, 2048, 4096] }, { minZoom: 1, maxZoom: 1 });
      await download({ extent: [0, 3072, 1024, 4096] }, { minZoom: 2, maxZoom: 2 });

      expect(await shownAt(3, [520, 3592], [1544, 2312], [3000, 100])).toEqual([
        [520, 3592, 2],
        [1544, 2312, 1],
        null,
      ]);
      expect(await shownAt(6, [520, 3592])).toEqual([[520, 3592, 2]]);
    });

    it('is pieced together, with no seam, where resolutions do not halve', async () => {
      const { page, download, shownAt } = await openTab({ grid: { resolutions: [16, 5, 3] } });
      await download({ extent: [0, 0, 4096, 4096] }, { maxZoom: 0 });
      await download({ extent: [0, 3000, 1000, 4096] }, { minZoom: 1, maxZoom: 1 });

      // Tile 2/1/1 spans 768 to 1,536 m from the origin, and tile 1/0/0 ends at 1,280 m.
      const [inside, beside] = await shownAt(2, [1000, 3000], [1403, 3000]);
      expect(inside).toEqual([1000, 3000, 1]);
      expect(beside).toEqual([1400, 3000, 0]);
      const seeThrough = async () =>
        (await pixels(2, 1, 1)).data.filter((value, at) => at % 4 === 3 && value < 255).length;
      expect(await page.evaluate(seeThrough)).toBe(0);
    });

    it('is clipped to the union of the areas, as they come and go', async () => {
      const { page, download, shownAt } = await openTab({ clip: true, maxZoom: 1 });
      const ring = (low, high) => [
        [low, low],
        [high, low],
        [high, high],
        [low, high],
        [low, low],
      ];
      await download({ geometry: { type: 'Polygon', coordinates: [ring(200, 1400), ring(600, 1000)] } });
      const places = [
        [408, 408],
        [808, 808],
        [1304, 808],
        [1800, 808],
        [1800, 968],
      ];
      const visible = async (z) => (await shownAt(z, ...places)).map(Boolean);
      expect(await visible(1)).toEqual([true, false, true, false, false]);

      const line = {
        type: 'LineString',
        coordinates: [
          [800, 800],
          [1900, 800],
        ],
      };
      const { areaId } = await download({ geometry: line, buffer: 100 });
      expect(await visible(1)).toEqual([true, true, true, true, false]);
      expect(await visible(3)).toEqual([true, true, true, true, false]);

      await page.evaluate((id) => offline.removeArea(id), areaId);
      expect(await visible(1)).toEqual([true, false, true, false, false]);
    });

    it('is drawn for every tile when more blocks are asked for than the cache holds', async () => {
      const { page, download } = await openTab({
        grid: { resolutions: [0.8] },
        paint: { maxBlockSize: [2048, 2048] },
      });
      await page.evaluate(async () => {
        const blocks = new Map();
        source.fetchBlock = async ({ width, height }) => {
          const canvas = new OffscreenCanvas(width, height);
          canvas.getContext('2d').fillRect(0, 0, width, height);
          if (!blocks.has(`${width}x${height}`)) blocks.set(`${width}x${height}`, canvas.convertToBlob());
          return { bytes: await (await blocks.get(`${width}x${height}`)).arrayBuffer(), type: 'image/png' };
        };
      });
      await download({ extent: [0, 0, 4096, 4096] });
      const opacities = await page.evaluate(() =>
        Promise.all([0, 8, 16].flatMap((x) => [0, 8, 16].map(async (y) => (await pixels(0, x, y)).data[3]))),
      );
      expect(opacities).toEqual(new Array(9).fill(255));
    });

    it('of four layers comes from blocks that are decoded once, and never all held at once', async () => {
      const { page } = await openTab({ grid: { resolutions: [1] } });
      const { decodes, mostHeld, afterPause, afterClose } = await page.evaluate(async () => {
        const canvas = new OffscreenCanvas(2048, 2048);
        canvas.getContext('2d').fillRect(0, 0, 2048, 2048);
        const bytes = await (await canvas.convertToBlob()).arrayBuffer();
        const source = {
          describe: async () => ({ maxBlockSize: [2048, 2048] }),
          fetchBlock: async () => ({ bytes, type: 'image/png' }),
        };
        const names = ['a', 'b', 'c', 'd'];
        const layers = names.map((name) => offline.tileLayer(name, { source, grid: layer.grid }));
        await offline.download({ extent: [0, 0, 4096, 4096] }, { layers: names }).done;

        const [blocks, timers] = [[], []];
        const held = () => blocks.filter(({ width }) => width > 0).length;
        let mostHeld = 0;
        const { createImageBitmap: decode, setTimeout: later } = globalThis;
        globalThis.setTimeout = (call, delay) => (timers.push({ call, delay }), later(call, delay));
        globalThis.createImageBitmap = async (from, ...rest) => {
          const image = await decode(from, ...rest);
          if (from instanceof Blob) blocks.push(image);
          mostHeld = Math.max(mostHeld, held());
          return image;
        };
        const view = (layer) => [6, 7, 8, 9].flatMap((x) => [7, 8].map((y) => layer.image(0, x, y)));
        await Promise.all(layers.flatMap(view));
        const decodes = blocks.length;

        for (const { call, delay } of timers) if (delay <= 60_000) call();
        await Promise.all(view(layers[3]));
        const afterPause = blocks.length;
        await offline.close();
        return { decodes, mostHeld, afterPause, afterClose: held() };
      });
      expect({ decodes, mostHeld, afterPause, afterClose }).toEqual({
        decodes: 16,
        mostHeld: 8,
        afterPause: 16,
        afterClose: 0,
      });
    });

    it('of a vector tile is refused, with advice', async () => {
      const { page, download } = await openTab({ noise: {}, maxZoom: 0 });
      await download({ extent: [0, 0, 9, 9] });
      await expect(page.evaluate(() => layer.image(0, 0, 0))).rejects.toThrow(/"map".*x-protobuf.*tile\(\)/);
    });
  });

  describe('a download', () => {
    const fine = { grid: { resolutions: [0.5] } };
    const everything = { extent: [0, 0, 4096, 4096] };

    it('shows in another tab, which resumes it when its own tab dies', async () => {
      const first = await openTab({ name: 'crash', ...fine, noise: { stallAfter: 400 } });
      const second = await openTab({ name: 'crash', ...fine, noise: {} });
      await first.page.evaluate((area) => void offline.download(area), everything);
      const area = () => second.page.evaluate(async () => (await offline.areas())[0]);
      const patiently = { timeout: 60_000 };
      await expect.poll(area, patiently).toMatchObject({ state: 'downloading', layers: [{ tiles: 400 }] });

      await first.page.close();
      await expect
        .poll(area, patiently)
        .toMatchObject({ state: 'incomplete', layers: [{ missingTiles: 624 }] });
      const resume = async (id) => [(await offline.resumeArea(id).done).status, source.requests];
      expect(await second.page.evaluate(resume, (await area()).id)).toEqual(['complete', 624]);
    });

    it('goes on when the connection to the database is lost', async () => {
      const { page, download } = await openTab({ ...fine, noise: {} });
      await page.evaluate(() => {
        const { transaction } = IDBDatabase.prototype;
        globalThis.writes = 0;
        IDBDatabase.prototype.transaction = function (name, mode, options) {
          if (mode === 'readwrite' && ++globalThis.writes === 6) this.close();
          return transaction.call(this, name, mode, options);
        };
      });
      expect((await download(everything)).status).toBe('complete');
      expect(await page.evaluate(() => [writes > 6, source.requests])).toEqual([true, 1024]);
    });

    it('pauses when the quota is used up, lets an edit be saved, and goes on when there is room', async () => {
      // An origin of its own, since Chromium remembers how much room an origin had.
      const own = await serve({ files: site.files });
      const page = await browser.newPage();
      onTestFinished(() => Promise.all([page.close(), own.stop()]));
      const devTools = await browser.newCDPSession(page);
      const setQuota = (quotaSize) =>
        devTools.send('Storage.overrideQuotaForOrigin', { origin: new URL(own.url).origin, quotaSize });
      await setQuota(16e6);
      await page.goto(own.url);

      const paused = await page.evaluate(
        async ([options, area]) => {
          await openMap({ ...options, noise: { size: 30_000 } });
          const schema = { geometryType: 'Point', fields: [{ name: 'note', type: 'text' }] };
          const source = {
            describe: async () => schema,
            async *read() {},
            get: async () => [],
            write: async () => [],
          };
          const trees = offline.featureLayer('trees', { source });
          await offline.download(area, { layers: ['trees'] }).done;

          globalThis.running = offline.download(area, { layers: ['map'], patience: Infinity });
          await new Promise((resolve) => running.on('state', resolve));
          const { code } = running.pausedBy;
          const note = String.fromCharCode(
            ...crypto.getRandomValues(new Uint8Array(50_000)).map((byte) => 65 + (byte % 26)),
          );
          await trees.insert({ geometry: { type: 'Point', coordinates: [1, 1] }, properties: { note } });
          return [code, (await trees.edits()).length];
        },
        [fine, everything],
      );
      expect(paused).toEqual(['storage-full', 1]);

      await setQuota(1e9);
      expect(await page.evaluate(() => (running.resume(), running.done))).toMatchObject({
        status: 'complete',
      });
    });
  });
});
