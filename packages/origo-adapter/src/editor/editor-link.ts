import type { Offline } from '@offline/core';
import type { Editor } from '../origo';
import {
  ACTIONS,
  emit,
  isFormOpen,
  isFormWaitingForSave,
  keepingRemoveButton,
  listen,
  type EditorEvents,
} from './editor-events';
import { idOf, type LayerEdits, type Unsaved } from './layer-edits';
import { Saver } from './save';

export interface EditorLinkOptions {
  readonly opened: Promise<Offline>;
  readonly signal: AbortSignal;
  readonly editor: () => Editor | undefined;
  readonly onFailure: (error: unknown) => void;
}

/** Follows Origo's editor, and carries out its saves of offline layers, one at a time. */
export class EditorLink {
  readonly layers = new Map<string, LayerEdits>();
  readonly #options: EditorLinkOptions;
  readonly #saver = new Saver(this.layers);
  #queue = Promise.resolve();
  #savesUnderWay = 0;
  #editorHoldsEdits = false;
  #isUndoing = false;
  /** A failure waits for an open form, which may yet put it right. */
  #failure: { readonly error: unknown } | undefined;

  constructor(options: EditorLinkOptions) {
    this.#options = options;
    const { signal } = options;
    listen('editsChange', ({ edits }) => (this.#editorHoldsEdits = edits > 0), signal);
    listen('changeFeature', (change) => this.#onChange(change), signal);
    listen('changeOfflineEdits', (request) => this.#onSaveRequest(request), signal);
    listen('undoStackChanged', ({ change }) => this.#onUndoStack(change), signal);
  }

  /** In any layer, offline or not. */
  get hasUnsavedEdits(): boolean {
    return this.#editorHoldsEdits || this.hasUnsavedOfflineEdits;
  }

  get hasUnsavedOfflineEdits(): boolean {
    return this.unsavedCount > 0;
  }

  get unsavedCount(): number {
    return [...this.layers.values()].reduce((sum, { unsaved }) => sum + unsaved.size, 0);
  }

  /** Presses the editor's save button. Resolves to whether the offline layers' edits are all on disk. */
  async saveAll(): Promise<boolean> {
    emit('toggleEdit', { tool: 'save' });
    await this.idle();
    return !this.hasUnsavedOfflineEdits;
  }

  async idle(): Promise<void> {
    while (this.#savesUnderWay > 0) await this.#queue;
  }

  /** Puts the offline layers back as they are on disk. */
  async discardUnsaved(): Promise<void> {
    await this.idle();
    for (const layer of this.layers.values()) {
      for (const [id, unsaved] of [...layer.unsaved]) {
        const action = layer.actionFor(unsaved);
        layer.unsaved.delete(id);
        if (action) layer.finish(unsaved.feature, action);
        if (action === 'insert') layer.source.removeFeature(unsaved.feature);
        else await layer.connection.then(({ binding }) => binding.refresh([id]));
      }
    }
  }

  /** To be called whenever one of the editor's forms may have closed. */
  formClosed(): void {
    if (isFormOpen()) return;
    this.#catchUp();
    this.#tellFailure();
  }

  #onUndoStack(change: string): void {
    this.#isUndoing = change !== 'edit';
    queueMicrotask(() => (this.#isUndoing = false));
  }

  #onChange(change: EditorEvents['changeFeature']): void {
    const layer = this.layers.get(change.layerName);
    if (!layer || change.status !== 'pending' || change.isReminder) return;
    const unsaved = layer.edited(change.feature, change.action, { isUndo: this.#isUndoing });
    if (!this.#editorHoldsEdits && this.#savesUnderWay === 0) this.#onCancelledOut(layer, unsaved);
  }

  /** The editor drops edits that it thinks cancel out. It does not know what is on disk, so that is checked. */
  #onCancelledOut(layer: LayerEdits, unsaved: Unsaved): void {
    if (layer.isOnDisk(unsaved)) {
      layer.unsaved.delete(idOf(unsaved.feature));
      this.#catchUp();
    } else {
      layer.announce(unsaved);
    }
  }

  #onSaveRequest({ layerName, edits }: EditorEvents['changeOfflineEdits']): void {
    const layer = this.layers.get(layerName);
    if (!layer) return;
    for (const action of ACTIONS) {
      for (const feature of edits[action] ?? []) {
        const id = idOf(feature);
        if (!layer.unsaved.has(id)) layer.edited(layer.source.getFeatureById(id) ?? feature, action);
      }
    }
    this.#requestSave();
  }

  #requestSave(): void {
    this.#savesUnderWay++;
    this.#queue = this.#queue.then(() => this.#save());
  }

  async #save(): Promise<void> {
    const { opened, editor } = this.#options;
    // One act of the user's, such as splitting a line, can be several requests. They are saved together.
    await new Promise((resolve) => setTimeout(resolve));
    try {
      const [created, ...others] = await this.#saver.save(await opened);
      this.#failure = undefined;
      // With autoForm the editor does not wait for the save, and so opens a form that takes no children or files.
      if (created && others.length === 0 && isFormWaitingForSave(created.layerName)) {
        keepingRemoveButton(created.layerName, () =>
          editor()?.editFeatureAttributes(created.id, created.layerName),
        );
      }
    } catch (error) {
      this.#failure = { error };
    }
    this.#savesUnderWay--;
    // Under autosave the editor asks for no save of a delete that, as it saw things, cancelled an insert.
    const isAutoSaving = editor()?.options?.autoSave !== false;
    if (isAutoSaving && !this.#failure && this.hasUnsavedOfflineEdits) this.#requestSave();
    this.#tellFailure();
  }

  #tellFailure(): void {
    if (!this.#failure || this.#savesUnderWay > 0) return;
    const { error } = this.#failure;
    if (isFormOpen() && (error as { code?: string }).code === 'invalid-value') return;
    this.#failure = undefined;
    if (this.hasUnsavedOfflineEdits) this.#options.onFailure(error);
  }

  /** Lets the layers show the changes that they held back. They report their own faults. */
  #catchUp(): void {
    for (const { connection } of this.layers.values()) {
      connection.then(({ binding }) => binding.refresh([])).catch(() => {});
    }
  }
}
