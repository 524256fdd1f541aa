import { OfflineError, type DescribeContext, type Extent } from '@offline/core';
import { crsUrn, isNorthFirst, normalizeCrs, sameCrs } from '@offline/ogc';
import { readsJson, type Details } from '../details';
import { DIALECTS } from '../dialect';
import { inDegrees } from '../formats/positions';
import type { WfsOptions } from '../options';
import type { Discovery } from './discover';

export const LON_LAT = 'EPSG:4326';

/** The layer's own CRS if possible: nothing is rounded by a transform on the server, and writing in it is safe. */
export function chooseCrs(
  { server, version, offered }: Discovery,
  native: string | undefined,
  options: WfsOptions,
  { mapCrs, canTransform, previous }: DescribeContext<Details>,
): string {
  const { reprojectsFreely, geoJsonIsLonLat } = DIALECTS[server];
  const listed = [native ?? [], offered?.otherCrs ?? []].flat();
  const isServed = (crs: string) =>
    !native ||
    reprojectsFreely ||
    (version === '1.0.0' ? [native] : listed).some((each) => sameCrs(each, crs));
  const advice = 'Add its proj4 definition to option "projections" of openOffline.';

  const forced = geoJsonIsLonLat && readsJson(options) ? LON_LAT : options.crs;
  if (forced) {
    // A CRS that the capabilities leave out may work all the same, and each reply's label is checked.
    if (version === '1.0.0' && !isServed(forced)) {
      throw new OfflineError(
        'unsupported',
        `in WFS 1.0.0 the server gives this layer only in ${native}, not in ${forced}.`,
      );
    }
    const crs = normalizeCrs(forced);
    if (canTransform(crs)) return crs;
    throw new OfflineError('unsupported', `${crs} cannot be transformed to the map's ${mapCrs}. ${advice}`);
  }

  const crs = [previous?.crs, native, mapCrs, ...listed, LON_LAT].find(
    (candidate) => candidate && isServed(candidate) && canTransform(candidate),
  );
  if (crs) return crs;
  throw new OfflineError(
    'unsupported',
    `the layer is in ${native}, which cannot be transformed to the map's ${mapCrs}. ${advice}`,
  );
}

export type Axes = Pick<Details, 'srsName' | 'northFirst' | 'ignoreLabels'>;

/** Picks the spelling of the CRS for which this server's axis order is known. */
export function chooseAxes({ server, version, offered }: Discovery, crs: string, options: WfsOptions): Axes {
  // The server's own name, where the map calls the same CRS something else.
  const names = [offered?.crs ?? [], offered?.otherCrs ?? []].flat();
  const name = normalizeCrs(
    names.find((each) => sameCrs(each, crs)) ?? (sameCrs(crs, LON_LAT) ? LON_LAT : crs),
  );
  const isXy = version === '1.0.0' || DIALECTS[server].axes === 'xy';
  return {
    srsName: isXy ? name : crsUrn(name),
    northFirst: options.axisOrder ? options.axisOrder === 'yx' : !isXy && isNorthFirst(name),
    ignoreLabels: options.axisOrder !== undefined || DIALECTS[server].axes === 'xy',
  };
}

export function looksLikeLonLat(bounds: Extent | undefined, { offered }: Discovery): boolean {
  const layer = offered?.lonLatExtent;
  return bounds && layer ? isInside(bounds, layer) : inDegrees(bounds);
}

/** With a margin of 0.1 degree, for bounds that are rounded or a little old. */
export function isInside([minX, minY, maxX, maxY]: Extent, [west, south, east, north]: Extent): boolean {
  return Math.max(west - minX, south - minY, maxX - east, maxY - north) < 0.1;
}
