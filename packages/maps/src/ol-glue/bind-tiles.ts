import type { TileLayer, Unsubscribe } from '@offline/core';
import type { default as ImageTile, Options } from 'ol/source/ImageTile.js';
import { reporter, type BridgeOptions } from '../shared/options';
import { erase, followTiles, paint } from '../shared/tiles';
import { livePainter, type LiveTiles } from './live-tiles';

export interface TileBindingOptions
  extends BridgeOptions, Pick<Options, 'attributions' | 'interpolate' | 'wrapX' | 'zDirection'> {
  /** The host's `ol/source/ImageTile`. */
  readonly ImageTile: typeof ImageTile;
  /** An OpenLayers grid equal to the layer's. */
  readonly tileGrid: NonNullable<Options['tileGrid']>;
  /** Shows the server's own tiles where it gives an address, as outside the stored areas. They are not stored. */
  readonly live?: LiveTiles;
}

export interface TileBinding {
  readonly source: ImageTile;
  /** Draws every tile again: for when `live` gives other answers. */
  redraw(): void;
  /** Frees the images and stops listening. Drawing the source again starts it again. */
  release(): void;
}

/** Makes an OpenLayers source that draws the layer and follows its downloads. */
export function bindTiles(layer: TileLayer, options: TileBindingOptions): TileBinding {
  const { ImageTile, onError, live, ...sourceOptions } = options;
  const paintLive = live && livePainter(live);
  const report = reporter({ onError });
  const canvases = new Set<HTMLCanvasElement>();
  let unsubscribe: Unsubscribe | undefined;

  class Source extends ImageTile {
    /** Under a new key, OpenLayers shows each old tile until its successor has loaded. */
    redraw(): void {
      this.setKey(`revision-${this.getRevision()}`);
    }
  }

  const source = new Source({
    ...sourceOptions,
    projection: layer.grid.crs,
    transition: 0,
    async loader(z, x, y, { signal }) {
      unsubscribe ??= followTiles(layer, () => source.redraw());
      const canvas = document.createElement('canvas');
      canvases.add(canvas);
      signal.addEventListener('abort', () => canvases.delete(erase(canvas)));

      // A missing tile is a blank one. As a failed one, it would leave its predecessor on the map.
      const image = await layer.image(z, x, y).catch((error: unknown) => void report(error));
      paint(canvas, image);
      if (!canvases.has(canvas)) return erase(canvas);
      paintLive?.(canvas, [z, x, y], () => canvases.has(canvas));
      return canvas;
    },
  });

  return {
    source,
    redraw: () => source.redraw(),
    release() {
      unsubscribe?.();
      unsubscribe = undefined;
      canvases.forEach(erase);
      canvases.clear();
      source.redraw();
    },
  };
}
