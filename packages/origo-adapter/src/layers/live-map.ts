import type { Offline } from '@offline/core';
import type { LiveTiles } from '@offline/maps/ol-glue';
import type Geometry from 'ol/geom/Geometry.js';
import type Layer from 'ol/layer/Layer.js';
import type TileImage from 'ol/source/TileImage.js';
import type { Origo } from '../origo';

/** Tells the layers with `offlineShowLive` where to show the server's map: outside their stored areas, while online. */
export class LiveMap {
  readonly #redraws = new Set<() => void>();
  #outlines: { readonly store: string; readonly outline: Geometry }[] = [];
  #isOfflineMode = false;

  constructor(
    readonly origo: Origo,
    readonly opened: Promise<Offline>,
    signal: AbortSignal,
  ) {
    for (const event of ['online', 'offline']) addEventListener(event, () => this.#redraw(), { signal });
  }

  setOfflineMode(isOn: boolean): void {
    if (isOn === this.#isOfflineMode) return;
    this.#isOfflineMode = isOn;
    this.#redraw();
  }

  /** `online` is the source that Origo made for the layer. `redraw` is called when the answers change. */
  async tilesFor(store: string, olLayer: Layer, online: TileImage, redraw: () => void): Promise<LiveTiles> {
    const offline = await this.opened;
    if (this.#redraws.size === 0) offline.on('areas', () => void this.#readAreas(offline));
    this.#redraws.add(redraw);
    await this.#readAreas(offline);
    return {
      gutter: online.getGutter(),
      onDrawn: () => olLayer.changed(),
      urlOf: (...tile) => {
        const extent = online.getTileGrid()!.getTileCoordExtent(tile);
        if (this.#isOfflineMode || !navigator.onLine || this.#isStored(store, extent)) return undefined;
        return online.getTileUrlFunction()(tile, 1, online.getProjection()!);
      },
    };
  }

  #isStored(name: string, [west = 0, south = 0, east = 0, north = 0]: number[]): boolean {
    const outlines = this.#outlines.filter(({ store }) => store === name);
    const points = [west, (west + east) / 2, east].flatMap((x) =>
      [south, (south + north) / 2, north].map((y) => [x, y]),
    );
    return points.every((point) => outlines.some(({ outline }) => outline.intersectsCoordinate(point)));
  }

  async #readAreas(offline: Offline): Promise<void> {
    const format = new this.origo.ol.format.GeoJSON();
    const areas = await offline.areas().catch(() => []);
    this.#outlines = areas.flatMap(({ layers, outline }) =>
      layers
        .filter(({ state }) => state === 'complete')
        .map(({ name }) => ({ store: name, outline: format.readGeometry(outline)! })),
    );
    this.#redraw();
  }

  #redraw(): void {
    for (const redraw of this.#redraws) redraw();
  }
}
