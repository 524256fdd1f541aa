import { CORS_HEADERS, listen } from '../test/support/index.ts';
import { withProfile } from './support/in-page.js';
import { withServer } from './support/maps.js';
import { streetTiles } from './support/street-tile.js';
import { count, megabytes, ms } from './support/table.js';

export const needs = ['chromium'];

const PAGE = 'pages/tile-cost.js';
const megapixels = (pixels) => `${(pixels / 1e6).toFixed(1)} Mpx`;

/** Lends `work` a tile URL, and a function that gives the bytes that its server has sent since the last call. */
function withCounted(handle, work) {
  const sockets = new Set();
  let counted = 0;
  const sent = () =>
    -counted + (counted = [...sockets].reduce((sum, { bytesWritten }) => sum + bytesWritten, 0));
  const starting = listen((request, response) => (sockets.add(request.socket), handle(request, response)));
  return withServer(starting, ({ origin }) => work(`${origin}/{z}/{x}/{y}.png`, sent));
}

function endless(_request, response) {
  const chunk = Buffer.alloc(65_536);
  const pour = () => response.destroyed || response.write(chunk, () => setImmediate(pour));
  response.writeHead(200, CORS_HEADERS);
  pour();
}

async function walkRows(inPage, pans, layerCount) {
  const { decoded, plain, mostHeld } = await inPage(PAGE, 'walk', { pans, layerCount });
  const work = `pixels decoded in a walk of ${pans} pans${layerCount > 1 ? ` over ${layerCount} layers` : ''}`;
  const held = {
    work: 'the most that is held decoded',
    ours: megabytes(mostHeld * 4),
    value: (mostHeld * 4) / 2 ** 20,
    unit: 'MiB',
    atMost: 128,
  };
  return [
    {
      work,
      ours: megapixels(decoded),
      peer: `plain tiles ${megapixels(plain)}`,
      ratio: decoded / plain,
      atMost: 8,
    },
    ...(layerCount > 1 ? [held] : []),
  ];
}

const refreshRow = (inPage, rows) =>
  withCounted(streetTiles({ etag: '"1"' }), (url, sent) =>
    withProfile(async (profile) => {
      const bytes = async () => {
        const { status } = await inPage(PAGE, 'fetchRows', { url, rows }, { profile });
        if (status !== 'complete') throw new Error(`The download is ${status}.`);
        return sent();
      };
      const [first, again] = [await bytes(), await bytes()];
      const work = `refreshing ${count(rows * 10)} unchanged tiles`;
      return {
        work,
        ours: megabytes(again),
        peer: `their download ${megabytes(first)}`,
        ratio: again / first,
        atMost: 0.1,
      };
    }),
  );

const endlessRow = (inPage, rows) =>
  withCounted(endless, async (url, sent) => {
    const { code, time } = await inPage(PAGE, 'fetchRows', { url, rows });
    if (code !== 'limit-exceeded') throw new Error(`Endless replies ended with ${code}.`);
    const bytes = sent();
    const work = `giving up on ${count(rows * 10)} tiles that never end`;
    return { work, ours: `${megabytes(bytes)} in ${ms(time)}`, value: bytes / 1e6, unit: 'MB', atMost: 150 };
  });

/** These are counts and not times, so each is measured once. */
export default async ({ inPage }) => [
  ...(await walkRows(inPage, 12, 1)),
  ...(await walkRows(inPage, 120, 1)),
  ...(await walkRows(inPage, 120, 4)),
  await refreshRow(inPage, 10),
  await refreshRow(inPage, 100),
  await endlessRow(inPage, 10),
  await endlessRow(inPage, 100),
];
