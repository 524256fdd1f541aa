import { h } from './dom';

/** The app shell puts its notice along the bottom of the page, which is where Origo has its editor and legend. */
const UPDATE_NOTICE = 'offline-app-shell-notice';

/** The place for what stays on the map: between Origo's controls, and beneath whatever they open. */
export function noticeBoard(main: HTMLElement, lang: string, signal: AbortSignal): HTMLElement {
  const board = h('div', { class: 'oo-notices no-print', lang });
  main.prepend(board);
  // The notice speaks the page's language. Where the map is the whole page, that is the one chosen in Origo.
  if (main.closest('body > * > .o-map')) document.documentElement.lang = lang;

  function takeUpdateNotice(): void {
    const notice = document.getElementById(UPDATE_NOTICE);
    if (notice?.parentElement === document.body) board.append(notice);
  }
  const page = new MutationObserver(takeUpdateNotice);
  page.observe(document.body, { childList: true });
  takeUpdateNotice();
  signal.addEventListener('abort', () => {
    page.disconnect();
    document.body.append(...board.querySelectorAll(`#${UPDATE_NOTICE}`));
  });
  return board;
}
