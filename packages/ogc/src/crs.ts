import type { Extent } from '@offline/core';
import { NORTH_FIRST_RUNS } from './north-first-codes';

const EPSG =
  /^(?:epsg::?|urn:(?:x-)?(?:ogc|opengis):def:crs:epsg:(?:[\d.]*:){0,2}|urn:epsg:\w+:|https?:\/\/www\.opengis\.net\/(?:def\/crs\/epsg\/[\d.]+\/|gml\/srs\/epsg\.xml#))(\d+)$/i;
const OGC = /(?:^|[:/])crs:?(84|83|27)$/i;

/** `EPSG:3006` for every spelling of that code, `CRS:84` likewise. Anything else comes back as it is. */
export function normalizeCrs(spelling: string): string {
  const name = spelling.trim();
  const epsg = EPSG.exec(name)?.[1];
  const ogc = OGC.exec(name)?.[1];
  return epsg ? `EPSG:${Number(epsg)}` : ogc ? `CRS:${ogc}` : name;
}

/** The spelling that binds a server to the official axis order. */
export function crsUrn(spelling: string): string {
  return normalizeCrs(spelling)
    .replace(/^EPSG:/, 'urn:ogc:def:crs:EPSG::')
    .replace(/^CRS:/, 'urn:ogc:def:crs:OGC:1.3:CRS');
}

let runs: number[] | undefined;

/** Whether the CRS officially puts northing or latitude first. Whether a server obeys is up to the protocol. */
export function isNorthFirst(spelling: string): boolean {
  let rest = Number(EPSG.exec(spelling.trim())?.[1]);
  runs ??= NORTH_FIRST_RUNS.split(' ').map((run) => parseInt(run, 36));
  return runs.findIndex((run) => (rest -= run) < 0) % 2 === 1;
}

export function swapAxes([minX, minY, maxX, maxY]: Extent): Extent {
  return [minY, minX, maxY, maxX];
}

/** Easting or longitude first, or northing or latitude first. */
export type AxisOrder = 'xy' | 'yx';

/** How much of `part` lies in `whole`, from 0 to 1. */
export function shareWithin(part: Extent, whole: Extent): number {
  const along = (min: 0 | 1, max: 2 | 3) => {
    const shared = Math.min(part[max], whole[max]) - Math.max(part[min], whole[min]);
    return shared < 0 ? 0 : part[max] > part[min] ? shared / (part[max] - part[min]) : 1;
  };
  return along(0, 2) * along(1, 3);
}

/** Whether most of one extent lies in the other. */
export const mostlyOverlap = (a: Extent, b: Extent): boolean =>
  shareWithin(a, b) > 0.5 || shareWithin(b, a) > 0.5;
