import { describe, expect, it, vi } from 'vitest';
import { memoryStore } from '../../store/memory-store';
import { FakeServer, point } from '../../testing/fake-server';
import { AREA, fieldKit, oak, parkServer } from '../../testing/field-kit';

describe('the journal folds edits', () => {
  it('insert then update is an insert', async () => {
    const { trees } = await fieldKit();
    await trees.update(await trees.insert(oak({ age: 1 })), { properties: { age: 2 } });
    expect(await trees.edits()).toMatchObject([
      { kind: 'insert', state: 'waiting', properties: { name: 'Oak', age: 2 } },
    ]);
  });

  it('insert then delete is nothing', async () => {
    const { trees } = await fieldKit();
    await trees.remove(await trees.insert(oak()));
    expect(await trees.edits()).toEqual([]);
  });

  it('update then delete is a delete', async () => {
    const { trees, names } = await fieldKit();
    await trees.update('trees.1', { properties: { age: 2 } });
    await trees.remove('trees.1');
    expect(await trees.edits()).toMatchObject([{ kind: 'delete' }]);
    expect(await names()).toEqual(['Tree 2', 'Tree 3']);
  });

  it('a value that is changed back is nothing', async () => {
    const { trees } = await fieldKit();
    await trees.update('trees.1', { properties: { age: 2 } });
    await trees.update('trees.1', { properties: { age: '1' } });
    expect(await trees.edits()).toEqual([]);
  });

  it("but not once a download has shown a colleague's value", async () => {
    const { trees, server, offline } = await fieldKit();
    await trees.update('trees.1', { properties: { age: 2 } });
    server.update('trees.1', { properties: { age: 9 } });
    await offline.download(AREA).done;
    await trees.update('trees.1', { properties: { age: 1 } });
    expect((await trees.get('trees.1')).properties.age).toBe(1);
  });

  it('a whole feature that is passed back keeps only what differs', async () => {
    const { trees } = await fieldKit();
    const tree = await trees.get('trees.1');
    await trees.update(tree.id, { ...tree, properties: { ...tree.properties, note: '' } });
    const [edit] = await trees.edits();
    expect([edit.properties, 'geometry' in edit]).toEqual([{ note: '' }, false]);
  });
});

describe('a save', () => {
  it('is durable, and seen by another tab', async () => {
    const store = memoryStore();
    const kit = await fieldKit({ store });
    const tab = await fieldKit({ store, name: kit.offline.name, download: false });
    await tab.trees.query();
    const changes = [];
    tab.trees.on('change', (change) => changes.push(change));
    const write = vi.spyOn(store, 'write');

    const id = await kit.trees.insert(oak());
    expect(write.mock.calls).toMatchObject([[{ durable: true }]]);
    expect(await tab.names()).toContain('Oak');
    await vi.waitFor(() => expect(changes).toContainEqual({ layer: 'trees', cause: 'edit', ids: [id] }));
  });

  it('of several edits is all or nothing', async () => {
    const { offline } = await fieldKit();
    const saving = offline.save((batch) => {
      batch.insert('trees', oak());
      batch.update('trees', 'trees.1', { properties: { age: 'old' } });
    });
    await expect(saving).rejects.toMatchObject({ code: 'invalid-value', layer: 'trees', field: 'age' });
    expect(await offline.edits()).toEqual([]);
  });

  it('applies in the order of the calls, with the values that they had', async () => {
    const { trees } = await fieldKit();
    const properties = { age: 0 };
    const saves = [5, 6, 7].map((age) =>
      trees.update('trees.1', { properties: Object.assign(properties, { age }) }),
    );
    properties.age = 99;
    await Promise.all(saves);
    (await trees.get('trees.1')).properties.age = 98;
    expect((await trees.get('trees.1')).properties.age).toBe(7);
  });

  it('loses nothing between tabs that share no locks', async () => {
    const store = memoryStore();
    const tabs = [await fieldKit({ store }), await fieldKit({ store: { ...store }, download: false })];
    await Promise.all([
      tabs[0].trees.update('trees.1', { properties: { age: 5 } }),
      tabs[1].trees.update('trees.1', { properties: { note: 'b' } }),
    ]);
    expect(await tabs[0].trees.edits()).toMatchObject([{ properties: { age: 5, note: 'b' } }]);
  });

  it('that was written counts as saved, even if the store then reports a failure', async () => {
    const store = memoryStore();
    const { trees } = await fieldKit({ store });
    const { write } = store;
    vi.spyOn(store, 'write').mockImplementationOnce((batch) =>
      write(batch).then(() => Promise.reject(new Error('connection lost'))),
    );
    await trees.insert(oak());
    expect(await trees.edits()).toHaveLength(1);
  });

  it('ends before close() does', async () => {
    const kit = await fieldKit();
    const saving = kit.trees.insert(oak());
    await kit.offline.close();
    await saving;
    await expect(kit.trees.insert(oak())).rejects.toMatchObject({ code: 'closed' });
    expect(await (await fieldKit({ store: kit.store, download: false })).names()).toContain('Oak');
  });

  it.each([
    [oak({ heigth: 3 }), 'Layer "trees": the server has no field "heigth". Its fields are: fid, name,'],
    [{ geometry: point(1, 1) }, 'field "name" needs a value'],
    [oak({ fid: 7 }), 'field "fid" is filled in automatically'],
    [oak({}, point(NaN, 1)), 'not two or three finite numbers'],
    [oak({}, { type: 'Circle' }), 'not a GeoJSON geometry'],
    [
      oak(
        {},
        {
          type: 'LineString',
          coordinates: [
            [0, 0],
            [1, 1],
          ],
        },
      ),
      'holds Point geometries, not LineString',
    ],
    [
      oak(
        {},
        {
          type: 'Polygon',
          coordinates: [
            [
              [0, 0],
              [1, 0],
              [1, 1],
              [0, 1],
            ],
          ],
        },
      ),
      'does not end where it starts',
    ],
    [
      oak(
        {},
        {
          type: 'LineString',
          coordinates: [
            [0, 0, 5],
            [1, 1],
          ],
        },
      ),
      'with and without a height',
    ],
    [{ name: 'Oak' }, 'Put "name" inside "properties"'],
    [undefined, 'must be { geometry, properties }'],
  ])('refuses %j at once', async (feature, message) => {
    const { trees } = await fieldKit();
    await expect(trees.insert(feature)).rejects.toThrow(message);
    expect(await trees.edits()).toEqual([]);
  });

  it('refuses a missing feature, a read-only layer and an async batch', async () => {
    const { trees, offline } = await fieldKit();
    await expect(trees.update('trees.9', {})).rejects.toMatchObject({ code: 'not-found' });
    await expect(offline.save(async (batch) => batch.insert('trees', oak()))).rejects.toThrow(
      'must not be async',
    );
    const fixed = await fieldKit({ trees: { editable: false } });
    await expect(fixed.trees.remove('trees.1')).rejects.toMatchObject({ code: 'read-only' });
  });

  it('in a layer that was never downloaded asks the server for the fields, or says why not', async () => {
    const kit = await fieldKit({ download: false });
    kit.dropRequest('describe');
    await expect(kit.trees.insert(oak())).rejects.toThrow('has not been downloaded');
    await kit.trees.insert(oak());
    expect(await kit.names()).toEqual(['Oak']);
  });

  it('refuses what the server is known to be unable to do', async () => {
    const server = parkServer();
    server.schemas.trees.cannot = ['delete', 'store heights', 'clear a geometry'];
    const { trees } = await fieldKit({ server });
    await expect(trees.remove('trees.1')).rejects.toThrow('cannot delete');
    await expect(trees.insert(oak({}, point(1, 2, 3)))).rejects.toThrow('cannot store heights');
    await expect(trees.update('trees.1', { geometry: null })).rejects.toThrow('cannot clear a geometry');
    await trees.remove(await trees.insert(oak()));
    expect(await trees.edits()).toEqual([]);
  });

  it('treats a field named __proto__ as data', async () => {
    const server = parkServer();
    server.schemas.trees.fields.push({ name: '__proto__', type: 'text' });
    const { trees, offline } = await fieldKit({ server });
    await trees.update('trees.1', { properties: JSON.parse('{"__proto__":"x"}') });
    expect(await offline.sync()).toMatchObject({ ok: true, sent: 1 });
    expect(Object.entries((await trees.get('trees.1')).properties)).toContainEqual(['__proto__', 'x']);
  });
});

