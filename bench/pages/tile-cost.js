import { openTiles, webMercatorGrid } from '@offline/core/tiles';
import { createTileLayer } from '@offline/maps/leaflet';
import { xyz } from '@offline/wmts';
import { finished, timed } from './measure.js';
import { createMap } from './tiles.js';

const ZOOM = 16;
const grid = webMercatorGrid({ maxZoom: ZOOM });
const SPAN = grid.resolutions[ZOOM] * 256;
const PAN_PIXELS = 128;
/** The page's long timers run this much faster, so that a pan comes 11 s after the last as the library sees it. */
const HASTE = 200;

/** So many tiles, down and to the right from where the equator meets Greenwich, a corner of four blocks. */
const tilesFrom = (column, row, columns, rows) => ({
  extent: [column, -row - rows, column + columns, -row].map(
    (tiles, side) => (tiles + (side < 2 ? 0.1 : -0.1)) * SPAN,
  ),
});

async function open(sources) {
  const offline = await openTiles({ name: 'cost', crs: 'EPSG:3857' });
  const layers = sources.map((source, index) =>
    offline.tileLayer(`${index}`, { source, grid, minZoom: ZOOM }),
  );
  return { offline, layers };
}

function blockSource() {
  const canvas = new OffscreenCanvas(2048, 2048);
  canvas.getContext('2d').fillRect(0, 0, 2048, 2048);
  const blob = canvas.convertToBlob();
  return {
    describe: async () => ({ maxBlockSize: [2048, 2048] }),
    fetchBlock: async () => ({ bytes: await (await blob).arrayBuffer(), type: 'image/png' }),
  };
}

/** Walks east along the edge between two rows of blocks, which is the worst place. Gives pixels. */
export async function walk({ pans, layerCount }) {
  const { offline, layers } = await open(new Array(layerCount).fill(blockSource()));
  await finished(offline.download(tilesFrom(-8, -8, 16 + 8 * Math.ceil((pans * PAN_PIXELS) / 2048), 16)));

  const pixels = { decoded: 0, plain: 0, mostHeld: 0 };
  const { createImageBitmap: decode, setTimeout: later } = globalThis;
  const images = [];
  globalThis.setTimeout = (call, delay, ...rest) =>
    later(call, delay >= 5000 ? delay / HASTE : delay, ...rest);
  globalThis.createImageBitmap = async (from, ...rest) => {
    const image = await decode(from, ...rest);
    if (!(from instanceof Blob)) return image;
    images.push(image);
    pixels.decoded += image.width * image.height;
    // A closed image has no size.
    pixels.mostHeld = Math.max(
      pixels.mostHeld,
      images.reduce((sum, { width, height }) => sum + width * height, 0),
    );
    return image;
  };

  const map = createMap({ centre: [0, 0], zoom: ZOOM });
  const drawn = layers.map((layer) =>
    createTileLayer(layer)
      .on('tileloadstart', () => (pixels.plain += 256 ** 2))
      .addTo(map),
  );
  for (let pan = 0; pan <= pans; pan++) {
    if (pan > 0) map.panBy([PAN_PIXELS, 0], { animate: false });
    while (drawn.some((layer) => layer.isLoading())) await new Promise((resolve) => later(resolve, 5));
    await new Promise((resolve) => setTimeout(resolve, 11_000));
  }
  return pixels;
}

/** Downloads rows of ten tiles, or refreshes those that are stored. */
export async function fetchRows({ url, rows }) {
  const { offline } = await open([xyz({ url })]);
  const [area] = await offline.areas();
  return timed(async () => {
    const { status, errors } = await (
      area ? offline.refreshArea(area.id) : offline.download(tilesFrom(0, 0, 10, rows))
    ).done;
    return { status, code: errors[0]?.code };
  });
}
