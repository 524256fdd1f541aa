import type { Refusal } from './edit';

/** The words of PostgreSQL (English and Swedish), SQLite, SQL Server, Oracle, MySQL and QGIS Server. The first match wins. */
const WORDS: readonly (readonly [Refusal['kind'], RegExp])[] = [
  ['no-permission', /permission denied|permission was denied|no permission|insufficient privileges|row-level security|radsäkerhet|rättighet saknas/i],
  ['duplicate', /duplicate (key|entry)|unique (key )?constraint|unik-villkor/i],
  ['missing-value', /not.null.(constraint|villkor)|cannot (be|insert( the value)?) null/i],
  ['foreign-key', /foreign key constraint|reference constraint|parent key not found|child record found|främmande nyckel/i],
  ['too-long', /(value|data) too long|too large for column|would be truncated|värdet för långt/i],
]; // prettier-ignore

/** How the same messages name a column. */
const FIELD =
  /(?:key|nyckeln?) \("?([^)"]+)"?\)=|\b(?:column|kolumn|field) ["']([^"']+)["']|constraint failed: \S+\.([^\s;,]+)(?![^\s;])/gi;

/** Tells the common refusals from a server's own words. `fields` are the layer's. */
export function refusalOf(message: string, fields: readonly string[]): Refusal | undefined {
  // A message may repeat the statement or the row, and with it whatever the user typed.
  const reason = message.replace(
    /\bVALUES \(.*\) was aborted|(\)=|row contains |rad innehåller )\(.*/gis,
    '$1',
  );
  const [kind] = WORDS.find(([, words]) => words.test(reason.replace(/"[^"]*"|'[^']*'/g, ''))) ?? [];
  if (!kind) return undefined;
  const field = [...reason.matchAll(FIELD)]
    .map((match) => match.slice(1).find(Boolean) ?? '')
    .find((name) => fields.includes(name));
  return { kind, ...(field !== undefined && { field }) };
}
