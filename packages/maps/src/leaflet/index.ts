export { createFeatureLayer } from './leaflet-features';
export { createTileLayer } from './leaflet-tiles';
