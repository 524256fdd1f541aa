/** As programs and number inputs spell a number. */
export const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const IN_THOUSANDS = /^[+-]?[1-9]\d{0,2}([ '.,])\d{3}(\1\d{3})*$/;

/** Every number that the text can mean, spelled plainly: "1 234,5" is one, and "1,500" is two. */
export function readNumber(typed: string): string[] {
  const text = typed
    .replace(/^[−–]/, '-')
    .replace(/\s+/g, ' ')
    .replace(/^([+-]) /, '$1')
    .replaceAll('’', "'");
  const readings = ['.', ','].flatMap((decimalMark) => {
    const [whole = '', ...fractions] = text.split(decimalMark);
    const digits = IN_THOUSANDS.test(whole) ? whole.replace(/[ '.,]/g, '') : whole;
    const spelled = [digits, ...fractions].join('.');
    return PLAIN_NUMBER.test(spelled) ? spelled : [];
  });
  return [...new Set(readings)];
}
