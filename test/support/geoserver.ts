import { mkdir, writeFile } from 'node:fs/promises';
import { request as httpRequest } from 'node:http';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { CORS_HEADERS, freePort, listen } from './loopback';
import { geoServerDir } from './needs';
import type { Postgis, Table } from './postgis';
import { removeFolder, startProcess, tempFolder } from './processes';

export interface GeoServerSettings {
  /** "Expose primary keys". With `both`, `park:trees` hides its key and `keyed:trees` shows it. */
  exposeKeys?: boolean | 'both';
  /** Changes a file of the data directory, such as `wfs.xml` or `workspaces/park/gis/trees/featuretype.xml`. */
  configure?: (text: string, path: string) => string;
  /** More files for the data directory, by path. */
  dataFiles?: Record<string, string>;
  javaOptions?: string[];
  cap?: number;
  /** Like Jetty's own filter, it answers only a request that has an Origin. On by default. */
  cors?: boolean;
}

const START_LIMIT = 600_000;
const JAVA_OPTIONS = [
  '-Xmx1g',
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-XX:+UnlockDiagnosticVMOptions',
  '-XX:-BytecodeVerificationRemote',
];

const gml = (version: string, style: string, override: boolean) =>
  `<entry><version>${version}</version><gml><srsNameStyle>${style}</srsNameStyle>
    <overrideGMLAttributes>${override}</overrideGMLAttributes></gml></entry>`;

/** An empty data directory has other defaults than a release's, so those that reach a client are set as a release has them. */
const commonFiles = (cap: number) => ({
  'global.xml': `<global><settings><id>s</id><contact/><charset>UTF-8</charset><numDecimals>8</numDecimals></settings>
    <jai><tileThreads>2</tileThreads><memoryCapacity>0.5</memoryCapacity><memoryThreshold>0.75</memoryThreshold></jai></global>`,
  'wfs.xml': `<wfs><id>wfs</id><enabled>true</enabled><name>WFS</name><schemaBaseURL>http://schemas.opengis.net</schemaBaseURL>
    <gml>${gml('V_10', 'XML', true)}${gml('V_11', 'URN', false)}${gml('V_20', 'URN2', false)}</gml>
    <serviceLevel>COMPLETE</serviceLevel><maxFeatures>${cap}</maxFeatures></wfs>`,
  'workspaces/default.xml': '<workspace><id>park</id><name>park</name></workspace>',
  'styles/plain.xml':
    '<style><id>plain</id><name>plain</name><format>sld</format><filename>plain.sld</filename></style>',
  'styles/plain.sld': `<StyledLayerDescriptor version="1.0.0" xmlns="http://www.opengis.net/sld"><NamedLayer><Name>plain</Name>
    <UserStyle><FeatureTypeStyle><Rule><LineSymbolizer/><PointSymbolizer><Graphic><Mark><WellKnownName>circle</WellKnownName>
    <Fill><CssParameter name="fill">#228833</CssParameter></Fill></Mark><Size>8</Size></Graphic></PointSymbolizer>
    </Rule></FeatureTypeStyle></UserStyle></NamedLayer></StyledLayerDescriptor>`,
});

/** A table whose name ends in `_coarse` is published with four decimals. */
function layerFiles(workspace: string, { name, srid }: Table) {
  const [id, folder] = [`${workspace}-${name}`, `workspaces/${workspace}/gis/${name}`];
  return {
    [`${folder}/featuretype.xml`]: `<featureType><id>t-${id}</id><name>${name}</name><nativeName>${name}</nativeName>
      <title>${name}</title><namespace><id>n-${workspace}</id></namespace>${name.endsWith('_coarse') ? '<numDecimals>4</numDecimals>' : ''}
      <srs>EPSG:${srid}</srs><projectionPolicy>FORCE_DECLARED</projectionPolicy><enabled>true</enabled>
      <store class="dataStore"><id>s-${workspace}</id></store>
      <latLonBoundingBox><minx>10</minx><maxx>25</maxx><miny>55</miny><maxy>70</maxy><crs>EPSG:4326</crs></latLonBoundingBox></featureType>`,
    [`${folder}/layer.xml`]: `<layer><id>l-${id}</id><name>${name}</name><type>VECTOR</type><defaultStyle><id>plain</id></defaultStyle>
      <resource class="featureType"><id>t-${id}</id></resource></layer>`,
  };
}

