// Prints what typical apps ship, with every dependency but the map library. Fails if one has grown past its ceiling.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { root } from './workspace.js';

const MAP_LIBRARIES = ['ol', 'leaflet', 'maplibre-gl'];

/** All of core but `attachmentSource`, which only @offline/attachments imports. */
const CORE = Object.keys(await import('offline-maps/core'))
  .filter((name) => name !== 'attachmentSource')
  .join();

/** Each app's imports, by entry point, and the most bytes that it may load at start. */
const APPS = [
  [
    'openTiles, xyz, Leaflet',
    { 'core/tiles': 'openTiles, webMercatorGrid', wmts: 'xyz', 'maps/leaflet': 'createTileLayer' },
    35_000,
  ],
  ['openTiles, wms, OpenLayers', { 'core/tiles': '*', wms: 'wms', 'maps/ol': '*' }],
  ['openOffline, wms, wfs, OpenLayers', { core: CORE, wms: '*', wfs: '*', 'maps/ol': '*' }, 150_000],
  ['the same with attachments', { core: '*', wms: '*', wfs: '*', 'maps/ol': '*', attachments: '*' }],
  ['app-shell, in the page', { 'app-shell': '*' }],
];
const ORIGO_CEILING = 240_000;

const gzipped = (bytes) => gzipSync(bytes, { level: 9 }).length;

/** `later` is what the app loads only when it needs it. */
function sizeOf(imports) {
  const lines = Object.entries(imports).map(
    ([path, names], index) =>
      `export ${names === '*' ? `* as entry${index}` : `{ ${names} }`} from 'offline-maps/${path}';`,
  );
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: lines.join('\n'), resolveDir: root },
    absWorkingDir: root,
    external: MAP_LIBRARIES,
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    outdir: 'app',
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  const atStart = new Set(['app/stdin.js']);
  for (const file of atStart) {
    for (const { path, kind, external } of metafile.outputs[file].imports)
      if (kind === 'import-statement' && !external) atStart.add(path);
  }
  const size = { start: 0, later: 0 };
  for (const { path, contents } of outputFiles) {
    size[[...atStart].some((file) => join(root, file) === path) ? 'start' : 'later'] += gzipped(contents);
  }
  return size;
}

const origoScript = readFileSync(join(root, 'dist/origo-adapter/origo-offline.js'));
const rows = [
  ...APPS.map(([name, imports, ceiling]) => [name, sizeOf(imports), ceiling]),
  ['origo-offline.js', { start: gzipped(origoScript), later: 0 }, ORIGO_CEILING],
];

const kB = (bytes) => (bytes ? `${(bytes / 1000).toFixed(1)} kB` : '');
const line = (name, ...cells) =>
  console.log(`  ${name.padEnd(36)}${cells.map((cell) => cell.padStart(11)).join('')}`.trimEnd());
console.log('\nMinified and gzipped, with everything but the map library:');
line('', 'at start', 'if needed', 'ceiling');
for (const [name, { start, later }, ceiling] of rows) {
  line(name, kB(start), kB(later), kB(ceiling), start > ceiling ? 'EXCEEDED' : '');
  if (start > ceiling) process.exitCode = 1;
}
