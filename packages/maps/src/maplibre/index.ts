export { addFeatureSource } from './maplibre-features';
export { addTileSource } from './maplibre-tiles';
