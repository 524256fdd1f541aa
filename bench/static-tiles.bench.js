import { listen } from '../test/support/index.ts';
import { withServer } from './support/maps.js';
import { streetTiles } from './support/street-tile.js';
import { speedRow } from './support/tile-rows.js';

export const needs = ['chromium'];

// Both we and the bare loop are bound by the processor. About a third of the gap is IndexedDB's cost for each tile.
export default function staticTiles({ inPage, compare }) {
  return withServer(listen(streetTiles()), async ({ origin }) => {
    const run = (name) => () =>
      inPage('pages/tiles.js', name, { url: `${origin}/{z}/{x}/{y}.png`, maxZoom: 10 });
    const { ours, peer, bare } = await compare({
      ours: run('download'),
      peer: run('downloadWithPeer'),
      bare: run('fetchOnly'),
    });
    return [
      speedRow('a static server', ours, peer, { atLeast: 2 }),
      speedRow('a static server', ours, bare, { name: 'bare fetch loop', atLeast: 0.85 }),
    ];
  });
}
