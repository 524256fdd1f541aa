import type { TileLayer, Unsubscribe } from '@offline/core';
import L from 'leaflet';
import { reporter, type BridgeOptions } from '../shared/options';
import { erase, followTiles, paint } from '../shared/tiles';
import { findZoomOffset } from './zoom-offset';

/** A Leaflet layer that draws the stored tiles. Other options go to `L.GridLayer`. */
export function createTileLayer(
  layer: TileLayer,
  { onError, ...options }: Omit<L.GridLayerOptions, 'tileSize'> & BridgeOptions = {},
): L.GridLayer {
  const report = reporter({ onError });
  const tiles = new Map<HTMLElement, () => Promise<void>>();
  let zoomOffset = 0;
  let unsubscribe: Unsubscribe | undefined;

  /** Paints in place, since Leaflet's own redraw blanks the map first. */
  function painter(canvas: HTMLCanvasElement, { z, x, y }: L.Coords): () => Promise<void> {
    let latest = 0;
    return async () => {
      const turn = ++latest;
      const level = z - zoomOffset;
      const image =
        level < 0 ? undefined : await layer.image(level, x, y).catch((error) => void report(error));
      if (turn === latest && tiles.has(canvas)) paint(canvas, image);
      else image?.close();
    };
  }

  class StoredTiles extends L.GridLayer {
    override beforeAdd(map: L.Map): this {
      zoomOffset = findZoomOffset(layer, map.options.crs ?? L.CRS.EPSG3857);
      L.setOptions(this, { maxNativeZoom: options.maxNativeZoom ?? layer.maxZoom + zoomOffset });
      super.beforeAdd?.(map);
      return this;
    }

    protected override createTile(coords: L.Coords, done: L.DoneCallback): HTMLElement {
      const canvas = document.createElement('canvas');
      const repaint = painter(canvas, coords);
      tiles.set(canvas, repaint);
      void repaint().then(() => done(undefined, canvas));
      return canvas;
    }
  }

  return new StoredTiles({ ...options, tileSize: L.point(...layer.grid.tileSize) })
    .on('add', () => (unsubscribe = followTiles(layer, () => tiles.forEach((repaint) => void repaint()))))
    .on('remove', () => unsubscribe?.())
    .on('tileunload', ({ tile }) => tiles.delete(erase(tile as HTMLElement as HTMLCanvasElement)));
}
