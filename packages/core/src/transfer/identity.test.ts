import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { fault } from '../testing/fake-server';
import { fieldKit, oak, parkServer } from '../testing/field-kit';

async function devices(count, options) {
  const server = parkServer();
  return [
    server,
    ...(await Promise.all(Array.from({ length: count }, () => fieldKit({ server, ...options })))),
  ];
}

it("brings two crews' edits to one feature, although the later one is synced first", async () => {
  const [server, early, late, office] = await devices(3);
  await early.trees.update('trees.1', { properties: { age: 50 } });
  await late.trees.update('trees.1', { properties: { note: 'leaning' } });
  for (const crew of [late, early]) {
    expect(await office.offline.importEdits(await crew.offline.exportEdits())).toEqual({
      imported: 1,
      skipped: 0,
    });
    expect(await office.offline.sync()).toMatchObject({ ok: true, sent: 1 });
  }
  expect(server.all()[0].properties).toMatchObject({ age: 50, note: 'leaning' });
});

it('inserts once when the first device is turned away, the spare syncs, and the first signs in', async () => {
  const [server, first, spare] = await devices(2);
  await first.trees.insert(oak());
  await spare.offline.importEdits(await first.offline.exportEdits());
  first.dropRequest('write', fault('sign-in-needed', { status: 401 }));
  await first.offline.sync();
  for (const { offline } of [spare, first]) expect(await offline.sync()).toMatchObject({ ok: true });
  expect(server.values('name')).toEqual(['Tree 1', 'Tree 2', 'Tree 3', 'Oak']);
});

it.each(['local', 'server', 'ask'])(
  'sets a value back that the spare has synced, under %s',
  async (onConflict) => {
    const [server, first, spare] = await devices(2, { trees: { onConflict } });
    await first.trees.update('trees.1', { properties: { age: 500 } });
    await spare.offline.importEdits(await first.offline.exportEdits());
    await spare.offline.sync();
    await first.trees.update('trees.1', { properties: { age: 1 } });
    expect(await first.offline.sync()).toMatchObject({ ok: true, sent: 1, overwritten: [] });
    expect(server.values('age')).toEqual([1, 2, 3]);
  },
);

it('refuses an edit to a hidden feature that is being created again, and takes it after the next sync', async () => {
  const [server, first, other] = await devices(2, { trees: { onConflict: 'ask' } });
  await first.trees.update('trees.1', { properties: { note: 'first' } });
  await other.trees.update('trees.1', { properties: { note: 'other' } });
  server.hides = ({ id }) => id === 'trees.1';
  await first.offline.sync();
  await first.trees.retry('trees.1');
  const file = await other.offline.exportEdits();
  await expect(first.offline.importEdits(file)).rejects.toMatchObject({ code: 'unsynced-edits' });

  server.hides = () => false;
  await first.offline.sync();
  await first.offline.importEdits(file);
  expect(await first.offline.sync()).toMatchObject({ setAside: [{ reason: { code: 'conflict' } }] });
  expect(server.values('note')).toEqual(['first', null, null]);
});

it.each([
  ['nothing', undefined, [{ age: 7, note: null }]],
  [
    'a change',
    (trees, id) => trees.update(id, { properties: { note: 'leaning' } }),
    [{ age: 7, note: 'leaning' }],
  ],
])('takes back a new feature that the spare has synced and changed, after %s here', async (_, edit, rows) => {
  const [server, first, spare] = await devices(2);
  const id = await first.trees.insert(oak());
  await spare.offline.importEdits(await first.offline.exportEdits());
  await spare.offline.sync();
  await spare.trees.update(id, { properties: { age: 7 } });
  await edit?.(first.trees, id);

  expect(await first.offline.importEdits(await spare.offline.exportEdits())).toEqual({
    imported: 1,
    skipped: 0,
  });
  expect(await first.trees.get(id)).toMatchObject({ id: 'trees.4', properties: { name: 'Oak', age: 7 } });
  for (const { offline } of [first, spare]) expect(await offline.sync()).toMatchObject({ ok: true });
  expect(
    server
      .all()
      .slice(3)
      .map(({ properties }) => properties),
  ).toMatchObject(rows);
});

