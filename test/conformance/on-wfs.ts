import { wfs } from '@offline/wfs';
import { afterAll, beforeAll, expect } from 'vitest';
import { SET_UP, TABLES, TIMED } from './cases';
import type { Subject } from './trial';

export const EAST = 'Europe/Stockholm';
export const OTHER_ZONES = ['UTC', 'America/New_York'];

const START_LIMIT = 600_000;

/** The flaws of a column that takes these values neither in a new feature nor in an old one. */
export const refusing = (...values) =>
  values.flatMap((value) => ['insert', 'set'].map((verb) => `refuses to ${verb} ${JSON.stringify(value)}`));

/**
 * Runs a server during the tests of the enclosing `describe`. East of UTC it has every table, and elsewhere those with
 * dates and times. `start` takes the options of `startQgisOnPostgis` and the like.
 */
export function serving(start, timeZone = EAST, lacks = []) {
  const tables = Object.keys(TABLES).filter(
    (name) => !lacks.includes(name) && (timeZone === EAST || TIMED.test(name)),
  );
  let server;
  beforeAll(async () => (server = await start({ timeZone, tables, sql: SET_UP })), START_LIMIT);
  afterAll(() => server?.stop());

  /** All but the first three options are those of `wfs`. */
  return ({ workspace = '', limits, readOnly, ...options }): Subject => ({
    source: (table, hints) =>
      wfs({
        url: server.url,
        fetch: server.fetch,
        typeName: workspace + table,
        timeZone,
        ...options,
        ...hints,
      }),
    sql: (statement) => server.sql(statement),
    timeZone,
    lacks,
    limits,
    readOnly,
  });
}

/** What `check()` says on a topic. */
export async function findingOn(topic, subject: Subject, table, hints = {}) {
  const context = { mapCrs: 'EPSG:3006', canTransform: () => true, signal: new AbortController().signal };
  const findings = await subject.source(table, hints).check(context);
  expect(findings.filter(({ level }) => level === 'error')).toEqual([]);
  const finding = findings.find((each) => each.topic === topic);
  return finding && `${finding.level}: ${finding.message}`;
}
