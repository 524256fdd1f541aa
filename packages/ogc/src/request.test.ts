import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { exceptionOf } from './exception';
import { request } from './request';

const url = 'https://gis.test/ows?token=hush';
const failureOf = (options) =>
  request(url, options).then(
    () => expect.unreachable(),
    (error) => error,
  );
const answering = (body, init?) => ({ fetch: async () => new Response(body, init) });
const report = (text) =>
  `<?xml version="1.0"?><!-- <html> --><ows:ExceptionReport xmlns:ows="o"><ows:Exception exceptionCode="Bad" locator="bbox"><ows:ExceptionText>${text}</ows:ExceptionText></ows:Exception></ows:ExceptionReport>`;

afterEach(() => vi.useRealTimers());

it('resolves to the bytes, with the type and charset that the server claims', async () => {
  const reply = await request(
    url,
    answering('<a/>', { headers: { 'content-type': 'Text/XML; charset="utf-8"' } }),
  );
  expect({ ...reply, bytes: Buffer.from(reply.bytes).toString() }).toEqual({
    status: 200,
    type: 'text/xml',
    charset: 'utf-8',
    bytes: '<a/>',
  });
});

it('posts a body once, past the HTTP cache', async () => {
  const fetch = vi.fn(async () => new Response('', { status: 503 }));
  await failureOf({ fetch, fresh: true, body: { type: 'text/xml', text: '<a/>' } });
  expect(fetch.mock.calls).toMatchObject([
    [url, { method: 'POST', body: '<a/>', cache: 'no-store', headers: { 'Content-Type': 'text/xml' } }],
  ]);
});

it.each([
  [200, report('No such layer'), 'refused', 'No such layer'],
  [200, Buffer.from(`\ufeff${report('Okänt')}`, 'utf16le'), 'refused', 'Okänt'],
  [
    200,
    '<ServiceExceptionReport><ServiceException><![CDATA[a < b]]></ServiceException></ServiceExceptionReport>',
    'refused',
    'a < b',
  ],
  [200, report('Access denied'), 'sign-in-needed', 'Access denied'],
  [200, report('value "access denied" is too long'), 'refused', 'too long'],
  [200, report('Cut').slice(0, -30), 'bad-reply', 'Cut'],
  [
    200,
    '<!DOCTYPE html><html><script>x()</script><h1>Welcome</h1><input type="password">',
    'sign-in-needed',
    'page: Welcome',
  ],
  [200, '<html><title>Back soon</title></html>', 'bad-reply', 'Back soon'],
  [400, report('Bad box'), 'refused', 'Bad box'],
  [401, '', 'sign-in-needed', '401'],
  [403, 'Keep out', 'sign-in-needed', 'Keep out'],
  [404, '<html><form>Not found</form></html>', 'refused', 'Not found'],
  [498, 'Invalid Token', 'sign-in-needed', 'Invalid Token'],
  [499, 'Token Required', 'sign-in-needed', 'Token Required'],
  [200, '<html><body>Invalid Token (498)</body></html>', 'sign-in-needed', 'Invalid Token'],
  [200, '{"error":{"code":498,"message":"Invalid Token"}}', 'sign-in-needed', 'Invalid Token'],
  [200, '{"error":{"code":499,"message":"Anmeldung fehlt"}}', 'sign-in-needed', 'Anmeldung'],
  [400, '{"error":"invalid_token"}', 'sign-in-needed', 'invalid_token'],
  [200, 'Token has expired.', 'sign-in-needed', 'expired'],
  [400, '{"error":{"code":400,"message":"Bad box"}}', 'refused', 'Bad box'],
  [400, report('key &amp;quot;&#229;&#x1F333;&amp;quot; &lt; 5'), 'refused', 'key "å🌳" < 5'],
  [200, report('R & D'), 'refused', 'R & D'],
  [200, '<ServiceExceptionReport/>', 'refused', 'no reason given'],
  [429, '', 'server-error', '429'],
  [500, report('Crashed'), 'server-error', 'Crashed'],
])(
  "turns status %i with %#. body into an error with the server's words",
  async (status, body, code, words) => {
    const error = await failureOf(answering(body, { status }));
    expect(error).toMatchObject({
      name: 'OfflineError',
      code,
      status,
      message: expect.stringContaining(words),
    });
    expect(error.message).not.toContain('hush');
  },
);

