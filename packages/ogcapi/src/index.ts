export { listCollections, type ListedCollection } from './collections';
export { ogcFeatures } from './ogc-features';
export type { OgcFeaturesOptions } from './options';