it('brings no old values back from a file that the device could not remember writing', async () => {
  const { server, store, offline, trees } = await fieldKit();
  const id = await trees.insert(oak({ age: 1 }));
  vi.spyOn(store, 'write').mockRejectedValueOnce(new Error('disk error'));
  const file = await offline.exportEdits();
  await trees.update(id, { properties: { age: 2 } });
  await offline.sync();
  expect(await offline.importEdits(file)).toEqual({ imported: 0, skipped: 1 });
  await offline.sync();
  expect(server.values('age').at(-1)).toBe(2);
});

it('keeps one copy of a new feature from such a file, by its UUID', async () => {
  const [server, first, spare] = await devices(2, { trees: { idProperty: 'uuid' } });
  await first.trees.insert(oak());
  vi.spyOn(first.store, 'write').mockRejectedValueOnce(new Error('disk error'));
  await spare.offline.importEdits(await first.offline.exportEdits());
  for (const { offline } of [spare, first]) expect(await offline.sync()).toMatchObject({ ok: true });
  expect(server.values('name')).toEqual(['Tree 1', 'Tree 2', 'Tree 3', 'Oak']);
});

it("refuses a new feature on its way that this device has edited under the server's id, and takes it after a sync", async () => {
  const [server, first, other] = await devices(2, { trees: { onConflict: 'ask' } });
  const id = await first.trees.insert(oak());
  first.dropReply();
  await first.offline.sync();
  await first.trees.update(id, { properties: { age: 1 } });
  await other.offline.sync();
  await other.trees.update('trees.4', { properties: { age: 2 } });
  const file = await first.offline.exportEdits();
  await expect(other.offline.importEdits(file)).rejects.toMatchObject({ code: 'unsynced-edits' });

  await other.offline.sync();
  await other.offline.importEdits(file);
  const conflict = { reason: { code: 'conflict', differences: [{ local: 1, server: 2 }] } };
  expect(await other.offline.sync()).toMatchObject({ setAside: [conflict] });
  expect(server.values('age')).toEqual([1, 2, 3, 2]);
});

it('gives the same result whatever the order and number of imports, with syncs between them', async () => {
  // Each crew has a field of its own, and may pass its file to the other.
  const crewStep = fc.record({
    crew: fc.nat(1),
    kind: fc.constantFrom('update', 'update', 'insert', 'export', 'pass'),
    pick: fc.nat(9),
  });
  const officeStep = fc.record({ pick: fc.nat(20), syncs: fc.boolean() });

  async function play(crewSteps, officeSteps) {
    const [server, office, ...crews] = await devices(3, { trees: { onConflict: 'ask' } });
    const [files, expected] = [[], { 'Tree 1': { age: 1 } }];
    const exported = async ({ offline }) => files[files.push(await offline.exportEdits()) - 1];
    for (const [index, { crew, kind, pick }] of crewSteps.entries()) {
      const { trees } = crews[crew];
      if (kind === 'export') await exported(crews[crew]);
      if (kind === 'pass') await crews[1 - crew].offline.importEdits(await exported(crews[crew]));
      if (kind === 'insert')
        await trees.insert(oak({ name: `Oak ${index}` })).then(() => (expected[`Oak ${index}`] = {}));
      if (kind !== 'update') continue;
      const features = (await trees.query()).filter(({ properties }) => properties.name in expected);
      const { id, properties } = features.sort((a, b) => a.properties.name.localeCompare(b.properties.name))[
        pick % features.length
      ];
      const values = crew === 0 ? { age: 100 + index } : { note: `note ${index}` };
      await trees.update(id, { properties: values });
      Object.assign(expected[properties.name], values);
    }
    const last = [await exported(crews[0]), await exported(crews[1])];

    for (const { pick, syncs } of officeSteps) {
      await office.offline.importEdits(files[pick % files.length]);
      if (syncs) await office.offline.sync({ reread: false });
    }
    for (const file of last) await office.offline.importEdits(file);
    expect(await office.offline.sync()).toMatchObject({ ok: true });
    for (const file of files) expect(await office.offline.importEdits(file)).toMatchObject({ imported: 0 });

    const rows = server.all().map(({ properties }) => properties);
    expect(rows).toHaveLength(Object.keys(expected).length + 2);
    expect(Object.fromEntries(rows.map((row) => [row.name, row]))).toMatchObject(expected);
    await Promise.all([office, ...crews].map(({ offline }) => offline.close()));
  }

  const steps = (step) => fc.array(step, { maxLength: 12, size: 'max' });
  await fc.assert(fc.asyncProperty(steps(crewStep), steps(officeStep), play), { numRuns: 60, seed: 3006 });
}, 60_000);
