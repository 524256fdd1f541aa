import type { TileLayer, Unsubscribe } from '@offline/core';
import type { default as ImageTile, Options } from 'ol/source/ImageTile.js';
import { reporter, type BridgeOptions } from '../shared/options';
import { erase, followTiles, paint } from '../shared/tiles';

export interface TileBindingOptions
  extends BridgeOptions, Pick<Options, 'attributions' | 'interpolate' | 'wrapX' | 'zDirection'> {
  /** The host's `ol/source/ImageTile`. */
  readonly ImageTile: typeof ImageTile;
  /** An OpenLayers grid equal to the layer's. */
  readonly tileGrid: NonNullable<Options['tileGrid']>;
}

export interface TileBinding {
  readonly source: ImageTile;
  /** Frees the images and stops listening. Drawing the source again starts it again. */
  release(): void;
}

/** Makes an OpenLayers source that draws the layer and follows its downloads. */
export function bindTiles(layer: TileLayer, options: TileBindingOptions): TileBinding {
  const { ImageTile, onError, ...sourceOptions } = options;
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
      return canvases.has(canvas) ? canvas : erase(canvas);
    },
  });

  return {
    source,
    release() {
      unsubscribe?.();
      unsubscribe = undefined;
      canvases.forEach(erase);
      canvases.clear();
      source.redraw();
    },
  };
}
