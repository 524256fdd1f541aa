import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { freePort } from './loopback';
import { pygeoapiBin } from './needs';
import type { Postgis, Table } from './postgis';
import { removeFolder, retry, startProcess, tempFolder } from './processes';

const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';
const ABOUT = { title: 'Park', description: 'Test data', keywords: ['park'] };
const OWNER = { name: 'Park', url: 'https://example.org' };

function collection({ port }: Postgis, { name, key, geometryColumn, srid }: Table) {
  const storage = `http://www.opengis.net/def/crs/EPSG/0/${srid}`;
  const provider = {
    type: 'feature',
    name: 'PostgreSQL',
    editable: true,
    data: { host: '127.0.0.1', port, dbname: 'gis', user: 'gis' },
    table: name,
    id_field: key[0] ?? 'fid',
    geom_field: geometryColumn ?? 'geom',
    storage_crs: storage,
    crs: [CRS84, storage],
  };
  const extents = { spatial: { bbox: [18.05, 59.32, 18.08, 59.33], crs: CRS84 } };
  return { type: 'collection', ...ABOUT, extents, providers: [provider] };
}

/** With its own defaults, which include the swapped axes. `cap` is the most features in one reply. */
export async function runPygeoapi(database: Postgis, tables: Table[], { cap = 1000 }) {
  const [folder, port] = await Promise.all([tempFolder('pygeoapi'), freePort()]);
  const url = `http://127.0.0.1:${port}`;
  const config = {
    server: {
      url,
      mimetype: 'application/json; charset=UTF-8',
      encoding: 'utf-8',
      languages: ['en-US'],
      limits: { default_items: 10, max_items: cap },
    },
    logging: { level: 'ERROR' },
    metadata: { identification: ABOUT, license: OWNER, provider: OWNER, contact: OWNER },
    resources: Object.fromEntries(tables.map((table) => [table.name, collection(database, table)])),
  };
  await writeFile(join(folder, 'config.yml'), JSON.stringify(config));
  // It does not start without an OpenAPI document, but only serves it.
  await writeFile(join(folder, 'openapi.yml'), JSON.stringify({ openapi: '3.0.2', paths: {} }));

  const proj = join(pygeoapiBin, '../share/proj');
  const env = {
    ...process.env,
    ...(existsSync(proj) && { PROJ_DATA: proj }),
    TZ: database.timeZone,
    PYGEOAPI_CONFIG: 'config.yml',
    PYGEOAPI_OPENAPI: 'openapi.yml',
  };
  // Each new thread would open PROJ's database again.
  const args = `--app pygeoapi.flask_app:APP run --without-threads --host 127.0.0.1 --port ${port}`.split(
    ' ',
  );
  const flask = startProcess(join(pygeoapiBin, 'flask'), args, { cwd: folder, env });
  async function stop() {
    await flask.stop();
    await removeFolder(folder);
  }
  await retry(
    () => fetch(`${url}/conformance`),
    () => !flask.running(),
  ).catch(async (cause) => {
    await stop();
    throw new Error(`pygeoapi did not start: ${flask.output()}`, { cause });
  });
  return { url, stop };
}
