import { startPhotoServer, withServer } from './support/maps.js';
import { linkRow, startSlowLink } from './support/slow-link.js';
import { speedRow } from './support/tile-rows.js';

export const needs = ['chromium', 'mapserver'];

export default ({ inPage, compare }) =>
  withServer(startPhotoServer(), (server) =>
    withServer(startSlowLink(server.url), async ({ url }) => {
      const run = (name) => () =>
        inPage('pages/tiles.js', name, { url, layers: 'photo', format: 'image/jpeg', maxZoom: 9 });
      // The link sets the pace, so one round is enough.
      const { ours, peer, bare } = await compare(
        { ours: run('download'), peer: run('downloadWithPeer'), bare: run('fetchBlocksOnly') },
        { rounds: 1 },
      );
      return [
        speedRow('MapServer over a slow link, dense JPEG', ours, peer),
        { ...speedRow('', ours, bare, { name: 'fetching its blocks only', atLeast: 0.9 }), work: 'the same' },
        linkRow(ours),
      ];
    }),
  );
