import type BaseLayer from 'ol/layer/Base.js';
import type { Message } from '../texts/texts';
import type { LayerConfig, RelationConfig, SourceConfig } from './config';

type Sources = Readonly<Record<string, SourceConfig | undefined>>;

/** What keeps a layer from working, given the offline layers that came before it. */
export function findMistake(
  config: LayerConfig,
  sources: Sources,
  earlier: readonly LayerConfig[],
): Message | undefined {
  const { name: layer, offlineStoreName: store, sourceName: source = '' } = config;
  if (typeof store !== 'string' || store.trim() === '') return ['mistakeNoStore', { layer }];
  if (!Object.hasOwn(sources, source)) {
    return ['mistakeUnknownSource', { layer, source, sources: Object.keys(sources).join(', ') || '–' }];
  }
  if (!sources[source]?.url && !config.layerURL) return ['mistakeNoUrl', { layer, source }];
  const { offlineMaxFeatures: most = 1 } = config;
  if (typeof most !== 'number' || most < 1) return ['mistakeMaxFeatures', { layer }];
  const { offlineSearch: fields = ['name'] } = config;
  if (!Array.isArray(fields) || fields.length === 0 || fields.some((field) => typeof field !== 'string'))
    return ['mistakeSearch', { layer }];

  const other = earlier.find(({ offlineStoreName }) => offlineStoreName === store);
  if (other && contentOf(other, sources) !== contentOf(config, sources)) {
    return ['mistakeSharedStore', { layer, other: other.name, store }];
  }
  return undefined;
}

/** Two layers can share a store if they would fill it with the same data. */
function contentOf(config: LayerConfig, sources: Sources): string {
  const { type, id, sourceName = '', filter, projection, format, sourceParams, tileGrid, styleName } = config;
  const { layerURL, matrixSet, wmtsStyle } = config;
  const tiles = [format, sourceParams, tileGrid, styleName, layerURL, matrixSet, wmtsStyle];
  const details = type === 'WFSOFFLINE' ? [filter, projection] : tiles;
  return JSON.stringify([type, id, sources[sourceName]?.url, details]);
}

/** A child must exist, and be offline with its parent: one that goes straight to the server would take a new offline parent's temporary id with it. */
export function relationMistakes(layers: readonly BaseLayer[]): Message[] {
  const isOffline = (layer: BaseLayer) => layer.get('type') === 'OFFLINE';
  return layers.flatMap((parent) =>
    ((parent.get('relatedLayers') ?? []) as RelationConfig[]).flatMap(({ layerName }): Message[] => {
      const child = layers.find((layer) => layer.get('name') === layerName);
      const names = { layer: parent.get('name') as string, other: layerName };
      if (!child) return isOffline(parent) ? [['mistakeNoChild', names]] : [];
      return isOffline(child) === isOffline(parent) ? [] : [['mistakeRelation', names]];
    }),
  );
}

/** The library's names for options that index.json calls something else. */
const IN_INDEX_JSON: Readonly<Record<string, string>> = {
  minZoom: 'offlineMinZoom',
  maxZoom: 'offlineMaxZoom',
  params: 'sourceParams',
  method: 'requestMethod',
  crs: 'projection',
  filterLanguage: 'filterType',
  namespace: 'workspace',
  references: 'relatedLayers',
};

/** A value that the library refused. */
export function refusedOption({ name: layer }: LayerConfig, error: unknown): Message {
  const option = /option "(\w+)"/.exec(String(error))?.[1];
  return option
    ? ['mistakeOption', { layer, option: IN_INDEX_JSON[option] ?? option }]
    : ['mistakeOther', { layer }];
}
