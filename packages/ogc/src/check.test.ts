import { afterEach, expect, it, vi } from 'vitest';
import { missingLayer, preflightFindings, reachFindings } from './check';

afterEach(() => vi.unstubAllGlobals());

const levels = async (fetch) =>
  (await reachFindings('https://gis.test/ows', { fetch })).map(({ topic, level }) => `${topic} ${level}`);
const dead = () => Promise.reject(new TypeError('Failed to fetch'));

it('names close matches, the closest first, or else what there is', () => {
  const names = ['park:street_trees', 'park:Trees', 'park:roads'];
  expect(missingLayer('trees', names)).toMatch(/Did you mean "park:Trees", "park:street_trees"\?$/);
  expect(missingLayer('raods', names)).toMatch(/Did you mean "park:roads"\?$/);
  expect(missingLayer('hydrants', names)).toMatch(
    /Its layers are "park:street_trees", "park:Trees", "park:roads"\.$/,
  );
});

it('warns of a missing CORS header outside a browser', async () => {
  const headers = { 'access-control-allow-origin': '*' };
  expect(await levels(async () => new Response('<a/>'))).toEqual(['reachable ok', 'cors warning']);
  expect(await levels(async () => new Response('', { status: 404, headers }))).toEqual([
    'reachable ok',
    'cors ok',
  ]);
  expect(await levels(async () => new Response('', { status: 401 }))).toEqual(['reachable error']);
});

it('asks as a page would, since some servers send the header only then', async () => {
  const corsOf = async (allowed) => {
    const fetch = async (_, { headers }) =>
      new Response('<a/>', {
        headers: headers?.Origin ? { 'access-control-allow-origin': allowed(headers.Origin) } : {},
      });
    return (await reachFindings('https://gis.test/ows', { fetch }))[1];
  };
  expect(await corsOf(String)).toMatchObject({ level: 'ok', message: expect.stringContaining('any origin') });
  expect((await corsOf(() => 'https://map.test')).message).toContain('on https://map.test');
});

it.each([
  [204, 'Accept, Content-Type', 0],
  [204, 'Accept', 1],
  [401, '*', 1],
])('judges a preflight with status %i that allows %j', async (status, allowed, warnings) => {
  const headers = { 'access-control-allow-origin': '*', 'access-control-allow-headers': allowed };
  const fetch = async () => new Response(null, { status, headers });
  expect(await preflightFindings('https://gis.test/ows', { fetch })).toHaveLength(warnings);
});

it('tells a CORS refusal from a dead server in a browser', async () => {
  vi.stubGlobal('location', { origin: 'https://app.test' });
  expect(await levels((_, { mode }) => (mode === 'no-cors' ? new Response() : dead()))).toEqual([
    'reachable ok',
    'cors error',
  ]);
  expect(await levels(dead)).toEqual(['reachable error']);
});
