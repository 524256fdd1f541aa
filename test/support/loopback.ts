import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export const CORS_HEADERS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'GET, POST, PUT, DELETE',
  'access-control-allow-headers': '*, authorization',
  'access-control-expose-headers': '*',
};

/** An HTTP server on a free loopback port, which it keeps across `stop` and `start`. */
export async function listen(handle: RequestListener) {
  const server = createServer(handle);
  // On a loaded machine the default five seconds close a connection just as the client reuses it.
  server.keepAliveTimeout = 0;
  let port = 0;

  async function start() {
    if (server.listening) return;
    await once(server.listen(port, '127.0.0.1'), 'listening');
    port = (server.address() as AddressInfo).port;
  }
  async function stop() {
    if (!server.listening) return;
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  }

  await start();
  return { origin: `http://127.0.0.1:${port}`, port, start, stop };
}

/** For a program that must be told its port. */
export async function freePort() {
  const { port, stop } = await listen(() => {});
  await stop();
  return port;
}
