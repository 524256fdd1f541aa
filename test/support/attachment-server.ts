import { MockAttachmentServer } from '../../packages/attachments/src/testing/mock-attachment-server';
import { CORS_HEADERS, listen } from './loopback';

/** The mock attachment server, over HTTP. `stop` and `start` take it off the network and back. */
export async function startAttachmentServer(format = 'origo') {
  const mock = new MockAttachmentServer(format);
  const { origin, start, stop } = await listen(async (incoming, response) => {
    const { method, headers } = incoming;
    const body = method === 'POST' ? Buffer.concat(await incoming.toArray()) : undefined;
    const reply = await mock.fetch(origin + incoming.url, {
      method,
      body,
      headers: { 'content-type': headers['content-type'] },
    });
    response.writeHead(reply.status, { ...CORS_HEADERS, ...Object.fromEntries(reply.headers) });
    response.end(Buffer.from(await reply.arrayBuffer()));
  });
  return { url: `${origin}/attachment/`, mock, start, stop };
}
