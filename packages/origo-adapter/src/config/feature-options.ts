import type { ConflictPolicy, Extent, FeatureLayerOptions } from '@offline/core';
import type { OgcFeaturesOptions } from '@offline/ogcapi';
import type { WfsOptions } from '@offline/wfs';
import {
  attributesOf,
  defaultOf,
  isEditStamp,
  versionUnless,
  WMS_VERSIONS,
  type LayerConfig,
  type RelationConfig,
  type SourceConfig,
} from './config';

export function wfsOptions(config: LayerConfig, source: SourceConfig): WfsOptions {
  const method = config.requestMethod ?? source.requestMethod;
  return {
    url: withParams(source),
    typeName: config.id,
    version: versionUnless(WMS_VERSIONS, source) as WfsOptions['version'],
    filter: config.filter ? withGlobals(config.filter) : undefined,
    filterLanguage: source.filterType as WfsOptions['filterLanguage'],
    crs: config.projection ?? source.projection,
    method: method?.toLowerCase() as WfsOptions['method'],
    timeZone: source.timeZone,
    key: config.key,
    generated: config.generated,
    optional: config.optional,
    namespace: source.workspace,
    prefix: source.prefix,
  };
}

export function ogcFeaturesOptions(config: LayerConfig, source: SourceConfig): OgcFeaturesOptions {
  const { url, typeName: collection, filter } = wfsOptions(config, source);
  return { url, collection, filter, geometryType: config.isTable ? null : undefined };
}

function withParams({ url = '', queryParams = {} }: SourceConfig): string {
  const pairs = Object.entries(queryParams).map((pair) => pair.map(encodeURIComponent).join('='));
  return pairs.length === 0 ? url : `${url}${url.includes('?') ? '&' : '?'}${pairs.join('&')}`;
}

/** Origo fills `{{user.team}}` in a filter from the page's global variables. */
function withGlobals(filter: string): string {
  return filter.replace(/\{\{(.+?)\}\}/g, (_, path: string) => {
    const step = (value: unknown, key: string) => (value as Record<string, unknown> | undefined)?.[key];
    return String((path.split('.').reduce(step, globalThis) as string | undefined) ?? '');
  });
}

/** `layers` are all of the app's offline layers, since relations are configured on the parent. */
export function featureLayerOptions(
  config: LayerConfig,
  layers: readonly LayerConfig[],
): Omit<FeatureLayerOptions, 'source'> {
  const uses = layers.filter(({ offlineStoreName }) => offlineStoreName === config.offlineStoreName);
  const references = uses
    .flatMap((use) => parentsOf(use, layers))
    .map(({ parent, relation: { FK, PK, stripPK } }) => {
      const whole = stripPK === false && !PK && { wholeId: true };
      return [FK, { layer: parent.offlineStoreName ?? '', ...(PK && { property: PK }), ...whole }] as const;
    });
  return {
    editable: uses.some((use) => isEditable(use, layers)),
    extent: config.isTable ? undefined : (config.extent as Extent | undefined),
    ignoreArea: ignoresArea(config),
    idProperty: config.idProperty,
    changedProperty: config.changedProperty,
    onConflict: conflictPolicy(config.onConflict ?? 'ask', uses),
    references: Object.fromEntries(references),
    indexes: [
      ...new Set([...references.map(([key]) => key), ...uses.flatMap((use) => use.offlineSearch ?? [])]),
    ],
  };
}

/** Any two edits differ in their stamps. The one that is sent last is the last edit, so its stamp wins. */
function conflictPolicy(policy: 'ask' | 'local' | 'server', uses: readonly LayerConfig[]): ConflictPolicy {
  const hasStamps = uses.flatMap(attributesOf).some((attribute) => defaultOf(attribute).updateOnEdit);
  // A wrong value is passed on as it is, to be refused.
  if (!hasStamps || !['ask', 'server'].includes(policy)) return policy;
  return ({ field }) => (uses.some((use) => isEditStamp(use, field)) ? 'local' : policy);
}

export function ignoresArea({ type, isTable, offlineUseLayerExtent }: LayerConfig): boolean {
  return type === 'WFSOFFLINE' && Boolean(isTable || offlineUseLayerExtent);
}

export interface Parent {
  readonly parent: LayerConfig;
  readonly relation: RelationConfig;
}

export function parentsOf(child: LayerConfig, layers: readonly LayerConfig[]): Parent[] {
  return layers.flatMap((parent) =>
    (parent.relatedLayers ?? [])
      .filter(({ layerName }) => layerName === child.name)
      .map((relation) => ({ parent, relation })),
  );
}

/** Origo edits a child from its parent's form, whether or not the child is marked as editable. */
function isEditable(config: LayerConfig, layers: readonly LayerConfig[]): boolean {
  const others = layers.filter((layer) => layer !== config);
  return (
    config.editable === true || parentsOf(config, others).some(({ parent }) => isEditable(parent, others))
  );
}
