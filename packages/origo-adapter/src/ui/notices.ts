import { OfflineError } from '@offline/core';
import type { MapContext } from '../map-context';
import { attributesOf } from '../config/config';
import type { Message } from '../texts/texts';
import { ask, Dialog } from './dialog';
import { escapeHtml, h, type Child } from './dom';
import { button, buttons, verdict } from './parts';

/** Tells the user what happened. Works with or without the toolbar. */
export class Notices {
  readonly #app: MapContext;
  readonly #spoken = h('div', { class: 'oo-spoken', role: 'status' });
  #startProblems: (() => Child)[] = [];
  #startDialog: Dialog | undefined;
  #isAskingAboutSave = false;

  constructor(app: MapContext) {
    this.#app = app;
    this.#spoken.lang = app.texts.locale;
    app.root.append(this.#spoken);
  }

  toast(status: 'success' | 'info' | 'warning' | 'danger', text: string): void {
    this.#app.viewer.getLogger().createToast({ status, title: '', message: escapeHtml(text) });
    this.speak(text);
  }

  /** For screen readers. */
  speak(text: string): void {
    this.#spoken.textContent = text;
  }

  /** Something failed that the user did not just ask for. */
  fault(error: unknown): void {
    console.error(error);
    this.toast('danger', this.sentenceFor(error));
  }

  /** For a button: whatever goes wrong in `act` is told. */
  attempt<Arguments extends unknown[]>(act: (...given: Arguments) => unknown) {
    return async (...given: Arguments): Promise<void> => {
      try {
        await act(...given);
      } catch (error) {
        this.fault(error);
      }
    };
  }

  /** Problems of one start-up are shown together, once Origo has put up the map. */
  atStart(message: Message, cause?: unknown): void {
    const { t } = this.#app.texts;
    console.error(t(...message), ...(cause ? [cause] : []));
    this.#startProblems.push(() => verdict(false, t(...message), this.details(cause)));
    setTimeout(() => {
      if (this.#startProblems.length === 0) return;
      const dialog = (this.#startDialog ??= new Dialog(this.#app, t('startProblems')));
      dialog.onClose(() => ([this.#startProblems, this.#startDialog] = [[], undefined]));
      const close = button(t('close'), () => dialog.close());
      dialog.show(
        this.#startProblems.map((problem) => problem()),
        buttons(close),
      );
    });
  }

  async saveFailed(error: unknown): Promise<void> {
    if (this.#isAskingAboutSave) return;
    const { editor, texts } = this.#app;
    const { t } = texts;
    this.#isAskingAboutSave = true;
    const answer = await ask(this.#app, {
      title: t('notSaved'),
      body: [this.problem(error), h('p', {}, t('notSavedText'))],
      choices: [
        ['retry', t('tryAgain'), 'primary'],
        ['discard', t('discardUnsaved'), 'danger'],
      ],
      decline: t('keepEditing'),
    });
    this.#isAskingAboutSave = false;
    if (answer === 'retry') await editor.saveAll();
    if (answer === 'discard') await editor.discardUnsaved().catch((fault: unknown) => this.fault(fault));
  }

  problem(error: unknown): HTMLElement {
    return verdict(false, this.sentenceFor(error), this.details(error));
  }

  /** The library and the servers speak English, which is kept apart from the user's language. */
  details(cause: unknown, { open = false } = {}): Child {
    const message = cause instanceof Error ? cause.message : cause;
    if (typeof message !== 'string') return undefined;
    const summary = h('summary', {}, this.#app.texts.t('details'));
    return h('details', { open }, summary, h('p', { lang: 'en' }, message));
  }

  sentenceFor(error: unknown): string {
    const { texts } = this.#app;
    if (!(error instanceof OfflineError)) return texts.error(undefined);
    const { code, layer, field, overrule } = error;
    if (layer === undefined) return texts.error(code);
    let text = overrule ? texts.t(`${overrule}Reason`) : texts.error(code);
    if (field) text = texts.t('invalidField', { field: this.fieldTitle(layer, field) });
    return texts.t('layerSays', { layer: this.#app.titleOf(layer), text });
  }

  fieldTitle(store: string, field: string): string {
    if (field === 'geometry') return this.#app.texts.t('geometry');
    const config = this.#app.layerOf(store)?.config;
    const title = config && attributesOf(config).find(({ name }) => name === field)?.title;
    return title?.replace(/:?\s*$/, '') || field;
  }
}
