import { warnOfUnknownOptions } from '@offline/core';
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

export type WmsVersion = '1.1.1' | '1.3.0';

export interface WmsServerOptions {
  /** As pasted: it may be relative, and may hold `map=…`, a token or a whole request. */
  readonly url: string | URL;
  /** By default 1.3.0, or 1.1.1 if the server has no more. */
  readonly version?: WmsVersion;
  /** Sent with every request, such as `CQL_FILTER` or `TIME`. `TILED: true` asks for single tiles. */
  readonly params?: Parameters;
  readonly fetch?: Fetch;
  /** Milliseconds after which a request that is silent, or only drips, fails; 60,000 by default. */
  readonly timeout?: number;
}

export interface WmsOptions extends WmsServerOptions {
  /** Bottom first. */
  readonly layers: string | readonly string[];
  /** One for each layer; the server's defaults if left out. */
  readonly styles?: string | readonly string[];
  /** By default `image/png`, or else the first image format that the server offers. */
  readonly format?: string;
  /** True by default, except for JPEG. */
  readonly transparent?: boolean;
  /** Extra pixels around each block, so that symbols are not cut at its edge. */
  readonly gutter?: number;
  /** Store the legend image with the tiles. Implied by `legendParams`. */
  readonly legend?: boolean;
  readonly legendParams?: Parameters | false;
  /** `post` sends image requests as a form, for a filter or SLD that is too long for a URL. */
  readonly method?: 'get' | 'post';
  /** The largest width and height to ask for, in place of what the capabilities say. */
  readonly maxImageSize?: number;
  /** The order in BBOX, for a server where it cannot be confirmed. */
  readonly axisOrder?: 'xy' | 'yx';
}

export interface Server extends Pick<WmsServerOptions, 'version' | 'fetch' | 'timeout'> {
  readonly url: ServiceUrl;
  /** Without those that this source sets itself. */
  readonly params: Parameters;
}

export interface Settings
  extends Server, Pick<WmsOptions, 'format' | 'transparent' | 'method' | 'maxImageSize' | 'axisOrder'> {
  readonly layers: readonly string[];
  readonly styles: readonly string[];
  readonly gutter: number;
  readonly singleTiles: boolean;
  readonly send: TileRequest;
  /** Undefined if no legend is wanted. */
  readonly legendParams?: Parameters;
}

/** These belong to one request, so they are taken neither from a pasted URL nor from `params` as they stand. */
const PER_REQUEST = [
  'SERVICE',
  'REQUEST',
  'VERSION',
  'WMTVER',
  'ACCEPTVERSIONS',
  'LAYERS',
  'LAYER',
  'STYLES',
  'FORMAT',
  'TRANSPARENT',
  'EXCEPTIONS',
  'SRS',
  'CRS',
  'BBOX',
  'WIDTH',
  'HEIGHT',
];

function wholeNumber(option: string, value: number | undefined, least: number): number | undefined {
  const isValid = value === undefined || (Number.isInteger(value) && value >= least);
  demand(isValid, option, `a whole number, at least ${least}`, value);
  return value;
}

function names(option: string, value: unknown): string[] {
  const list: unknown[] = [value].flat();
  demand(
    list.every((name) => typeof name === 'string'),
    option,
    'a name or a list of names',
    value,
  );
  return list
    .join(',')
    .split(',')
    .map((name) => name.trim());
}

const isTrue = (value: unknown) => String(value).toLowerCase() === 'true';

export function readServerOptions(options: WmsServerOptions): Server {
  const { url, version, params, fetch, timeout } = options ?? {};
  checkRequestOptions({ fetch, timeout });
  const given = Object.entries(givenParameters('params', params));
  return {
    url: serviceUrl(url, PER_REQUEST),
    version: oneOf('version', byUpperCaseName('params', params).VERSION ?? version, ['1.1.1', '1.3.0']),
    params: Object.fromEntries(given.filter(([name]) => !PER_REQUEST.includes(name.toUpperCase()))),
    fetch,
    timeout,
  };
}

/** As in OpenLayers and Origo, LAYERS, STYLES, FORMAT and TRANSPARENT in `params` win over the options. */
export function readOptions(options: WmsOptions): Settings {
  const server = readServerOptions(options);
  warnOfUnknownOptions('wms()', options, [
    'url',
    'layers',
    'styles',
    'version',
    'format',
    'transparent',
    'params',
    'gutter',
    'legend',
    'legendParams',
    'method',
    'maxImageSize',
    'axisOrder',
    'fetch',
    'timeout',
  ]);
  const { LAYERS, STYLES, FORMAT, TRANSPARENT, TILED } = byUpperCaseName('params', options.params);
  const layers = names('layers', LAYERS ?? options.layers);
  demand(!layers.includes(''), 'layers', 'a name or a list of names', options.layers);
  const format = FORMAT ?? options.format;
  demand(format === undefined || typeof format === 'string', 'format', 'a media type', format);
  const { legendParams, legend = Boolean(legendParams) } = options;

  return {
    ...server,
    send: tileRequests(server),
    layers,
    styles: names('styles', STYLES ?? options.styles ?? ''),
    format: format || undefined,
    transparent:
      TRANSPARENT === undefined
        ? oneOf('transparent', options.transparent, [true, false])
        : isTrue(TRANSPARENT),
    gutter: wholeNumber('gutter', options.gutter, 0) ?? 0,
    singleTiles: isTrue(TILED ?? server.url.pasted.get('TILED')),
    legendParams: legend ? byUpperCaseName('legendParams', legendParams || undefined) : undefined,
    method: oneOf('method', options.method, ['get', 'post']),
    maxImageSize: wholeNumber('maxImageSize', options.maxImageSize, 1),
    axisOrder: oneOf('axisOrder', options.axisOrder, ['xy', 'yx']),
  };
}
