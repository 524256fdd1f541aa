import type { FeatureQuery } from '../../features/model/feature-source';
import { propertyOf, type Content, type Patch } from '../../features/model/patch';
import { union } from '../../geo/extent';
import type { Session } from '../session';
import { placeOf } from './lookalikes';
import { markOf, resemblance, type Judge } from './resemblance';

/** A source that ignores `places` reads all between them, so a few are asked for one by one. */
const FEW_PLACES = 4;

export function judgeOf({ compare, schema, geographic, layer }: Session): Judge {
  return { compare, fields: schema.fields, geographic, idProperty: layer.options.idProperty };
}

/** The features on the server that carry one of the UUIDs. */
export async function searchByMark(
  session: Session,
  marks: readonly string[],
): Promise<Map<string, Content>> {
  const { layer } = session;
  const judge = judgeOf(session);
  if (judge.idProperty === undefined || marks.length === 0) return new Map();
  const wanted = new Set<unknown>(marks);
  const query = { oneOf: { field: judge.idProperty, values: marks }, ignoreFilter: true };
  return layer.search(query, session, (feature) => wanted.has(markOf(judge, feature)));
}

export interface SearchWidth {
  readonly ignoreFilter: boolean;
  /** The server may have changed any text, so a row cannot be asked for by its text. */
  readonly distrustText?: boolean;
}

/** The features on the server that look like one of the new ones. */
export async function searchByContent(
  session: Session,
  patches: readonly Patch[],
  { ignoreFilter, distrustText = false }: SearchWidth,
): Promise<Map<string, Content>> {
  const { layer, geographic } = session;
  const judge = judgeOf(session);
  const places = patches.filter(({ geometry }) => geometry).map((patch) => placeOf(patch, geographic));
  const rows = patches.filter(({ geometry }) => !geometry);
  const queries: FeatureQuery[] = [
    ...(places.length > FEW_PLACES
      ? [{ extent: places.reduce(union), places }]
      : places.map((extent) => ({ extent }))),
    ...queriesForRows(session, rows, distrustText),
  ];

  const found = new Map<string, Content>();
  const isWanted = (feature: Content) => patches.some((patch) => resemblance(patch, feature, judge));
  for (const query of queries) {
    for (const [id, content] of await layer.search({ ...query, ignoreFilter }, session, isWanted))
      found.set(id, content);
  }
  return found;
}

/** Asks for each row by the value that is likely to be rarest: its parent, its longest text, or a whole number. */
function queriesForRows(
  { layer, schema }: Session,
  rows: readonly Patch[],
  distrustText: boolean,
): FeatureQuery[] {
  const valuesByField = new Map<string, Set<string>>();
  for (const row of rows) {
    const ranked = schema.fields.map(({ name, type }) => {
      const value = propertyOf(row, name);
      if (value === null || name === layer.options.idProperty) return { name, rank: 0 };
      if (type !== 'text' && !layer.options.source.selectsByInteger) return { name, rank: 0 };
      if (layer.references.some(({ field }) => field === name)) return { name, rank: Infinity };
      const isPlainText = type === 'text' && !distrustText && PLAIN_TEXT.test(String(value));
      return { name, rank: isPlainText ? 1 + String(value).length : Number(type === 'integer') };
    });
    const best = ranked.reduce((a, b) => (b.rank > a.rank ? b : a), { name: '', rank: 0 });
    if (best.rank === 0) return [{}];
    valuesByField.set(
      best.name,
      (valuesByField.get(best.name) ?? new Set<string>()).add(String(propertyOf(row, best.name))),
    );
  }
  return [...valuesByField].map(([field, values]) => ({ oneOf: { field, values: [...values] } }));
}

/** Words that every server stores, and finds, as they are. */
const PLAIN_TEXT = /^(?=.{1,100}$)[\p{L}\d.,:/-]+( [\p{L}\d.,:/-]+)*$/u;
