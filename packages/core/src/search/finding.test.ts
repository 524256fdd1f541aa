import { describe, expect, it } from 'vitest';
import { FakeServer, point } from '../testing/fake-server';
import { fieldKit, oak } from '../testing/field-kit';

const namesOf = (features) => features.map(({ properties }) => properties.name);

describe.each([
  ['without indexes', undefined],
  ['with indexes', ['name', 'note', 'age', 'seen', 'alive']],
])('%s', (_, indexes) => {
  function kitWith(...trees) {
    const server = new FakeServer();
    trees.forEach((tree, at) => {
      const properties = typeof tree === 'string' ? { name: tree } : tree;
      server.insert('trees', { geometry: point(10 + at * 10, 10), properties });
    });
    return fieldKit({ server, trees: { indexes } });
  }

  it('finds equal values, converted as in an edit', async () => {
    const { trees } = await kitWith(
      { name: 'A', age: 17, alive: true, seen: '2024-05-17T12:30:00Z' },
      { name: 'B', age: 17, alive: false, note: '' },
      { name: 'C', age: 170, note: '2024-05-17T12:30:00Z' },
      { name: 'a' },
    );
    const names = async (where, more) => namesOf(await trees.query({ where, ...more })).join('');
    expect(await names({ age: 17 })).toBe('AB');
    expect(await names({ age: '17', alive: 'false' })).toBe('B');
    expect(await names({ age: [170, null] })).toBe('Ca');
    expect(await names({ age: [] })).toBe('');
    expect(await names({ name: 'a' })).toBe('a');
    expect(await names({ note: '' })).toBe('B');
    expect(await names({ note: '2024-05-17T12:30:00.000Z' })).toBe('');
    expect(await names({ seen: '2024-05-17T14:30:00+02:00' })).toBe('A');
    expect(await names({ seen: new Date('2024-05-17T12:30:00Z') })).toBe('A');
    expect(await names({ age: 17 }, { extent: [15, 0, 100, 100] })).toBe('B');
    expect(await names({}, { limit: 3 })).toBe('ABC');
    expect(await names({}, { limit: 0 })).toBe('');
  });

  it('applies local edits, also over values that a colleague changed since', async () => {
    const { trees, server, offline } = await kitWith('Ek', 'Ek', 'Alm', { name: 'Lind', age: 1 });
    await trees.update('trees.1', { properties: { name: 'Bok' } });
    await trees.remove('trees.2');
    await trees.update('trees.4', { properties: { name: 'Ek' } });
    const id = await trees.insert(oak({ name: 'Ek' }));
    const ids = (features) => features.map(({ id }) => id).sort();
    expect(ids(await trees.query({ where: { name: 'Ek' } }))).toEqual([id, 'trees.4']);
    expect(ids(await trees.search('ek'))).toEqual([id, 'trees.4']);

    server.update('trees.4', { properties: { age: 2 } });
    await offline.refreshArea((await offline.areas())[0].id).done;
    expect(ids(await trees.query({ where: { name: 'Ek', age: 2 } }))).toEqual(['trees.4']);
    expect(await trees.query({ where: { age: 1 } })).toEqual([]);
  });

  it('matches the starts of words, in any case, order and field', async () => {
    const { trees } = await kitWith('Stora Eken', 'Bleka stora', { name: 'Ek', note: 'vid STORA torget' });
    expect(namesOf(await trees.search('stora ek'))).toEqual(['Ek', 'Stora Eken']);
    expect(namesOf(await trees.search('EK, stor', { fields: ['name'] }))).toEqual(['Stora Eken']);
    expect(await trees.search(' - ')).toEqual([]);
  });

  it('ranks å, ä and ö apart from a and o, however they are encoded', async () => {
    const { trees } = await kitWith('Ål', 'Allé', 'Älv', 'Al', 'Ör', 'Orm', 'A\u030alen');
    expect(namesOf(await trees.search('al'))).toEqual(['Al', 'Allé', 'Ål', 'Älv', 'A\u030alen']);
    expect(namesOf(await trees.search('ÅL', { limit: 3 }))).toEqual(['Ål', 'A\u030alen', 'Al']);
    expect(namesOf(await trees.search('or'))).toEqual(['Orm', 'Ör']);
    expect(namesOf(await trees.search('ör'))).toEqual(['Ör', 'Orm']);
  });

  it('puts whole words first, then the order typed, and numbers in their order', async () => {
    const { trees } = await kitWith('Berga 12:1', 'Berga 1:120', 'Berga 1:12', 'Berga 2:1', 'Berga 1:9');
    expect(namesOf(await trees.search('berga 1:12'))).toEqual(['Berga 1:12', 'Berga 12:1', 'Berga 1:120']);
    expect(namesOf(await trees.search('berga', { limit: 2 }))).toEqual(['Berga 1:9', 'Berga 2:1']);
  });

  it.each([
    [{ where: { agee: 1 } }, '"where" names "agee", but the server\'s fields are: fid, name,'],
    [{ where: { age: 'old' } }, '"where": field "age" takes a whole number, not "old"'],
    [{ where: { age: undefined } }, 'not a value of type undefined'],
    [{ where: { age: { gt: 3 } } }, 'not a value of type object'],
    [{ where: 'age = 3' }, '"where" must be an object'],
    [{ where: new Map([['age', 3]]) }, '"where" must be an object'],
    [{ limit: '5' }, '"limit" must be a whole number, 0 or more, but is "5"'],
    [{ limit: -1 }, '"limit" must be'],
    [{ text: 17 }, '"text" must be text, but is 17'],
    [{ text: 'a', fields: 'name' }, '"fields" must be a list of field names'],
    [{ text: 'a', fields: [] }, '"fields" must name a field'],
    [{ text: 'a', fields: ['namn'] }, '"fields" names "namn"'],
  ])('refuses %o', async ({ text, ...options }, message) => {
    const { trees } = await kitWith('Ek');
    await expect(text ? trees.search(text, options) : trees.query(options)).rejects.toMatchObject({
      code: 'invalid-option',
      layer: 'trees',
      message: expect.stringContaining(message),
    });
  });
});

