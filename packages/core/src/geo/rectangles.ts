import { intersection, intersects, NOWHERE, surface, union, type Extent } from './extent';
import { Coverage } from './coverage';
import { extentOfRange, type TileGrid } from './grid';
import { extentOf, type Shape } from './shape';

const MOST_RECTANGLES = 16;
const CELLS_PER_SIDE = 32;

/** A few rectangles that together hold a shape, for servers that are asked by bounding box. */
export function coveringRectangles(shape: Shape): Extent[] {
  if (!shape.polygons) return [shape.extent];
  const parts = shape.polygons.map((polygon) => extentOf([polygon]));
  const tighten = (strip: Extent) =>
    intersection(strip, parts.filter((part) => intersects(part, strip)).reduce(union, NOWHERE)) ?? strip;
  const rectangles = stripsOf(shape).map(tighten);

  // Each rectangle costs requests, so two are also joined when that adds next to nothing.
  const negligible = rectangles.reduce((sum, rectangle) => sum + surface(rectangle), 0) / 100;
  for (;;) {
    let best = { first: 0, second: 0, waste: Infinity };
    rectangles.forEach((a, first) => {
      for (let second = first + 1; second < rectangles.length; second++) {
        const b = rectangles[second]!;
        const waste = surface(union(a, b)) - surface(a) - surface(b);
        if (waste < best.waste) best = { first, second, waste };
      }
    });
    if (rectangles.length <= MOST_RECTANGLES && best.waste > negligible) return rectangles;
    rectangles[best.first] = union(rectangles[best.first]!, rectangles.splice(best.second, 1)[0]!);
  }
}

/** Lays a coarse grid over the shape, and gives each row's runs of covered cells. */
function stripsOf(shape: Shape): Extent[] {
  const { extent } = shape;
  const grid: TileGrid = {
    crs: '',
    extent,
    origin: [extent[0], extent[3]],
    tileSize: [extent[2] - extent[0], extent[3] - extent[1]],
    resolutions: [1 / CELLS_PER_SIDE],
  };
  const coverage = new Coverage(grid, 0, shape);
  return Array.from({ length: CELLS_PER_SIDE }, (_, y) =>
    coverage.runs(y).map(([x, end]) => extentOfRange(grid, { z: 0, x, y, columns: end - x, rows: 1 })),
  ).flat();
}