it.each([
  ['JPEG', '\xff\xd8\xff\xe0\0\x10JFIF'],
  ['AVIF', '\0\0\0 ftypavif'],
  ['AVIF with a long header', '\0\0\0<ftypavif'],
])('does not take %s for a web page when its data happens to spell a tag', async (_, start) => {
  const image = Buffer.from(`${start}\x91<p>\x02<html>`, 'latin1');
  expect(Buffer.from((await request(url, answering(image))).bytes)).toEqual(image);
});

it('keeps the exception report with the error', async () => {
  expect(exceptionOf(await failureOf(answering(report('No'))))).toMatchObject({
    code: 'Bad',
    locator: 'bbox',
    text: 'No',
  });
});

it('reads Retry-After as seconds or as a date', async () => {
  vi.useFakeTimers({ now: Date.parse('2030-01-01T00:00:00Z'), toFake: ['Date'] });
  for (const header of ['7', 'Tue, 01 Jan 2030 00:00:07 GMT']) {
    expect(
      (await failureOf(answering('', { status: 503, headers: { 'retry-after': header } }))).retryAfter,
    ).toBe(7000);
  }
});

it('refuses a body that is shorter than announced', async () => {
  expect((await failureOf(answering('abc', { headers: { 'content-length': '9' } }))).code).toBe('bad-reply');
});

it('stops reading an endless body at the limit', async () => {
  const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(1000)) });
  expect((await failureOf({ ...answering(endless), maxBytes: 5000 })).code).toBe('limit-exceeded');
});

it('takes data that only quotes a refusal of a token for data', async () => {
  const data = '{"features":[{"properties":{"error":"Invalid Token"}}]}';
  expect((await request(url, answering(data))).bytes.byteLength).toBe(data.length);
});

it('keeps to the limit when Content-Length is less than what comes', async () => {
  const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(1000)) });
  const lying = answering(endless, { headers: { 'content-length': '10' } });
  expect((await failureOf({ ...lying, maxBytes: 5000 })).code).toBe('limit-exceeded');
});

it('goes by the status of an error whose body never ends', async () => {
  const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(9000).fill(65)) });
  expect((await failureOf(answering(endless, { status: 503 }))).code).toBe('server-error');
});

describe('with a fetch that ignores its signal', () => {
  const silent = () => new Promise(() => {});
  const dripping = (chunks, size) =>
    new ReadableStream({
      async pull(stream) {
        await new Promise((resolve) => setTimeout(resolve, 900));
        if (chunks-- > 0) stream.enqueue(new Uint8Array(size));
        else stream.close();
      },
    });

  it.each([
    ['before the reply', () => ({ fetch: silent })],
    ['when the body only drips', () => answering(dripping(Infinity, 499))],
    ['within the body', () => answering(new ReadableStream({ pull: silent }))],
  ])('times out %s', async (_, options) => {
    vi.useFakeTimers();
    const failure = failureOf({ ...options(), timeout: 1000 });
    await vi.advanceTimersByTimeAsync(1001);
    expect((await failure).code).toBe('timeout');
  });

  it('waits for a slow body as long as it keeps coming, and leaves no timer', async () => {
    vi.useFakeTimers();
    const reply = request(url, { ...answering(dripping(5, 500)), timeout: 1000 });
    await vi.advanceTimersByTimeAsync(5500);
    expect((await reply).bytes.byteLength).toBe(2500);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('can be cancelled, before or during the request', async () => {
    const controller = new AbortController();
    const fetch = vi.fn(silent);
    const during = failureOf({ fetch, signal: controller.signal });
    controller.abort();
    expect([(await during).code, (await failureOf({ fetch, signal: controller.signal })).code]).toEqual([
      'cancelled',
      'cancelled',
    ]);
    expect(fetch).toHaveBeenCalledOnce();
  });
});

it.each([
  ['offline', (response) => response.destroy()],
  ['bad-reply', (response) => response.write('<a>', () => response.destroy())],
])('reports %s when a real connection is cut', async (code, cut) => {
  const server = createServer((_, response) => cut(response)).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  await expect(request(`http://127.0.0.1:${server.address().port}/`)).rejects.toMatchObject({ code });
});
