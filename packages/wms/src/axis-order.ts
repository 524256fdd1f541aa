import {
  OfflineError,
  type Block,
  type BlockRequest,
  type Extent,
  type TileContext,
  type TileGrid,
} from '@offline/core';
import { isNorthFirst, mostlyOverlap, sameCrs, shareWithin, swapAxes, type AxisOrder } from '@offline/ogc';
import type { ListedLayer } from './capabilities';
import { getMap, type Terms } from './get-map';
import type { Settings } from './options';

/** Servers disagree on the order of BBOX only in 1.3.0, and only for a CRS that has northing first. */
export const isInDoubt = (settings: Settings, { version, crs, axisOrder }: Terms): boolean =>
  !settings.axisOrder && !axisOrder && version === '1.3.0' && isNorthFirst(crs);

/** Whether the layer's BoundingBox has northing first: read so it fits its geographic box or the grid, and otherwise not. */
export function statesNorthingFirst({ boxes = [], lonLatExtent }: ListedLayer, grid: TileGrid): boolean {
  const isGeographicBox = (box: Extent) =>
    lonLatExtent !== undefined &&
    Math.min(shareWithin(box, lonLatExtent), shareWithin(lonLatExtent, box)) > 0.9;
  return boxes.some(({ crs, numbers }) => {
    if (!sameCrs(crs, grid.crs) || isGeographicBox(numbers)) return false;
    const swapped = swapAxes(numbers);
    return (
      isGeographicBox(swapped) ||
      (mostlyOverlap(swapped, grid.extent) && shareWithin(numbers, grid.extent) === 0)
    );
  });
}

function sameImage(a: Block | undefined, b: Block | undefined): boolean {
  if (!a || a.bytes.byteLength !== b?.bytes.byteLength) return false;
  const other = new Uint8Array(b.bytes);
  return new Uint8Array(a.bytes).every((byte, at) => byte === other[at]);
}

/**
 * Draws a block. While the axis order is in doubt it is drawn in both, and the first block that differs settles
 * the order in `terms`: by the same map in 1.1.1, which has one order only, or by the other place being empty.
 */
export async function drawBlock(
  settings: Settings,
  terms: Terms,
  block: BlockRequest,
  context: TileContext,
): Promise<Block> {
  if (!isInDoubt(settings, terms)) return getMap(settings, terms, block, context);
  // A stored block could not be compared with a new one.
  const plain = { ...context, stored: undefined };
  const refusals: OfflineError[] = [];
  const draw = (changes: Partial<Terms>, place = block) =>
    getMap(settings, { ...terms, ...changes }, place, plain).catch((error: OfflineError) => {
      if (error.code !== 'refused' && error.status !== 500) throw error;
      return void refusals.push(error);
    });
  const settle = (order: AxisOrder, image: Block) => ((terms.axisOrder = order), image);

  const swapped = await draw({ axisOrder: 'xy' });
  const standard = await draw({ axisOrder: 'yx' });
  if (!standard && (!swapped || refusals.at(-1)!.code !== 'refused')) throw refusals.at(-1)!;
  // Either will do, as where the layer has nothing.
  if (sameImage(standard, swapped)) return standard!;

  const older = await draw({ version: '1.1.1', axisOrder: 'xy' });
  if (sameImage(older, standard)) return settle('yx', standard!);
  if (sameImage(older, swapped)) return settle('xy', swapped!);

  const [west, south, east, north] = block.extent;
  const step = (east - west) / 3;
  const beside = { ...block, extent: [west + step, south + step, east + step, north + step] as const };
  const swappedBeside = await draw({ axisOrder: 'xy' }, beside);
  const isOtherPlaceEmpty = swapped
    ? sameImage(swapped, swappedBeside) && !sameImage(standard, await draw({ axisOrder: 'yx' }, beside))
    : !swappedBeside;
  if (standard && isOtherPlaceEmpty) return settle('yx', standard);
  throw new OfflineError(
    'unsupported',
    `the server may take the BBOX of ${terms.crs} with easting first, against the standard. Set the option "axisOrder" to "xy" if it does, or to "yx" if not.`,
  );
}
