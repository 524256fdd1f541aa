import type { Point } from '../geo/buffer';
import { polygonsOf, type Shape } from '../geo/shape';
import { intersection, intersects, type Extent } from '../geo/extent';
import type { DecodedBlock, DecodedBlocks } from './decoded-blocks';
import { extentOfRange, rangeOfExtent, type TileGrid, type TileRange } from '../geo/grid';
import type { TileReader } from './tile-reader';

type Box = [x: number, y: number, width: number, height: number];

/** One tile's image, masked to `clip` if given. What the tile's own level lacks is enlarged from coarser ones. */
export async function drawTile(
  reader: TileReader,
  blocks: DecodedBlocks,
  tile: TileRange,
  clip: readonly Shape[] | undefined,
): Promise<ImageBitmap | undefined> {
  const { grid } = reader;
  const extent = extentOfRange(grid, tile);
  const shapes = clip?.filter((shape) => intersects(shape.extent, extent));
  if (shapes?.length === 0) return undefined;

  const withPixels = <T>(
    z: number,
    x: number,
    y: number,
    part: Extent,
    use: (image: ImageBitmap, box: Box) => T | Promise<T>,
  ) =>
    reader.withBlock(z, x, y, (location) =>
      blocks.use(reader, location, (block) =>
        use(block.image, boxInBlock(grid, location.range, block, part)),
      ),
    );

  if (!shapes) {
    const crop = (image: ImageBitmap, box: Box) => createImageBitmap(image, ...(box.map(Math.round) as Box));
    const own = await withPixels(tile.z, tile.x, tile.y, extent, crop);
    if (own) return own;
  }

  const [width, height] = grid.tileSize;
  const toPixels = ([x, y]: Point): Point => [
    ((x - extent[0]) / (extent[2] - extent[0])) * width,
    ((extent[3] - y) / (extent[3] - extent[1])) * height,
  ];
  let context: OffscreenCanvasRenderingContext2D | undefined;
  const paint = (part: Extent) => (image: ImageBitmap, box: Box) => {
    if (!context) {
      context = new OffscreenCanvas(width, height).getContext('2d')!;
      if (shapes) context.clip(pathOf(shapes, extent, toPixels));
    }
    // Whole pixels, so that no seam shows where two parts meet.
    const corners = [...toPixels([part[0], part[3]]), ...toPixels([part[2], part[1]])];
    const [left, top, right, bottom] = corners.map(Math.round) as Box;
    context.drawImage(image, ...box, left, top, right - left, bottom - top);
    return true;
  };

  // Resolutions need not halve, so a tile can straddle several coarser ones, of which only some are stored.
  const fill = async (z: number, region: Extent): Promise<void> => {
    if (z < 0) return;
    const range = rangeOfExtent(grid, z, region);
    const fillTile = async (_: unknown, index: number) => {
      const [x, y] = [range.x + (index % range.columns), range.y + Math.floor(index / range.columns)];
      const part = intersection(region, extentOfRange(grid, { z, x, y, columns: 1, rows: 1 }));
      if (part && !(await withPixels(z, x, y, part, paint(part)))) await fill(z - 1, part);
    };
    await Promise.all(Array.from({ length: range.columns * range.rows }, fillTile));
  };
  await fill(shapes ? tile.z : tile.z - 1, extent);
  return context?.canvas.transferToImageBitmap();
}

/** Where a part of the map lies in a block's image, which has more pixels than the grid says if it is high-DPI. */
function boxInBlock(grid: TileGrid, range: TileRange, { image, gutter }: DecodedBlock, part: Extent): Box {
  const [west, south, east, north] = extentOfRange(grid, range);
  const scaleX = (image.width - 2 * gutter) / (east - west);
  const scaleY = (image.height - 2 * gutter) / (north - south);
  return [
    gutter + (part[0] - west) * scaleX,
    gutter + (north - part[3]) * scaleY,
    (part[2] - part[0]) * scaleX,
    (part[3] - part[1]) * scaleY,
  ];
}

function pathOf(shapes: readonly Shape[], extent: Extent, toPixels: (point: Point) => Point): Path2D {
  const sides = ([x, y]: Point) =>
    (x < extent[0] ? 1 : 0) | (y < extent[1] ? 2 : 0) | (x > extent[2] ? 4 : 0) | (y > extent[3] ? 8 : 0);
  const path = new Path2D();
  for (const ring of shapes.flatMap(polygonsOf).flat()) {
    let last = ring[0];
    if (last) path.moveTo(...toPixels(last));
    ring.forEach((point, index) => {
      // A corner whose two edges both lie beyond one side of the tile changes nothing in it.
      if (sides(last!) & sides(point) & sides(ring[index + 1] ?? point)) return;
      path.lineTo(...toPixels((last = point)));
    });
  }
  return path;
}
