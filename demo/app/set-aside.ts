import type { Difference, Edit, FeatureLayer, SetAsideReason } from '@offline/core';
import { button, create, line } from './dom';
import type { Editor } from './editor';
import { titleOf } from './styles';

/** An edit that needs a decision: why, and the choices that fit. */
export function setAsideCard(
  edit: Edit,
  reason: SetAsideReason,
  layer: FeatureLayer,
  editor: Editor,
): HTMLElement {
  const { id, kind, feature } = edit;
  const retry = (label: string) => button(label, () => layer.retry(id));
  const discard = (label = 'Discard') => button(label, () => layer.discard(id));
  const fix =
    kind === 'delete' ? '' : button('Fix', () => editor.open(feature, (changes) => layer.retry(id, changes)));
  const choices = {
    conflict: [
      button('Keep mine', () => layer.resolve(id, 'local')),
      button('Keep theirs', () => layer.resolve(id, 'server')),
    ],
    rejected: [fix, retry('Try again'), discard()],
    deleted: [retry('Create it again'), discard()],
    // An edit to a feature that the server hides is sent by itself, once the feature shows.
    uncertain: reason.hidden ? [discard()] : [retry('Send it again'), discard()],
    altered: [fix, discard('Keep theirs')],
    orphaned: [fix, discard()],
  };
  return create(
    'li',
    { className: 'card' },
    create('h3', {}, `Set aside: ${titleOf(feature)}`),
    line('note', reason.message),
    reason.differences.length > 0 ? comparison(reason.differences) : '',
    create('div', { className: 'row' }, ...choices[reason.code]),
  );
}

function comparison(differences: readonly Difference[]): HTMLElement {
  const row = (cell: 'th' | 'td', texts: string[]) =>
    create('tr', {}, ...texts.map((text) => create(cell, {}, text)));
  return create(
    'table',
    {},
    row('th', ['Field', 'Before', 'Mine', 'Theirs']),
    ...differences.map(({ field, before, local, server }) =>
      row('td', [field, ...[before, local, server].map(describe)]),
    ),
  );
}

function describe(value: Difference['local']): string {
  if (value === undefined) return '(deleted)';
  if (value === null) return '(none)';
  if (typeof value !== 'object') return String(value);
  return value.type === 'Point' ? value.coordinates.map(Math.round).join(', ') : value.type;
}
