import { expect, it } from 'vitest';
import { fault } from '../testing/fake-server';
import { fieldKit, oak, parkServer } from '../testing/field-kit';

const addFamily = ({ offline }, properties) =>
  offline.save((batch) => {
    const tree = batch.insert('trees', oak(properties));
    return { tree, visit: batch.insert('visits', { properties: { tree_id: tree, note: 'first' } }) };
  });

it('sends a new parent before its children, and rewrites their keys', async () => {
  const kit = await fieldKit();
  const { tree, visit } = await addFamily(kit);
  expect((await kit.visits.get(visit)).properties.tree_id).toBe(tree);
  expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 2 });
  expect(kit.server.values('tree_id', 'visits')).toEqual([4]);
});

it('keeps the link when the sync breaks between parent and child, across a restart', async () => {
  const kit = await fieldKit();
  const { visit } = await addFamily(kit);
  kit.onNext('write', (perform) => perform());
  kit.dropRequest();
  expect(await kit.offline.sync()).toMatchObject({ sent: 1, waiting: 1 });

  const restarted = await fieldKit({ server: kit.server, store: kit.store, download: false });
  expect((await restarted.visits.get(visit)).properties.tree_id).toBe(4);
  expect(await restarted.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.values('tree_id', 'visits')).toEqual([4]);
});

it("turns a parent's id into its key, temporary or not", async () => {
  const kit = await fieldKit();
  const { tree } = await addFamily(kit);
  await kit.offline.sync();
  for (const tree_id of [tree, 'trees.2', '3']) await kit.visits.insert({ properties: { tree_id } });
  expect((await kit.visits.edits()).map(({ properties }) => properties.tree_id)).toEqual([4, 2, 3]);
});

it('takes the key from a property that the server fills in', async () => {
  const kit = await fieldKit({ visits: { references: { tree_id: { layer: 'trees', property: 'fid' } } } });
  await addFamily(kit);
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.values('tree_id', 'visits')).toEqual([4]);
});

it('holds children back while their parent is set aside', async () => {
  const kit = await fieldKit();
  const { tree } = await addFamily(kit, { code: 'T1' });
  expect(await kit.offline.sync()).toMatchObject({
    sent: 0,
    waiting: 1,
    errors: [{ code: 'blocked', layer: 'visits' }],
  });
  await kit.trees.update(tree, { properties: { code: 'T4' } });
  expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 2 });
});

it('sets a child aside when its new parent is removed', async () => {
  const kit = await fieldKit();
  const { tree, visit } = await addFamily(kit);
  await kit.trees.remove(tree);
  expect((await kit.offline.sync()).setAside).toMatchObject([{ id: visit, reason: { code: 'orphaned' } }]);
  await kit.visits.retry(visit, { properties: { tree_id: 'trees.1' } });
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
});

it('deletes children before their parent', async () => {
  const kit = await fieldKit();
  const { tree, visit } = await addFamily(kit);
  await kit.offline.sync();
  await kit.trees.remove(tree);
  await kit.visits.remove(visit);
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.log.slice(-2).map(({ id }) => id)).toEqual(['visits.5', 'trees.4']);
});

it('orders a layer that refers to itself', async () => {
  const kit = await fieldKit({ trees: { references: { age: 'trees' } } });
  const child = await kit.trees.insert(oak({ name: 'Child' }));
  await kit.trees.update(child, { properties: { age: await kit.trees.insert(oak({ name: 'Parent' })) } });
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(
    kit.server
      .all()
      .slice(3)
      .map(({ properties: { name, age } }) => [name, age]),
  ).toEqual([
    ['Parent', null],
    ['Child', 4],
  ]);
});

it('follows a parent whose own key has to change before the server takes it', async () => {
  const kit = await fieldKit({ visits: { references: { note: { layer: 'trees', property: 'code' } } } });
  const tree = await kit.trees.insert(oak({ code: 'T1' }));
  await kit.visits.insert({ properties: { note: tree } });
  await kit.offline.sync();
  await kit.trees.retry(tree, { properties: { code: 'T9' } });
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.values('note', 'visits')).toEqual(['T9']);
});

it('holds back the new child of a parent that a colleague deleted, and gives it to the re-created one', async () => {
  const kit = await fieldKit();
  await kit.visits.insert({ properties: { tree_id: 'trees.1' } });
  await kit.trees.update('trees.1', { properties: { age: 9 } });
  kit.server.remove('trees.1');
  expect(await kit.offline.sync({ layers: ['visits', 'trees'] })).toMatchObject({ sent: 0, waiting: 1 });
  await kit.trees.retry('trees.1');
  expect(await kit.offline.sync()).toMatchObject({ ok: true });
  expect(kit.server.values('tree_id', 'visits')).toEqual([4]);
});

it('takes the key from the id of a parent that is not stored', async () => {
  const kit = await fieldKit();
  const id = await kit.visits.insert({ properties: { tree_id: 'trees.77' } });
  expect((await kit.visits.get(id)).properties.tree_id).toBe(77);
});

it('sets a child aside when its new parent is removed after being exported', async () => {
  const { offline, trees, visits } = await fieldKit();
  const parent = await trees.insert(oak());
  await visits.insert({ properties: { tree_id: parent } });
  await offline.exportEdits();
  await trees.remove(parent);
  expect(await offline.sync()).toMatchObject({
    waiting: 0,
    errors: [],
    setAside: [{ layer: 'visits', reason: { code: 'orphaned' } }],
  });
});

it('finds a child after a lost reply, through a source that selects only by text', async () => {
  const server = parkServer();
  const plain = server.source('visits');
  const source = {
    ...plain,
    async *read({ oneOf, ...query }) {
      for await (const { features } of plain.read(query))
        yield {
          features: features.filter(
            ({ properties }) => oneOf?.values.includes(properties[oneOf.field]) ?? true,
          ),
        };
    },
    write: (changes) => plain.write(changes).then(() => Promise.reject(fault())),
  };
  const { offline, visits } = await fieldKit({ server, visits: { source } });
  await visits.insert({ properties: { tree_id: 'trees.1' } });
  await offline.sync();
  await offline.sync();
  expect(server.values('tree_id', 'visits')).toEqual([1]);
});
