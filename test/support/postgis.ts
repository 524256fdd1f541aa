import { chmod, mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { findPostgres } from '../../scripts/debian-packages.js';
import { freePort } from './loopback';
import { removeFolder, retry, run, startProcess, tempFolder } from './processes';

export interface PostgisOptions {
  /** Files of sql/ to run after park.sql, which has trees, areas and visits. */
  files?: ('keys' | 'kinds')[];
  /** Statements to run after the files. */
  sql?: string[];
  /** UTC by default. */
  timeZone?: string;
}

/** A table or view. `geometry` is a PostGIS type such as `MultiPolygonZ`, or `None`. */
export interface Table {
  name: string;
  geometry: string;
  geometryColumn: string | null;
  srid: number;
  key: string[];
}

export type Postgis = Awaited<ReturnType<typeof startPostgis>>;

const TABLES = `
  SELECT relname::text AS name, geometry.attname::text AS "geometryColumn",
    coalesce(postgis_typmod_type(geometry.atttypmod), 'None') AS geometry,
    coalesce(nullif(postgis_typmod_srid(geometry.atttypmod), 0), 3006) AS srid,
    ARRAY(SELECT attname::text FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey)
      WHERE indrelid = pg_class.oid AND indisprimary ORDER BY attnum) AS key
  FROM pg_class LEFT JOIN LATERAL (
    SELECT * FROM pg_attribute WHERE attrelid = pg_class.oid AND atttypid = 'geometry'::regtype ORDER BY attnum LIMIT 1
  ) geometry ON true
  WHERE relkind IN ('r', 'v') AND relowner = 'gis'::regrole ORDER BY pg_class.oid`;

const { DATE, TIMESTAMP, TIMESTAMPTZ } = pg.types.builtins;
/** A `Date` would shift days and drop microseconds, so these stay as PostgreSQL writes them. */
const types = {
  getTypeParser: (type) =>
    [DATE, TIMESTAMP, TIMESTAMPTZ].includes(type) ? String : pg.types.getTypeParser(type),
};

async function startCluster(folder: string, port: number, timeZone: string) {
  const [bin, data] = [findPostgres(), join(folder, 'data')];
  await mkdir(data);
  const asUser = [];
  // PostgreSQL refuses to run as root. A change of user clears the parent-death signal, so it is set again.
  if (process.getuid() === 0) {
    await Promise.all([chmod(folder, 0o711), run('chown', ['postgres', data])]);
    asUser.push('--reuid', 'postgres', '--regid', 'postgres', '--clear-groups', '--pdeathsig', 'QUIT');
  }
  const init = [
    '-D',
    data,
    '-U',
    'postgres',
    '-A',
    'trust',
    '-E',
    'UTF8',
    '--locale',
    'C.UTF-8',
    '--no-sync',
  ];
  await run('setpriv', [...asUser, join(bin, 'initdb'), ...init], { cwd: folder });
  const settings = [`timezone=${timeZone}`, 'fsync=off', 'jit=off', 'autovacuum=off', 'shared_buffers=32MB'];
  const args = [
    '-D',
    data,
    '-h',
    '127.0.0.1',
    '-p',
    `${port}`,
    '-k',
    '',
    ...settings.flatMap((s) => ['-c', s]),
  ];
  return startProcess('setpriv', [...asUser, join(bin, 'postgres'), ...args], { cwd: folder });
}

/** A fresh database on loopback. Map servers sign in to it as `gis`. */
export async function startPostgis({
  files = [],
  sql: statements = [],
  timeZone = 'UTC',
}: PostgisOptions = {}) {
  const [folder, port] = await Promise.all([tempFolder('postgis'), freePort()]);
  const cluster = await startCluster(folder, port, timeZone);
  async function connect(database: string) {
    const options = '-c timezone=UTC';
    const client = new pg.Client({ host: '127.0.0.1', port, user: 'postgres', database, options, types });
    await client.connect();
    return client;
  }
  const first = await retry(
    () => connect('postgres'),
    () => !cluster.running(),
  );
  await first.query('CREATE DATABASE gis');
  await first.end();
  const client = await connect('gis');
  await client.query('CREATE EXTENSION postgis; CREATE ROLE gis LOGIN SUPERUSER; SET ROLE gis');

  /** The rows of the last statement. Dates, bigint and numeric come as text, and instants in UTC. */
  async function sql(statement: string, values?: unknown[]) {
    return [await client.query(statement, values)].flat().at(-1).rows;
  }
  const read = (name: string) => readFile(new URL(`sql/${name}.sql`, import.meta.url), 'utf8');
  const setUp = [...(await Promise.all(['park', ...files].map(read))), ...statements].join(';\n');
  const acceptConnections = async () => void (await sql('ALTER ROLE gis LOGIN'));

  const database = {
    port,
    timeZone,
    sql,
    tables: (): Promise<Table[]> => sql(TABLES),
    /** A table in the order of its first column, with `geom` as GeoJSON under `geometry`. */
    async rows(table: string) {
      const rows = await sql(`SELECT *, to_jsonb(t) -> 'geom' AS geometry FROM "${table}" t ORDER BY 1`);
      for (const row of rows) delete row.geometry?.crs;
      return rows.map(({ geom: _, ...row }) => row);
    },
    /** Cuts the map servers off until `acceptConnections`. `sql` still works. */
    async refuseConnections() {
      await sql('ALTER ROLE gis NOLOGIN');
      await sql(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE usename = 'gis'`);
    },
    acceptConnections,
    /** Makes every table anew, which is far cheaper than another server. */
    async reset() {
      await acceptConnections();
      await sql(`DROP OWNED BY gis CASCADE; ${setUp}`);
    },
    async stop() {
      await client.end();
      await cluster.stop('SIGQUIT'); // After SIGKILL its children and its shared memory would stay.
      await removeFolder(folder);
    },
  };
  await sql(setUp).catch(async (error) => {
    await database.stop();
    throw error;
  });
  return database;
}
