import { extentFromLonLat, OfflineError, type Extent } from '@offline/core';
import { isNorthFirst, mostlyOverlap, sameCrs, swapAxes, type AxisOrder } from '@offline/ogc';
import type { Layer, Link } from './capabilities';
import { METRES_PER_DEGREE } from './crs-units';
import { levelsOf, metresPerUnitOf, type Level } from './levels';
import type { Settings } from './options';

/** A tile matrix set, put in its place on the map. */
export interface PlacedSet {
  /** Coarsest first. */
  readonly levels: readonly Level[];
  /** Where the server says that the layer has data, if that can be told in the set's CRS. */
  readonly dataExtent: Extent | undefined;
}

/** Half of the equator, in metres. */
const FURTHEST_NORTH = 20_100_000;

/**
 * Reads the corners of a set in the order that puts its tiles where the layer's bounding boxes are. A matrix
 * reaches right and down from its corner, so the wrong order misses them even if a box is in that order too.
 */
export async function placeSet(layer: Layer, link: Link, settings: Settings): Promise<PlacedSet> {
  const { crs, id } = link.set;
  const { axisOrder, metresPerUnit = metresPerUnitOf(crs) } = settings;
  const inDegrees = metresPerUnit === METRES_PER_DEGREE;
  const { lonLatExtent } = layer;
  const fromLonLat = lonLatExtent && (inDegrees ? lonLatExtent : await extentFromLonLat(lonLatExtent, crs));
  const stated = layer.boxes.filter((box) => sameCrs(box.crs, crs)).map(({ numbers }) => numbers);
  const boxes = [...(fromLonLat ? [fromLonLat] : []), ...stated, ...stated.map(swapAxes)];

  const read = (order: AxisOrder) => {
    const levels = levelsOf(link, order, metresPerUnit);
    const extent = levels.at(-1)?.extent;
    return { levels, extent, fitting: boxes.filter((box) => extent && mostlyOverlap(box, extent)) };
  };
  const placed = ({ levels, fitting }: ReturnType<typeof read>) => ({
    levels,
    // Of a box that fits in both orders, it is not known which is meant.
    dataExtent: fitting.length === 1 || fitting[0] === fromLonLat ? fitting[0] : undefined,
  });
  if (axisOrder) return placed(read(axisOrder));

  const [xy, yx] = [read('xy'), read('yx')];
  if (xy.fitting.length > 0 !== yx.fitting.length > 0) return placed(xy.fitting.length > 0 ? xy : yx);
  // Habit and the standard agree.
  if (!isNorthFirst(crs) || !xy.extent) return placed(xy);

  const [first, , , second] = xy.extent;
  const isTop = (value: number) =>
    inDegrees ? value > -90 && value <= 90 : Math.abs(value * metresPerUnit) < FURTHEST_NORTH;
  if (isTop(first) !== isTop(second)) return placed(isTop(first) ? yx : xy);
  // Nearly every national grid has larger northings than eastings.
  if (first >= second) return placed(yx);
  throw new OfflineError(
    'unsupported',
    `nothing that the server states tells whether the corner "${first} ${second}" of "${id}" has easting or northing first. Set the option "axisOrder" to "xy" or "yx".`,
  );
}
