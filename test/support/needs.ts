import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram, missingPackages, QGIS_SERVER } from '../../scripts/debian-packages.js';

export const repository = fileURLToPath(new URL('../..', import.meta.url));
/** Replies of public services. They belong to other projects, so they lie beside the checkout. */
export const publicReplies = resolve(repository, '../shared/replies/public');
/** Archives from the PMTiles project's repository, likewise. */
export const pmtilesSamples = resolve(repository, '../shared/pmtiles');
/** A built Origo release. */
export const origoDir = process.env.ORIGO_DIR ? resolve(process.env.ORIGO_DIR) : '';
/** An unpacked GeoServer release: the folder with start.jar. */
export const geoServerDir = process.env.GEOSERVER_DIR ? resolve(process.env.GEOSERVER_DIR) : '';
/** The root folder of a newer Debian with its qgis-server and cgi-mapserver. They are run by chroot, so as root. */
export const qgisRoot = process.env.QGIS_ROOT ? resolve(process.env.QGIS_ROOT) : '';
/** The programs of a Python environment with pygeoapi, psycopg2 and geoalchemy2: PYGEOAPI_DIR, or the one on PATH. */
export const pygeoapiBin = process.env.PYGEOAPI_DIR
  ? resolve(process.env.PYGEOAPI_DIR, 'bin')
  : dirname(findProgram('pygeoapi') ?? '');

export const FIRST_RELEASE = '73e29f6';

const lacksPostgis = () => missingPackages(['postgresql-15-postgis-3']);

const lacks = {
  postgis: lacksPostgis,
  geoserver: () => [
    ...(geoServerDir && existsSync(join(geoServerDir, 'start.jar')) ? [] : ['GEOSERVER_DIR']),
    ...lacksPostgis(),
  ],
  newerQgis: () => [
    ...(qgisRoot && existsSync(join(qgisRoot, QGIS_SERVER)) ? [] : ['QGIS_ROOT']),
    ...missingPackages(['spawn-fcgi']),
    ...lacksPostgis(),
  ],
  qgis: () => missingPackages(['qgis-server', 'gdal-bin', 'spawn-fcgi']),
  mapserver: () => missingPackages(['cgi-mapserver', 'gdal-bin', 'spawn-fcgi']),
  pygeoapi: () => [...(existsSync(join(pygeoapiBin, 'pygeoapi')) ? [] : ['PYGEOAPI_DIR']), ...lacksPostgis()],
  mapproxy: () => missingPackages(['mapproxy']),
  chromium: () => missingPackages(['chromium', 'fonts-dejavu-core']),
  firefox: () => missingPackages(['firefox-esr', 'fonts-dejavu-core']),
  webkit: () => missingPackages(['webkit2gtk-driver', 'xvfb', 'fonts-dejavu-core']),
  nginx: () => missingPackages(['nginx-light']),
  pmtilesSamples: () => (existsSync(pmtilesSamples) ? [] : ['../shared']),
  git: () => missingPackages(['git']),
  firstRelease: () =>
    spawnSync('git', ['cat-file', '-e', FIRST_RELEASE], { cwd: repository }).status === 0
      ? []
      : ["the project's history"],
  shared: () => (existsSync(publicReplies) ? [] : ['../shared']),
  origo: () => (origoDir && existsSync(join(origoDir, 'js')) ? [] : ['ORIGO_DIR']),
};

export type Need = keyof typeof lacks;

/** The names of what this machine lacks to meet these needs. */
export const missing = (needs: Need[]): string[] => [...new Set(needs.flatMap((need) => lacks[need]()))];
