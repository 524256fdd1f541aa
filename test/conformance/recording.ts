import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { http } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';

// A recording holds, for each test, what a live server and its database answered. A reply is replayed only for the very
// same request, after the very same writes. So a test passes only if it sends what the server was seen to store rightly.

const ORIGIN = 'http://recorded.test';

/** Names each question of the running test, together with how often the data may have changed before it. */
function questioner() {
  let step = 0;
  beforeEach(() => void (step = 0));
  const named = (text) => [expect.getState().currentTestName, `${step} ${text}`];
  return {
    sql: (statement) => (step++, named(statement)),
    http(url, body) {
      if (/<wfs:Transaction/.test(body)) step++;
      const { searchParams } = new URL(url);
      searchParams.sort();
      for (const name of ['FEATUREID', 'RESOURCEID'].filter((name) => searchParams.has(name)))
        searchParams.set(name, searchParams.get(name).split(',').sort().join());
      // A page's size follows the length of earlier replies, and every table fits in a page of a thousand.
      return named(`${searchParams} ${body}`.replace(/\b(COUNT|MAXFEATURES)=\d{4,}/, '$1=all'));
    },
  };
}

const load = (file) => JSON.parse(brotliDecompressSync(readFileSync(file)).toString());

export function recorder() {
  const tests = {};
  const ask = questioner();
  const note = ([test, question], answer) => ((tests[test] ??= {})[question] = answer);
  return {
    /** The server, with a `fetch` and an `sql` that are recorded. */
    record: (server) => ({
      ...server,
      sql: async (statement) => note(ask.sql(statement), await server.sql(statement)),
      async fetch(url, init) {
        if (init?.method === 'OPTIONS') return fetch(url, init);
        const question = ask.http(url, init?.body ?? '');
        const reply = await fetch(url, init);
        const body = (await reply.clone().text()).replaceAll(new URL(url).origin, ORIGIN);
        note(question, { status: reply.status, type: reply.headers.get('content-type'), body });
        return reply;
      },
    }),
    /** Tests that were not run keep what the file has for them. */
    save(path) {
      const all = { ...(existsSync(path) && load(path)), ...tests };
      const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
      writeFileSync(path, brotliCompressSync(JSON.stringify(all, null, 1), { params }));
    },
  };
}

/** Gives what stands in for a function that starts a server. */
export function replaying(file) {
  const tests = load(file);
  const ask = questioner();
  const unknown = [];
  const answer = ([test, question]) => tests[test]?.[question] ?? void unknown.push(question);
  const mock = setupServer(
    // Preflights are answered in front of the server, so they are not recorded.
    http.options(`${ORIGIN}/*`, () => new Response(null, { status: 204 })),
    http.all(`${ORIGIN}/*`, async ({ request }) => {
      const {
        status = 404,
        type = 'text/plain',
        body,
      } = answer(ask.http(request.url, await request.text())) ?? {};
      return new Response(body, { status, headers: { 'content-type': type } });
    }),
  );
  beforeAll(() => mock.listen({ onUnhandledRequest: 'error' }));
  afterAll(() => mock.close());
  beforeEach(({ skip }) => skip(!(expect.getState().currentTestName in tests), 'not recorded yet'));
  afterEach(() => {
    const advice = 'Not in the recording. If the change is meant, run node scripts/record-geoserver.js';
    expect(unknown.splice(0).slice(0, 1), advice).toEqual([]);
  });
  return () => ({
    url: `${ORIGIN}/geoserver/ows`,
    sql: async (statement) => answer(ask.sql(statement)),
    stop() {},
  });
}
