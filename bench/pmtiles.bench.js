import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writePmtiles } from '../packages/packs/src/testing/write-pmtiles.ts';
import { AREA, MIN_ZOOM } from './pages/place.js';
import { withHost } from './support/hosted-packs.js';
import { tile } from './support/street-tile.js';
import { speedRow } from './support/tile-rows.js';

export const needs = ['chromium', 'nginx'];

const MAX_ZOOM = 10;
const EQUATOR = 2 * Math.PI * 6_378_137;

/** The area's tiles and some around them, each with bytes of its own in the archive. */
function* tiles() {
  const bytes = tile();
  for (let z = MIN_ZOOM; z <= MAX_ZOOM; z++) {
    const [west, south, east, north] = AREA.extent.map((side) => Math.floor((side / EQUATOR) * 2 ** z));
    for (let x = west - 4; x < east + 4; x++)
      for (let y = south - 4; y < north + 4; y++) yield [z, 2 ** (z - 1) + x, 2 ** (z - 1) - y, bytes];
  }
}

export default ({ inPage, compare }) =>
  withHost(async ({ url, folder }) => {
    await writeFile(join(folder, 'streets.pmtiles'), writePmtiles([...tiles()], { type: 2, leafSize: 4096 }));
    const run = (oneByOne) => () =>
      inPage('pages/packs.js', 'readArchive', { url: `${url}streets.pmtiles`, maxZoom: MAX_ZOOM, oneByOne });
    const { ours, peer } = await compare({ ours: run(false), peer: run(true) });
    return [speedRow('PMTiles', ours, peer, { name: 'one request each', atLeast: 3 })];
  });
