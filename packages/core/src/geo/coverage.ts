import type { Point, Ring } from './buffer';
import type { Polygon, Shape } from './shape';
import { rangeOfExtent, tileSpan, type TileGrid, type TileRange } from './grid';
import { bits, PAGE_SIDE, pageIndex, type Mask, type PagePlace } from './page';

/** Columns from `start` up to, but not including, `end`. */
type Run = [start: number, end: number];

/** In tiles. An edge that lies along a tile's side does not touch that tile. */
const SLACK = 1e-7;

/**
 * The tiles of one level that a shape touches, within its extent. They are worked out for one row of pages
 * at a time, so memory does not grow with their number.
 */
export class Coverage {
  readonly #range: TileRange;
  #exactCount: number | undefined;
  #band: { readonly row: number; readonly runs: Run[][] } | undefined;

  constructor(
    private readonly grid: TileGrid,
    readonly z: number,
    private readonly shape: Shape,
  ) {
    this.#range = rangeOfExtent(grid, z, shape.extent);
  }

  /** The tiles of the shape's extent: never fewer than `count()`, and free to ask for. */
  get most(): number {
    return this.#range.columns * this.#range.rows;
  }

  /** Exact, unless a polygon is taller than `mostRows`: then that many rows stand for all. */
  count(mostRows = Infinity): number {
    if (!this.shape.polygons) return this.most;
    if (this.#exactCount !== undefined) return this.#exactCount;
    const { y, rows } = this.#range;
    const stride = Math.max(1, Math.ceil(rows / mostRows));
    let count = 0;
    for (let row = pageIndex(y) + Math.floor(stride / 2); row * PAGE_SIDE < y + rows; row += stride) {
      for (const [start, end] of this.#runsOfBand(row).flat()) count += end - start;
    }
    if (stride === 1) this.#exactCount = count;
    return count * stride;
  }

  runs(y: number): Run[] {
    return this.#runsOfBand(pageIndex(y))[y - pageIndex(y) * PAGE_SIDE]!;
  }

  mask({ column, row }: PagePlace): Mask {
    const left = column * PAGE_SIDE;
    return this.#runsOfBand(row).map((runs) =>
      runs.reduce((mask, [start, end]) => {
        const [from, to] = [Math.max(start - left, 0), Math.min(end - left, PAGE_SIDE)];
        return from < to ? mask | bits(from, to - from) : mask;
      }, 0),
    );
  }

  /** The pages that hold any of the tiles, row by row. */
  *places(): Generator<PagePlace> {
    const { z, y, rows } = this.#range;
    for (let row = pageIndex(y); row * PAGE_SIDE < y + rows; row++) {
      const runs = this.#runsOfBand(row).flat();
      for (const [first, end] of merged(
        runs.map(([start, end]) => [pageIndex(start), pageIndex(end - 1) + 1]),
      )) {
        for (let column = first; column < end; column++) yield { z, column, row };
      }
    }
  }

  #runsOfBand(row: number): Run[][] {
    if (this.#band?.row === row) return this.#band.runs;
    const { x, y, columns, rows } = this.#range;
    const top = row * PAGE_SIDE;
    const found = Array.from({ length: PAGE_SIDE }, (): Run[] =>
      this.shape.polygons ? [] : [[x, x + columns]],
    );
    if (top < y + rows && top + PAGE_SIDE > y) {
      for (const polygon of this.shape.polygons ?? []) this.#scan(polygon, top, found);
    }
    const runs = found.map((all, index) =>
      top + index < y || top + index >= y + rows
        ? []
        : merged(all.map(([start, end]) => [Math.max(start, x), Math.min(end, x + columns)])),
    );
    this.#band = { row, runs };
    return runs;
  }

  /** A tile is touched if an edge passes through it, or else if its centre line runs inside the polygon. */
  #scan(polygon: Polygon, top: number, found: Run[][]): void {
    const { grid, z } = this;
    const [width, height] = tileSpan(grid, z);
    const [originX, originY] = grid.origin;
    const [north, south] = [originY - top * height, originY - (top + PAGE_SIDE) * height];
    const crossings: [x: number, direction: number][][] = [];

    const add = (index: number, a: number, b: number) => {
      const start = Math.floor(Math.min(a, b) + SLACK);
      const end = Math.ceil(Math.max(a, b) - SLACK);
      // A detailed boundary has hundreds of edges in one tile.
      const last = found[index]!.at(-1);
      if (last?.[0] !== start || last[1] !== end) found[index]!.push([start, end]);
    };
    const addEdge = (ax: number, ay: number, bx: number, by: number) => {
      const high = Math.min(ay, by);
      const low = Math.max(ay, by);
      const slope = (bx - ax) / (by - ay);
      const bottom = Math.min(top + PAGE_SIDE, low - SLACK);
      for (let y = Math.max(top, Math.floor(high + SLACK)); y < bottom; y++) {
        if (ay === by) add(y - top, ax, bx);
        else add(y - top, ax + (Math.max(y, high) - ay) * slope, ax + (Math.min(y + 1, low) - ay) * slope);
        if (ay > y + 0.5 === by > y + 0.5) continue;
        (crossings[y - top] ??= []).push([ax + (y + 0.5 - ay) * slope, Math.sign(by - ay)]);
      }
    };

    for (const { points, minY, maxY } of stretchesOf(polygon)) {
      if (minY > north || maxY < south) continue;
      for (let end = 1; end < points.length; end++) {
        const a = points[end - 1]!;
        const b = points[end]!;
        addEdge(
          (a[0] - originX) / width,
          (originY - a[1]) / height,
          (b[0] - originX) / width,
          (originY - b[1]) / height,
        );
      }
    }

    crossings.forEach((row, index) => {
      let winding = 0;
      row.sort(byStart).forEach(([x, direction], order) => {
        if (winding !== 0) add(index, row[order - 1]![0], x);
        winding += direction;
      });
    });
  }
}

/** Some consecutive edges of a ring. */
interface Stretch {
  readonly points: readonly Point[];
  readonly minY: number;
  readonly maxY: number;
}

const EDGES_PER_STRETCH = 64;
const stretchesByPolygon = new WeakMap<Polygon, Stretch[]>();

/** Lets a band pass over most edges unseen: a municipal boundary can have 50,000. */
function stretchesOf(polygon: Polygon): Stretch[] {
  const stretchesOfRing = (ring: Ring) =>
    Array.from({ length: Math.ceil(ring.length / EDGES_PER_STRETCH) }, (_, index) => {
      const points = ring.slice(index * EDGES_PER_STRETCH, (index + 1) * EDGES_PER_STRETCH + 1);
      const ys = points.map((point) => point[1]);
      return { points, minY: Math.min(...ys), maxY: Math.max(...ys) };
    });
  if (!stretchesByPolygon.has(polygon)) stretchesByPolygon.set(polygon, polygon.flatMap(stretchesOfRing));
  return stretchesByPolygon.get(polygon)!;
}

const byStart = (a: readonly number[], b: readonly number[]) => a[0]! - b[0]!;

function merged(runs: Run[]): Run[] {
  const result: Run[] = [];
  for (const run of runs.filter(([start, end]) => start < end).sort(byStart)) {
    const last = result.at(-1);
    if (last && run[0] <= last[1]) last[1] = Math.max(last[1], run[1]);
    else result.push(run);
  }
  return result;
}
