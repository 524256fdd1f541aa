import { expect, it } from 'vitest';
import { FakeServer, point } from '../../core/src/testing/fake-server';
import { attachmentKit, photo } from './testing/attachment-kit';

it('sends no file to the features of another database', async () => {
  const before = await attachmentKit({ source: { address: 'test' } });
  await before.trees.attach('trees.1', photo());
  const server = new FakeServer();
  for (const n of [1, 2, 3])
    server.insert('trees', { geometry: point(900, n), properties: { name: n === 1 ? 'Tree 1' : 'Elm' } });

  const { store } = before;
  const after = await attachmentKit({ server, store, source: { address: 'live' }, download: false });
  for (const reread of [false, true])
    expect((await after.offline.sync({ reread })).errors).toMatchObject([{ code: 'layer-mismatch' }]);
  expect(after.onServer()).toEqual([]);
});

it('keeps an imported detach through an outage, on a spare that has no features', async () => {
  const dying = await attachmentKit();
  const id = await dying.trees.attach('trees.1', photo());
  await dying.offline.sync();
  await dying.trees.detach('trees.1', id);
  const { server, files } = dying;
  const spare = await attachmentKit({ server, files, download: false });
  await spare.offline.importEdits(await dying.offline.exportEdits());

  const held = files.files.splice(0);
  server.down = true;
  expect(await spare.offline.sync()).toMatchObject({ ok: false, waiting: 1 });
  server.down = false;
  files.files.push(...held);
  expect(await spare.offline.sync()).toMatchObject({ ok: true, sent: 1 });
  expect(spare.onServer()).toEqual([]);
});

it('reports an outage once, where it holds up both an edit and a file', async () => {
  const { offline, trees, server } = await attachmentKit();
  await trees.update('trees.1', { properties: { name: 'Oak' } });
  await trees.attach('trees.1', photo());
  server.down = true;
  expect(await offline.sync()).toMatchObject({ waiting: 2, errors: [{ code: 'incomplete' }] });
});
