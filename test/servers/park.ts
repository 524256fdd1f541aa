import { memoryStore, openOffline, tileGrid } from '@offline/core';
import { PNG } from 'pngjs';
import proj4 from 'proj4';
import { expect, onTestFinished } from 'vitest';

const SWEREF = '+proj=utm +zone=33 +ellps=GRS80 +towgs84=0,0,0 +units=m';
/** The red square of the layer "areas", in EPSG:3006. */
const PARK = [674000, 6580000, 674100, 6580100];
const MARGIN = 30;

const fromSweref = (crs) => proj4(SWEREF, crs === 'EPSG:3006' ? SWEREF : crs);

/** The park and its surroundings. */
export function parkExtent(crs, margin = MARGIN) {
  const { forward } = fromSweref(crs);
  return [...forward([PARK[0] - margin, PARK[1] - margin]), ...forward([PARK[2] + margin, PARK[3] + margin])];
}

/** Small tiles of about a metre per pixel, on an origin that favours no one. */
export function parkGrid(crs) {
  const resolution = { 'EPSG:3006': 1, 'EPSG:3857': 2, 'EPSG:4326': 1e-5 }[crs];
  const [x, y] = fromSweref(crs).forward([673200.3, 6579200.7]);
  const side = 4096 * resolution;
  return tileGrid({
    crs,
    extent: [x, y, x + side, y + side],
    origin: [x, y],
    resolutions: [resolution],
    tileSize: 64,
  });
}

export async function downloadPark({ margin = MARGIN, ...options }) {
  const { crs } = options.grid;
  const offline = await openOffline({ name: 'park', crs, store: memoryStore() });
  onTestFinished(() => offline.close());
  const layer = offline.tileLayer('areas', options);
  const report = await offline.download({ name: 'Park', extent: parkExtent(crs, margin) }).done;
  return { offline, layer, report };
}

/** Every stored pixel of the park's surroundings: its centre in the grid's CRS, and how opaque it is. */
async function* pixelsOf(layer, z) {
  const { crs, origin, resolutions, tileSize } = layer.grid;
  const [minX, minY, maxX, maxY] = parkExtent(crs);
  const resolution = resolutions[z];
  const [width, height] = tileSize.map((pixels) => pixels * resolution);
  for (let x = Math.floor((minX - origin[0]) / width); origin[0] + x * width < maxX; x++) {
    for (let y = Math.floor((origin[1] - maxY) / height); origin[1] - y * height > minY; y++) {
      const { bytes, crop } = await layer.tile(z, x, y);
      const image = PNG.sync.read(Buffer.from(bytes));
      const pixels = Array.from({ length: crop.width * crop.height }, (_, i) => {
        const [column, row] = [i % crop.width, Math.floor(i / crop.width)];
        return {
          x: origin[0] + x * width + (column + 0.5) * resolution,
          y: origin[1] - y * height - (row + 0.5) * resolution,
          alpha: image.data[((crop.y + row) * image.width + crop.x + column) * 4 + 3] / 255,
        };
      });
      yield pixels.filter(({ x, y }) => x > minX && x < maxX && y > minY && y < maxY);
    }
  }
}

/** MapServer paints polygons half a pixel up and to the left, also in a request made by hand. */
export const MAPSERVER_SHIFT = [-0.5, 0.5];

/** The square must be whole, have nothing around it, and have its centre within a fifth of a pixel of the truth. */
export async function expectParkInPlace(layer, z, [shiftX, shiftY] = [0, 0]) {
  const { forward, inverse } = fromSweref(layer.grid.crs);
  const resolution = layer.grid.resolutions[z];
  const centre = forward([674050, 6580050]);
  const metresPerPixel = inverse([centre[0], centre[1] + resolution])[1] - 6580050;
  let [weight, sumX, sumY, misplaced] = [0, 0, 0, 0];
  for await (const pixels of pixelsOf(layer, z)) {
    for (const { x, y, alpha } of pixels) {
      const [east, north] = inverse([x, y]);
      const depth =
        Math.min(east - PARK[0], north - PARK[1], PARK[2] - east, PARK[3] - north) / metresPerPixel;
      // The edge itself is smoothed, and QGIS draws an outline on it.
      if (Math.abs(depth) > 1.5 && Math.round(alpha) !== Number(depth > 0)) misplaced++;
      weight += alpha;
      sumX += alpha * (x - centre[0]);
      sumY += alpha * (y - centre[1]);
    }
  }
  expect(misplaced).toBe(0);
  const inPixels = (sum) => sum / weight / resolution;
  expect(Math.hypot(inPixels(sumX) - shiftX, inPixels(sumY) - shiftY)).toBeLessThan(0.2);
}
