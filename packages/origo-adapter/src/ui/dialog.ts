import type { MapContext } from '../map-context';
import type { Modal } from '../origo';
import { h, render, type Child } from './dom';
import { icon } from './icons';
import { button, buttons, type Tone } from './parts';

/** Origo's modal, with what it lacks for keyboards, screen readers and thumbs. */
export class Dialog {
  readonly #modal: Modal;
  readonly #box: HTMLElement;
  readonly #body = h('div', { class: 'oo-body' });
  readonly #life = new AbortController();
  /** Aborts when the dialog closes. */
  readonly signal = this.#life.signal;

  constructor(app: MapContext, title: string) {
    const opener = document.activeElement as HTMLElement | null;
    const options = {
      target: app.viewer.getId(),
      contentElement: this.#body,
      cls: 'oo-dialog',
      static: true,
    };
    this.#modal = app.origo.ui.Modal(options);
    const layer = document.getElementById(this.#modal.getId()) as HTMLElement;
    const box = (this.#box = layer.querySelector('.o-modal') as HTMLElement);

    const titleId = `${layer.id}-title`;
    const close = { class: 'oo-close', 'aria-label': app.texts.t('close'), onclick: () => this.close() };
    const header = [h('h2', { id: titleId }, title), h('button', close, icon('close'))];
    box.firstElementChild?.replaceChildren(...header);
    Object.assign(box, { role: 'dialog', ariaModal: 'true', tabIndex: -1, lang: app.texts.locale });
    box.setAttribute('aria-labelledby', titleId);
    box.addEventListener('keydown', (event) => this.#onKey(event));

    const behind = [...app.root.children].filter(
      (element): element is HTMLElement => element !== layer && !element.matches('[inert], .oo-spoken'),
    );
    for (const element of behind) element.inert = true;
    box.focus();
    this.onClose(() => {
      for (const element of behind) element.inert = false;
      opener?.focus();
    });
  }

  show(...children: Child[]): void {
    const hadFocus = this.#box.contains(document.activeElement);
    render(this.#body, children);
    if (hadFocus && !this.#box.contains(document.activeElement)) this.#box.focus();
  }

  close(): void {
    if (this.signal.aborted) return;
    this.#modal.closeModal();
    this.#life.abort();
  }

  onClose(listener: () => void): void {
    if (this.signal.aborted) listener();
    else this.signal.addEventListener('abort', listener);
  }

  #onKey(event: KeyboardEvent): void {
    // The map listens on the whole document, and would pan and zoom behind the dialog.
    event.stopPropagation();
    if (event.key === 'Escape') this.close();
    if (event.key !== 'Tab') return;
    const stops = [
      ...this.#box.querySelectorAll<HTMLElement>('button:enabled, input:not([hidden]), summary'),
    ];
    const [leaving, next] = event.shiftKey ? [stops[0], stops.at(-1)] : [stops.at(-1), stops[0]];
    if (event.target !== leaving && !(event.shiftKey && event.target === this.#box)) return;
    event.preventDefault();
    next?.focus();
  }
}

export interface Question<Answer> {
  readonly title: string;
  readonly body: Child;
  readonly choices: readonly (readonly [answer: Answer, label: string, tone?: Tone])[];
  /** The label of the choice that changes nothing; "Cancel" by default. */
  readonly decline?: string;
}

/** Resolves to undefined if the user declines or closes the dialog. */
export function ask<const Answer>(app: MapContext, question: Question<Answer>): Promise<Answer | undefined> {
  const { title, body, choices, decline = app.texts.t('cancel') } = question;
  const dialog = new Dialog(app, title);
  return new Promise((resolve) => {
    const choose = (answer?: Answer) => () => {
      resolve(answer);
      dialog.close();
    };
    dialog.onClose(choose());
    dialog.show(
      body,
      buttons(
        choices.map(([answer, label, tone]) => button(label, choose(answer), { tone })),
        button(decline, choose()),
      ),
    );
  });
}
