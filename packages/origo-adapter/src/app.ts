import { guardUnsavedWork } from '@offline/app-shell';
import { openOffline, type Offline } from '@offline/core';
import type Layer from 'ol/layer/Layer.js';
import type { LayerConfig } from './config/config';
import { controlOptions, type ControlOptions } from './config/control-options';
import { refusedOption, relationMistakes } from './config/mistakes';
import { crsOptions } from './config/transforms';
import { editorHandsOverSaves, isFormOpen } from './editor/editor-events';
import { EditorLink } from './editor/editor-link';
import { LiveMap } from './layers/live-map';
import { loadWholeLayersOnDemand } from './layers/whole-layer';
import type { Editor, Origo, Viewer } from './origo';
import { searchStoredFeatures } from './search-box';
import { textsFor, type Texts } from './texts/texts';
import { addStyles } from './ui/styles';
import { noticeBoard } from './ui/notice-board';
import { Notices } from './ui/notices';
import { OverflowNotice } from './ui/overflow-notice';

export interface OfflineLayer {
  readonly config: LayerConfig;
  readonly olLayer: Layer;
  /** Core's name for the layer. */
  readonly store: string;
}

const apps = new Map<string, App>();

/** Origo replaces its viewer when a shared map is opened in the same tab. The old viewer's app ends then. */
export function appOf(origo: Origo, viewer: Viewer): App {
  const current = apps.get(viewer.getTarget());
  if (current?.viewer === viewer) return current;
  current?.close();
  const app = new App(origo, viewer);
  apps.set(viewer.getTarget(), app);
  return app;
}

/** What the offline layers and the toolbar of one map have in common. */
export class App {
  readonly layers: OfflineLayer[] = [];
  readonly opened: Promise<Offline>;
  readonly texts: Texts;
  readonly notices: Notices;
  readonly options: ControlOptions;
  /** Holds the notices that stay on the map. */
  readonly board: HTMLElement;
  readonly overflow: OverflowNotice;
  readonly editor: EditorLink;
  readonly liveMap: LiveMap;
  readonly #life = new AbortController();
  /** Aborts when the map is gone. */
  readonly signal = this.#life.signal;
  readonly #declarations = new Map<string, Promise<unknown>>();
  readonly #declared = new Set<string>();

  constructor(
    readonly origo: Origo,
    readonly viewer: Viewer,
  ) {
    addStyles();
    this.texts = textsFor(viewer);
    this.notices = new Notices(this);
    this.options = controlOptions(viewer, (mistake) => this.notices.atStart(mistake));
    const main = document.getElementById(viewer.getMain().getId()) ?? this.root;
    this.board = noticeBoard(main, this.texts.locale, this.signal);
    this.overflow = new OverflowNotice(this);

    this.opened = openOffline({
      name: `origo-${viewer.getProjectionCode()}`,
      ...crsOptions(origo, viewer),
      autoSync: this.options.autoSync,
      holdAutoSync: isFormOpen,
    });
    this.opened.catch((error: unknown) => this.notices.atStart(['storeFailed'], error));

    this.liveMap = new LiveMap(origo, this.opened, this.signal);
    this.editor = new EditorLink({
      opened: this.opened,
      signal: this.signal,
      editor: () => (viewer.getControlByName('editor') as Editor | null) ?? undefined,
      onFailure: (error) => void this.notices.saveFailed(error),
    });
    this.#guardUnsavedEdits();
    loadWholeLayersOnDemand(this);
    viewer.on('loaded', () => {
      for (const mistake of relationMistakes(viewer.getMap().getAllLayers())) this.notices.atStart(mistake);
      this.#checkEditor();
      searchStoredFeatures(this, (error) => this.notices.fault(error));
    });
  }

  get root(): HTMLElement {
    return document.getElementById(this.viewer.getId()) ?? document.body;
  }

  get configs(): LayerConfig[] {
    return this.layers.map(({ config }) => config);
  }

  /** This app's layers by core's names. Other apps on the origin may have more in the same store. */
  stores(filter: (layer: OfflineLayer) => boolean = () => true): string[] {
    const stores = this.layers.filter(filter).map(({ store }) => store);
    return [...new Set(stores)].filter((store) => this.#declared.has(store));
  }

  get featureStores(): string[] {
    return this.stores(({ config }) => config.type === 'WFSOFFLINE');
  }

  layerOf(store: string): OfflineLayer | undefined {
    return this.layers.find((layer) => layer.store === store);
  }

  titleOf(store: string): string {
    const config = this.layerOf(store)?.config;
    return config?.title ?? config?.name ?? store;
  }

  /** Declares each store once. That happens after Origo has made all of its layers, so `configs` is whole. */
  declare<Stored>({ config, store }: OfflineLayer, declare: (offline: Offline) => Stored): Promise<Stored> {
    const declaration =
      (this.#declarations.get(store) as Promise<Stored> | undefined) ??
      this.opened.then((offline) => {
        try {
          const stored = declare(offline);
          this.#declared.add(store);
          return stored;
        } catch (error) {
          this.notices.atStart(refusedOption(config, error), error);
          throw error;
        }
      });
    this.#declarations.set(store, declaration);
    return declaration;
  }

  close(): void {
    this.#life.abort();
    this.opened.then((offline) => offline.close()).catch(() => {});
  }

  #guardUnsavedEdits(): void {
    const { editor, signal } = this;
    const stopGuarding = guardUnsavedWork(() => editor.hasUnsavedEdits || isFormOpen());
    const onUnload = (event: Event) => editor.hasUnsavedOfflineEdits && event.preventDefault();
    addEventListener('beforeunload', onUnload, { signal });

    const forms = new MutationObserver(() => editor.formClosed());
    forms.observe(this.root, { childList: true });
    signal.addEventListener('abort', () => {
      forms.disconnect();
      stopGuarding();
    });
  }

  /** An editor that does not hand its saves over would drop them, so it is kept from making any. */
  #checkEditor(): void {
    const editable = this.layers.filter(({ config }) => config.editable && config.type === 'WFSOFFLINE');
    const name = editable[0]?.config.name;
    if (name === undefined || !this.viewer.getControlByName('editor') || this.editor.hasUnsavedEdits) return;
    if (editorHandsOverSaves(name, new this.origo.ol.Feature())) return;
    for (const { olLayer } of editable) olLayer.set('allowedEditOperations', []);
    this.viewer.dispatch('toggleClickInteraction', { name: 'editor', active: false });
    this.notices.atStart(['editorUnsupported']);
  }
}
