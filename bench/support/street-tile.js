import { PNG } from 'pngjs';
import { CORS_HEADERS } from '../../test/support/index.ts';

/** About 10 kB, as a tile of a street map is. */
export function tile() {
  const png = new PNG({ width: 256, height: 256 });
  png.data
    .fill(255)
    .forEach((_, index) => index < 13_000 && index % 4 < 3 && (png.data[index] = Math.random() * 256));
  return PNG.sync.write(png);
}

/** A request handler that answers at once, always with the same tile. With `etag`, it obeys If-None-Match. */
export function streetTiles({ etag } = {}) {
  const body = tile();
  const headers = {
    ...CORS_HEADERS,
    'content-type': 'image/png',
    'content-length': body.length,
    ...(etag && { etag }),
  };
  return (request, response) => {
    if (request.method === 'OPTIONS') response.writeHead(204, CORS_HEADERS).end();
    else if (etag && request.headers['if-none-match'] === etag)
      response.writeHead(304, { ...CORS_HEADERS, etag }).end();
    else response.writeHead(200, headers).end(body);
  };
}
