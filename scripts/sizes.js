// Prints what each package adds to an app, minified and gzipped, beside its target. Fails if one has grown past its ceiling.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { root } from './workspace.js';

/** proj4 is loaded only where two CRSs differ. sax is the XML parser. */
const NOT_COUNTED = ['proj4', 'sax', 'ol', 'leaflet', 'maplibre-gl'];

function bundled(names, external = []) {
  const contents = names.map((name) => `export * from 'offline-maps/${name}';`).join('\n');
  return buildSync({
    stdin: { contents, resolveDir: root },
    external: [...NOT_COUNTED, ...external],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  }).outputFiles[0].contents;
}

const besideCore = (name) => [`${name}, without core`, bundled([name], ['offline-maps/core'])];
const origoScript = readFileSync(join(root, 'dist/origo-adapter/origo-offline.js'));

// A ceiling is the target, except where that is missed: there it only stops further growth.
const rows = [
  ['core', bundled(['core'])],
  ['core + wms', bundled(['core', 'wms']), { target: 30_000, ceiling: 60_000 }],
  ...['wms', 'wmts', 'wfs', 'maps/ol', 'maps/leaflet', 'maps/maplibre'].map(besideCore),
  ['app-shell', bundled(['app-shell'])],
  ['origo-offline.js, everything included', origoScript, { target: 130_000 }],
];

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
console.log('\nMinified and gzipped, without proj4, the XML parser and the map library:');
for (const [name, code, { target, ceiling = target } = {}] of rows) {
  const size = gzipSync(code, { level: 9 }).length;
  const verdicts = [
    target && `target ${kB(target)} ${size > target ? 'MISSED' : 'met'}`,
    ceiling !== target && `regression ceiling ${kB(ceiling)} ${size > ceiling ? 'EXCEEDED' : 'held'}`,
  ];
  console.log(
    `  ${name.padEnd(38)}${kB(size).padStart(9)}  ${verdicts.filter(Boolean).join('; ')}`.trimEnd(),
  );
  if (size > ceiling) process.exitCode = 1;
}
