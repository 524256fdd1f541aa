import fc from 'fast-check';
import { expect, it } from 'vitest';
import { COLUMNS, GEOMETRIES, KEYS, shapeSql } from './cases';
import { startTrial, type Subject } from './trial';

// Edits go through the whole product, from `layer.update` to the database, and SQL is the judge.

const show = JSON.stringify;
const point = (i) => ({ type: 'Point', coordinates: [674_000 + i * 10, 6_580_500] });

/** Defines the tests for any FeatureSource, or those whose names match `only`. */
export function conformance(subject: Subject, only = /./) {
  function test(name, run, { table = name, ...options } = {}) {
    if (!only.test(name) || subject.lacks?.includes(table)) return;
    it(name, async () => {
      const trial = await startTrial(subject, table, options);
      await run({ ...trial, readOnly: subject.readOnly });
      const flaws = [...new Set(trial.flaws)].sort();
      expect(flaws, show(flaws)).toEqual((subject.limits?.[name] ?? []).toSorted());
    });
  }

  for (const [name, column] of Object.entries(COLUMNS))
    test(`column_${name}`, (trial) => values(trial, column));
  for (const [name, key] of Object.entries(KEYS))
    test(`key_${name}`, (trial) => keys(trial, key), { key: name === 'number' ? ['nr'] : undefined });
  for (const [name, kind] of Object.entries(GEOMETRIES))
    test(`shape_${name}`, (trial) => shapes(trial, kind), { srid: kind.srid });
  if (subject.readOnly) return test('refuses edits', refusesEdits, { table: 'mixed' });

  test('random values', randomValues, { table: 'mixed' });
  test('features that are alike', twins, { table: 'twins' });
  test('a table without geometry', withoutGeometry, { table: 'plain' });
  test('the first feature of a layer', firstFeature, { table: 'empty' });
  test('a default', columnDefault, { table: 'ruled', optional: ['status'] });
  test('a constraint', constraint, { table: 'ruled' });
  test("a colleague's change just before the write", race, { table: 'mixed', onConflict: 'ask' });
}

/** Compares one column with what each row should hold, in the database and on the device. */
async function judge(trial, column, type, wanted, prefix?) {
  const stored = await trial.stored(`spelled(${column}::text, '${type}') AS text`);
  const shown = await trial.shown();
  const labels = Object.keys(wanted);
  expect(Object.keys(stored)).toEqual(expect.arrayContaining(labels));
  expect(Object.keys(shown).sort()).toEqual(Object.keys(stored).sort());

  const seen = labels.map((label) => shown[label].properties[column] ?? null);
  const texts = await trial.spelled([...Object.values(wanted), ...seen], type, prefix);
  for (const [i, label] of labels.entries()) {
    const [typed, { text }] = [wanted[label], stored[label]];
    if (text !== texts[i]) trial.flaws.push(`stores ${show(typed)} as ${show(text)}`);
    else if (text !== texts[labels.length + i] || typeof seen[i] !== typeof typed)
      trial.flaws.push(`shows ${show(typed)} as ${show(seen[i])}`);
  }
}

async function removeAll(trial) {
  for (const { id } of Object.values(await trial.shown())) await trial.layer.remove(id);
  await trial.sync();
  expect(await trial.stored()).toEqual({});
}

/** Each value is read, inserted, set and cleared, and a feature that has it is deleted. */
async function values(trial, { type, as = type, values, prefix }) {
  const { layer, save } = trial;
  const wanted = Object.fromEntries(
    [...values, ...values.map(() => null)].map((value, i) => [`row ${i}`, value]),
  );
  await judge(trial, 'v', as, wanted, prefix);
  if (trial.readOnly) return;

  const shown = await trial.shown();
  const set = async (label, v) => {
    if (await save(`to set ${show(v)}`, layer.update(shown[label].id, { properties: { v } })))
      wanted[label] = v;
  };
  for (const [i, v] of values.entries()) {
    const feature = { geometry: point(i), properties: { label: `new ${i}`, v } };
    if (await save(`to insert ${show(v)}`, layer.insert(feature))) wanted[`new ${i}`] = v;
    await set(`row ${i + values.length}`, v);
    await set(`row ${i}`, null);
  }
  await trial.sync();
  await judge(trial, 'v', as, wanted, prefix);
  await removeAll(trial);
}