describe('geometry', () => {
  const ring = [
    [674000.123, 6580000.456, 7],
    [674100, 6580000, 8],
    [674100, 6580100, 9],
    [674000.123, 6580000.456, 7],
  ];
  async function parcels(crs) {
    const server = new FakeServer();
    Object.assign(server.schemas.trees, { geometryType: 'MultiPolygon', crs: 'EPSG:3006' });
    server.insert('trees', oak({}, { type: 'MultiPolygon', coordinates: [[ring]] }));
    return fieldKit({ server, crs, trees: { ignoreArea: true }, download: true });
  }

  it('is promoted to the Multi type, with its heights', async () => {
    const { trees } = await parcels('EPSG:3006');
    const id = await trees.insert(oak({}, { type: 'Polygon', coordinates: [ring] }));
    expect((await trees.get(id)).geometry).toEqual({ type: 'MultiPolygon', coordinates: [[ring]] });
  });

  it("is shown in the map's CRS, and vertices that were not moved keep the server's coordinates", async () => {
    const { trees, offline, server } = await parcels('EPSG:3857');
    const [{ id, geometry }] = await trees.query({ extent: [2e6, 8.24e6, 2.02e6, 8.26e6] });
    geometry.coordinates[0][0][1][0] += 10;
    await trees.update(id, { geometry });
    expect(await offline.sync()).toMatchObject({ ok: true });

    const stored = server.all()[0].geometry.coordinates[0][0];
    expect(stored.toSpliced(1, 1)).toEqual(ring.toSpliced(1, 1));
    expect(stored[1][0]).toBeCloseTo(674105.1, 0);
  });

  it('keeps its heights when a flat editor passes it back', async () => {
    const { trees } = await parcels('EPSG:3006');
    await trees.update('trees.1', {
      geometry: { type: 'Polygon', coordinates: [ring.map(([x, y]) => [x, y])] },
    });
    expect(await trees.edits()).toEqual([]);
  });

  it('that cannot be shown is reported and never written, while the other fields can be edited', async () => {
    const arc = { id: 'trees.1', geometry: null, properties: { name: 'Bend' }, unsupportedGeometry: 'Arc' };
    const source = {
      async *read() {
        yield { features: [arc] };
      },
    };
    const { trees, offline } = await fieldKit({ source, download: false });
    expect((await offline.download(AREA).done).warnings[0].message).toContain('trees.1 (Arc)');
    await expect(trees.update('trees.1', { geometry: point(1, 1) })).rejects.toMatchObject({
      code: 'unsupported',
    });
    await trees.update('trees.1', { geometry: null, properties: { name: 'Curve' } });
    expect(await trees.edits()).toEqual([expect.not.objectContaining({ geometry: null })]);
  });
});