it('searches only the indexed text fields, where there are any', async () => {
  const { trees } = await fieldKit({ trees: { indexes: ['code', 'age'] } });
  expect(await trees.search('tree')).toEqual([]);
  expect(namesOf(await trees.search('t2'))).toEqual(['Tree 2']);
  expect(namesOf(await trees.search('3', { fields: ['age'] }))).toEqual(['Tree 3']);
});

it('finds children by their parent’s id, also a temporary one after sync', async () => {
  const { offline, trees, visits } = await fieldKit({ visits: { indexes: ['tree_id'] } });
  const id = await trees.insert(oak());
  await visits.insert({ properties: { tree_id: id, name: 'To the new' } });
  await visits.insert({ properties: { tree_id: 'trees.2', name: 'To the old' } });
  const visitsTo = async (tree_id) => namesOf(await visits.query({ where: { tree_id } }));
  for (let round = 0; round < 2; round++) {
    expect([await visitsTo(id), await visitsTo('trees.2')]).toEqual([['To the new'], ['To the old']]);
    await offline.sync();
  }
  expect(await visitsTo(`new-${crypto.randomUUID()}`)).toEqual([]);
});

it('finds nothing before the first download', async () => {
  const { trees } = await fieldKit({ download: false });
  expect([await trees.query({ where: { age: 1 } }), await trees.search('tree')]).toEqual([[], []]);
});

it('refuses indexes that are no list of the server’s fields', async () => {
  await expect(fieldKit({ trees: { indexes: 'name' } })).rejects.toThrow('must be a list of field names');
  const { trees } = await fieldKit({ trees: { indexes: ['namn'] }, download: false });
  expect((await trees.check()).findings[0].message).toContain('"indexes" names "namn"');
});
