import { ANY_CRS, GEOGRAPHIC_CRS } from './epsg-codes';

const WEB_MERCATOR_ALIASES = ['900913', '3785', '102100', '102113'];

/** One spelling for each CRS. Axis order plays no part, since core always works in [x, y]. */
export function canonicalCrs(crs: string): string {
  if (/CRS:?84$/i.test(crs)) return 'EPSG:4326';
  const code = /epsg.*?[:/#](\d+)$/i.exec(crs)?.[1];
  if (code === undefined) return crs;
  return WEB_MERCATOR_ALIASES.includes(code) ? 'EPSG:3857' : `EPSG:${code}`;
}

/** Whether [x, y] means the same place in both, whatever their spelling and official axis order. */
export function sameCrs(a: string, b: string): boolean {
  return comparable(a) === comparable(b);
}

/** Knows more spellings than `canonicalCrs`, whose results are keys in the store and so cannot change. */
function comparable(crs: string): string {
  const name = crs.trim().toUpperCase();
  // A compound CRS ends in the code of its heights.
  if (name.includes(',')) return name;
  return canonicalCrs(name.replace(/^.*(?:EPSG|ESRI|OSGEO)\b.*\b(?:102100|102113|41001)$/, 'EPSG:3857'))
    .replace(/^EPSG:0+/, 'EPSG:')
    .replace(/^.*\bCRS:?(83|27)$/, 'CRS:$1');
}

export function epsgCode(crs: string): number | undefined {
  const code = /^EPSG:(\d+)$/.exec(canonicalCrs(crs))?.[1];
  return code === undefined ? undefined : Number(code);
}

export const isEpsgCrs = (crs: string): boolean => listedIn(ANY_CRS, crs);
export const isGeographicEpsgCrs = (crs: string): boolean => listedIn(GEOGRAPHIC_CRS, crs);

function listedIn(runLengths: string, crs: string): boolean {
  let remaining = epsgCode(crs) ?? Infinity;
  const run = runLengths.split(' ').findIndex((length) => (remaining -= parseInt(length || '1', 36)) < 0);
  return run % 2 === 1;
}
