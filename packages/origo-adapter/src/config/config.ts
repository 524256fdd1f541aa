import type { AttachmentOptions } from '@offline/core';

// The parts of index.json that the adapter reads. Origo has filled in its defaults by then.

export interface LayerConfig {
  readonly type: string;
  readonly name: string;
  /** The layer's name on the server. */
  readonly id: string;
  readonly title?: string;
  readonly group?: string;
  readonly sourceName?: string;
  readonly offlineStoreName?: string;
  readonly extent?: readonly number[];
  readonly styleName?: string;

  readonly offlineMinZoom?: number;
  readonly offlineMaxZoom?: number;
  readonly compressionFactor?: number;
  readonly clip?: boolean;
  readonly format?: string;
  readonly gutter?: number;
  readonly sourceParams?: Params;
  readonly tileGrid?: GridConfig;
  readonly hasThemeLegend?: boolean;
  readonly legendParams?: Params;
  readonly layerURL?: string;
  readonly offlineShowLive?: boolean;
  readonly featureinfoLayer?: string;

  readonly offlineUseLayerExtent?: boolean;
  readonly offlineMaxFeatures?: number;
  readonly offlineSearch?: readonly string[];
  readonly editable?: boolean;
  readonly geometryName?: string;
  readonly geometryType?: string;
  readonly filter?: string;
  readonly projection?: string;
  readonly requestMethod?: string;
  readonly isTable?: boolean;
  readonly strategy?: string;
  readonly attributes?: readonly AttributeConfig[] | string;
  readonly attachments?: AttachmentsConfig;
  readonly offlineAttachments?: boolean | 'lists' | Omit<AttachmentOptions, 'source' | 'key'>;
  readonly relatedLayers?: readonly RelationConfig[];
  readonly onConflict?: 'ask' | 'local' | 'server';
  readonly idProperty?: string;
  readonly changedProperty?: string;
  readonly key?: readonly string[];
  readonly generated?: readonly string[];
  readonly optional?: readonly string[];

  readonly [option: string]: unknown;
}

export interface SourceConfig {
  readonly url?: string;
  /** `ogcapi` where `url` is the landing page of OGC API Features. */
  readonly protocol?: string;
  readonly version?: string;
  readonly format?: string;
  readonly gutter?: number;
  readonly tileGrid?: GridConfig;
  readonly timeZone?: string;
  readonly workspace?: string;
  readonly prefix?: string;
  readonly projection?: string;
  readonly requestMethod?: string;
  readonly filterType?: string;
  readonly queryParams?: Params;
}

export type Params = Readonly<Record<string, string | number | boolean>>;

export interface GridConfig {
  readonly extent?: readonly number[];
  readonly resolutions?: readonly number[];
  readonly origin?: readonly number[];
  readonly alignBottomLeft?: boolean;
  readonly tileSize?: number | readonly number[];
}

export interface AttributeConfig {
  readonly name?: string;
  readonly title?: string;
  readonly type?: string;
  readonly defaultValue?: string | DefaultConfig;
  readonly config?: { readonly checkedValue?: unknown; readonly uncheckedValue?: unknown };
  /** The boxes of a `checkboxgroup`. */
  readonly options?: readonly { readonly text: string; readonly value?: string; readonly type?: string }[];
  readonly separator?: string;
  readonly freetextOptionPrefix?: string;
  readonly freetextOptionValueSeparator?: string;
}

interface DefaultConfig {
  /** Origo sets the value at each edit, whatever the user changes. */
  readonly updateOnEdit?: boolean;
  readonly useUTC?: boolean;
}

interface AttachmentsConfig {
  readonly url?: string;
  readonly format?: 'origo' | 'arcgis';
  readonly layerId?: string | number;
  readonly foreignKey?: string;
  readonly stripLayerNameFromId?: boolean;
  readonly groups?: readonly AttachmentGroupConfig[];
}

interface AttachmentGroupConfig {
  readonly name?: string;
  readonly linkAttribute?: string;
  readonly fileNameAttribute?: string;
}

export interface RelationConfig {
  readonly layerName: string;
  readonly FK: string;
  readonly PK?: string;
  readonly stripPK?: boolean;
  readonly FKIsString?: boolean;
  readonly promoteAttribs?: readonly { readonly parentName: string }[];
}

export type StyleConfig = StyleRule[][];

export interface StyleRule {
  icon?: { src?: string };
  image?: { src?: string };
  wmsStyle?: string;
  extendedLegend?: boolean;
}

export const WMS_VERSIONS = ['1.1.1', '1.3.0'];
export const WFS_VERSIONS = ['1.0.0', '1.1.0', '2.0.0'];

/** One source often serves both WMS and WFS layers, and its `version` is then for only one of them. */
export function versionUnless(others: readonly string[], { version }: SourceConfig): string | undefined {
  return others.includes(version ?? '') ? undefined : version;
}

/** `attributes` can also be the name of a template. */
export function attributesOf({ attributes }: LayerConfig): readonly AttributeConfig[] {
  return typeof attributes === 'object' ? attributes : [];
}

export function defaultOf({ defaultValue }: AttributeConfig): DefaultConfig {
  return (typeof defaultValue === 'object' && defaultValue) || {};
}

/** Whether the field tells when or by whom the feature was last edited. */
export function isEditStamp(config: LayerConfig, field: string): boolean {
  return attributesOf(config).some(
    (attribute) => attribute.name === field && defaultOf(attribute).updateOnEdit,
  );
}
