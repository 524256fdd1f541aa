import { describe, expect, it } from 'vitest';
import { point } from '../../testing/fake-server';
import { fieldKit, oak, parkServer } from '../../testing/field-kit';

const repeatNextWrite = (kit) => kit.onNext('write', (perform) => (perform(), perform()));

describe.each([
  [true, undefined],
  [true, 'uuid'],
  [false, undefined],
  [false, 'uuid'],
])('a request that the browser repeats (atomic: %s, idProperty: %s)', (atomic, idProperty) => {
  const setUp = () =>
    fieldKit({ server: parkServer({ atomic }), trees: { idProperty }, visits: { idProperty } });

  it('leaves each insert on the server once', async () => {
    const kit = await setUp();
    for (const x of [100, 200, 200]) await kit.trees.insert(oak({}, point(x, 5)));
    await kit.trees.remove('trees.1');
    repeatNextWrite(kit);
    const report = await kit.offline.sync();
    expect([report.ok, report.sent, report.doublesRemoved.length]).toEqual([true, 4, 3]);
    expect(
      kit.server
        .all()
        .map(({ geometry }) => geometry.coordinates[0])
        .sort((a, b) => a - b),
    ).toEqual([20, 30, 100, 200, 200]);
  });

  it('leaves a row in a table once', async () => {
    const kit = await setUp();
    await kit.visits.insert({ properties: { tree_id: 1 } });
    repeatNextWrite(kit);
    // Without a UUID, the other row could be a colleague's.
    const { setAside } = await kit.offline.sync();
    expect(setAside.map(({ reason }) => reason.code)).toEqual(idProperty ? [] : ['uncertain']);
    for (const { id } of setAside) await kit.visits.retry(id);
    expect(await kit.offline.sync()).toMatchObject({ ok: true });
    expect(kit.server.all('visits')).toHaveLength(1);
  });

  it('is not taken for a rejection when a unique column refuses the repeat', async () => {
    const kit = await setUp();
    for (const code of ['A', 'B']) await kit.trees.insert(oak({ code }));
    repeatNextWrite(kit);
    expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 2 });
    expect(kit.server.all()).toHaveLength(5);
  });

  it("is not suspected because of a colleague's equal feature", async () => {
    const kit = await setUp();
    await kit.trees.insert(oak());
    kit.server.insert('trees', oak());
    expect(await kit.offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(kit.server.all()).toHaveLength(5);
  });
});

it('asks before it deletes a double that it finds only later', async () => {
  const kit = await fieldKit();
  await kit.trees.insert(oak());
  repeatNextWrite(kit);
  kit.dropRequest('get');
  await kit.offline.sync();
  const { setAside } = await kit.offline.sync();
  expect(setAside).toMatchObject([{ id: 'trees.4', kind: 'delete', reason: { code: 'uncertain' } }]);
  await kit.trees.retry('trees.4');
  await kit.offline.sync();
  expect(kit.server.all()).toHaveLength(4);
});

it('deletes nothing when two crews add equal rows at the same moment', async () => {
  const server = parkServer();
  const crews = [await fieldKit({ server }), await fieldKit({ server })];
  for (const { visits } of crews) await visits.insert({ properties: { tree_id: 1, name: 'Inspected' } });
  await Promise.all(crews.map(({ offline }) => offline.sync()));
  expect(server.all('visits')).toHaveLength(2);
});

it('leaves one feature when two devices send the very same one at the same moment', async () => {
  const server = parkServer();
  const devices = [await fieldKit({ server }), await fieldKit({ server })];
  for (const { trees } of devices) await trees.insert(oak());
  await Promise.all(devices.map(({ offline }) => offline.sync()));
  expect(server.values('name')).toContain('Oak');
});

it("leaves a colleague's copy of a feature alone, although it carries the same UUID", async () => {
  const kit = await fieldKit({ trees: { idProperty: 'uuid' } });
  const id = await kit.trees.insert(oak());
  kit.dropReply();
  await kit.offline.sync();
  kit.server.insert('trees', oak({ name: 'Copy', uuid: kit.server.values('uuid')[3] }, point(9, 9)));
  expect(await kit.offline.sync()).toMatchObject({ ok: true, doublesRemoved: [] });
  expect([(await kit.trees.get(id)).id, kit.server.all().length]).toEqual(['trees.4', 5]);
});
