// `@offline/origo-adapter/config`: the layers of an index.json where there is no Origo, as in Node.
export { layersOfIndex, type IndexLayers, type IndexOptions } from './index-layers';
