// Benchmarks import this too, so `describeWith`, which needs Vitest, is left out.
export { startAttachmentServer } from './attachment-server';
export { findChromium, findFirefox, launchChromium, launchChromiumProfile, launchFirefox } from './browsers';
export { CORS_HEADERS, freePort, listen } from './loopback';
export { startMapProxy } from './mapproxy';
export { missing, origoDir, publicReplies, repository } from './needs';
export { startNginx } from './nginx';
export { startPostgis, type Postgis } from './postgis';
export {
  startGeoServer,
  startMapServerOnPostgis,
  startPygeoapi,
  startQgisOnPostgis,
  type PostgisServer,
} from './postgis-servers';
export { removeFolder, run, startProcess, tempFolder } from './processes';
export { startProxy, type Proxy } from './proxy';
export { startMapServer, startQgis, type Server, type ServerOptions } from './servers';
export { bundle, htmlPage, serve, type Site } from './site';
export { launchWebKit } from './webkit';
