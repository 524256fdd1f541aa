import { once } from 'node:events';
import { connect, createServer } from 'node:net';

export const ROUND_TRIP_MILLISECONDS = 100;
export const BYTES_PER_SECOND = 20e6 / 8;
/** Connections take turns on the link with this much each. */
const PACKET_BYTES = 4096;

/**
 * A proxy on loopback that is as slow as a mobile link: every byte waits half a round trip, a new connection a whole
 * one, and all replies share the bandwidth. It loses no packets, and has no slow start. `bytes` counts the replies.
 */
export async function startSlowLink(target) {
  const sockets = new Set();
  const queues = new Set();
  const link = { bytes: 0 };
  let freeAt = 0;

  const deliver = (socket, chunk) => (chunk ? socket.write(chunk) : socket.end());
  const pump = setInterval(() => {
    const now = performance.now();
    // A late timer may catch up, but an idle link saves nothing.
    if (queues.size === 0) freeAt = now;
    for (const queue of queues) {
      if (freeAt > now) break;
      const chunk = queue.chunks.shift();
      link.bytes += chunk?.length ?? 0;
      freeAt += ((chunk?.length ?? 0) / BYTES_PER_SECOND) * 1000;
      setTimeout(deliver, ROUND_TRIP_MILLISECONDS / 2, queue.client, chunk);
      queues.delete(queue);
      if (queue.chunks.length > 0) queues.add(queue);
    }
  }, 1);

  const proxy = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: '127.0.0.1', port: new URL(target).port, noDelay: true });
    const queue = { client, chunks: [] };
    const openAt = performance.now() + ROUND_TRIP_MILLISECONDS;
    let sending = Promise.resolve();
    client.on('data', (chunk) => {
      const wait = Math.max(0, openAt - performance.now()) + ROUND_TRIP_MILLISECONDS / 2;
      const due = new Promise((resolve) => setTimeout(resolve, wait));
      sending = Promise.all([sending, due]).then(() => server.write(chunk));
    });
    server.on('data', (data) => {
      for (let at = 0; at < data.length; at += PACKET_BYTES)
        queue.chunks.push(data.subarray(at, at + PACKET_BYTES));
      queues.add(queue);
    });
    server.on('close', () => (queue.chunks.push(undefined), queues.add(queue)));
    client.on('close', () => server.destroy());
    for (const socket of [client, server]) sockets.add(socket.on('error', () => {}));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');

  return Object.assign(link, {
    url: target.replace(/:\d+/, `:${proxy.address().port}`),
    async stop() {
      clearInterval(pump);
      for (const socket of sockets) socket.destroy();
      await once(proxy.close(), 'close');
    },
  });
}

/** A row that sets a download against the time that its bytes need on the link. */
export const linkRow = ({ bytes, time }, atLeast) => ({
  work: 'the same, as a share of the link',
  ours: `${((bytes * 8) / time / 1000).toFixed(1)} Mbit/s`,
  peer: `the link ${(BYTES_PER_SECOND * 8) / 1e6} Mbit/s`,
  ratio: bytes / (time / 1000) / BYTES_PER_SECOND,
  atLeast,
});
