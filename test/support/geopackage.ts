import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { repository } from './needs';
import { run } from './processes';

export interface Layer {
  name: string;
  geometry: `${'' | 'Multi'}${'Point' | 'LineString' | 'Polygon'}${'' | 'Z'}` | 'None';
  /** GeoJSON features in `crs`. Without them the table has only `fid` and `geom`, for the `sql` option to fill. */
  features?: object[];
  /** EPSG:3006 by default. */
  crs?: string;
  color?: [red: number, green: number, blue: number];
}

/** A layer as a QGIS project or a mapfile needs it. */
export interface PublishedLayer extends Pick<Layer, 'name' | 'crs' | 'color'> {
  geometry: string;
  /** How the server finds the table, if it is not in the GeoPackage. */
  postgis?: string;
  key?: string;
  /** Columns that WFS does not show. */
  hidden?: string[];
}

export const BASE_LAYERS: Layer[] = [
  { name: 'areas', geometry: 'MultiPolygon', color: [255, 0, 0] },
  { name: 'trees', geometry: 'Point', color: [0, 128, 0] },
  { name: 'visits', geometry: 'None' },
];

const TREE_COLUMNS = [
  'name TEXT NOT NULL',
  'code TEXT(8)',
  'note TEXT',
  'age MEDIUMINT',
  'höjd REAL',
  'alive BOOLEAN',
  'planted DATE',
  'seen DATETIME',
];

const BASE_SQL = [
  'ALTER TABLE areas ADD COLUMN name TEXT',
  `INSERT INTO areas(name, geom) SELECT column1, AsGPB(MultiPolygonFromText(column2, 3006)) FROM (VALUES
    ('Park', 'MULTIPOLYGON(((674000 6580000,674100 6580000,674100 6580100,674000 6580100,674000 6580000)))'),
    ('Islands', 'MULTIPOLYGON(((674200 6580000,674300 6580000,674300 6580100,674200 6580000)),
                              ((674400 6580000,674500 6580000,674500 6580100,674400 6580000)))'))`,
  'RECOMPUTE EXTENT ON areas',
  ...TREE_COLUMNS.map((column) => `ALTER TABLE trees ADD COLUMN ${column}`),
  'CREATE UNIQUE INDEX trees_code ON trees(code)',
  // Tree 1 has awkward text, tree 2 has empty text, and tree 3 is NULL wherever it may be.
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 12)
   INSERT INTO trees(geom, name, code, note, age, höjd, alive, planted, seen)
   SELECT AsGPB(MakePoint(674000.123456789 + i * 10, 6580000.987654321 + i * 10, 3006)), 'Tree ' || i, 'T' || i,
     CASE i WHEN 1 THEN 'Åäö <&>' WHEN 2 THEN '' END,
     CASE WHEN i <> 3 THEN i % 4 END, CASE WHEN i <> 3 THEN i + 0.123456789012 END, CASE WHEN i <> 3 THEN i % 2 END,
     CASE WHEN i <> 3 THEN '2020-05-17' END, CASE WHEN i <> 3 THEN '2024-03-01T12:30:45.123Z' END FROM n`,
  'RECOMPUTE EXTENT ON trees',
  'ALTER TABLE visits ADD COLUMN tree_id INTEGER NOT NULL',
  'ALTER TABLE visits ADD COLUMN remark TEXT',
  "INSERT INTO visits(tree_id, remark) VALUES (1, 'first'), (1, 'second'), (2, NULL)",
];

async function gdal(program: string, args: string[]) {
  const { stdout, stderr } = await run(program, args);
  // ogrinfo exits with 0 when a statement fails.
  if (stderr.includes('ERROR')) throw new Error(stderr);
  return stdout;
}

/** Reads and changes a GeoPackage behind the server's back, as a colleague or an auditor would. */
export function geoPackage(file: string) {
  async function read(...args: string[]) {
    const precision = ['-lco', 'SIGNIFICANT_FIGURES=17', '-lco', 'COORDINATE_PRECISION=15'];
    const json = await gdal('ogr2ogr', [
      '-f',
      'GeoJSON',
      '-preserve_fid',
      ...precision,
      '/vsistdout/',
      file,
      ...args,
    ]);
    return JSON.parse(json).features;
  }

  return {
    file,
    /** Runs each statement. SpatiaLite's functions are there: `AsGPB(MakePoint(x, y, 3006))`. */
    async sql(...statements: string[]) {
      for (const statement of statements) await gdal('ogrinfo', ['-q', file, '-sql', statement]);
    },
    /** A table as `{ fid, ...columns, geometry }`, with GeoJSON geometry in the table's CRS or in `crs`. */
    async rows(table: string, { crs }: { crs?: string } = {}) {
      const features = await read(table, ...(crs ? ['-t_srs', crs] : []));
      return features.map(({ id, properties, geometry }) => ({ fid: id, ...properties, geometry }));
    },
    /** The columns of a SELECT. `CAST(seen AS TEXT)` gives a date as it is stored. */
    async select(statement: string) {
      return (await read('-sql', statement)).map(({ properties }) => properties);
    },
  };
}

async function addLayer(file: string, { name, geometry, features = [], crs = 'EPSG:3006' }: Layer) {
  const source = `${file}.geojson`;
  await writeFile(source, JSON.stringify({ type: 'FeatureCollection', features }));
  const mode = existsSync(file) ? ['-update'] : ['-f', 'GPKG'];
  await gdal('ogr2ogr', [...mode, file, source, '-nln', name, '-nlt', geometry, '-a_srs', crs]);
}

/** The base tables take seconds to make, so one untouched copy is kept between runs. */
async function copyBaseTables(file: string) {
  const cache = join(repository, 'node_modules/.cache/geopackage');
  const hash = createHash('sha256')
    .update(JSON.stringify([BASE_LAYERS, BASE_SQL]))
    .digest('hex');
  const cached = join(cache, `${hash}.gpkg`);
  if (existsSync(cached)) return copyFile(cached, file);

  for (const layer of BASE_LAYERS) await addLayer(file, layer);
  await geoPackage(file).sql(...BASE_SQL);
  const partial = join(cache, randomUUID());
  await mkdir(cache, { recursive: true });
  await copyFile(file, partial);
  await rename(partial, cached);
}

export async function createGeoPackage(file: string, layers: Layer[], sql: string[]) {
  await copyBaseTables(file);
  for (const layer of layers) await addLayer(file, layer);
  const database = geoPackage(file);
  await database.sql(...sql);
  return database;
}
