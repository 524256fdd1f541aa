import { expect, it, vi } from 'vitest';
import { jsonReply, networkFetch, routeFetch } from './fetch-routes';

it('answers a routed address until the route ends, and leaves all else to the network', async () => {
  vi.stubGlobal('fetch', async () => jsonReply('network'));
  const answerOf = async (input, ask = fetch) => (await ask(input)).json();
  const life = new AbortController();
  routeFetch((url) => (url.pathname === '/a' ? Promise.resolve(jsonReply('route')) : undefined), life.signal);

  expect(await answerOf('https://example.org/a')).toBe('route');
  expect(await answerOf(new URL('https://example.org/a'))).toBe('route');
  expect(await answerOf('https://example.org/b')).toBe('network');
  expect(await answerOf('http://')).toBe('network');
  expect(await answerOf('https://example.org/a', networkFetch)).toBe('network');
  life.abort();
  expect(await answerOf('https://example.org/a')).toBe('network');
});
