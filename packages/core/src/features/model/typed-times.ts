// Each function gives every ISO 8601 text that what a person typed can mean.

const LANGUAGES =
  'bg ca cs da de el en en-GB es et fi fr ga hr hu is it lt lv mt nb nl pl pt ro sk sl sr-Latn sv tr uk';
/** The words for "at" before a time. */
const AT = /^(?:klo?\.?|klockan|at|um|om|à|às|a las|alle|ore|o|godz\.?) ?/;
const CLOCK =
  /^(\d\d?)(?:(?:[:.]| ?[hu] ?)(\d\d)(?:[:.](\d\d)(?:[.,](\d{1,9}))?)?)? ?(uhr|uur|[hu]|[ap]\.?m\.?)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?$/;

const padded = (digits: string | number, length = 2) => String(digits).padStart(length, '0');
const tidy = (typed: string) => typed.replace(/\s+/g, ' ').trim().toLowerCase();

export function readDate(typed: string): string[] {
  const text = tidy(typed).replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3');
  const parts = text.replace(/ de |(?<=\d)(st|nd|rd|th|er)\b/g, ' ').split(/[ ./,-]+/);
  if (parts.at(-1) === '') parts.pop();
  if (parts.length !== 3) return [];
  const [first, second, third] = parts as [string, string, string];

  const orders = [
    [third, second, first],
    [first, second, third],
  ];
  // "5/3/2024" may come from a device set to American habits. With points, or as "5/3 2024", the day is first.
  if (/^\d+([/-])\d+\1\d+$|^\D/.test(text)) orders.push([third, first, second]);
  const readings = orders.flatMap(([year = '', month = '', day = '']) => {
    if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day)) return [];
    const years = year.length === 4 ? [year] : [`20${year}`, `19${year}`];
    return years.flatMap((year) => monthsOf(month).map((month) => `${year}-${padded(month)}-${padded(day)}`));
  });
  // Date.parse lets 30 February roll over into March.
  return [...new Set(readings)].filter((date) => new Date(date).toJSON()?.startsWith(date));
}

export function readTime(typed: string): string[] {
  const text = tidy(typed);
  const match = CLOCK.exec(text.replace(AT, '').replace(/^(\d\d)(\d\d)$/, '$1:$2'));
  if (!match) return [];
  const [, hours, minutes, seconds = '00', fraction, word = '', zone] = match;
  // A lone number is no time of day.
  if (minutes === undefined && !word && !AT.test(text)) return [];

  let hour = Number(hours);
  if (/^[ap]/.test(word)) hour = hour < 1 || hour > 12 ? NaN : (hour % 12) + (word.startsWith('p') ? 12 : 0);
  const time = `${padded(hour)}:${minutes ?? '00'}:${seconds}${fraction ? `.${fraction}` : ''}${offsetOf(zone)}`;
  return /^([01]\d|2[0-3])(:[0-5]\d){2}[.\d]*(Z|[+-](0\d|1[0-4]):[0-5]\d)?$/.test(time) ? [time] : [];
}

export function readDatetime(typed: string): string[] {
  const text = tidy(typed);
  const readings = [...text.matchAll(/,? |(?<=\d)t(?=\d)/g)].flatMap(({ 0: gap, index }) =>
    readTime(text.slice(index + gap.length)).flatMap((time) =>
      readDate(text.slice(0, index)).map((date) => `${date}T${time}`),
    ),
  );
  return [...new Set(readings)];
}

function offsetOf(zone: string | undefined): string {
  if (zone === undefined) return '';
  return /^[zu]/.test(zone) ? 'Z' : `${zone.slice(0, 3)}:${zone.slice(3).replace(':', '') || '00'}`;
}

let monthNames: (readonly [name: string, month: number])[] | undefined;

/** A name can mean two months: "listopad" is November in Poland and October in Croatia. */
function monthsOf(text: string): number[] {
  if (/^\d+$/.test(text)) return text.length <= 2 ? [Number(text)] : [];
  monthNames ??= LANGUAGES.split(' ').flatMap((language) =>
    (['long', 'short'] as const).flatMap((month) =>
      // Many languages inflect the name after a day.
      [{ month }, { month, day: 'numeric' } as const].flatMap((options) => namesIn(language, options)),
    ),
  );
  return monthNames.filter(([name]) => name === text).map(([, month]) => month);
}

function namesIn(language: string, options: Intl.DateTimeFormatOptions) {
  const format = new Intl.DateTimeFormat(language, options);
  return Array.from({ length: 12 }, (_, index) => {
    const name = format.formatToParts(new Date(2000, index, 15)).find(({ type }) => type === 'month')?.value;
    return [(name ?? '').toLowerCase().replace('.', ''), index + 1] as const;
  });
}
