import { join } from 'node:path';
import { library } from '../../../tsup.base';
import { bundle, origoDir, repository, serve } from '../../support';
import { sourceAt } from './server';

let script: Promise<string>;

/** dist/origo-offline.js, built from the source. */
export const plugIn = () =>
  (script ??= bundle(join(repository, 'packages/origo-adapter/src/index.ts'), {
    format: 'iife',
    globalName: 'OrigoOffline',
    external: ['proj4'],
    target: library.target,
  }));

export const START = `window.origo = Origo('index.json', { controls: { offline: OrigoOffline.install(Origo) } });`;

const page = (start: string) => `<!doctype html><html lang="sv"><meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" href="css/style.css"><link rel="icon" href="data:,">
  <div id="app-wrapper"></div>
  <script src="js/origo.min.js"></script><script src="plugins/origo-offline.js"></script>
  <script>${start}</script>`;

/** An unmodified Origo with the plug-in and this index.json, on an origin of its own. */
export async function serveOrigo(config: object, { start = START, files = {} } = {}) {
  return serve({
    root: origoDir,
    files: {
      'index.html': page(start),
      'index.json': JSON.stringify(config),
      'plugins/origo-offline.js': await plugIn(),
      ...files,
    },
  });
}

/** Tree n of the test server stands here. */
export const treeAt = (n: number) => [674000.123 + n * 10, 6580000.988 + n * 10];

export const trees = {
  name: 'trees',
  title: 'Trees',
  type: 'WFSOFFLINE',
  offlineStoreName: 'trees',
  source: 'city',
  group: 'root',
  style: 'green',
  visible: true,
  editable: true,
  geometryType: 'Point',
  attributes: [
    { name: 'name', title: 'Name: ', type: 'text' },
    { name: 'note', title: 'Note: ', type: 'text' },
    { name: 'age', title: 'Age: ', type: 'integer' },
    { name: 'alive', title: 'Alive', type: 'checkbox' },
    { name: 'seen', title: 'Seen: ', type: 'datetime', defaultDatetime: false },
  ],
};

export const visits = {
  name: 'visits',
  title: 'Visits',
  type: 'WFSOFFLINE',
  offlineStoreName: 'visits',
  source: 'city',
  isTable: true,
  attributes: [{ name: 'remark', title: 'Remark: ', type: 'text' }],
};

export const parks = {
  name: 'areas__offline',
  title: 'Parks',
  type: 'WMSOFFLINE',
  offlineStoreName: 'parks',
  source: 'city',
  group: 'background',
  queryable: false,
};

export const onlineParks = {
  name: 'areas__online',
  title: 'Online parks',
  type: 'WMS',
  source: 'city',
  group: 'background',
  style: 'thumbnail',
  queryable: false,
  visible: true,
};

const circle = (color: string) => [
  [{ circle: { radius: 7, fill: { color }, stroke: { color: '#fff', width: 1 } } }],
];

/** An index.json for the test server's data. */
export function mapConfig(
  url: string,
  { layers, editor = {}, offline = {}, controls = [], locale = 'en-US', ...rest },
) {
  const extent = [673000, 6579000, 676000, 6582000];
  return {
    controls: [
      { name: 'localization', options: { localeId: locale } },
      { name: 'mapmenu' },
      { name: 'legend', options: { expanded: false } },
      ...(editor ? [{ name: 'editor', options: { isActive: false, ...editor } }] : []),
      { name: 'offline', options: offline },
      ...controls,
    ],
    projectionCode: 'EPSG:3006',
    projectionExtent: extent,
    proj4Defs: [{ code: 'EPSG:3006', projection: '+proj=utm +zone=33 +ellps=GRS80 +units=m +no_defs' }],
    extent,
    center: [674065, 6580055],
    zoom: 2,
    resolutions: [2, 1, 0.5, 0.25],
    source: { city: sourceAt(url) },
    groups: [{ name: 'background', title: 'Background' }],
    styles: {
      green: circle('#00a000'),
      red: circle('#ff0000'),
      thumbnail: [[{ image: { src: 'img/png/farg.png' } }]],
    },
    layers,
    ...rest,
  };
}
