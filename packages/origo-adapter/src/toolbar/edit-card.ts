import {
  isTemporaryId,
  type Edit,
  type Extent,
  type FeatureLayer,
  type Properties,
  type Side,
} from '@offline/core';
import type { App } from '../app';
import { attributesOf } from '../config/config';
import { editorCan, openForm } from '../editor/open-editor';
import type { TextKey } from '../texts/texts';
import { ask } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, type Tone } from '../ui/parts';
import type { Status } from './status';
import { shownValue, versionsTable } from './versions';

export interface CardListeners {
  /** `sends` is true where the user has asked for the edit to be sent. */
  readonly onDecided: (sends: boolean) => Promise<void>;
  /** The user wants to see the map. */
  readonly onLeave: () => void;
}

/** A feature's first text attribute. */
export function featureName(app: App, layer: string, properties: Properties): string | undefined {
  const config = app.layerOf(layer)?.config;
  const shown = config ? attributesOf(config).map(({ name = '' }) => properties[name]) : [];
  const text = [...shown, ...Object.values(properties)].find(
    (value) => typeof value === 'string' && value.trim(),
  );
  return text?.toString().slice(0, 60);
}

/** The feature by its name, its layer, and what was done to it. */
export function headingOf(app: App, { layer, id, kind, feature }: Edit): [name: string, ...facts: string[]] {
  const name = featureName(app, layer, feature.properties) ?? (kind === 'insert' ? app.titleOf(layer) : id);
  return [name, app.titleOf(layer), app.texts.t(`${kind}Kind`)];
}

/** An unsynced edit, with the reason if it is set aside, and the ways on. */
export function editCard(app: App, status: Status, edit: Edit, { onDecided, onLeave }: CardListeners): Child {
  const { viewer, notices, texts } = app;
  const { t } = texts;
  const { id, layer, kind, feature, reason } = edit;
  const situation = situationOf(edit);
  const differences = reason?.differences ?? [];
  const [name, ...about] = headingOf(app, edit);
  const hasMarks = situation === 'conflict' && kind !== 'delete' && differences.length > 1;
  const uses = [...app.editor.layers.values()].filter(({ config }) => config.offlineStoreName === layer);
  const withForm = uses.find((use) => editorCan(viewer, 'updateAttributes', use));

  /** `act` resolves to false if the user thinks better of it. */
  function choice(
    label: TextKey,
    act: (stored: FeatureLayer, card: Element) => Promise<unknown>,
    { tone, sends = false }: { tone?: Tone; sends?: boolean } = {},
  ): Child {
    async function decide({ target, detail }: UIEvent): Promise<void> {
      // A decided card makes way for the next, whose button the second tap of a double tap would meet.
      if (detail > 1) return;
      const card = (target as Element).closest('article') as Element;
      const connection = await uses[0]?.connection;
      if (connection && (await act(connection.stored, card)) !== false) await onDecided(sends);
    }
    return button(t(label), notices.attempt(decide), { tone });
  }

  const retry = (stored: FeatureLayer) => stored.retry(id);
  const drop = (stored: FeatureLayer) => stored.discard(id);

  function dropIfSure(label: 'discard' | 'undo'): Child {
    async function askFirst(stored: FeatureLayer): Promise<unknown> {
      const body = h('p', {}, t(`${label}Question`, { name }));
      const title = t(`${label}Title`);
      return (await ask(app, { title, body, choices: [[true, t(label), 'danger']] })) ? drop(stored) : false;
    }
    return choice(label, askFirst, { tone: 'danger' });
  }

  function showInMap(): Extent | undefined {
    onLeave();
    if (!feature.geometry) return undefined;
    viewer.getLayer((withForm ?? uses[0])?.config.name ?? '')?.setVisible(true);
    return status.marks.highlight(feature.geometry) as unknown as Extent;
  }

  function choices(): Child {
    const form =
      withForm &&
      kind !== 'delete' &&
      button(
        t('edit'),
        notices.attempt(() => openForm(viewer, withForm, id, showInMap())),
        { tone: situation === 'rejected' ? 'primary' : undefined },
      );
    if (hasMarks)
      return choice('keepChosen', (stored, card) => stored.resolve(id, marksIn(card)), { tone: 'primary' });
    switch (situation) {
      case 'waiting':
        return [form, dropIfSure('undo')];
      case 'unconfirmed':
        return form;
      case 'conflict':
        return [
          choice('keepMine', (stored) => stored.resolve(id, 'local')),
          choice('keepTheirs', (stored) => stored.resolve(id, 'server')),
        ];
      case 'double':
        return [choice('keepBoth', drop), choice('deleteCopy', retry, { tone: 'danger', sends: true })];
      case 'withdrawn':
        return choice('understood', drop);
      case 'hidden':
        return dropIfSure('discard');
      case 'deleted':
        return [choice('createAgain', retry, { sends: true }), dropIfSure('discard')];
      default:
        return [form, choice('sendAgain', retry, { sends: true }), dropIfSure('discard')];
    }
  }

  function explanation(): Child {
    if (situation === 'waiting') return kind === 'update' && changedFields(app, edit);
    const { refusal, message } = reason ?? {};
    const details = notices.details(message, { open: situation === 'rejected' && !refusal });
    return h(
      'div',
      {},
      refusalText(app, edit) ?? t(`${situation}Reason`),
      situation !== 'conflict' && details,
    );
  }

  const key = `${layer} ${id}`;
  const subtitle = situation === 'double' ? [app.titleOf(layer), id] : [...about, texts.age(edit.savedAt)];
  const show = feature.geometry && button(t(reason ? 'showInMap' : 'show'), showInMap);
  return h(
    'article',
    { class: 'oo-card', 'aria-label': name, 'data-key': key },
    h('h4', {}, name, facts(...subtitle)),
    explanation(),
    differences.length > 0 && versionsTable(app, differences, { marks: hasMarks ? key : undefined }),
    reason ? buttons(choices(), show) : buttons(show, choices()),
  );
}

/** An uncertain delete is either sync's own, of what may be a second copy, or of a new feature with no server id. */
function situationOf({ kind, id, state, reason }: Edit) {
  if (!reason) return state === 'waiting' ? 'waiting' : 'unconfirmed';
  if (reason.hidden) return 'hidden';
  if (reason.code !== 'uncertain' || kind !== 'delete') return reason.code;
  return isTemporaryId(id) ? 'withdrawn' : 'double';
}

function changedFields(app: App, { layer, properties, geometry }: Edit): Child {
  const lines = Object.entries(properties).map(([field, value]) => [
    `${app.notices.fieldTitle(layer, field)}: `,
    shownValue(app, value),
  ]);
  if (geometry !== undefined) lines.push([app.texts.t('geometry')]);
  return h(
    'div',
    {},
    lines.map((line) => h('p', { class: 'oo-brief' }, line)),
  );
}

function refusalText({ notices, texts: { t } }: App, { layer, kind, reason }: Edit): string | undefined {
  if (!reason?.refusal) return undefined;
  const { kind: cause, field } = reason.refusal;
  if (cause === 'no-permission') return t(cause);
  if (cause === 'foreign-key' && kind === 'delete') return t('hasChildren');
  return t(cause, {
    field: field ? t('theField', { title: notices.fieldTitle(layer, field) }) : t('aField'),
  });
}

function marksIn(card: Element): Record<string, Side> {
  const marked = [...card.querySelectorAll<HTMLInputElement>('input:checked')];
  return Object.fromEntries(marked.map(({ dataset, value }) => [dataset.field ?? '', value as Side]));
}
