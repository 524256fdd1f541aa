import { boundsOf, OfflineError, sameCrs, type DescribeContext, type Extent } from '@offline/core';
import { isNorthFirst, normalizeCrs } from '@offline/ogc';
import type { Position } from 'geojson';
import type { Visit } from './api';
import type { Axes, Details, Dialect } from './dialect';
import { moved, shapeOf } from './geojson';
import { listIn, type Json } from './json';
import { askItems, itemsUrl } from './paging';
import { inBox } from './read';

const LON_LAT = 'EPSG:4326';
/** In degrees. Wide enough for any datum shift. */
const SAME_PLACE = 0.01;

export const crsOf = ({ crsUri }: Axes): string =>
  crsUri === undefined || /CRS84h?$/.test(crsUri) ? LON_LAT : normalizeCrs(crsUri);

/** The CRS to read and write in, going by what the collection offers. */
export function chooseAxes(
  collection: Json,
  dialect: Dialect,
  { canTransform, previous }: DescribeContext<Details>,
): Axes {
  const storage = typeof collection.storageCrs === 'string' ? collection.storageCrs : undefined;
  // "#/crs" stands for a list that all collections share.
  const offered = listIn(collection.crs).map((uri) => String(uri === '#/crs' ? storage : uri));
  const uriOf = (crs: string) => offered.find((uri) => sameCrs(uri, crs));

  if (dialect.itemsInDegrees) return { crsUri: uriOf('EPSG:3857') };
  if (dialect.onlyStorageCrs) {
    if (!storage || /CRS84$/.test(storage)) return {};
    if (offered.includes(storage)) return { crsUri: storage };
    throw new OfflineError(
      'unsupported',
      `${dialect.title} is only right in the CRS that a collection is stored in. Add ${storage} to its "crs" list.`,
    );
  }
  const wanted = [previous?.crs, storage && crsOf({ crsUri: storage })];
  const crs = wanted.find((each) => each && (each === LON_LAT || (uriOf(each) && canTransform(each))));
  if (!crs || crs === LON_LAT) return {};
  const observed = crs === previous?.crs ? previous.details?.northFirst : undefined;
  return { crsUri: uriOf(crs), northFirst: observed ?? isNorthFirst(crs) };
}

function firstPosition(items: readonly Json[]): Position | undefined {
  let first: Position | undefined;
  const geometry = items.map((item) => shapeOf(item, {}).geometry).find(Boolean);
  if (geometry) moved(geometry, (position) => (first ??= position));
  return first;
}

/** Compares the sample with the same in degrees. A server may use the other axis order, or ignore `crs`. */
export async function observedAxes(
  visit: Visit,
  axes: Axes,
  sample: readonly Json[],
  { toLonLat }: DescribeContext<Details>,
): Promise<Axes> {
  const [x, y] = firstPosition(sample) ?? [];
  const convert = axes.crsUri && x !== undefined && (await toLonLat?.(crsOf(axes)));
  if (!convert) return axes;
  const { items } = await askItems(visit, itemsUrl(visit, { limit: sample.length }));
  const truth = firstPosition(items);
  if (!truth) throw new OfflineError('bad-reply', 'the server showed features, and then none.');
  const fits = (northFirst?: boolean) => {
    try {
      return convert(northFirst ? [y!, x] : [x, y!]).every(
        (value, at) => Math.abs(value - truth[at]!) < SAME_PLACE,
      );
    } catch {
      return false;
    }
  };
  return fits(axes.northFirst)
    ? axes
    : fits(!axes.northFirst)
      ? { ...axes, northFirst: !axes.northFirst }
      : {};
}

/** A server that misreads boxes would show every area as empty. */
export async function demandFoundByBox(visit: Visit, axes: Axes, sample: readonly Json[]): Promise<void> {
  const geometry = sample.map((item) => shapeOf(item, axes).geometry).find(Boolean);
  if (!geometry) return;
  const bounds = boundsOf(geometry);
  const margin = bounds.every((value) => Math.abs(value) <= 180) ? 1e-4 : 1;
  const box = bounds.map((value, at) => value + (at < 2 ? -margin : margin)) as unknown as Extent;
  const { items } = await askItems(visit, itemsUrl(visit, { ...inBox(box, axes), limit: 1 }));
  if (items.length === 0)
    throw new OfflineError(
      'bad-reply',
      `the server finds no feature in a box around one that it has, in ${crsOf(axes)}.`,
    );
}
