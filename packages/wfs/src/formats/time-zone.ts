const DATETIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?$/;
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

const formats = new Map<string, Intl.DateTimeFormat>();

/** Milliseconds ahead of UTC, in whole minutes. Throws a RangeError for an unknown zone. */
export function offsetAt(instant: number, timeZone: string): number {
  const format =
    formats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d\d):(\d\d)/.exec(format.format(instant)) ?? [];
  return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
}

/** The instants at which the zone's clocks show this time: two when they are set back, none when they skip it. */
function instantsAt(clock: number, timeZone: string): number[] {
  const offsets = new Set([clock - DAY, clock + DAY].map((near) => offsetAt(near, timeZone)));
  const instants = [...offsets].map((offset) => clock - offset);
  return offsets.size === 1 ? instants : instants.filter((at) => at + offsetAt(at, timeZone) === clock);
}

/** One without a zone is taken as the zone's local time, and as standard time if in doubt, as in PostgreSQL. */
function instantOf(datetime: string, timeZone: string): number {
  const [, date, time, zone] = DATETIME.exec(datetime) ?? [];
  const given = date ? Date.parse(`${date}T${time}${zone ?? 'Z'}`) : NaN;
  if (zone || Number.isNaN(given)) return given;
  return instantsAt(given, timeZone).at(-1) ?? given - offsetAt(given - DAY, timeZone);
}

/** The datetime as the zone's clocks show it, with their offset. Other text stays as it is. */
export function inZone(datetime: string, timeZone: string): string {
  const instant = instantOf(datetime, timeZone);
  if (Number.isNaN(instant)) return datetime;
  const offset = offsetAt(instant, timeZone);
  const hoursAndMinutes = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  const suffix = offset ? `${offset > 0 ? '+' : '-'}${hoursAndMinutes}` : 'Z';
  return new Date(instant + offset).toISOString().replace('Z', suffix);
}

/** Whether the zone's clocks show the same time again, after they have been set back. */
export function isShownAgain(datetime: string, timeZone: string): boolean {
  const instant = instantOf(datetime, timeZone);
  if (Number.isNaN(instant)) return false;
  return instantsAt(instant + offsetAt(instant, timeZone), timeZone).at(-1) !== instant;
}

export const hasZone = (datetime: string): boolean => DATETIME.exec(datetime)?.[3] !== undefined;
