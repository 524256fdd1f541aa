import type { App } from '../app';
import { Dialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { button, buttons, verdict } from '../ui/parts';
import { exportEdits } from './edits-file';
import type { Status } from './status';
import { openSync } from './sync-dialog';

/** Removes this app's local data, once the user knows what goes with it. */
export async function openClear(app: App, status: Status): Promise<void> {
  const { notices, editor } = app;
  const { t } = app.texts;
  const offline = await app.opened;
  await editor.idle();
  await status.refresh();
  const dialog = new Dialog(app, t('clearTitle'));

  async function clear(discardEdits: boolean): Promise<void> {
    dialog.close();
    await offline.clear({ layers: app.stores(), discardEdits });
    await editor.discardUnsaved();
    notices.toast('success', t('cleared'));
  }

  function syncFirst(): Promise<void> {
    dialog.close();
    return openSync(app, status);
  }

  function draw(): void {
    const count = (status.readiness?.unsyncedEdits ?? 0) + editor.unsavedCount;
    const cancel = button(t('cancel'), () => dialog.close());
    dialog.show(
      h('p', {}, t('clearQuestion')),
      count > 0 && verdict(false, t('clearWarning', { count })),
      count > 0
        ? buttons(
            button(t('syncFirst'), notices.attempt(syncFirst), { tone: 'primary' }),
            button(t('exportEdits'), notices.attempt(saveAndExport)),
            button(
              t('clearAnyway'),
              notices.attempt(() => clear(true)),
              { tone: 'danger' },
            ),
            cancel,
          )
        : buttons(
            button(
              t('clear'),
              notices.attempt(() => clear(false)),
              { tone: 'danger' },
            ),
            cancel,
          ),
    );
  }

  async function saveAndExport(): Promise<void> {
    if (!editor.hasUnsavedOfflineEdits || (await editor.saveAll())) await exportEdits(app);
  }

  dialog.onClose(status.watch(draw));
  draw();
}
