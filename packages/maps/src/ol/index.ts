import type { FeatureLayer, TileLayer } from '@offline/core';
import Feature from 'ol/Feature.js';
import GeoJSON from 'ol/format/GeoJSON.js';
import type { Options as TileOptions } from 'ol/layer/BaseTile.js';
import OlTileLayer from 'ol/layer/Tile.js';
import VectorLayer, { type Options as VectorOptions } from 'ol/layer/Vector.js';
import { bbox } from 'ol/loadingstrategy.js';
import ImageTile from 'ol/source/ImageTile.js';
import type { AttributionLike } from 'ol/source/Source.js';
import VectorSource from 'ol/source/Vector.js';
import TileGrid from 'ol/tilegrid/TileGrid.js';
import { bindFeatures, bindTiles, releaseOnRemoval } from '../ol-glue';
import type { BridgeOptions, FeatureBridgeOptions } from '../shared/options';

type LayerOptions<Options> = Omit<Options, 'source'> & { readonly attributions?: AttributionLike };

/** An OpenLayers layer that draws the stored tiles. Other options go to `ol/layer/Tile`. */
export function createTileLayer(
  layer: TileLayer,
  { attributions, onError, ...options }: LayerOptions<TileOptions<ImageTile>> & BridgeOptions = {},
): OlTileLayer<ImageTile> {
  const { extent, origin, resolutions, tileSize } = layer.grid;
  const tileGrid = new TileGrid({
    extent: [...extent],
    origin: [...origin],
    resolutions: [...resolutions],
    tileSize: [...tileSize],
  });
  const binding = bindTiles(layer, { ImageTile, tileGrid, attributions, onError });
  const olLayer = new OlTileLayer({ ...options, source: binding.source });
  releaseOnRemoval(olLayer, binding);
  return olLayer;
}

/** An OpenLayers layer that shows the stored features in view. Other options go to `ol/layer/Vector`. */
export function createFeatureLayer(
  layer: FeatureLayer,
  {
    attributions,
    onError,
    isHeld,
    maxFeatures,
    onOverflow,
    ...options
  }: LayerOptions<VectorOptions> & FeatureBridgeOptions = {},
): VectorLayer<VectorSource> {
  const source = new VectorSource({ attributions, strategy: bbox });
  const olLayer = new VectorLayer<VectorSource>({ ...options, source });
  const bridge = { onError, isHeld, maxFeatures, onOverflow };
  const binding = bindFeatures(layer, source, { Feature, GeoJSON, olLayer, ...bridge });
  releaseOnRemoval(olLayer, binding);
  return olLayer;
}
