import { epsgCode } from './crs';

const GRS80 = '+ellps=GRS80 +towgs84=0,0,0';
/** Central meridians of the local SWEREF 99 zones, EPSG:3007 to EPSG:3018. */
const SWEREF_MERIDIANS = [12, 13.5, 15, 16.5, 18, 14.25, 15.75, 17.25, 18.75, 20.25, 21.75, 23.25];

/** proj4 definitions for the CRSs that need no datum shift to WGS 84, and so leave the user nothing to choose. */
export function builtInDefinition(crs: string): string | undefined {
  const code = epsgCode(crs) ?? 0;
  const between = (first: number, last: number) => code >= first && code <= last;

  // proj4 knows these by name: WGS 84, Web Mercator and UTM.
  if (code === 4326 || code === 3857 || between(32601, 32660) || between(32701, 32760)) return `EPSG:${code}`;
  if (code === 4258 || code === 4619) return `+proj=longlat ${GRS80}`;
  if (between(25828, 25838)) return `+proj=utm +zone=${code - 25800} ${GRS80}`;
  if (code === 3006) return `+proj=utm +zone=33 ${GRS80}`;
  if (between(3007, 3018)) {
    return `+proj=tmerc +lat_0=0 +lon_0=${SWEREF_MERIDIANS[code - 3007]} +k=1 +x_0=150000 +y_0=0 ${GRS80}`;
  }
  return undefined;
}

const RADIUS = 6_378_137;
const RADIANS = Math.PI / 180;
/** As in proj4, the antimeridian stays on its side. */
const wrapped = (longitude: number) =>
  Math.abs(longitude) <= 180.000_000_001 ? longitude : longitude - Math.sign(longitude) * 360;

/** Between WGS 84 and Web Mercator, by "from to". The poles have no place in Web Mercator. */
export const MERCATOR: Readonly<Record<string, (position: [x: number, y: number]) => number[]>> = {
  'EPSG:4326 EPSG:3857': ([longitude, latitude]) => [
    RADIUS * wrapped(longitude) * RADIANS,
    Math.abs(latitude) < 90 ? RADIUS * Math.asinh(Math.tan(latitude * RADIANS)) : NaN,
  ],
  'EPSG:3857 EPSG:4326': ([x, y]) => [
    wrapped(x / RADIUS / RADIANS),
    Math.atan(Math.sinh(y / RADIUS)) / RADIANS,
  ],
};
