import { expect, it } from 'vitest';
import { listPacks } from '.';

const pack = {
  id: 'a',
  name: 'A',
  crs: 'EPSG:3006',
  outline: { type: 'Polygon' },
  bytes: 1,
  updatedAt: 1,
  url: 'a.zip?v=1',
};
const listed = (body) =>
  listPacks('https://packs.example/x/catalogue.json?sig=a%2Bb', { fetch: async () => new Response(body) });

it("gives each pack an absolute URL, with the catalogue's token only on its own host", async () => {
  const packs = await listed(
    JSON.stringify({ version: 1, packs: [pack, { ...pack, url: 'https://cdn.example/b.zip' }] }),
  );
  expect(packs.map(({ url }) => url)).toEqual([
    'https://packs.example/x/a.zip?v=1&sig=a%2Bb',
    'https://cdn.example/b.zip',
  ]);
});

it.each([
  ['{', 'bad-reply'],
  ['null', 'bad-reply'],
  ['{"packs":[null]}', 'bad-reply'],
  [JSON.stringify({ packs: [{ ...pack, bytes: 'many' }] }), 'bad-reply'],
  ['{"version":2}', 'newer-format'],
])('refuses %s', (body, code) => expect(listed(body)).rejects.toMatchObject({ code }));
