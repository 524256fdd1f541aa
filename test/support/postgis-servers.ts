import { runGeoServer, type GeoServerSettings } from './geoserver';
import { mapfile } from './mapfile';
import { qgisRoot } from './needs';
import { startPostgis, type Postgis, type PostgisOptions, type Table } from './postgis';
import { runPygeoapi } from './pygeoapi';
import { qgisProject } from './qgis-project';
import { allCrs, runMapServer, runQgis, type ServerOptions } from './servers';

interface Options extends PostgisOptions {
  /** A running database to share with another server. It is not stopped with this one. */
  database?: Postgis;
  /** The tables and views to publish. All by default, but fewer start sooner. */
  tables?: string[];
}

type CgiOptions = Options & Omit<ServerOptions, 'layers'>;

interface QgisOptions extends CgiOptions {
  newer?: boolean;
  exposeKeys?: boolean;
  /** For a table, the SQL condition on the rows that are published. */
  subsets?: Record<string, string>;
}

/** A map server and its database, both in `timeZone`. */
export type PostgisServer = Awaited<ReturnType<typeof startGeoServer>>;

async function onPostgis(
  options: Options,
  start: (database: Postgis, tables: Table[]) => Promise<{ url: string; stop(): Promise<void> }>,
) {
  const database = options.database ?? (await startPostgis(options));
  const release = () => options.database ?? database.stop();
  const tables = (await database.tables()).filter(({ name }) => options.tables?.includes(name) ?? true);
  const server = await start(database, tables).catch(async (error) => {
    await release();
    throw error;
  });
  async function stop() {
    await server.stop();
    await release();
  }
  return { ...database, url: server.url, stop };
}

const connection = ({ port }: Postgis) =>
  `dbname='gis' host=127.0.0.1 port=${port} user='gis' sslmode=disable`;
const published = ({ name, geometry, srid }: Table) => ({ name, geometry, crs: `EPSG:${srid}` });

/** Needs `geoserver`. Layers are `park:NAME`. It is slow to start, so start one for a file and `reset` it. */
export const startGeoServer = (options: Options & GeoServerSettings = {}) =>
  onPostgis(options, (database, tables) => runGeoServer(database, tables, options));

/** Needs `qgis` and `postgis`. With `newer`, it is the release in QGIS_ROOT, and needs `newerQgis`. */
export const startQgisOnPostgis = (options: QgisOptions = {}) =>
  onPostgis(options, (database, tables) => {
    const layers = tables.map((table) => {
      const { name, key, geometry, geometryColumn, srid } = table;
      const shape = geometryColumn ? `srid=${srid} type=${geometry}` : '';
      const from = `table="public"."${name}" ${geometryColumn ? `(${geometryColumn})` : ''}`;
      const subset = options.subsets?.[name] ? ` sql=${options.subsets[name]}` : '';
      // QGIS needs a key. A view is taken to have it in `fid`.
      const postgis = `${connection(database)} key='${key.join() || 'fid'}' ${shape} ${from}${subset}`;
      return { ...published(table), postgis, hidden: options.exposeKeys === false ? key : [] };
    });
    const project = qgisProject(layers, allCrs(options), options.maxImageSize);
    return runQgis(project, { ...options, timeZone: database.timeZone }, options.newer ? qgisRoot : '');
  });

/** Needs `mapserver` and `postgis`. With `newer`, it is the release in QGIS_ROOT. Tables without geometry are left out. */
export const startMapServerOnPostgis = (options: CgiOptions & { newer?: boolean } = {}) =>
  onPostgis(options, (database, tables) => {
    const layers = tables
      .filter(({ geometryColumn }) => geometryColumn)
      .map((table) => {
        const { name, geometryColumn, srid } = table;
        const [key = 'fid'] = table.key;
        const data = `${geometryColumn} FROM ${name} USING UNIQUE ${key} USING SRID=${srid}`;
        return { ...published(table), key, postgis: `CONNECTION "${connection(database)}" DATA "${data}"` };
      });
    const map = mapfile(layers, allCrs(options), options.maxImageSize, options.cap);
    return runMapServer(map, { ...options, timeZone: database.timeZone }, options.newer ? qgisRoot : '');
  });

/** Needs `pygeoapi`. */
export const startPygeoapi = (options: Options & { cap?: number } = {}) =>
  onPostgis(options, (database, tables) => runPygeoapi(database, tables, options));
