// Origo ships no types. These describe the parts of it that the adapter uses.
import type Feature from 'ol/Feature.js';
import type OlMap from 'ol/Map.js';
import type * as format from 'ol/format.js';
import type * as geom from 'ol/geom.js';
import type * as interaction from 'ol/interaction.js';
import type { createBox } from 'ol/interaction/Draw.js';
import type * as layer from 'ol/layer.js';
import type BaseLayer from 'ol/layer/Base.js';
import type Projection from 'ol/proj/Projection.js';
import type * as source from 'ol/source.js';
import type TileGrid from 'ol/tilegrid/TileGrid.js';
import type { GridConfig, LayerConfig, SourceConfig, StyleConfig } from './config/config';

export interface Origo {
  readonly layerType: Record<string, LayerFactory> & Record<'WMS' | 'WFS' | 'WMTS' | 'XYZ', LayerFactory>;
  readonly ol: {
    readonly Feature: typeof Feature;
    readonly format: typeof format;
    readonly geom: typeof geom;
    readonly interaction: typeof interaction & { Draw: { createBox: typeof createBox } };
    readonly layer: typeof layer;
    readonly source: typeof source;
  };
  readonly ui: {
    Component(methods: object): Component;
    Modal(options: {
      target: string;
      title?: string;
      contentElement: Element;
      cls: string;
      static: boolean;
    }): Modal;
  };
}

export type LayerFactory = (config: LayerConfig, viewer: Viewer) => layer.Layer;

export interface Component {
  getComponents(): Component[];
  readonly name?: string;
  readonly options?: Record<string, unknown>;
  getId(): string;
  on<Detail>(event: string, listener: (detail: Detail) => void): void;
  dispatch(event: string, detail?: object): void;
}

export interface Modal extends Component {
  closeModal(): void;
}

export interface Localization extends Component {
  addPluginToLocale(locale: string, texts: object): boolean;
  getCurrentLocaleId(): string;
  getStringByKeys(keys: { targetParentKey: string; targetKey: string }): string | undefined;
}

export interface Editor extends Component {
  changeActiveLayer(layerName: string): void;
  createFeature(layerName: string, geometry: geom.Geometry): Promise<unknown>;
  editFeatureAttributes(id: string, layerName: string): void;
}

export interface Viewer extends Component {
  readonly permalink: {
    addParamsToGetMapState(key: string, add: (state: { feature?: string }) => void): void;
  };
  getControlByName(name: string): Component | null;
  getExtent(): number[];
  getFeatureinfo(): {
    getSelection(): { id?: string };
    showFeatureInfo(shown: { feature: Feature[]; layerName: string }, options: object): void;
  };
  getLayer(name: string): BaseLayer | undefined;
  getLayers(): BaseLayer[];
  getLogger(): { createToast(toast: { status: string; title: string; message: string }): void };
  getMain(): Component & { getMapTools(): Component };
  getMap(): OlMap;
  getMapName(): string | undefined;
  getMapSource(): Record<string, SourceConfig | undefined>;
  getMapUtils(): { tileGrid(settings: GridConfig): TileGrid };
  getProjection(): Projection;
  getProjectionCode(): string;
  getResolutions(): number[];
  getSelectionManager(): {
    getSelectedItems(): { getArray(): { getId(): string; getLayer(): BaseLayer }[] };
  };
  getStyle(name: string): StyleConfig | null;
  getStyles(): Record<string, StyleConfig>;
  getTarget(): string;
  getTileGridSettings(): GridConfig;
  getViewerOptions(): {
    readonly controls: readonly Component[];
    readonly proj4Defs?: readonly { code: string; projection: string }[];
  };
}