/** Every edit must reach its own row and no other. Rows are followed by their keys, which SQL reads. */
async function keys(trial, { columns, rows, chosen }) {
  const { layer, save } = trial;
  const names = Object.keys(columns);
  const storedKeys = async () => {
    const stored = await trial.stored(`concat_ws('/', ${names}) AS key`);
    expect(Object.keys(await trial.shown()).sort()).toEqual(Object.keys(stored).sort());
    return Object.fromEntries(Object.values(stored).map(({ label, key }) => [label, key]));
  };
  let wanted = Object.fromEntries(rows.map((key, i) => [`row ${i}`, key.join('/')]));
  expect(await storedKeys()).toEqual(wanted);
  if (trial.readOnly) return;

  for (const [label, { id }] of Object.entries(await trial.shown())) {
    const { [label]: key, ...others } = wanted;
    const edit = layer.update(id, { properties: { label: `changed ${label}` } });
    if (await save(`to change ${key}`, edit)) wanted = { ...others, [`changed ${label}`]: key };
  }
  // A server may hide the key's columns.
  const [{ properties: fields }] = await layer.query();
  for (const [i, parts] of (chosen ?? [[]]).entries()) {
    const given = parts.map((part, j) => [names[j], part]).filter(([name]) => name in fields);
    const properties = { label: `new ${i}`, ...Object.fromEntries(given) };
    const key = parts.join('/');
    if (await save(`to insert ${key}`.trim(), layer.insert({ geometry: point(i), properties })))
      wanted[`new ${i}`] = key || expect.any(String);
  }
  await trial.sync();
  expect(await storedKeys()).toEqual(wanted);

  // In two rounds, so that a delete that hits its neighbour shows.
  const [features, stored] = [Object.entries(await trial.shown()).sort(), await storedKeys()];
  for (const round of [0, 1]) {
    for (const [label, { id }] of features.filter((_, i) => i % 2 === round))
      if (await save(`to delete ${stored[label]}`, layer.remove(id))) delete wanted[label];
    await trial.sync();
    expect(await storedKeys()).toEqual(wanted);
  }
}

/** A server may show a polygon as a MultiPolygon with one part. */
const asMulti = (geometry) =>
  geometry?.type === 'Polygon' ? { type: 'MultiPolygon', coordinates: [geometry.coordinates] } : geometry;

/** A geometry is read, inserted, replaced and cleared, and has one vertex moved. */
async function shapes(trial, kind) {
  const { layer, save, flaws } = trial;
  const tolerance = kind.srid === 4326 ? 1e-8 : 1e-3;
  const isNear = (a, b) =>
    typeof a === 'number' && typeof b === 'number'
      ? Math.abs(a - b) <= tolerance
      : a && b && typeof a === 'object'
        ? Object.keys({ ...a, ...b }).every((key) => isNear(a[key], b[key]))
        : a === b;
  const asJson = (sql) => `ST_AsGeoJSON(${sql}, 15, 0)::json AS geometry`;
  const shapeAt = async (east) => (await trial.sql(`SELECT ${asJson(shapeSql(kind, east))}`))[0].geometry;
  const wanted = { 'row 0': await shapeAt(0), 'row 1': await shapeAt(100), 'row 2': await shapeAt(200) };
  async function compare() {
    const [stored, shown] = [await trial.stored(asJson('geom')), await trial.shown()];
    expect(Object.keys(stored).sort()).toEqual(Object.keys(wanted).sort());
    for (const [label, { geometry }] of Object.entries(stored)) {
      if (!isNear(geometry, wanted[label])) flaws.push(`stores another geometry in ${label}`);
      else if (!isNear(asMulti(shown[label]?.geometry ?? null), asMulti(geometry)))
        flaws.push('shows another geometry');
    }
  }
  await compare();
  if (trial.readOnly) return;

  const shown = await trial.shown();
  const set = async (what, label, geometry, result = geometry) => {
    if (await save(what, layer.update(shown[label].id, { geometry }))) wanted[label] = result;
  };
  const [added, replacement] = [await shapeAt(300), await shapeAt(400)];
  if (await save('to insert', layer.insert({ geometry: added, properties: { label: 'new' } })))
    wanted.new = added;
  await set('to replace', 'row 0', replacement);
  await set('to clear', 'row 1', null);
  if (kind.type === 'LineString') {
    const [first] = (await shapeAt(195)).coordinates;
    const moved = (line) => ({ ...line, coordinates: line.coordinates.with(0, first) });
    await set('to move a vertex', 'row 2', moved(shown['row 2'].geometry), moved(wanted['row 2']));
  }
  await trial.sync();
  await compare();
  await removeAll(trial);
}

