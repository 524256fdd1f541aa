import { openOffline, tileGrid, webMercatorGrid } from '@offline/core';
import type { FeatureLayerOptions, Offline, Store, TileGridOptions, TileLayerOptions } from '@offline/core';
import { ogcFeatures } from '@offline/ogcapi';
import { layersOfIndex, type IndexLayers, type IndexOptions } from '@offline/origo-adapter/config';
import { pmtiles } from '@offline/packs';
import { wfs } from '@offline/wfs';
import { wms } from '@offline/wms';
import { wmts, wmtsGrid, xyz } from '@offline/wmts';

const TILE_SOURCES = { wms, wmts, xyz, pmtiles };
const FEATURE_SOURCES = { wfs, ogcFeatures };
const SOURCES = { ...TILE_SOURCES, ...FEATURE_SOURCES };

interface OwnConfig {
  readonly crs: string;
  readonly projections?: Record<string, string>;
  readonly layers: Record<string, Record<string, unknown> | null>;
}

/** The layers of a configuration of our own, or of Origo's index.json. */
export async function readProject(json: unknown, options: IndexOptions): Promise<IndexLayers> {
  const { layers } = (json ?? {}) as { layers?: unknown };
  if (typeof layers !== 'object' || !layers) throw new Error('The configuration has no "layers".');
  const project = Array.isArray(layers)
    ? layersOfIndex(json!, options)
    : await ownLayers(json as OwnConfig, options);
  const names = [...project.tiles.keys(), ...project.features.keys()];
  const unknown = options.layers?.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new Error(`The configuration has no offline layer "${unknown}".`);
  if (names.length === 0) throw new Error('The configuration has no offline layer.');
  return project;
}

async function ownLayers(
  { crs, projections = {}, layers }: OwnConfig,
  { layers: chosen, fetch }: IndexOptions,
) {
  const [tiles, features] = [new Map<string, TileLayerOptions>(), new Map<string, FeatureLayerOptions>()];
  for (const [name, layer] of Object.entries(layers)) {
    if (chosen && !chosen.includes(name)) continue;
    try {
      const kinds = Object.keys(SOURCES) as (keyof typeof SOURCES)[];
      const [kind, ...more] = kinds.filter((kind) => layer?.[kind]);
      if (!kind || more.length > 0) throw new Error(`it needs one of: ${kinds.join(', ')}.`);
      const { [kind]: given, ...rest } = layer!;
      const settings = { ...(given as object), fetch } as never;
      const options = { ...rest, source: SOURCES[kind](settings) };
      if (kind in FEATURE_SOURCES) features.set(name, options as FeatureLayerOptions);
      else {
        const grid = (rest.grid ?? {}) as Partial<TileGridOptions> & { tileSize?: number };
        const usual = async () => (kind === 'wmts' ? wmtsGrid(settings) : webMercatorGrid(grid));
        if (!grid.resolutions && kind !== 'wmts' && crs !== 'EPSG:3857' && !rest.grid)
          throw new Error('it needs a "grid".');
        tiles.set(name, {
          ...options,
          grid: grid.resolutions ? tileGrid({ crs, ...grid } as TileGridOptions) : await usual(),
        } as TileLayerOptions);
      }
    } catch (cause) {
      throw new Error(`Layer "${name}": ${(cause as Error).message}`, { cause });
    }
  }
  return { crs, projections, tiles, features };
}

export async function openProject(
  { crs, projections, tiles, features }: IndexLayers,
  name: string,
  store: Store,
): Promise<Offline> {
  const offline = await openOffline({ name, crs, projections, store });
  try {
    for (const [name, options] of tiles) offline.tileLayer(name, options);
    for (const [name, options] of features) offline.featureLayer(name, options);
    return offline;
  } catch (error) {
    await offline.close();
    throw error;
  }
}
