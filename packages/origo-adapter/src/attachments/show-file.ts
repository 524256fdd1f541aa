import type { FeatureLayer } from '@offline/core';
import type { App } from '../app';
import { Dialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { button, buttons } from '../ui/parts';
import { saveFile } from '../ui/save-file';

/** Shows a picture, and hands any other file to the browser to save. A new tab would not open in an installed app. */
export async function showFile(app: App, stored: FeatureLayer, featureId: string, id: string): Promise<void> {
  const { t } = app.texts;
  const { name = id } = (await stored.attachments(featureId)).find((each) => each.id === id) ?? {};
  const blob = await stored.attachment(featureId, id, { fromServer: true }).catch(() => undefined);
  if (!blob) return app.notices.toast('warning', t('fileNotHere'));
  if (!blob.type.startsWith('image/')) return saveFile(blob, name);

  const src = URL.createObjectURL(blob);
  const dialog = new Dialog(app, name);
  dialog.onClose(() => URL.revokeObjectURL(src));
  dialog.show(
    h('img', { class: 'oo-photo', src, alt: name }),
    buttons(
      button(t('saveFile'), () => saveFile(blob, name)),
      button(t('close'), () => dialog.close(), { tone: 'primary' }),
    ),
  );
}
