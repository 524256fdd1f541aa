import { confirmAbsence } from '../../features/layer/absence';
import {
  whose,
  type Candidate,
  type Credible,
  type InsertVerdict,
  type SearchResult,
} from '../../features/model/evidence';
import {
  isConfirmed,
  isTemporaryId,
  versionsOf,
  type Entry,
  type Lookalikes,
} from '../../features/model/journal';
import type { Content, Patch } from '../../features/model/patch';
import { pastOf } from '../../features/stored/aliases';
import type { Session } from '../session';
import { lookalikesInCopy } from './lookalikes';
import { markIsKey, markOf, resemblance, spellContent, type Judge } from './resemblance';
import { judgeOf, searchByContent, searchByMark } from './search';

/** Whether the edits are about to be sent, were sent a moment ago, or were sent by an earlier sync. */
export type Moment = 'before sending' | 'after sending' | 'later';

export interface InsertSearch {
  /** The features that the server's replies named. */
  readonly reported: ReadonlyMap<string, Content>;
  readonly moment: Moment;
}

export interface InsertFindings {
  readonly findings: readonly InsertVerdict[];
  readonly features: ReadonlyMap<string, Content>;
  readonly credible: Credible | undefined;
  /** For each entry that is about to be sent and has no UUID to rely on: what looks like it already. */
  readonly lookalikes: ReadonlyMap<Entry, Lookalikes>;
}

export const reportedId = ({ attempt }: Entry): string | undefined =>
  attempt?.outcome?.kind === 'confirmed' && attempt.change.kind === 'insert' ? attempt.outcome.id : undefined;

/** Asks the server which of the new features it has. */
export async function findInserts(
  session: Session,
  entries: readonly Entry[],
  search: InsertSearch,
): Promise<InsertFindings> {
  const judge = judgeOf(session);
  const marksHold = entries.length > 0 && (await keepsMarks(session, judge));
  const needsContent = (patch: Patch) => !(marksHold && markOf(judge, patch));
  const versions = entries.flatMap(sentVersions);
  const leaving = entries.filter(
    ({ change }) => search.moment === 'before sending' && change?.patch && needsContent(change.patch),
  );
  const next = leaving.map(({ change }) => change!.patch!);

  const features = new Map<string, Content>();
  async function ask(distrustText: boolean): Promise<void> {
    const marks = new Set(versions.flatMap((version) => markOf(judge, version) ?? []));
    const patches = [...versions.filter(needsContent), ...next];
    for (const [id, content] of [
      ...(await searchByMark(session, [...marks])),
      ...(await searchByContent(session, patches, { ignoreFilter: true, distrustText })),
    ])
      features.set(id, content);
  }

  // With nothing sent yet, the one look below is enough.
  if (versions.length > 0) await ask(false);
  let findings = await judgeAll(session, entries, features, search);
  // A search that misses the feature itself says nothing about its second copies.
  const isFound = (finding: InsertVerdict) => finding.kind === 'ours' && features.has(finding.ours.id);
  const isOpen = (entry: Entry, index: number) =>
    sentVersions(entry).length > 0 && !isFound(findings[index]!);
  const open = entries.filter(isOpen);
  let credible: Credible | undefined;
  if (open.length > 0 || next.length > 0) {
    // A refusal is reason enough to believe a narrow search.
    const mayBeAltered = open.some(({ attempt }) => !isRefusal(attempt?.outcome?.kind));
    credible = await confirmAbsence(session, () => ask(mayBeAltered));
    findings = await judgeAll(session, entries, features, search);
  }

  const { store } = session.layer;
  const inCopy = await store.reading((records) =>
    lookalikesInCopy(store, records, session.name, next, judge),
  );
  const lookalikes = leaving.map((entry, index): [Entry, Lookalikes] => {
    const onServer = [...features].filter(([, feature]) => resemblance(next[index]!, feature, judge));
    return [
      entry,
      { ids: [...new Set([...inCopy[index]!.ids, ...onServer.map(([id]) => id)])], whole: 'server' },
    ];
  });
  return {
    findings,
    features: new Map([...search.reported, ...features]),
    credible,
    lookalikes: new Map(lookalikes),
  };
}

const isRefusal = (kind: string | undefined) => kind === 'rejected' || kind === 'rolled-back';

/** No device sends a version that still refers to a parent by its temporary id. */
export function sentVersions(entry: Entry): Patch[] {
  return versionsOf(entry).filter(({ properties }) => !Object.values(properties).some(isTemporaryId));
}

/** Whether a UUID is known to stay as it is sent. */
async function keepsMarks({ layer }: Session, judge: Judge): Promise<boolean> {
  if (judge.idProperty === undefined) return false;
  const { store } = layer;
  const [known] = await store.reading((records) => store.copy.sample(records, layer.name, 1));
  return known !== undefined && !markIsKey(judge, ...known);
}

