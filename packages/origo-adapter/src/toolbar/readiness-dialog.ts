import type { App } from '../app';
import { Dialog } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, verdict } from '../ui/parts';
import type { Status } from './status';
import { openSync } from './sync-dialog';

/** The four things behind "Ready for the field". */
export function openReadiness(app: App, status: Status): void {
  const { t } = app.texts;
  const dialog = new Dialog(app, t('readyTitle'));

  /** On iOS the installed app has storage of its own, so edits that stay in the browser would seem lost. */
  function homeScreenAdvice(hasEdits: boolean): Child {
    if (matchMedia('(display-mode: standalone)').matches) return undefined;
    const syncFirst = app.notices.attempt(() => (dialog.close(), openSync(app, status)));
    return h(
      'section',
      {},
      h('p', {}, t(hasEdits ? 'syncBeforeInstalling' : 'installAdvice')),
      hasEdits && buttons(button(t('syncFirst'), syncFirst, { tone: 'primary' })),
    );
  }

  function draw(): void {
    if (!status.readiness) return;
    const { appCached = false, completeAreas, incompleteAreas, persistent, unsyncedEdits } = status.readiness;
    dialog.show(
      verdict(appCached, t(appCached ? 'appCached' : 'appNotCached')),
      completeAreas > 0 && verdict(true, t('areasComplete', { count: completeAreas })),
      incompleteAreas > 0 && verdict(false, t('areasIncomplete', { count: incompleteAreas })),
      completeAreas + incompleteAreas === 0 && verdict(false, t('noAreas')),
      verdict(
        unsyncedEdits === 0,
        t(unsyncedEdits === 0 ? 'allSynced' : 'someUnsynced', { count: unsyncedEdits }),
        facts(status.lastSyncText),
      ),
      verdict(persistent, t(persistent ? 'persistent' : 'notPersistent')),
      !persistent && homeScreenAdvice(unsyncedEdits + app.editor.unsavedCount > 0),
    );
  }

  dialog.onClose(status.watch(draw));
  draw();
  void status.refresh();
}
