import {
  byUpperCaseName,
  checkRequestOptions,
  demand,
  givenParameters,
  oneOf,
  serviceUrl,
  tileRequests,
  type Fetch,
  type TileRequest,
  type Parameters,
  type ServiceUrl,
} from '@offline/ogc';

/** What it takes to find a layer and to read its tile matrix sets. */
export interface WmtsLayerOptions {
  /** The service, or its capabilities document, as pasted. */
  readonly url: string | URL;
  readonly layer: string;
  /** By default the layer's set that fits best. */
  readonly matrixSet?: string;
  /** Sent with every request. */
  readonly params?: Parameters;
  /** The order in TopLeftCorner, where the layer's bounding box does not tell. */
  readonly axisOrder?: 'xy' | 'yx';
  /** For a CRS that has no EPSG code and is not in metres. */
  readonly metresPerUnit?: number;
  readonly fetch?: Fetch;
  /** Milliseconds after which a request that is silent, or only drips, fails; 60,000 by default. */
  readonly timeout?: number;
}

export interface WmtsOptions extends WmtsLayerOptions {
  /** The layer's default if left out. */
  readonly style?: string;
  /** By default the layer's first image format. */
  readonly format?: string;
  /** Such as `{ Time: '2024' }`. The layer's defaults fill in the rest. */
  readonly dimensions?: Parameters;
  /** By default the one that `url` is written in, if the server has it. */
  readonly encoding?: 'kvp' | 'rest';
  /** Asks for every tile, whatever the layer's tile matrix limits and bounding box say. */
  readonly ignoreLimits?: boolean;
}

export interface Settings extends Omit<WmtsOptions, 'url'> {
  readonly url: ServiceUrl;
  readonly params: Parameters;
  /** By upper-case name. */
  readonly dimensions: Parameters;
  readonly send: TileRequest;
}

export const WMTS_OPTIONS = [
  'url',
  'layer',
  'matrixSet',
  'style',
  'format',
  'dimensions',
  'params',
  'encoding',
  'axisOrder',
  'metresPerUnit',
  'ignoreLimits',
  'fetch',
  'timeout',
] as const;

const PER_REQUEST = [
  'SERVICE',
  'REQUEST',
  'VERSION',
  'ACCEPTVERSIONS',
  'LAYER',
  'STYLE',
  'FORMAT',
  'TILEMATRIXSET',
  'TILEMATRIX',
  'TILEROW',
  'TILECOL',
];

export function readOptions(options: WmtsOptions): Settings {
  const url = serviceUrl(options?.url, PER_REQUEST);
  const { layer, metresPerUnit } = options;
  checkRequestOptions(options);
  demand(typeof layer === 'string' && layer !== '', 'layer', "the layer's identifier", layer);
  for (const name of ['matrixSet', 'style', 'format'] as const) {
    demand(options[name] === undefined || typeof options[name] === 'string', name, 'text', options[name]);
  }
  demand(
    metresPerUnit === undefined || metresPerUnit > 0,
    'metresPerUnit',
    'a positive number',
    metresPerUnit,
  );
  oneOf('axisOrder', options.axisOrder, ['xy', 'yx']);
  oneOf('ignoreLimits', options.ignoreLimits, [true, false]);
  oneOf('encoding', options.encoding, ['kvp', 'rest']);
  const params = givenParameters('params', options.params);
  const taken = Object.keys(params).find((name) => PER_REQUEST.includes(name.toUpperCase()));
  demand(
    taken === undefined,
    'params',
    `without ${taken}, which this source sets itself`,
    taken && { [taken]: params[taken] },
  );
  return {
    ...options,
    url,
    params,
    send: tileRequests(options),
    dimensions: byUpperCaseName('dimensions', options.dimensions),
  };
}
