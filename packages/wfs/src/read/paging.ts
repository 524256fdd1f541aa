import { OfflineError, type FeaturePage, type FeatureQuery } from '@offline/core';
import { readsJson } from '../details';
import { DIALECTS } from '../dialect';
import { hasCode, isRefusal } from '../faults';
import { isXmlName } from '../formats/names';
import type { Call } from '../service';
import { anyFeatures, countFeatures, getFeatures, select } from './get-feature';
import { keyed, type Tally } from './tally';

/** `shifted`: the pages did not join up. `unpaged`: the server refuses or ignores STARTINDEX, or may have stopped. */
export type Ending = 'whole' | 'shifted' | 'unpaged';

const FIRST_PAGE = 1000;
const ROUND = 50;
const MAX_PAGE = 10_000;
/** JSON is parsed in one go, GML in slices. */
const PAGE_BYTES = { json: 2_000_000, gml: 8_000_000 };

/** Pages in the server's own order, or by the layer's columns where it has none. */
export async function* readByPaging(
  query: FeatureQuery,
  call: Call,
  tally: Tally,
): AsyncGenerator<FeaturePage, Ending> {
  for (const order of ordersOf(call)) {
    let ending = yield* readInOrder(order, query, call, tally);
    // A colleague's edit shifts the pages once. A server with no fixed order does so every time.
    if (ending === 'shifted') ending = yield* readInOrder(order, query, call, tally);
    if (ending !== 'unpaged') return ending;
  }
  return 'unpaged';
}

/** The values of SORTBY to try. */
function ordersOf({ schema: { fields, details } }: Call): Set<string | undefined> {
  if (details.stableIds || !DIALECTS[details.server].pagesKeylessOnlySorted) return new Set([undefined]);
  const all = fields.filter(({ name }) => isXmlName(name));
  // A text may be JSON, which a database cannot sort.
  const lists = [all, all.filter(({ type }) => type !== 'text')];
  return new Set(lists.map((list) => list.map(({ name }) => name).join() || undefined));
}

/**
 * A short page proves nothing, since a cap may be invisible. So each page starts on the last feature of the page
 * before: finding it there shows that no row has slipped past, and finding nothing after it shows the end.
 */
async function* readInOrder(
  order: string | undefined,
  query: FeatureQuery,
  call: Call,
  tally: Tally,
): AsyncGenerator<FeaturePage, Ending> {
  const parameters = { ...select(call, query), SORTBY: order };
  const seen = new Set<string>();
  let count = pageSize(call, call.schema.details.featureBytes, FIRST_PAGE);
  let [first, last]: (string | undefined)[] = [];
  let copiesOfLast = 0;
  let rows = 0;
  let longest = 0;
  let total: number | undefined;
  let [wasShort, passedCap] = [false, false];

  for (;;) {
    // With a cap of one, an overlap would leave no room for the next feature.
    const overlap = longest > 1 ? 1 : 0;
    let page;
    try {
      // STARTINDEX=0 makes GeoServer sort the first page like the others.
      page = await getFeatures(call, parameters, { start: rows - overlap, count });
    } catch (error) {
      if (isRefusal(error)) return 'unpaged';
      if (!hasCode(error, 'limit-exceeded')) throw error;
      const advice = `It was to hold ${count} features; option "pageSize" asks for fewer.`;
      throw new OfflineError('limit-exceeded', `${error.message} ${advice}`, { cause: error });
    }

    // Sorted, identical rows are neighbours, and a run of them may go on from the page before.
    const run = order && overlap ? last : undefined;
    const copies = new Map(run ? [[run, copiesOfLast - 1]] : []);
    const reply = await keyed(page.features, call, { copies });
    const added = reply.slice(overlap);
    longest = Math.max(longest, reply.length);
    tally.longestReply = Math.max(tally.longestReply, longest);

    const joins = !overlap || reply[0]?.identity === last;
    if (!joins || added.some(({ identity }) => identity !== run && seen.has(identity))) {
      return reply[0]?.identity === first ? 'unpaged' : 'shifted';
    }
    if (reply.length === 0 && rows === 0 && tally.size > 0) {
      const problem =
        'the server stopped giving features in the middle of the read. Its database may be down.';
      throw new OfflineError('incomplete', problem);
    }
    if (added.length === 0) return judgeEnd({ rows, total, matched: page.matched, passedCap }, query, call);

    for (const { identity } of added) seen.add(identity);
    first ??= reply[0]?.identity;
    last = reply.at(-1)?.identity;
    copiesOfLast = copies.get(last ?? '') ?? 1;
    passedCap ||= wasShort;
    wasShort = reply.length < count;
    total = page.matched ?? (rows === 0 && !wasShort ? await countFeatures(call, query) : total);
    rows += added.length;
    yield { features: tally.fresh(added), total: total !== undefined && total >= rows ? total : undefined };

    count = pageSize(call, page.bytes / reply.length);
  }
}

/** A reply over the limit is not asked for again, so a page leaves room for larger features than those seen. */
export function pageSize({ options, schema }: Call, featureBytes = 1, most = MAX_PAGE): number {
  const usual = PAGE_BYTES[readsJson(schema.details) ? 'json' : 'gml'];
  const bytes = Math.min(options.pageSize ? Infinity : usual, (options.maxReplyBytes ?? 2 ** 28) / 4);
  return Math.max(2, Math.min(options.pageSize ?? most, Math.floor(bytes / featureBytes)));
}

interface End {
  readonly rows: number;
  /** The server's count from earlier in the read, and from its last page. */
  readonly total?: number;
  readonly matched?: number;
  /** More came after a short page, so the cap only ends pages. */
  readonly passedCap: boolean;
}

/** A server may stop paging at some row, usually a round one, and cut its count to the same number. */
async function judgeEnd(
  { rows, total, matched, passedCap }: End,
  query: FeatureQuery,
  call: Call,
): Promise<Ending> {
  if (rows === 0) return matched ? 'shifted' : 'whole';
  const { server, cap } = call.schema.details;
  const { mayStopPaging } = DIALECTS[server];
  const isRound = rows % ROUND === 0 || rows === cap;
  const needsCount = total === undefined ? isRound || mayStopPaging : total > rows;
  const counted = matched ?? (needsCount ? await countFeatures(call, query) : total) ?? rows;
  if (counted > rows) return 'shifted';
  if (!mayStopPaging || !isRound || passedCap || counted < rows) return 'whole';
  if (rows !== (call.options.serverCap ?? rows)) return 'whole';
  // A later row anywhere in the layer shows that paging goes on.
  const later = await anyFeatures(call, { start: rows, count: 1 }).catch((error: unknown) => {
    if (!isRefusal(error)) throw error;
  });
  return later?.features.length ? 'whole' : 'unpaged';
}
