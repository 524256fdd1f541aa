import type { App } from '../app';
import type { TextKey } from '../texts/texts';
import { Dialog } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, verdict } from '../ui/parts';
import { attachmentCard } from './attachment-card';
import { editCard, type CardListeners } from './edit-card';
import { exportEdits, importEdits } from './edits-file';
import type { Status, Unsynced } from './status';
import { openSync } from './sync-dialog';

const PAGE = 30;

/** All that has not reached the server, newest first. Needs no network. */
export function openEdits(app: App, status: Status): void {
  const { notices } = app;
  const { t } = app.texts;
  const dialog = new Dialog(app, t('editsTitle'));
  let most = PAGE;
  let note: Child;

  function sync(): Promise<void> {
    dialog.close();
    return openSync(app, status);
  }

  const listeners: CardListeners = {
    onDecided: (sends) => (sends ? sync() : status.refresh()),
    onLeave: () => dialog.close(),
  };
  const cardOf = (each: Unsynced) =>
    'featureId' in each ? attachmentCard(app, each, listeners) : editCard(app, status, each, listeners);

  async function importFile(): Promise<void> {
    note = await importEdits(app);
    await status.refresh();
  }

  /** One kind of unsynced thing, under a heading that counts them. */
  function section<Item>(heading: TextKey, items: readonly Item[], card: (item: Item) => Child): Child {
    const showMore = () => ((most += PAGE), draw());
    return (
      items.length > 0 &&
      h(
        'section',
        { 'data-key': heading },
        h('h3', {}, t(heading, { count: items.length })),
        items.slice(0, most).map(card),
        items.length > most && button(t('showMore'), showMore),
      )
    );
  }

  function draw(): void {
    const edits = status.unsynced.toSorted((a, b) => b.savedAt - a.savedAt);
    const hasUnsynced = (status.readiness?.unsyncedEdits ?? 0) > 0;
    const { unsavedCount } = app.editor;
    dialog.show(
      hasUnsynced
        ? buttons(button(t('syncNow'), notices.attempt(sync), { tone: 'primary' }))
        : verdict(true, t('allSynced')),
      facts(status.lastSyncText),
      unsavedCount > 0 && verdict(false, t('unsavedCount', { count: unsavedCount })),
      section('setAside', status.setAside, cardOf),
      section(
        'unsynced',
        edits.filter(({ reason }) => !reason),
        cardOf,
      ),
      note,
      buttons(
        hasUnsynced &&
          button(
            t('exportEdits'),
            notices.attempt(() => exportEdits(app)),
          ),
        button(t('importEdits'), notices.attempt(importFile)),
      ),
    );
  }

  dialog.onClose(status.watch(draw));
  draw();
}
