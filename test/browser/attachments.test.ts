import { afterAll, beforeAll, expect, it } from 'vitest';
import { bundle, htmlPage, launchChromium, serve, startAttachmentServer } from '../support';
import { describeWith } from '../support/describe-with';

const APP = `
  import { attachmentServer } from '@offline/attachments';
  import { openOffline } from '@offline/core';
  import { FakeServer, point } from './packages/core/src/testing/fake-server';

  globalThis.openTrees = async (name, url, options) => {
    const server = new FakeServer();
    server.insert('trees', { geometry: point(1, 1), properties: { name: 'Oak' } });
    const offline = await openOffline({ name, crs: 'EPSG:3006' });
    const attachments = { source: attachmentServer({ url, layer: 'trees' }), ...options };
    const trees = offline.featureLayer('trees', { source: server.source('trees'), attachments });
    await offline.download({ extent: [0, 0, 100, 100] }).done;
    const stored = async (file) => trees.attachment('trees.1', await trees.attach('trees.1', file));
    return { offline, trees, stored };
  };`;

const CAMERA = 'Field camera\0';

/** An EXIF segment with the camera's name and an orientation. */
function exif(orientation: number, order: 'II' | 'MM') {
  const number = (value, bytes) => {
    const big = [...Buffer.from(value.toString(16).padStart(bytes * 2, '0'), 'hex')];
    return order === 'II' ? big.reverse() : big;
  };
  const tag = (id, type, count, value) => [
    ...number(id, 2),
    ...number(type, 2),
    ...number(count, 4),
    ...value,
  ];
  const body = [
    ...Buffer.from(`Exif\0\0${order}`),
    ...[number(42, 2), number(8, 4), number(2, 2)].flat(),
    ...tag(0x010f, 2, CAMERA.length, number(38, 4)),
    ...tag(0x0112, 3, 1, [...number(orientation, 2), 0, 0]),
    ...number(0, 4),
    ...Buffer.from(CAMERA),
  ];
  return [0xff, 0xe1, 0, body.length + 2, ...body];
}

describeWith(['chromium'], 'attachments in a browser', () => {
  let browser, site, files, page;
  beforeAll(async () => {
    site = await serve({ files: { 'index.html': htmlPage(), 'main.js': await bundle({ code: APP }) } });
    [browser, files] = await Promise.all([launchChromium(), startAttachmentServer()]);
    page = await (await browser.newContext()).newPage();
    await page.goto(site.url);
  });
  afterAll(() => Promise.all([browser?.close(), site?.stop(), files?.stop()]));

  it.each([
    [1, 'II', [400, 200], 'top left'],
    [3, 'MM', [400, 200], 'bottom right'],
    [6, 'II', [200, 400], 'top right'],
    [8, 'MM', [200, 400], 'bottom left'],
  ])(
    'shrink a photo with orientation %i in byte order %s, upright',
    async (orientation, order, size, corner) => {
      const seen = await page.evaluate(
        async ([url, segment]) => {
          const canvas = new OffscreenCanvas(1600, 800);
          const pen = canvas.getContext('2d');
          pen.fillStyle = 'white';
          pen.fillRect(0, 0, 400, 400);
          const plain = await canvas.convertToBlob({ type: 'image/jpeg' });
          const photo = new Blob([plain.slice(0, 2), new Uint8Array(segment), plain.slice(2)], {
            type: plain.type,
          });

          const small = await (await openTrees('photos', url, { downscale: 400 })).stored(photo);
          const image = await createImageBitmap(small);
          const { width, height } = image;
          pen.drawImage(image, 0, 0);
          const corners = {
            'top left': [9, 9],
            'top right': [width - 9, 9],
            'bottom left': [9, height - 9],
            'bottom right': [width - 9, height - 9],
          };
          const white = Object.keys(corners).filter(
            (name) => pen.getImageData(...corners[name], 1, 1).data[0] > 200,
          );
          return { size: [width, height], white, text: await small.text() };
        },
        [files.url, exif(orientation, order)],
      );
      expect(seen).toEqual({ size, white: [corner], text: expect.stringContaining(CAMERA) });
    },
  );

  it('keep a file that is small or cannot be decoded, and any file by default', async () => {
    const unchanged = await page.evaluate(async (url) => {
      const jpeg = (side) => {
        const canvas = new OffscreenCanvas(side, side);
        return (canvas.getContext('2d'), canvas.convertToBlob({ type: 'image/jpeg' }));
      };
      const [shrinking, plain] = [
        await openTrees('photos', url, { downscale: 400 }),
        await openTrees('plain', url),
      ];
      const cases = [
        [shrinking, await jpeg(300)],
        [shrinking, new Blob(['not a picture'], { type: 'image/jpeg' })],
        [plain, await jpeg(900)],
        [shrinking, await jpeg(900)],
      ];
      return Promise.all(
        cases.map(async ([{ stored }, file]) => (await (await stored(file)).text()) === (await file.text())),
      );
    }, files.url);
    expect(unchanged).toEqual([true, true, true, false]);
  });

  it('outlast a reload, and reach the server with their names and bytes', async () => {
    const name = '../Åsa "1"\r\n🌳 100%.jpg';
    await page.evaluate(
      async ([url, name]) =>
        (await openTrees('sent', url)).stored(new File([new Uint8Array([0, 255, 13, 10])], name)),
      [files.url, name],
    );
    await page.reload();
    const listed = await page.evaluate(async (url) => {
      const { offline, trees } = await openTrees('sent', url);
      return [(await offline.sync()).ok, await trees.attachments('trees.1', { fromServer: true })];
    }, files.url);
    expect(listed).toMatchObject([true, [{ name, state: 'synced' }]]);
    expect(files.mock.files).toMatchObject([{ key: '1', bytes: Buffer.from([0, 255, 13, 10]) }]);
  });

  it.each(['text/html', 'image/svg+xml', ''])('of type "%s" do not run in the app’s origin', async (type) => {
    const runs = await page.evaluate(
      async ([url, type]) => {
        const script = `<script>parent.ran.push(location.href)</script>`;
        const file = new Blob(
          [
            type.includes('svg')
              ? `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`
              : `<html>${script}`,
          ],
          { type },
        );
        const kept = await (await openTrees('pages', url)).stored(file);
        window.ran = [];
        // The second is the file as it came, which shows that the frame would run it.
        const addresses = [kept, type ? file : new Blob([file], { type: 'text/html' })].map(
          URL.createObjectURL,
        );
        for (const src of addresses)
          document.body.append(Object.assign(document.createElement('iframe'), { src }));
        while (!ran.includes(addresses[1])) await new Promise((resolve) => setTimeout(resolve, 200));
        return addresses.map((address) => ran.includes(address));
      },
      [files.url, type],
    );
    expect(runs).toEqual([false, true]);
  });
});
