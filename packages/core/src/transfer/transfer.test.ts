import { describe, expect, it } from 'vitest';
import { point } from '../testing/fake-server';
import { fieldKit, oak } from '../testing/field-kit';

async function dyingDevice() {
  const kit = await fieldKit();
  const tree = await kit.trees.insert(oak({ note: 'Åäö 🌳' }, point(500.123456789, 500)));
  await kit.visits.insert({ properties: { tree_id: tree } });
  await kit.trees.update('trees.1', { properties: { age: 12 } });
  await kit.trees.remove('trees.2');
  const spare = await fieldKit({ server: kit.server, download: false });
  return { ...kit, tree, spare, file: JSON.stringify(await kit.offline.exportEdits()) };
}

describe('a file of edits', () => {
  it('is GeoJSON in longitude and latitude', async () => {
    const { type, features } = JSON.parse((await dyingDevice()).file);
    expect([type, features.length, features[0].properties.name]).toEqual(['FeatureCollection', 4, 'Oak']);
    expect(features[0].geometry.coordinates).toEqual([expect.closeTo(10.516, 2), expect.closeTo(0.0045, 3)]);
  });

  it('carries every edit exactly to another device', async () => {
    const { server, spare, file, offline } = await dyingDevice();
    expect(await spare.offline.importEdits(file)).toEqual({ imported: 4, skipped: 0 });
    expect(await spare.offline.edits()).toEqual(await offline.edits());
    expect(await spare.offline.sync()).toMatchObject({ ok: true, sent: 4 });
    expect(server.all()).toMatchObject([
      { properties: { age: 12 } },
      { id: 'trees.3' },
      { geometry: point(500.123456789, 500) },
    ]);
    expect(server.values('tree_id', 'visits')).toEqual([4]);
  });

  it('adds nothing the second time, before or after a sync', async () => {
    const { spare, file, offline } = await dyingDevice();
    expect(await offline.importEdits(file)).toEqual({ imported: 0, skipped: 4 });
    await spare.offline.importEdits(file);
    await spare.offline.sync();
    expect(await spare.offline.importEdits(file)).toEqual({ imported: 0, skipped: 4 });
  });

  it('doubles nothing that the first device managed to sync after all', async () => {
    const { server, spare, file, offline } = await dyingDevice();
    await offline.sync();
    await spare.offline.importEdits(file);
    const { setAside } = await spare.offline.sync();
    expect(setAside).toMatchObject([{ layer: 'visits', reason: { code: 'uncertain' } }]);
    expect([server.all().length, server.all('visits').length]).toEqual([3, 1]);
  });

  it('turns a later version of a synced new feature into an update', async () => {
    const { server, spare, file, offline, trees, tree } = await dyingDevice();
    await spare.offline.importEdits(file);
    await spare.offline.sync();
    await trees.update(tree, { properties: { age: 3 } });
    expect(await spare.offline.importEdits(await offline.exportEdits())).toEqual({ imported: 1, skipped: 3 });
    await spare.offline.sync();
    expect(server.values('age')).toEqual([12, 3, 3]);
  });

  it.each([
    ['a byte-order mark', (file) => `\ufeff${file}`],
    ['UTF-16', (file) => Buffer.from(`\ufeff${file}`, 'utf16le')],
    ['a Blob', (file) => new Blob([file])],
  ])('is read as %s', async (_name, form) => {
    const { spare, file, tree } = await dyingDevice();
    await spare.offline.importEdits(form(file));
    expect((await spare.trees.get(tree)).properties.note).toBe('Åäö 🌳');
  });

  it.each([
    [(file) => file.slice(0, -20), 'is not JSON'],
    [() => '{"type":"FeatureCollection","features":[]}', 'was not made by exportEdits()'],
    [(file) => file.replace('"offlineEdits":2', '"offlineEdits":3'), 'newer version'],
    [(file) => file.replace('"kind":"delete"', '"kind":"drop"'), 'feature 4 holds no valid'],
    [(file) => file.replaceAll('"age":12', '"age":[12]'), 'feature 3 holds no valid'],
    [(file) => file.replace('"layer":"visits"', '"layer":"calls"'), 'no feature layer "calls"'],
  ])('that is damaged imports nothing', async (damage, message) => {
    const { spare, file } = await dyingDevice();
    await expect(spare.offline.importEdits(damage(file))).rejects.toThrow(message);
    expect(await spare.offline.edits()).toEqual([]);
  });

  it.each([undefined, 'uuid'])(
    'doubles nothing when the first device comes back to life (idProperty: %s)',
    async (idProperty) => {
      const old = await fieldKit({ trees: { idProperty } });
      const spare = await fieldKit({ server: old.server, trees: { idProperty } });
      await old.trees.insert(oak());
      await spare.offline.importEdits(await old.offline.exportEdits());
      await spare.offline.sync();
      await spare.trees.update('trees.4', { properties: { age: 7 } });
      await spare.offline.sync();
      expect(await old.offline.sync()).toMatchObject({ ok: true, doublesRemoved: [] });
      expect(old.server.all().slice(3)).toMatchObject([{ id: 'trees.4', properties: { age: 7 } }]);
    },
  );

  it("does not undo a colleague's work with a later export of the same new feature", async () => {
    const { server, spare, file, offline, trees, tree } = await dyingDevice();
    await spare.offline.importEdits(file);
    await spare.offline.sync();
    server.update('trees.4', { geometry: point(600, 600), properties: { age: 50, note: 'theirs' } });
    await spare.offline.sync();
    await trees.update(tree, { properties: { note: 'mine' } });
    await spare.offline.importEdits(await offline.exportEdits());
    expect((await spare.offline.sync()).overwritten).toMatchObject([{ field: 'note', server: 'theirs' }]);
    expect(server.all()[2]).toMatchObject({
      geometry: point(600, 600),
      properties: { age: 50, note: 'mine' },
    });
  });

  it.each([true, false])('lets an imported feature be removed (first device synced: %s)', async (synced) => {
    const old = await fieldKit();
    const id = await old.trees.insert(oak());
    const file = await old.offline.exportEdits();
    if (synced) await old.offline.sync();
    const spare = await fieldKit({ server: old.server, download: false });
    await spare.offline.importEdits(file);
    await spare.trees.remove(id);
    expect(await spare.offline.sync()).toMatchObject({ ok: true });
    expect(old.server.all()).toHaveLength(3);
  });

  it('does not bring back old values on the device that wrote it, but does bring back a discarded edit', async () => {
    const { offline, trees, file } = await dyingDevice();
    await trees.discard('trees.2');
    await offline.sync();
    expect(await offline.importEdits(file)).toEqual({ imported: 1, skipped: 3 });
    expect(await offline.edits()).toMatchObject([{ id: 'trees.2', kind: 'delete' }]);
  });

  it('comes in whole although the server has dropped a column', async () => {
    const { server, spare, file } = await dyingDevice();
    server.schemas.trees.fields = server.schemas.trees.fields.filter(({ name }) => name !== 'age');
    await spare.offline.importEdits(file);
    expect(await spare.offline.sync()).toMatchObject({ sent: 3, setAside: [{ properties: { age: 12 } }] });
  });

  it('never replaces an edit on the importing device', async () => {
    const { server, file } = await dyingDevice();
    const other = await fieldKit({ server });
    await other.trees.update('trees.1', { properties: { age: 7 } });
    await expect(other.offline.importEdits(file)).rejects.toMatchObject({ code: 'unsynced-edits' });
    expect(await other.offline.edits()).toMatchObject([{ properties: { age: 7 } }]);
  });
});
