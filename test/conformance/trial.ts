import { memoryStore, openOffline, type FeatureSource } from '@offline/core';
import { expect, onTestFinished } from 'vitest';
import { literal, refillSql } from './cases';

/** A server under test. It publishes the tables of cases.ts. */
export interface Subject {
  /** `key` names the columns of a key that users choose. */
  source(table: string, hints: { key?: string[]; optional?: string[] }): FeatureSource;
  sql(statement: string): Promise<Record<string, unknown>[]>;
  /** Of the server and its database. A time without a zone, typed or stored, is meant in it. */
  timeZone: string;
  readOnly?: boolean;
  /** Tables that it cannot publish. */
  lacks?: string[];
  /** By test: exactly where the server falls short. Any other flaw fails the test, and so does one that has gone. */
  limits?: Record<string, string[]>;
}

const AREAS = {
  3006: [673_000, 6_579_000, 676_000, 6_582_000],
  3857: [1_990_000, 8_230_000, 2_030_000, 8_270_000],
  4326: [17.9, 59.2, 18.2, 59.4],
};

/** A device that has downloaded one table. What does not go as a user expects is noted in `flaws`. */
export async function startTrial(subject: Subject, table: string, options = {}) {
  const { srid = 3006, onConflict, ...hints } = options;
  const sql = (statement) => subject.sql(`SET LOCAL timezone = '${subject.timeZone}'; ${statement}`);
  await sql(refillSql(table));

  const offline = await openOffline({
    name: table,
    crs: `EPSG:${srid}`,
    store: memoryStore(),
    settleTime: 0,
  });
  onTestFinished(() => offline.close());
  const source = subject.source(table, hints);
  let [writes, beforeWrite] = [0, undefined];
  async function write(changes, context) {
    if (writes++ === 0) await beforeWrite?.();
    return source.write(changes, context);
  }
  const layer = offline.featureLayer(table, { source: { ...source, write }, onConflict });
  const download = await offline.download({ extent: AREAS[srid] }).done;
  expect(download.status, JSON.stringify(download.errors?.map(String))).toBe('complete');

  /** `colleague` acts between sync's read and its first write. */
  function syncWith(colleague?) {
    [writes, beforeWrite] = [0, colleague];
    return offline.sync();
  }

  const flaws: string[] = [];
  const byLabel = (rows, labelOf) => Object.fromEntries(rows.map((row) => [labelOf(row), row]));
  return {
    layer,
    sql,
    flaws,
    /** The features on the device, by label. */
    shown: async () => byLabel(await layer.query(), ({ properties }) => properties.label),
    /** These columns of the table's rows, by label. */
    stored: async (columns = '1') =>
      byLabel(await sql(`SELECT label, ${columns} FROM ${table} ORDER BY 1`), ({ label }) => label),
    /** The values as the database writes them in that type. */
    async spelled(values, type, prefix) {
      const cells = values.map((value, i) => `(${i}, spelled(${literal(value, prefix)}, '${type}'))`);
      return (await sql(`SELECT * FROM (VALUES ${cells}) t (i, text) ORDER BY i`)).map(({ text }) => text);
    },
    /** False if the edit is refused when it is saved. */
    async save(what, edit) {
      try {
        await edit;
        return true;
      } catch (error) {
        if (!['invalid-value', 'unsupported'].includes(error.code)) throw error;
        flaws.push(`refuses ${what}`);
        return false;
      }
    },
    /** For edits that nothing stands in the way of. */
    async sync() {
      const { errors, setAside, waiting } = await syncWith();
      expect({ errors, waiting }).toEqual({ errors: [], waiting: 0 });
      if (writes > 1) flaws.push('needs more than one write');
      for (const { id, kind, properties, reason } of setAside) {
        flaws.push(`sets aside (${reason.code}) ${kind} ${JSON.stringify(properties ?? {})}`);
        await layer.discard(id);
      }
    },
    syncWith,
  };
}
