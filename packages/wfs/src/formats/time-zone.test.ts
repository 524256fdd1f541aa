import { expect, it } from 'vitest';
import { wfs } from '../wfs';
import { inZone, isShownAgain } from './time-zone';

it.each([
  ['2024-07-01T10:15', 'Europe/Stockholm', '2024-07-01T10:15:00.000+02:00'],
  ['2024-01-01 10:15:00', 'America/St_Johns', '2024-01-01T10:15:00.000-03:30'],
  ['2024-12-31T23:30:00.123456Z', 'Asia/Kathmandu', '2025-01-01T05:15:00.123+05:45'],
  ['2024-07-01T10:15:00+02:00', 'UTC', '2024-07-01T08:15:00.000Z'],
  ['2024-03-31T01:59:00', 'Europe/Stockholm', '2024-03-31T01:59:00.000+01:00'],
  ['2024-03-31T02:30:00', 'Europe/Stockholm', '2024-03-31T03:30:00.000+02:00'],
  ['2024-10-27T02:30:00', 'Europe/Stockholm', '2024-10-27T02:30:00.000+01:00'],
  ['infinity', 'Europe/Stockholm', 'infinity'],
])('%s in %s is %s', (datetime, zone, local) => expect(inZone(datetime, zone)).toBe(local));

it('knows the hour before the clocks are set back', () => {
  const hours = ['26T23:59', '27T00:00', '27T00:59', '27T01:00'].map((time) => `2024-10-${time}:00Z`);
  expect(hours.map((hour) => isShownAgain(hour, 'Europe/Stockholm'))).toEqual([false, true, true, false]);
});

it('refuses a zone that does not exist', () => {
  const options = { url: 'http://example.org/wfs', typeName: 'trees', timeZone: 'Europe/Stokholm' };
  expect(() => wfs(options)).toThrow('option "timeZone"');
});
