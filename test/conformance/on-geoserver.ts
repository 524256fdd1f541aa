import { describe, expect, it } from 'vitest';
import { COLUMNS, refillSql, TIMED } from './cases';
import { findingOn, OTHER_ZONES, refusing, serving } from './on-wfs';
import { conformance } from './suite';
import { startTrial } from './trial';

const DOTTED_PAIR = ['refuses to change N/1.5', 'refuses to delete N/1.5'];
const ANYWHERE = {
  column_text: ['refuses to set " "', 'stores "" as null'],
  column_array: ['shows "{1,2}" as "(unreadable)"', ...refusing('{1,2}'), 'refuses to set null'],
  column_bytea: ['refuses to set "00FF10"', 'refuses to set null'],
  column_time: refusing('12:30:45.5'),
  key_text_pair: DOTTED_PAIR,
  'a default': ['refuses to leave it out'],
};
const IN_THE_EAST = {
  ...ANYWHERE,
  column_timestamptz: [...refusing('2024-10-27T00:30:00Z'), 'needs more than one write'],
};
const IN_THE_WEST = { ...ANYWHERE, column_date: refusing(...COLUMNS.date.values) };
const BY_VERSION = {
  '2.0.0': IN_THE_EAST,
  '1.1.0': IN_THE_EAST,
  '1.0.0': {
    ...IN_THE_EAST,
    column_bytea: ['shows "00FF10" as "(unreadable)"', ...refusing('00FF10'), 'refuses to set null'],
  },
};

/** Every test of GeoServer, live or recorded. The workspace `keyed` shows its primary keys, and `park` hides them. */
export function onGeoServer(start) {
  describe('east of UTC', () => {
    const subject = serving(start);
    describe.each(Object.entries(BY_VERSION))('%s', (version, limits) =>
      conformance(subject({ version, workspace: 'keyed:', limits })),
    );

    describe('with hidden keys', () => {
      const limits = {
        key_text: ['refuses to insert N 1+å', 'refuses to insert N.2'],
        key_pair: ['refuses to insert 1/1'],
        key_text_pair: [...DOTTED_PAIR, 'refuses to insert S/3'],
      };
      conformance(subject({ workspace: 'park:', limits }), /^key_(?!number)|first feature/);
    });

    describe('without option timeZone', () => {
      const asUtc = 'stores "2024-07-01T10:15:00" as "2024-07-01 12:15:00+02"';
      const limits = { ...ANYWHERE, column_timestamp: [asUtc] };
      conformance(
        subject({ workspace: 'keyed:', timeZone: undefined, limits }),
        /^column_(date|time|timestamp)$/,
      );
    });

    it('edits a layer in which an earlier insert has left a made-up key', async () => {
      const keyed = subject({ workspace: 'keyed:' });
      const { layer, sql, sync, shown, stored, flaws } = await startTrial(keyed, 'key_text');
      await sql(`UPDATE key_text SET code = 'fid-3a1f_18f2c_-7ffe' WHERE label IN ('row 0')`);
      await layer.update((await shown())['row 2'].id, { properties: { label: 'changed' } });
      await sync();
      expect(flaws).toEqual([]);
      expect(Object.keys(await stored())).toContain('changed');
      expect((await shown())['row 0'].properties.code).toBe('fid-3a1f_18f2c_-7ffe');
    });

    it.each([
      ['keyed:column_array', {}, 'Edits cannot set "v"'],
      ['keyed:column_bytea', {}, '"v" can only be set in a new feature'],
      ['keyed:column_timestamp', { timeZone: undefined }, 'name its zone in option "timeZone"'],
      ['keyed:key_text_pair', {}, 'whose key has a dot'],
      ['keyed:key_number', {}, 'in option "key"'],
      ['park:key_text', {}, 'Expose primary keys'],
      ['keyed:ruled', { optional: ['status'] }, '"status" needs a value in spite of option "optional"'],
    ])('check() warns of %s', async (layer, hints, advice) => {
      await subject({}).sql(refillSql(layer.split(':')[1]));
      expect(await findingOn('values', subject({}), layer, hints)).toContain(advice);
    });

    it('check() has no warning for an ordinary table', async () => {
      expect(await findingOn('values', subject({}), 'keyed:mixed')).toBeUndefined();
    });
  });

  describe.each(OTHER_ZONES)('in %s', (timeZone) => {
    const subject = serving(start, timeZone);
    describe.each(Object.keys(BY_VERSION))('%s', (version) =>
      conformance(
        subject({ version, workspace: 'keyed:', limits: timeZone === 'UTC' ? ANYWHERE : IN_THE_WEST }),
        TIMED,
      ),
    );
  });
}
