import { expect, it } from 'vitest';
import { point } from '../../testing/fake-server';
import { fieldKit, oak } from '../../testing/field-kit';

/** The user has tree 1 in a form while a sync brings a colleague's change to it. */
async function overtaken(change) {
  const kit = await fieldKit({ trees: { onConflict: 'ask' } });
  const seen = await kit.trees.get('trees.1');
  kit.server.update('trees.1', change);
  await kit.offline.sync();
  return { ...kit, seen };
}

it.each([
  ['age', { properties: { age: 20 } }, { properties: { age: 12 } }, 1, 20],
  ['geometry', { geometry: point(20, 21) }, { geometry: point(12, 12) }, point(10, 10), point(20, 21)],
])(
  'is a conflict to set %s over a value that the user never saw',
  async (field, theirs, mine, before, server) => {
    const { trees, offline, seen } = await overtaken(theirs);
    await trees.update('trees.1', mine, { seen });
    await trees.update('trees.1', { properties: { note: 'later' } });
    expect((await offline.sync()).setAside).toMatchObject([
      { reason: { code: 'conflict', differences: [{ field, before, server }] } },
    ]);
  },
);

it('is a conflict to delete a feature whose change the user never saw', async () => {
  const { trees, offline, seen } = await overtaken({ properties: { age: 20 } });
  await trees.remove('trees.1', { seen });
  expect((await offline.sync()).setAside[0].reason.differences).toMatchObject([{ field: 'age', before: 1 }]);
});

it('is no conflict when the unseen change is to another field, or what was seen is the text of a form', async () => {
  const { trees, offline, server } = await overtaken({ properties: { name: 'Theirs' } });
  await trees.update(
    'trees.1',
    { properties: { age: 12 } },
    { seen: { properties: { name: 'Tree 1', age: '1' } } },
  );
  expect(await offline.sync()).toMatchObject({ ok: true });
  expect(server.all()[0].properties).toMatchObject({ name: 'Theirs', age: 12 });
});

it('is no conflict to delete a new feature that the server has since given a key', async () => {
  const { trees, offline } = await fieldKit({ trees: { onConflict: 'ask' } });
  const id = await trees.insert(oak({ fid: null }));
  await offline.sync();
  await trees.remove(id, { seen: oak({ fid: null }) });
  expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
});