/** Gathers what is known of each feature that was found, for `whose` to judge. */
async function judgeAll(
  session: Session,
  entries: readonly Entry[],
  found: ReadonlyMap<string, Content>,
  { reported, moment }: InsertSearch,
): Promise<InsertVerdict[]> {
  const features = new Map([...reported, ...found]);
  if (features.size === 0 || !entries.some((entry) => sentVersions(entry).length > 0))
    return entries.map(() => ({ kind: 'absent' }));
  const judge = judgeOf(session);
  const hasSurplus = moment === 'after sending' && features.size > reported.size;
  const checkedInFilter = entries.filter(({ lookalikes }) => hasSurplus || lookalikes?.whole === 'copy');
  const history = await historyOf(session, checkedInFilter, [...features.keys()]);

  const searches = entries.map((entry): SearchResult => {
    const versions = sentVersions(entry);
    const [latest] = versions.slice(-1);
    if (!latest) return { candidates: [], confirmed: false, watched: false };
    const mark = markOf(judge, latest);
    const likeness = (feature: Content) => {
      const grades = versions.map((version) => resemblance(version, feature, judge));
      return grades.includes('exact') ? 'exact' : grades.find(Boolean);
    };
    const candidates = [...features].flatMap(([id, feature]): Candidate[] => {
      const marked = mark !== undefined && markOf(judge, feature) === mark;
      // Another UUID shows another feature, unless the server has replaced ours.
      const mayBeOurs = marked || !mark || markIsKey(judge, id, feature);
      const resemblance = mayBeOurs ? likeness(feature) : undefined;
      if (!marked && !resemblance) return [];
      const existed = marked ? 'no' : whetherExisted(id, entry, history, likeness);
      return [{ id, marked, resemblance, existed, content: spellContent(id, feature, latest, judge) }];
    });

    // Where a trigger sets the key, the reply names a feature that is not there, or another one.
    const id = reportedId(entry) ?? '';
    const named = features.get(id);
    const isRivalled = candidates.some(
      ({ resemblance, existed }) => resemblance === 'exact' && existed === 'no',
    );
    const mayBeAltered =
      named &&
      session.kinship(latest, named) !== 'stranger' &&
      (moment === 'later' || !history.stored.has(id));
    const isNamed =
      named && (likeness(named) === 'exact' || (!isRivalled && (likeness(named) ?? mayBeAltered)));
    const watched =
      moment === 'after sending' &&
      versions.length === 1 &&
      !entry.versionsOut?.length &&
      Boolean(latest.geometry) &&
      history.filtered.has(id);
    return { candidates, confirmed: isConfirmed(entry), reported: isNamed ? id : undefined, watched };
  });

  // The fullest first, since a feature that matches it also matches one with fewer values.
  const fullness = entries.map(
    (entry) =>
      Object.values(versionsOf(entry).at(-1)?.properties ?? {}).filter((value) => value !== null).length,
  );
  const order = [...entries.keys()].sort((a, b) => fullness[b]! - fullness[a]!);
  const findings = whose(order.map((index) => searches[index]!));
  return entries.map((_, index) => findings[order.indexOf(index)]!);
}

/** What this device knows of some features from before. */
interface PriorKnowledge {
  readonly stored: ReadonlyMap<string, Content>;
  /** Made by other inserts of this device. */
  readonly accountedFor: ReadonlySet<string>;
  /** Inside the layer's filter. Known only where it matters. */
  readonly filtered: ReadonlyMap<string, Content>;
}

async function historyOf(
  session: Session,
  entries: readonly Entry[],
  ids: string[],
): Promise<PriorKnowledge> {
  const { store, name } = session.layer;
  const filtered = await searchByContent(session, entries.flatMap(sentVersions), { ignoreFilter: false });
  return store.reading(async (records) => {
    const stored = await store.copy.getMany(records, name, ids);
    const pasts = await pastOf(store.runtime.store, records, name, [...stored.keys()]);
    return {
      stored,
      filtered,
      accountedFor: new Set(pasts.flatMap(({ id, formerId }) => (formerId ? id : []))),
    };
  });
}

function whetherExisted(
  id: string,
  { lookalikes }: Entry,
  { stored, accountedFor, filtered }: PriorKnowledge,
  likeness: (feature: Content) => unknown,
): Candidate['existed'] {
  if (lookalikes?.ids.includes(id)) return 'yes';
  const known = stored.get(id);
  // It has been moved or changed into a lookalike, or the database has used its id again.
  if (known && !likeness(known)) return 'maybe';
  if (accountedFor.has(id)) return 'yes';
  return lookalikes?.whole === 'server' || (lookalikes?.whole === 'copy' && filtered.has(id))
    ? 'no'
    : 'maybe';
}
