import { mkdtemp, writeFile } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { findProgram, MAPSERVER, QGIS_SERVER } from '../../scripts/debian-packages.js';
import { startFastCgi } from './fastcgi';
import { BASE_LAYERS, createGeoPackage, type Layer } from './geopackage';
import { CORS_HEADERS, listen } from './loopback';
import { mapfile } from './mapfile';
import { removeFolder, tempFolder } from './processes';
import { qgisProject } from './qgis-project';

export interface ServerOptions {
  /** Layers besides trees, areas and visits. */
  layers?: Layer[];
  /** Statements to run on the GeoPackage before the server starts. */
  sql?: string[];
  /** The most features in one reply. QGIS Server has no such setting, so there its requests are clamped on the way in. */
  cap?: number;
  maxImageSize?: number;
  /** CRSs to offer besides EPSG:3006, 3857 and 4326. */
  crs?: string[];
  workers?: number;
  cors?: boolean;
  /** Changes the QGIS project or the mapfile. */
  configure?: (text: string) => string;
}

type RunOptions = Omit<ServerOptions, 'layers' | 'sql'> & { timeZone?: string };

export type Server = Awaited<ReturnType<typeof startQgis>>;

const allLayers = ({ layers = [] }: ServerOptions) => [...BASE_LAYERS, ...layers];
export const allCrs = ({ crs = [] }: ServerOptions) => ['EPSG:3006', 'EPSG:3857', 'EPSG:4326', ...crs];

export async function startQgis(options: ServerOptions = {}) {
  const project = qgisProject(allLayers(options), allCrs(options), options.maxImageSize);
  return onGeoPackage(options, (folder) => runQgis(project, options, '', folder));
}

export async function startMapServer(options: ServerOptions = {}) {
  const map = mapfile(allLayers(options), allCrs(options), options.maxImageSize, options.cap);
  return onGeoPackage(options, (folder) => runMapServer(map, options, '', folder));
}

async function onGeoPackage(
  { layers = [], sql = [] }: ServerOptions,
  start: (folder: string) => ReturnType<typeof serveCgi>,
) {
  const folder = await tempFolder('geopackage');
  const database = await createGeoPackage(join(folder, 'data.gpkg'), layers, sql);
  return Object.assign(await start(folder), database);
}

const folderIn = (root: string) => (root ? mkdtemp(join(root, 'tmp/offline-maps-')) : tempFolder('server'));
const commandIn = (root: string, program: string) =>
  root ? [findProgram('chroot'), root, program] : [program];

/** `root` is the root folder of another Debian, or empty for this one. */
export async function runQgis(project: string, options: RunOptions, root: string, folder?: string) {
  const { cap, configure = String } = options;
  folder ??= await folderIn(root);
  await writeFile(join(folder, 'project.qgs'), configure(project));
  const home = folder.slice(root.length);
  const env = {
    QT_QPA_PLATFORM: 'offscreen',
    XDG_RUNTIME_DIR: home,
    QGIS_OPTIONS_PATH: home,
    QGIS_CUSTOM_CONFIG_PATH: home,
    QGIS_AUTH_DB_DIR_PATH: home,
    QGIS_PROJECT_FILE: join(home, 'project.qgs'),
  };
  // Not qgis_mapserver: that development server never answers a POST with a non-ASCII character.
  return serveCgi(commandIn(root, QGIS_SERVER), folder, env, options, cap);
}

export async function runMapServer(map: string, options: RunOptions, root: string, folder?: string) {
  const { configure = String } = options;
  folder ??= await folderIn(root);
  const home = folder.slice(root.length);
  await writeFile(join(folder, 'probe.map'), configure(map));
  await writeFile(
    join(folder, 'mapserver.conf'),
    `CONFIG ENV MS_MAP_NO_PATH "1" MS_MAPFILE "${home}/probe.map" END END`,
  );
  return serveCgi(
    commandIn(root, MAPSERVER),
    folder,
    { MAPSERVER_CONFIG_FILE: `${home}/mapserver.conf` },
    options,
  );
}

function clampFeatures(query: string, cap: number) {
  if (!/(^|&)request=GetFeature(&|$)/i.test(query)) return query;
  const limit = /(?:^|&)maxfeatures=(\d+)/i;
  return `${query.replace(limit, '')}&MAXFEATURES=${Math.min(cap, Number(limit.exec(query)?.[1] ?? cap))}`;
}

async function toCgi(request: IncomingMessage, cap?: number) {
  let body = Buffer.concat(await request.toArray());
  const [, path, search] = /^([^?]*)\??(.*)/.exec(request.url);
  const type = request.headers['content-type'] ?? '';
  const query = cap ? clampFeatures(search, cap) : search;
  if (cap && type.includes('urlencoded')) body = Buffer.from(clampFeatures(body.toString(), cap));
  // From the Host header, so that capabilities read through a proxy point at the proxy.
  const { hostname, port } = new URL(`http://${request.headers.host}`);
  const variables = {
    REQUEST_METHOD: request.method,
    REQUEST_URI: query ? `${path}?${query}` : path,
    QUERY_STRING: query,
    SCRIPT_NAME: path,
    SERVER_NAME: hostname,
    SERVER_PORT: port,
    CONTENT_TYPE: type,
    HTTP_CONTENT_TYPE: type,
    CONTENT_LENGTH: String(body.length),
  };
  return [variables, body] as const;
}

async function serveCgi(
  command: string[],
  folder: string,
  env: object,
  options: RunOptions,
  clampTo?: number,
) {
  const { workers = 1, cors = true, timeZone = 'UTC' } = options;
  const pool = startFastCgi(
    command,
    folder,
    { ...process.env, LANG: 'C.UTF-8', TZ: timeZone, ...env },
    workers,
  );
  const http = await listen(async (request, response) => {
    const shared = server.cors ? CORS_HEADERS : {};
    if (request.method === 'OPTIONS') return response.writeHead(204, shared).end();
    try {
      const { status, headers, body } = await pool.request(...(await toCgi(request, clampTo)));
      response.writeHead(status, { ...headers, 'content-length': body.length, ...shared }).end(body);
    } catch (error) {
      response.writeHead(502, shared).end(error.message);
    }
  });
  const server = {
    url: `${http.origin}/ows`,
    /** Whether replies carry CORS headers. May be changed at any time. */
    cors,
    async stop() {
      await Promise.all([http.stop(), pool.stop()]);
      await removeFolder(folder);
    },
  };

  const warmUp = async () => {
    const reply = await fetch(`${server.url}?SERVICE=WMS&REQUEST=GetCapabilities`);
    const text = await reply.text();
    if (!text.includes('<Capability>')) throw new Error(`${command.at(-1)} did not start: ${text}`);
  };
  try {
    await Promise.all(Array.from({ length: workers }, warmUp));
  } catch (error) {
    await server.stop();
    throw error;
  }
  return server;
}
