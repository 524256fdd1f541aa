/** Makes a list that leaves out one of the options a type error, which names it. */
type AllOf<Options, Listed> = [keyof Options] extends [Listed]
  ? unknown
  : { addToThisList: Exclude<keyof Options, Listed> };

const warned = new Set<string>();
const letters = (name: string) => name.toLowerCase().replace(/[^a-z]/g, '');

/** Warns once on the console of each option that is not `known`. No error, since a program that passes one must keep running. */
export function warnOfUnknownOptions<Options extends object, Name extends keyof Options & string>(
  owner: string,
  options: Options,
  known: readonly Name[] & AllOf<Options, Name>,
): void {
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined || known.includes(name as Name)) continue;
    const meant = known.find((each) => letters(each) === letters(name));
    const advice = meant ? `Did you mean "${meant}"?` : `Its options are: ${known.join(', ')}.`;
    const message = `offline-maps: ${owner} ignores the unknown option "${name}". ${advice}`;
    if (!warned.has(message)) console.warn(message);
    warned.add(message);
  }
}
