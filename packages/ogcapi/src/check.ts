import type { DescribeContext, Finding } from '@offline/core';
import { reachFindings } from '@offline/ogc';
import { hasCode, pathOf, urlOf, type Call, type Visit } from './api';
import { describe, type Description } from './describe';
import { DIALECTS, type Details } from './dialect';
import { idOf } from './geojson';
import { pages } from './paging';
import { get, read } from './read';

type Verdict = Omit<Finding, 'topic'> | undefined;
type Judge = (description: Description, call: Call) => Verdict | Promise<Verdict>;

const ok = (message: string): Verdict => ({ level: 'ok', message });
const warning = (message: string): Verdict => ({ level: 'warning', message });
const list = (names: readonly string[]) => names.map((name) => `"${name}"`).join(', ');

/** Tries what a download and a sync will need, without writing anything. */
export async function check(visit: Visit, context: DescribeContext<Details>): Promise<Finding[]> {
  const { fetch, timeout } = visit.options;
  const findings = await reachFindings(urlOf(visit, pathOf(visit)), { fetch, timeout, signal: visit.signal });
  if (findings.some(({ level }) => level === 'error')) return findings;
  const fail = (error: unknown): Verdict => {
    if (hasCode(error, 'cancelled') || !(error instanceof Error)) throw error;
    return { level: 'error', message: error.message };
  };

  let description: Description;
  try {
    description = await describe(visit, context);
  } catch (error) {
    const verdict = fail(error)!;
    return [...findings, { topic: /option "filter"/.test(verdict.message) ? 'filter' : 'layer', ...verdict }];
  }
  for (const [topic, judge] of Object.entries(JUDGES)) {
    const verdict = await (async () => judge(description, { ...visit, schema: description.schema }))().catch(
      fail,
    );
    if (verdict) findings.push({ topic: topic as Finding['topic'], ...verdict });
  }
  return findings;
}

const JUDGES: Partial<Record<Finding['topic'], Judge>> = {
  layer({ schema, sample }, { collection }) {
    const found = `"${collection}" is on ${DIALECTS[schema.details.server].title}.`;
    return sample.length > 0
      ? ok(found)
      : warning(`${found} It has no features, so its ids and axis order were not tried.`);
  },

  crs: ({ schema }) => (schema.geometryType === null ? undefined : ok(`Features are read in ${schema.crs}.`)),

  async download({ sample }, call) {
    if (sample.length < 3) return undefined;
    let seen = 0;
    for await (const { items } of pages({ ...call, options: { ...call.options, pageSize: 2 } }, {}, 3))
      seen += items.length;
    if (seen < 3) throw new Error('The server gives one page of features, and no way to the next.');
    return ok('Pages join up, so a download can be proven whole.');
  },

  async ids({ schema, sample: [first] }, call) {
    const id = first && idOf(first);
    if (id === undefined) return first && warning('Features have no ids, which edits need.');
    if (!schema.readOnly && (await get([id], call)).length === 0)
      throw new Error(`"${id}" cannot be found by its id.`);
    return ok(`Features have ids, such as "${id}".`);
  },

  values({ schema: { fields, details, readOnly }, isStated }) {
    const locked = fields.filter(({ unwritable }) => unwritable).map(({ name }) => name);
    const notes = [
      !isStated &&
        'The server has no schema, so types are guessed from the first features. Option "fields" corrects them.',
      !readOnly && locked.length > 0 && `Edits cannot set ${list(locked)}.`,
      !readOnly &&
        details.zoneless.length > 0 &&
        `Times in ${list(details.zoneless)} must be given without a zone.`,
    ].filter(Boolean);
    return notes.length > 0 ? warning(notes.join(' ')) : undefined;
  },

  transactions({ schema: { readOnly, cannot = [], details } }, { options }) {
    if (readOnly) return (options.readOnly ? ok : warning)(`The layer cannot be edited: ${readOnly}.`);
    const { title, putIsPatch } = DIALECTS[details.server];
    const limits = [
      ...cannot,
      ...(putIsPatch ? ['empty a value', 'keep the arcs of a feature that is changed'] : []),
    ];
    const cors = `A page on another origin needs CORS for POST, ${details.patches ? 'PATCH' : 'PUT'} and DELETE. Sync one edit before going out.`;
    return limits.length > 0
      ? warning(`Edits are offered, but ${title} cannot ${limits.join(' or ')}. ${cors}`)
      : ok(`Edits are offered. ${cors}`);
  },

  async filter({ sample }, call) {
    if (!call.filter || sample.length === 0) return undefined;
    for await (const { features } of read({ limit: 1 }, call))
      if (features.length > 0) return ok('The server obeys the filter.');
    return warning('The filter matches no feature. Some servers answer so when a column is misspelled.');
  },
};
