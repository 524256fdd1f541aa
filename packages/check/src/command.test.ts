import { describe, expect, it } from 'vitest';
import { url, useMockWfs } from '../../wfs/src/testing/mock-wfs';
import { runCommand } from './command';

const mockWfs = useMockWfs();

async function run(...args) {
  const [out, errors] = [[], []];
  const code = await runCommand(args, { log: (text) => out.push(text), error: (text) => errors.push(text) });
  return { code, out: out.join('\n'), errors: errors.join('\n') };
}

it('checks every layer, with a fixed number of requests for the capabilities', async () => {
  const server = mockWfs({ names: ['a:trees', 'b:trees', 'c:trees'] });
  const { code, out } = await run(url);
  expect(code).toBe(0);
  expect(out).toMatch(/^a:trees\n {2}download yes\n {2}edit {5}offered\n/);
  expect(out).toMatch(/Layers: 3\. Can be downloaded: 3\. Offer edits: 3\. With errors: 0\.$/);
  expect(out.match(/no CORS header/g)).toHaveLength(1);

  const capabilities = () =>
    server.requests.splice(0).filter(({ REQUEST }) => REQUEST === 'GetCapabilities').length;
  const forThree = capabilities();
  await run(url, 'a:trees');
  expect(capabilities()).toBe(forThree);
});

it('tells a layer that only downloads from one that does not', async () => {
  mockWfs({ maxIds: 0 });
  const { code, out } = await run(url, 'trees', 'tres', '--json');
  expect(code).toBe(1);
  expect(JSON.parse(out)).toMatchObject({
    ok: false,
    layers: [
      { name: 'trees', ok: false, downloads: true, editable: false },
      { name: 'tres', ok: false, downloads: false, editable: false },
    ],
  });
});

it('passes options on, and lists the columns that cannot be edited', async () => {
  mockWfs();
  expect((await run(url, '--option', 'generated=["name"]')).out).toContain('offered, except "name"');
});

it('checks a named layer on a server that hides its list, and signs in', async () => {
  const server = mockWfs({
    before: ({ REQUEST }) => (REQUEST === 'GetCapabilities' ? new Response('', { status: 404 }) : undefined),
  });
  expect(await run(url)).toMatchObject({ code: 1, errors: expect.stringContaining('status 404') });
  expect(JSON.parse((await run(url, '--json')).out)).toMatchObject({ ok: false, error: expect.any(String) });

  server.requests.length = 0;
  expect((await run(url, 'trees', '--user', 'eva:hemligt', '--header', 'X-Key: a:b')).code).toBe(0);
  const sent = server.requests.map(
    ({ headers }) => `${headers.get('authorization')} ${headers.get('x-key')}`,
  );
  expect(new Set(sent)).toEqual(new Set([`Basic ${btoa('eva:hemligt')} a:b`]));
});

it("keeps a server's control characters off the terminal", async () => {
  mockWfs({ names: ['\u001b[2J:trees'] });
  expect((await run(url, '--verbose')).out).not.toContain('\u001b');
});

describe('how it is typed', () => {
  it('is told by --help', async () => {
    expect(await run('--help')).toMatchObject({
      code: 0,
      out: expect.stringContaining('Usage: offline-check'),
    });
  });

  it.each([
    [[], 'URL'],
    [['gis.test/wfs'], 'http://'],
    [['https://eva:hemligt@gis.test/wfs'], '--user'],
    [[url, '--jsno'], '--jsno'],
    [[url, '--header', 'token'], '--header takes'],
  ])('is refused for %j', async (args, word) => {
    expect(await run(...args)).toEqual({ code: 2, out: '', errors: expect.stringContaining(word) });
  });
});
