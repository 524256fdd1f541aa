import { describe, expect, it } from 'vitest';
import { startMapServerOnPostgis } from '../support';
import { describeWith } from '../support/describe-with';
import { TIMED } from './cases';
import { EAST, findingOn, OTHER_ZONES, serving } from './on-wfs';
import { conformance } from './suite';

const VERSIONS = ['2.0.0', '1.1.0', '1.0.0'];
const TEXTS = ['text', 'varchar', 'char', 'enum', 'uuid', 'json', 'jsonb', 'array', 'bytea'];
const NULL = 'shows null as ""';

/** By zone: how the two datetimes with a fraction of a second come. */
const SHOWN = {
  [EAST]: ['2024-01-01T00:00:00.000+01:00', '2024-05-18T05:30:45.000+02:00'],
  UTC: ['2023-12-31T23:00:00.000Z', '2024-05-18T03:30:45.000Z'],
  'America/New_York': ['2023-12-31T18:00:00.000-05:00', '2024-05-17T23:30:45.000-04:00'],
};

function cutToSeconds(first, second) {
  const datetimes = [
    `shows "2024-01-01T00:00:00.123+01:00" as "${first}"`,
    `shows "2024-05-17T23:30:45.123456-04:00" as "${second}"`,
  ];
  return {
    column_time: ['shows "12:30:45.5" as "12:30:45"'],
    column_timestamp: datetimes,
    column_timestamptz: datetimes,
  };
}

const times = cutToSeconds(...SHOWN[EAST]);
const LIMITS = {
  ...Object.fromEntries(TEXTS.map((name) => [`column_${name}`, [NULL]])),
  ...times,
  column_text: [NULL, 'shows "one\\r\\ntwo" as "one\\ntwo"'],
  column_bytea: [NULL, 'shows "00FF10" as "\\\\x00ff10"'],
  // It gives no offset, so the hour that comes twice is in doubt.
  column_timestamptz: [
    ...times.column_timestamptz,
    'shows "2024-10-27T00:30:00Z" as "2024-10-27T02:30:00.000+01:00"',
  ],
};
const LIMITS_OF_8_0 = { ...LIMITS, column_boolean: ['shows false as "false"', 'shows true as "true"'] };

/** One layer names no key. A layer's own PROJECTION is read at each request, which is slow. */
const configure = (map) =>
  map
    .replace(/(NAME "ruled"[^]*?)"gml_featureid" "fid"/, '$1')
    .replace(/(?<=SRID=3006"\s+)PROJECTION "init=epsg:3006" END/g, '');

for (const [name, needs, newer, limits] of [
  ['MapServer', ['mapserver', 'postgis'], false, LIMITS_OF_8_0],
  ['the newer MapServer', ['newerQgis'], true, LIMITS],
]) {
  const start = (options) => startMapServerOnPostgis({ newer, ...options });

  describeWith(needs, `${name}, east of UTC`, () => {
    // A key has one column, and a layer one kind of geometry.
    const lacks = ['key_pair', 'key_text_pair', 'shape_collection'];
    const subject = serving((options) => start({ ...options, configure }), undefined, lacks);
    describe.each(VERSIONS)('%s', (version) => conformance(subject({ version, readOnly: true, limits })));

    it('check() names the setting that gives ids, and the option that gives true times', async () => {
      expect(await findingOn('ids', subject({}), 'ruled')).toContain('"gml_featureid"');
      expect(await findingOn('values', subject({ timeZone: undefined }), 'mixed')).toContain(
        'option "timeZone"',
      );
    });
  });

  for (const timeZone of OTHER_ZONES) {
    const shown = SHOWN[timeZone];
    describeWith(needs, `${name}, in ${timeZone}`, () => {
      const subject = serving(start, timeZone);
      conformance(subject({ readOnly: true, limits: cutToSeconds(...shown) }), TIMED);
    });
  }
}
