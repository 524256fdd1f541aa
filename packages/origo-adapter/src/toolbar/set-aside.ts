import { isTemporaryId, type Edit, type FeatureLayer, type Side } from '@offline/core';
import type { App } from '../app';
import { attributesOf } from '../config/config';
import type { TextKey } from '../texts/texts';
import { ask } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, type Tone } from '../ui/parts';
import { versionsTable } from './versions';

interface Listeners {
  readonly onDecided: () => Promise<void>;
  /** The user wants to see the map. */
  readonly onLeave: () => void;
}

/** The feature by its first text attribute, its layer, and what was done to it. */
export function headingOf(app: App, { layer, id, kind, feature }: Edit): [name: string, ...facts: string[]] {
  const config = app.layerOf(layer)?.config;
  const shown = config ? attributesOf(config).map(({ name = '' }) => feature.properties[name]) : [];
  const text = [...shown, ...Object.values(feature.properties)].find(
    (value) => typeof value === 'string' && value.trim(),
  );
  const name = text?.toString().slice(0, 60) ?? (kind === 'insert' ? app.titleOf(layer) : id);
  return [name, app.titleOf(layer), app.texts.t(`${kind}Kind`)];
}

/** An edit that sync has set aside, with its reason and the ways on. */
export function setAsideCard(app: App, edit: Edit, { onDecided, onLeave }: Listeners): Child {
  const { t } = app.texts;
  const { id, layer, feature, reason } = edit;
  if (!reason) return undefined;
  const { code, differences, message } = reason;
  const situation = code === 'uncertain' ? doubtOf(edit) : code;
  const [name, ...about] = headingOf(app, edit);
  const hasMarks = code === 'conflict' && edit.kind !== 'delete' && differences.length > 1;

  const decide =
    (act: (stored: FeatureLayer, card: Element) => Promise<unknown>) =>
    async ({ target, detail }: UIEvent) => {
      // A decided card makes way for the next, whose button the second tap of a double tap would meet.
      if (detail > 1) return;
      const card = (target as Element).closest('article') as Element;
      try {
        const connection = await app.editor.layers.get(app.layerOf(layer)?.config.name ?? '')?.connection;
        if (connection) await act(connection.stored, card);
        await onDecided();
      } catch (error) {
        app.notices.fault(error);
      }
    };

  async function discard(stored: FeatureLayer): Promise<void> {
    const body = h('p', {}, t('discardQuestion', { name }));
    const isSure = await ask(app, {
      title: t('discardTitle'),
      body,
      choices: [[true, t('discard'), 'danger']],
    });
    if (isSure) await stored.discard(id);
  }

  function showInMap(): void {
    const extent = new app.origo.ol.format.GeoJSON().readGeometry(feature.geometry)?.getExtent();
    if (!extent) return;
    onLeave();
    app.viewer
      .getMap()
      .getView()
      .fit(extent, { padding: [48, 48, 160, 48] });
  }

  const choice = (label: TextKey, act: Parameters<typeof decide>[0], tone?: Tone) =>
    button(t(label), decide(act), { tone });
  const retry = (stored: FeatureLayer) => stored.retry(id);
  const drop = (stored: FeatureLayer) => stored.discard(id);

  function choices(): Child {
    if (hasMarks) return choice('keepChosen', (stored, card) => stored.resolve(id, marksIn(card)), 'primary');
    switch (situation) {
      case 'conflict':
        return [
          choice('keepMine', (stored) => stored.resolve(id, 'local')),
          choice('keepTheirs', (stored) => stored.resolve(id, 'server')),
        ];
      case 'double':
        return [choice('keepBoth', drop), choice('deleteCopy', retry, 'danger')];
      case 'withdrawn':
        return choice('understood', drop);
      default:
        return [
          choice(code === 'deleted' ? 'createAgain' : 'sendAgain', retry),
          choice('discard', discard, 'danger'),
        ];
    }
  }

  const key = `${layer} ${id}`;
  return h(
    'article',
    { class: 'oo-card', 'aria-label': name, 'data-key': key },
    h('h4', {}, name, situation === 'double' ? facts(app.titleOf(layer), id) : facts(...about)),
    h(
      'div',
      {},
      t(`${situation}Reason`),
      code !== 'conflict' && app.notices.details(message, { open: code === 'rejected' }),
    ),
    differences.length > 0 && versionsTable(app, differences, { marks: hasMarks ? key : undefined }),
    buttons(choices(), feature.geometry && button(t('showInMap'), showInMap)),
  );
}

/** An uncertain delete is either sync's own, of what may be a second copy, or of a new feature with no server id. */
function doubtOf({ kind, id }: Edit): 'uncertain' | 'double' | 'withdrawn' {
  if (kind !== 'delete') return 'uncertain';
  return isTemporaryId(id) ? 'withdrawn' : 'double';
}

function marksIn(card: Element): Record<string, Side> {
  const marked = [...card.querySelectorAll<HTMLInputElement>('input:checked')];
  return Object.fromEntries(marked.map(({ dataset, value }) => [dataset.field ?? '', value as Side]));
}
