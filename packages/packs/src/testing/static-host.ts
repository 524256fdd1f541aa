import { createHash } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { listen } from '../../../../test/support/loopback';

/**
 * A web server with one file. `cuts` lists, for the coming requests, after how many bytes to drop the connection,
 * or a function that takes the response over.
 */
export async function staticHost(file, { ranges = true } = {}) {
  const host = { file, cuts: [], requests: [], sent: 0, url: '', onCut: () => {} };
  const server = await listen((request, response) => {
    const { range } = request.headers;
    host.requests.push(range);
    const cut = host.cuts.shift();
    if (typeof cut === 'function') return cut(response);
    const { length } = host.file;
    const [, from = 0, to] = (ranges && /bytes=(\d+)-(\d+)?/.exec(range ?? '')) || [];
    if (+from >= length && range) return response.writeHead(416).end();
    const body = host.file.subarray(+from, to === undefined ? length : +to + 1);
    const isPart = ranges && range;
    response.writeHead(isPart ? 206 : 200, {
      'content-length': body.length,
      etag: `"${createHash('md5').update(host.file).digest('hex')}"`,
      ...(isPart && { 'content-range': `bytes ${from}-${+from + body.length - 1}/${length}` }),
    });
    host.sent += Math.min(cut ?? Infinity, body.length);
    if (cut === undefined) return response.end(body);
    response.write(body.subarray(0, cut), () => setTimeout(() => (host.onCut(), response.destroy()), 150));
  });
  onTestFinished(server.stop);
  return Object.assign(host, { url: `${server.origin}/file` });
}
