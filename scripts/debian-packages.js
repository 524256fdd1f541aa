import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const findChromium = () =>
  process.env.CHROMIUM_PATH || findProgram('chromium', 'chromium-browser', 'google-chrome');
export const findFirefox = () => process.env.FIREFOX_PATH || findProgram('firefox-esr', 'firefox');

/** WebKitGTK's own small browser, which lies in the folder of the processor's libraries. */
export const findMiniBrowser = () =>
  (existsSync('/usr/lib') ? readdirSync('/usr/lib') : [])
    .flatMap((folder) => ['4.1', '4.0'].map((api) => `/usr/lib/${folder}/webkit2gtk-${api}/MiniBrowser`))
    .find(existsSync);

export const findNginx = () => findProgram('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);

export const QGIS_SERVER = '/usr/lib/cgi-bin/qgis_mapserv.fcgi';
export const MAPSERVER = '/usr/lib/cgi-bin/mapserv';

/** The folder with the programs of a PostgreSQL that has PostGIS. */
export function findPostgres() {
  const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
  const version = versions.find((name) =>
    existsSync(`/usr/share/postgresql/${name}/extension/postgis.control`),
  );
  return version && `/usr/lib/postgresql/${version}/bin`;
}

/** Each Debian package that a test uses, and how to tell that it is there, however it was installed. */
const isInstalled = {
  chromium: findChromium,
  'firefox-esr': findFirefox,
  'webkit2gtk-driver': () => findProgram('WebKitWebDriver') && findMiniBrowser(),
  xvfb: () => findProgram('Xvfb'),
  'fonts-dejavu-core': () => process.platform !== 'linux' || existsSync('/usr/share/fonts'),
  'qgis-server': () => existsSync(QGIS_SERVER),
  'cgi-mapserver': () => existsSync(MAPSERVER),
  'gdal-bin': () => findProgram('ogr2ogr'),
  'spawn-fcgi': () => findProgram('spawn-fcgi'),
  mapproxy: () => findProgram('mapproxy-util'),
  'postgresql-15-postgis-3': findPostgres,
  'nginx-light': findNginx,
  git: () => findProgram('git'),
};

export const missingPackages = (names = Object.keys(isInstalled)) =>
  names.filter((name) => !isInstalled[name]());