async function refusesEdits({ layer, shown }) {
  const { id } = (await shown())['row 0'];
  await expect(layer.update(id, { properties: { note: 'x' } })).rejects.toMatchObject({ code: 'read-only' });
}

const instants = fc.date({ min: new Date('1950-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
const AWKWARD = [...'aZå木 \t\n\r<>&"\'\\%+,;{}\u00a0\u0085\u2028', ']]>', '&amp;', '🌳', 'null'];
const RANDOM = {
  note: ['text', fc.string({ unit: fc.constantFrom(...AWKWARD), minLength: 1, maxLength: 5 })],
  age: ['integer', fc.integer()],
  // Of up to 15 digits, which is what a double keeps of any decimal.
  height: [
    'double precision',
    fc
      .tuple(fc.integer({ min: -1e14, max: 1e14 }), fc.integer({ min: -20, max: 5 }))
      .map(([digits, power]) => Number(`${digits}e${power}`)),
  ],
  alive: ['boolean', fc.boolean()],
  planted: ['date', instants.map((instant) => instant.toISOString().slice(0, 10))],
  seen: ['timestamptz(3)', instants.map((instant) => instant.toISOString())],
};

/** A server may refuse some awkward texts, but most must go through, and no value may change. */
async function randomValues(trial) {
  const columns = Object.entries(RANDOM).map(([name, [, value]]) => [name, fc.option(value, { freq: 10 })]);
  const seed = Number(process.env.CONFORMANCE_SEED ?? 12);
  const samples = fc.sample(fc.record(Object.fromEntries(columns)), { seed, numRuns: 120, unbiased: true });
  const wanted = {};
  const save = async (label, edit, properties) => {
    const refusal = await edit.then(() => void (wanted[label] = properties)).catch((error) => error);
    if (refusal) expect(refusal).toMatchObject({ code: 'invalid-value', field: 'note' });
  };
  const syncAndJudge = async () => {
    await trial.sync();
    for (const [name, [type]] of Object.entries(RANDOM)) {
      const cells = Object.entries(wanted).map(([label, properties]) => [label, properties[name]]);
      await judge(trial, name, type, Object.fromEntries(cells));
    }
  };

  for (const [i, properties] of samples.splice(0, 40).entries()) {
    const feature = { geometry: point(i), properties: { ...properties, label: `new ${i}` } };
    await save(`new ${i}`, trial.layer.insert(feature), properties);
  }
  await syncAndJudge();
  for (const [label, { id }] of Object.entries(await trial.shown()).sort()) {
    const properties = samples.pop();
    await save(label, trial.layer.update(id, { properties }), properties);
  }
  await syncAndJudge();
  expect(Object.keys(wanted).length).toBeGreaterThan(55);
}

/** Only the id tells them apart, whatever else a request says of a feature. */
async function twins(trial) {
  const { layer, sql } = trial;
  const [first, second] = (await layer.query()).map(({ id }) => id).sort();
  await layer.update(first, { geometry: point(1), properties: { note: 'new', height: 2.5 } });
  await layer.remove(second);
  await trial.sync();
  expect(await sql('SELECT fid, note, height, ST_X(geom)::int AS east FROM twins ORDER BY fid')).toEqual([
    { fid: 1, note: 'new', height: 2.5, east: 674_010 },
    { fid: 3, note: 'old', height: 1.5, east: 674_000 },
    { fid: 4, note: 'old', height: 1.5, east: 674_000 },
  ]);
}

async function withoutGeometry(trial) {
  const { layer } = trial;
  const shown = await trial.shown();
  await layer.insert({ properties: { label: 'new' } });
  await layer.remove(shown['row 1'].id);
  const isChanged = await trial.save(
    'to change',
    layer.update(shown['row 0'].id, { properties: { label: 'x' } }),
  );
  await trial.sync();
  expect(Object.keys(await trial.stored())).toEqual(['new', isChanged ? 'x' : 'row 0']);
}

async function firstFeature(trial) {
  await trial.layer.insert({ geometry: point(1), properties: { label: 'first' } });
  await trial.sync();
  expect(await trial.stored('ST_AsText(geom, 6) AS place')).toEqual({
    first: { label: 'first', place: 'POINT(674010 6580500)' },
  });
  await removeAll(trial);
}

async function columnDefault(trial) {
  const { layer, save } = trial;
  const wanted = { given: 'old' };
  await layer.insert({ geometry: point(1), properties: { label: 'given', status: 'old' } });
  if (await save('to leave it out', layer.insert({ geometry: point(2), properties: { label: 'left out' } })))
    wanted['left out'] = 'new';
  await trial.sync();
  await judge(trial, 'status', 'text', wanted);
}

async function constraint({ layer, shown, stored, syncWith }) {
  await layer.update((await shown())['row 0'].id, { properties: { label: 'row 1' } });
  await layer.insert({ geometry: point(1), properties: { label: 'new', status: 'old' } });
  const { errors, setAside } = await syncWith();
  expect(errors).toEqual([]);
  expect(setAside).toMatchObject([{ kind: 'update', reason: { code: 'rejected' } }]);
  expect(setAside[0].reason.message).not.toMatch(/&#?\w+;/);
  expect(Object.keys(await stored())).toEqual(['new', 'row 0', 'row 1']);
}

/** Their change must stay and ours become a conflict. Edits that do not clash go through. */
async function race({ layer, sql, shown, stored, syncWith, flaws }) {
  const ids = Object.values(await shown())
    .sort((a, b) => a.geometry.coordinates[0] - b.geometry.coordinates[0])
    .map(({ id }) => id);
  await layer.update(ids[0], { properties: { note: 'ours' } });
  await layer.update(ids[1], { geometry: point(1) });
  await layer.remove(ids[2]);
  await layer.update(ids[3], { properties: { age: 3 } });
  await layer.update(ids[4], { properties: { note: 'ours' } });
  const { errors, setAside, waiting } = await syncWith(() =>
    sql(`UPDATE mixed SET note = 'theirs' WHERE label IN ('row 0', 'row 2', 'row 3');
      UPDATE mixed SET geom = ST_Translate(geom, 0, 1) WHERE label = 'row 1'`),
  );
  const rows = await stored('note, age, ST_Y(geom) AS north');
  const clashes = [
    ['a value', rows['row 0'].note === 'theirs'],
    ['a geometry', rows['row 1'].north === 6_580_001],
    ['a feature that it deletes', 'row 2' in rows],
  ];
  for (const [what, isKept] of clashes) if (!isKept) flaws.push(`overwrites ${what}`);
  expect({ errors, waiting }).toEqual({ errors: [], waiting: 0 });
  expect(setAside).toMatchObject(
    clashes.flatMap(([, isKept], i) => (isKept ? { id: ids[i], reason: { code: 'conflict' } } : [])),
  );
  expect(rows).toMatchObject({ 'row 3': { note: 'theirs', age: 3 }, 'row 4': { note: 'ours' } });
  expect(Object.values(rows).filter(({ note, age }) => note === 'old' && age === null)).toHaveLength(36);
}
