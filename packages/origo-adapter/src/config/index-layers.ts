// What Origo works out from index.json in a browser, worked out without it. A test in Origo holds the two together.
import { OfflineError, sameCrs, tileGrid } from '@offline/core';
import type { FeatureLayerOptions, FeatureSource, TileLayerOptions, TileSource } from '@offline/core';
import { wms } from '@offline/wms';
import { xyz } from '@offline/wmts';
import { fetchImage } from '../layers/legend';
import { en } from '../texts/en';
import { Texts } from '../texts/texts';
import type { GridConfig, LayerConfig, SourceConfig, StyleConfig } from './config';
import { featureLayerOptions } from './feature-options';
import { serverOf } from './feature-server';
import { findMistake } from './mistakes';
import { gridOptions, tileLayerOptions, wmsOptions } from './tile-options';

export interface IndexOptions {
  /** The app's address, for the relative URLs in index.json. */
  readonly base?: string;
  /** Each `offlineStoreName` to take; all by default. */
  readonly layers?: readonly string[];
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** For `openOffline`, and by name for `tileLayer` and `featureLayer`. */
export interface IndexLayers {
  readonly crs: string;
  readonly projections: Readonly<Record<string, string>>;
  readonly tiles: ReadonlyMap<string, TileLayerOptions>;
  readonly features: ReadonlyMap<string, FeatureLayerOptions>;
}

interface WmtsSettings {
  readonly matrixSet?: string;
  readonly matrixIdsPrefix?: string;
  readonly resolutions?: readonly number[];
  readonly origin?: readonly number[];
  readonly tileSize?: GridConfig['tileSize'];
}

interface IndexJson {
  readonly projectionCode?: string;
  readonly projectionExtent?: readonly number[];
  readonly proj4Defs?: readonly { readonly code: string; readonly projection: string }[];
  readonly extent?: readonly number[];
  readonly resolutions?: readonly number[];
  readonly tileGridOptions?: GridConfig;
  readonly source?: Readonly<Record<string, SourceConfig & WmtsSettings>>;
  readonly styles?: Readonly<Record<string, StyleConfig>>;
  readonly layers?: readonly LayerConfig[];
}

const refuse = (problem: string, layer?: string) => new OfflineError('invalid-option', problem, { layer });

/** The offline layers of a parsed index.json, as the plug-in declares them. */
export function layersOfIndex(json: object, { base, layers: chosen, fetch }: IndexOptions = {}): IndexLayers {
  const index: IndexJson = json;
  const { projectionCode: crs = '', proj4Defs = [], source: sources = {}, extent, resolutions } = index;
  const projections = Object.fromEntries(proj4Defs.map(({ code, projection }) => [code, projection]));
  const mapGrid = { extent, resolutions, ...index.tileGridOptions };
  const configs = offlineConfigs(index.layers ?? [], index);
  const [tiles, features] = [new Map<string, TileLayerOptions>(), new Map<string, FeatureLayerOptions>()];

  for (const [at, config] of configs.entries()) {
    const { type, offlineStoreName: name = '' } = config;
    if (chosen && !chosen.includes(name)) continue;
    const mistake = findMistake(config, sources, configs.slice(0, at));
    if (mistake) throw refuse(new Texts('en', (key) => en[key]).t(...mistake));
    if (tiles.has(name) || features.has(name)) continue;

    const given = sources[config.sourceName!]!;
    const url = `${given.url ?? ''}${type === 'XYZOFFLINE' ? (config.layerURL ?? '') : ''}`;
    if (!base && !/^https?:/i.test(url))
      throw refuse("its URL is relative, so the app's address is needed.", name);
    const source = { ...given, url: /^https?:/i.test(url) ? url : new URL(url, base).href };

    if (type === 'WFSOFFLINE') {
      if (config.filter?.includes('{{'))
        throw refuse('its filter differs between users, so leave it out.', name);
      const server = withinCrss(serverOf(config, source, fetch), [
        'EPSG:4326',
        'EPSG:3857',
        crs,
        ...Object.keys(projections),
      ]);
      features.set(name, { ...featureLayerOptions(config, configs), indexes: undefined, source: server });
      continue;
    }
    const style = index.styles?.[config.styleName!]?.[0] ?? [];
    const picture = style.map(({ icon, image }) => icon?.src ?? image?.src).find(Boolean);
    const ownStyle = config.stylePicker !== undefined || config.styleName === 'default';
    const STYLES = pickedStyle(config) ?? style.find(({ wmsStyle }) => wmsStyle)?.wmsStyle ?? '';
    const legend = type === 'WMSOFFLINE' && (ownStyle || (!picture && STYLES !== ''));

    let server: TileSource;
    if (type === 'WMSOFFLINE')
      server = wms({
        ...wmsOptions(config, source, { STYLES }),
        legend,
        legendParams: config.legendParams,
        fetch,
      });
    else
      server = xyz({ url: type === 'WMTSOFFLINE' ? wmtsTemplate(config, source, crs) : source.url, fetch });
    if (!legend && picture && !picture.startsWith('data:') && (base ?? /^https?:/i.test(picture)))
      server.fetchLegend = ({ signal }) => fetchImage(new URL(picture, base).href, signal, fetch);
    const grid =
      type === 'WMTSOFFLINE'
        ? gridOptions(config, {}, wmtsGrid(source, index))
        : gridOptions(config, source, mapGrid);
    tiles.set(name, { ...tileLayerOptions(config), source: server, grid: tileGrid({ ...grid, crs }) });
  }
  return { crs, projections, tiles, features };
}

/** With the defaults that Origo fills in. */
function offlineConfigs(layers: readonly LayerConfig[], index: IndexJson): LayerConfig[] {
  return layers.flatMap((layer) => {
    if (layer.type === 'GROUP') return offlineConfigs((layer.layers ?? []) as LayerConfig[], index);
    if (!/^(WMS|WMTS|XYZ|WFS)OFFLINE$/.test(layer.type)) return [];
    const name = String(layer.name);
    return {
      ...layer,
      id: layer.id ?? name.split('__')[0],
      name: name.split(':').at(-1)!,
      extent: layer.extent ?? index.extent,
      sourceName: layer.source as string,
      styleName: (layer.style ?? 'default') as string,
      ...(layer.type === 'WMTSOFFLINE' && { tileGrid: undefined }),
    };
  });
}

function pickedStyle({ stylePicker }: LayerConfig): string | undefined {
  const styles = stylePicker as
    { style?: string; initialStyle?: boolean; defaultWMSServerStyle?: boolean }[] | undefined;
  const picked = styles?.find(({ initialStyle }) => initialStyle) ?? styles?.[0];
  return picked && (picked.defaultWMSServerStyle ? '' : picked.style);
}

/** Origo transforms only between the CRSs that index.json defines, so features must not be packed in another. */
function withinCrss(source: FeatureSource, known: readonly string[]): FeatureSource {
  const canTransform = (crs: string) => known.some((other) => sameCrs(crs, other));
  return { ...source, describe: (context) => source.describe({ ...context, canTransform }) };
}

function wmtsGrid({ origin, resolutions, tileSize }: WmtsSettings, index: IndexJson): GridConfig {
  const [west = NaN, south = NaN, east = NaN, north = NaN] = index.projectionExtent ?? [];
  const [x = west, y = north] = origin ?? [];
  return {
    extent: [Math.max(west, x), south, east, Math.min(north, y)],
    origin: [x, y],
    resolutions: resolutions ?? index.resolutions,
    tileSize,
  };
}

function wmtsTemplate(config: LayerConfig, source: SourceConfig & WmtsSettings, crs: string): string {
  const { url = '', matrixIdsPrefix = config.matrixIdsPrefix === false ? '' : `${crs}:` } = source;
  const query = new URLSearchParams({
    layer: config.id,
    style: (config.wmtsStyle ?? '') as string,
    tilematrixset: source.matrixSet ?? ((config.matrixSet ?? crs) as string),
    Service: 'WMTS',
    Request: 'GetTile',
    Version: '1.0.0',
    Format: config.format ?? source.format ?? 'image/png',
    TileMatrix: matrixIdsPrefix,
  });
  return `${url.replace(/[?&]$/, '')}${/\?./.test(url) ? '&' : '?'}${String(query)}{z}&TileCol={x}&TileRow={y}`;
}
