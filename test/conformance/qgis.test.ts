import { describe, expect, it } from 'vitest';
import { startQgisOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';
import { COLUMNS, GEOMETRIES, refillSql, TIMED } from './cases';
import { findingOn, OTHER_ZONES, refusing, serving } from './on-wfs';
import { conformance } from './suite';
import { startTrial } from './trial';

const VERSIONS = ['1.1.0', '1.0.0'];
const locked = (name) => [...refusing(...COLUMNS[name].values), 'refuses to set null'];
const shapes = Object.keys(GEOMETRIES).map((name) => [
  `shape_${name}`,
  ['refuses to clear', ...(name.endsWith('_z') ? ['refuses to insert', 'refuses to replace'] : [])],
]);

const LIMITS = {
  ...Object.fromEntries(shapes),
  shape_degrees_coarse: ['refuses to clear', 'shows another geometry', 'stores another geometry in row 2'],
  column_json: locked('json'),
  column_jsonb: locked('jsonb'),
  column_array: [...locked('array'), 'shows "{1,2}" as "[1,2]"'],
  column_bytea: [...locked('bytea'), 'shows "00FF10" as ""'],
  // A condition on the lowest integer never matches.
  column_integer: ['needs more than one write'],
  key_text: [
    ...['change', 'delete'].flatMap((verb) => [`refuses to ${verb} A.1`, `refuses to ${verb} end.`]),
    'refuses to delete N.2',
  ],
  key_text_pair: ['refuses to change N/1.5', 'refuses to delete N/1.5'],
  'a default': ['refuses to leave it out'],
  "a colleague's change just before the write": ['overwrites a feature that it deletes'],
};
const NO_TABLE_UPDATES = { 'a table without geometry': ['refuses to change'] };
const LIMITS_OF_3_22 = {
  ...LIMITS,
  column_text: [...refusing('oak 🌳'), 'shows "oak 🌳" as "oak "', 'needs more than one write'],
  ...NO_TABLE_UPDATES,
};

const PRECISION =
  '<WFSLayersPrecision><id_of_layer_shape_degrees type="int">9</id_of_layer_shape_degrees></WFSLayersPrecision>';
const WIDGET = `<field name="seen"><editWidget type="DateTime"><config><Option type="Map">
  <Option name="field_format" type="QString" value="yyyy-MM-dd HH:mm:ss"/></Option></config></editWidget></field>`;
const configure = (project) => project.replace('<properties>', `$&${PRECISION}`);
const withWidget = (project) => project.replaceAll('<fieldConfiguration>', `$&${WIDGET}`);

for (const [name, needs, newer, limits] of [
  ['QGIS Server', ['qgis', 'postgis'], false, LIMITS_OF_3_22],
  ['the newer QGIS Server', ['newerQgis'], true, LIMITS],
]) {
  const start = (options) => startQgisOnPostgis({ newer, configure, ...options });

  describeWith(needs, `${name}, east of UTC`, () => {
    const subject = serving(start, undefined, ['shape_collection']);
    describe.each(VERSIONS)('%s', (version) =>
      conformance(subject({ version, limits: { ...limits, ...(version === '1.0.0' && NO_TABLE_UPDATES) } })),
    );
    describe('without option timeZone', () =>
      conformance(subject({ timeZone: undefined }), /^column_(date|time|timestamptz)$/));

    it.each([
      ['column_jsonb', 'values', {}, 'Edits cannot set "v"'],
      ['column_timestamp', 'values', { timeZone: undefined }, 'name its zone in option "timeZone"'],
      ['key_text', 'values', {}, 'whose key has a dot'],
      ['ruled', 'values', { optional: ['status'] }, '"status" needs a value in spite of option "optional"'],
      ['shape_degrees_coarse', 'format', {}, "Raise the layer's precision"],
    ])('check() warns of %s', async (table, topic, hints, advice) => {
      await subject({}).sql(refillSql(table));
      expect(await findingOn(topic, subject({}), table, hints)).toContain(advice);
    });
  });

  describeWith(needs, `${name}, with a widget that leaves out the time zone`, () => {
    const subject = serving((options) => start({ ...options, tables: ['mixed'], configure: withWidget }));

    it('stores and shows the instant, and finds its own insert after a lost reply', async () => {
      let isLost = true;
      async function losing(url, init) {
        const reply = await fetch(url, init);
        if (!isLost || !/Transaction/.test(init.body)) return reply;
        isLost = false;
        throw new TypeError('fetch failed');
      }
      const { layer, sync, syncWith, sql, shown, flaws } = await startTrial(
        subject({ fetch: losing }),
        'mixed',
      );
      const geometry = { type: 'Point', coordinates: [674_500, 6_580_500] };
      await layer.insert({ geometry, properties: { label: 'new', seen: '2024-07-01T12:00:00.250Z' } });
      expect((await syncWith()).errors).toHaveLength(1);
      await sync();
      expect(flaws).toEqual([]);
      expect(await sql(`SELECT seen FROM mixed WHERE label = 'new'`)).toEqual([
        { seen: '2024-07-01 14:00:00.25+02' },
      ]);
      expect((await shown()).new.properties.seen).toBe('2024-07-01T14:00:00.000+02:00');
    });
  });

  for (const timeZone of OTHER_ZONES) {
    describeWith(needs, `${name}, in ${timeZone}`, () => {
      const subject = serving(start, timeZone);
      conformance(subject({}), TIMED);
    });
  }
}