function workspaceFiles(name: string, exposeKeys: boolean, port: number, tables: Table[]) {
  const namespace = `https://example.org/${name}`;
  const connection = Object.entries({
    ...{
      dbtype: 'postgis',
      host: '127.0.0.1',
      port,
      database: 'gis',
      schema: 'public',
      user: 'gis',
      namespace,
    },
    'validate connections': true,
    'Expose primary keys': exposeKeys,
  }).map(([key, value]) => `<entry key="${key}">${value}</entry>`);
  const files = {
    [`workspaces/${name}/workspace.xml`]: `<workspace><id>${name}</id><name>${name}</name></workspace>`,
    [`workspaces/${name}/namespace.xml`]: `<namespace><id>n-${name}</id><prefix>${name}</prefix><uri>${namespace}</uri></namespace>`,
    [`workspaces/${name}/gis/datastore.xml`]: `<dataStore><id>s-${name}</id><name>gis</name><type>PostGIS</type><enabled>true</enabled>
      <workspace><id>${name}</id></workspace><connectionParameters>${connection.join('')}</connectionParameters></dataStore>`,
  };
  return Object.assign(files, ...tables.map((table) => layerFiles(name, table)));
}

/** The release in GEOSERVER_DIR, with a data directory of its own that publishes each table as `park:NAME`. */
export async function runGeoServer(database: Postgis, tables: Table[], settings: GeoServerSettings) {
  const {
    exposeKeys = false,
    cap = 1_000_000,
    configure = String,
    dataFiles,
    javaOptions = [],
    cors = true,
  } = settings;
  const [folder, port] = await Promise.all([tempFolder('geoserver'), freePort()]);
  const files: Record<string, string> = {
    ...commonFiles(cap),
    ...workspaceFiles('park', exposeKeys === true, database.port, tables),
    ...(exposeKeys === 'both' && workspaceFiles('keyed', true, database.port, tables)),
    ...dataFiles,
  };
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, 'data', path)), { recursive: true });
    await writeFile(join(folder, 'data', path), configure(text, path));
  }
  const properties = Object.entries({
    'java.awt.headless': true,
    'java.io.tmpdir': folder,
    'user.timezone': database.timeZone,
    GEOSERVER_DATA_DIR: join(folder, 'data'),
    GEOSERVER_CONSOLE_DISABLED: true,
  }).map(([name, value]) => `-D${name}=${value}`);
  const jetty = ['-jar', 'start.jar', 'jetty.http.host=127.0.0.1', `jetty.http.port=${port}`];
  const args = [...JAVA_OPTIONS, ...properties, ...javaOptions, ...jetty];
  const java = startProcess('java', args, { cwd: geoServerDir });
  const front = await listen((request, response) => {
    const { method, url: path, headers } = request;
    const shared = cors && headers.origin ? CORS_HEADERS : {};
    if (method === 'OPTIONS') return response.writeHead(204, shared).end();
    const forward = httpRequest({ host: '127.0.0.1', port, method, path, headers, agent: false }, (reply) =>
      pipeline(reply, response.writeHead(reply.statusCode, { ...reply.headers, ...shared }), () => {}),
    );
    request.pipe(forward).on('error', () => response.destroy());
  });
  async function stop() {
    await Promise.all([front.stop(), java.stop()]);
    await removeFolder(folder);
  }

  const url = `${front.origin}/geoserver/ows`;
  const isUp = () =>
    fetch(`${url}?SERVICE=WFS&REQUEST=GetCapabilities`).then(
      async (reply) => (await reply.text()).includes('FeatureTypeList'),
      () => false,
    );
  for (const deadline = Date.now() + START_LIMIT; !(await isUp()); await sleep(500)) {
    if (java.running() && Date.now() < deadline) continue;
    await stop();
    throw new Error(`GeoServer did not start: ${java.output()}`);
  }
  return { url, stop };
}
