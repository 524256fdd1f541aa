// For hosts that bring their own OpenLayers, such as Origo. Nothing here imports it but for types.
export { bindFeatures, type FeatureBinding, type FeatureBindingOptions } from './bind-features';
export { releaseOnRemoval } from './removal';
export { bindTiles, type TileBinding, type TileBindingOptions } from './bind-tiles';
export type { LiveTiles } from './live-tiles';
