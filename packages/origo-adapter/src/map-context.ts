import type { LayerConfig } from './config/config';
import type { EditorLink } from './editor/editor-link';
import type { Origo, Viewer } from './origo';
import type { Texts } from './texts/texts';

/** What an `App` lends to the parts that it creates itself. */
export interface MapContext {
  readonly origo: Origo;
  readonly viewer: Viewer;
  readonly root: HTMLElement;
  readonly texts: Texts;
  readonly editor: EditorLink;
  /** Aborts when the map is gone. */
  readonly signal: AbortSignal;
  layerOf(store: string): { readonly config: LayerConfig } | undefined;
  titleOf(store: string): string;
}
