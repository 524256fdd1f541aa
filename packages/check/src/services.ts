import type { FeatureSource } from '@offline/core';
import { listCollections, ogcFeatures } from '@offline/ogcapi';
import { listFeatureTypes, wfs } from '@offline/wfs';

export interface Connection {
  readonly url: string;
  readonly fetch: (url: string, init: RequestInit) => Promise<Response>;
  /** The options that the app gives its source. */
  readonly options: Readonly<Record<string, unknown>>;
}

export interface ListedLayer {
  readonly name: string;
  /** The layer's own. */
  readonly crs?: string;
}

/** One kind of server that holds features. */
export interface ServiceKind {
  /** Addresses for which it is tried first. QGIS Server answers as a WFS at any. */
  readonly typical?: RegExp;
  /** Rejects if the server is of another kind. */
  layers(connection: Connection): Promise<ListedLayer[]>;
  source(connection: Connection, layer: string): FeatureSource;
}

/** In the order in which they are tried. */
export const SERVICE_KINDS: readonly [ServiceKind, ...ServiceKind[]] = [
  {
    layers: ({ options, ...address }) => listFeatureTypes({ ...options, ...address }),
    source: ({ options, ...address }, typeName) => wfs({ ...options, ...address, typeName }),
  },
  {
    typical: /\/(collections|wfs3|ogcapi|ogc\/features)([/.?]|$)/,
    layers: ({ options, ...address }) => listCollections({ ...options, ...address }),
    source: ({ options, ...address }, collection) => ogcFeatures({ ...options, ...address, collection }),
  },
];
