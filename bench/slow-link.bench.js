import { once } from 'node:events';
import { createSecureServer } from 'node:http2';
import { listen, run } from '../test/support/index.ts';
import { withServer } from './support/maps.js';
import { linkRow, startSlowLink } from './support/slow-link.js';
import { streetTiles } from './support/street-tile.js';
import { speedRow } from './support/tile-rows.js';

export const needs = ['chromium'];

async function listenWithHttp2(handle) {
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout - -out -';
  const { stdout: pem } = await run('openssl', request.split(' '));
  const server = createSecureServer({ key: pem, cert: pem }, handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { origin: `https://127.0.0.1:${server.address().port}`, stop: () => server.close() };
}

export default async function slowLink({ inPage, compare }) {
  const measure = (starting, maxZoom, more) =>
    withServer(starting, ({ origin }) =>
      withServer(startSlowLink(origin), ({ url }) => {
        const run = (contender) => () =>
          inPage('pages/slow-link.js', 'afterHandshake', {
            contender,
            url: `${url}/{z}/{x}/{y}.png`,
            maxZoom,
          });
        // The link sets the pace, so one round is enough.
        return compare(
          { ours: run('download'), peer: run('downloadWithPeer'), ...more?.(run) },
          { rounds: 1 },
        );
      }),
    );
  // With HTTP/1.1 a browser sends six requests at a time, and no client can fill the link.
  const one = await measure(listen(streetTiles()), 9, (run) => ({ bare: run('fetchOnly') }));
  const two = await measure(listenWithHttp2(streetTiles()), 10);
  return [
    speedRow('a static server over a slow link, HTTP/1.1', one.ours, one.peer),
    { ...speedRow('', one.ours, one.bare, { name: 'bare fetch loop', atLeast: 0.9 }), work: 'the same' },
    speedRow('a static server over a slow link, HTTP/2', two.ours, two.peer),
    linkRow(two.ours, 0.9),
  ];
}
