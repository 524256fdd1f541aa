import type { FeatureLayer, UnsyncedAttachment } from '@offline/core';
import type { App } from '../app';
import { showFile } from '../attachments/show-file';
import { ask } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, type Tone } from '../ui/parts';
import { featureName, type CardListeners } from './edit-card';

/** An unsynced attachment, with the reason if it is set aside, and the ways on. */
export function attachmentCard(
  app: App,
  attachment: UnsyncedAttachment,
  { onDecided }: CardListeners,
): Child {
  const { notices, texts } = app;
  const { t } = texts;
  const { layer, featureId, id, kind, name, size, reason } = attachment;
  const use = [...app.editor.layers.values()].find(({ config }) => config.offlineStoreName === layer);

  function choice(label: string, act: (stored: FeatureLayer) => Promise<void>, tone?: Tone): Child {
    // A decided card makes way for the next, whose button the second tap of a double tap would meet.
    const once = async ({ detail }: UIEvent) => detail <= 1 && use && act((await use.connection).stored);
    return button(label, notices.attempt(once), { tone });
  }

  const dropLabel = t(reason ? 'discard' : 'undo');
  async function drop(stored: FeatureLayer): Promise<void> {
    const body = h('p', {}, t('discardFileQuestion', { name }));
    const choices = [[true, dropLabel, 'danger']] as const;
    if (kind === 'attach' && !(await ask(app, { title: dropLabel, body, choices }))) return;
    // A waiting file may have arrived unseen, and only a detach takes it off the server.
    await (kind === 'attach' && !reason
      ? stored.detach(featureId, id)
      : stored.discardAttachment(featureId, id));
    await onDecided(false);
  }
  const retry = (stored: FeatureLayer) => stored.retryAttachment(featureId, id).then(() => onDecided(true));

  const code = reason?.code === 'deleted' ? 'orphaned' : reason?.code;
  const owner = featureName(app, layer, attachment.properties) ?? app.titleOf(layer);
  return h(
    'article',
    { class: 'oo-card', 'aria-label': name, 'data-key': `${layer} ${featureId} ${id}` },
    h(
      'h4',
      {},
      name,
      facts(owner, t(`${kind}Kind`), size > 0 && texts.size(size), texts.age(attachment.savedAt)),
    ),
    code && h('div', {}, t(`${code}File`), notices.details(reason?.message)),
    buttons(
      kind === 'attach' && choice(t('show'), (stored) => showFile(app, stored, featureId, id)),
      code && code !== 'orphaned' && choice(t('sendAgain'), retry),
      choice(dropLabel, drop, 'danger'),
    ),
  );
}
