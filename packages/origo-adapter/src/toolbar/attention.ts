import type { ErrorCode, OfflineError } from '@offline/core';
import type { App } from '../app';
import { h, render } from '../ui/dom';
import { verdict } from '../ui/parts';
import { openEdits } from './edits-dialog';
import type { Status } from './status';
import { openSync } from './sync-dialog';

/** A later sync may well get past these by itself. An edit that is `blocked` waits for one that is set aside. */
const QUIET: readonly ErrorCode[] = [
  'offline',
  'timeout',
  'server-error',
  'bad-reply',
  'blocked',
  'cancelled',
];

/** With `autoSync` no one reads the report, so whatever needs the user stays on the map until it is dealt with. */
export function callForAttention(app: App, status: Status): void {
  const { notices, texts } = app;
  const element = h('div', { class: 'oo-attention', role: 'status' });
  let problem: OfflineError | undefined;
  app.board.append(element);

  function draw(): void {
    const count = status.setAside.length;
    const text = count > 0 ? texts.t('setAside', { count }) : problem && texts.t('syncStopped');
    const onclick = notices.attempt(() => (count > 0 ? openEdits(app, status) : openSync(app, status)));
    render(element, text && h('button', { onclick }, verdict(false, text)));
  }

  app.opened.then(
    (offline) =>
      offline.on('sync', ({ errors, outOfView }) => {
        const isOurs = ({ layer }: OfflineError) => layer === undefined || app.layerOf(layer);
        problem = errors.find((error) => isOurs(error) && !QUIET.includes(error.code));
        if (outOfView.length > 0) notices.toast('warning', texts.t('outOfView', { count: outOfView.length }));
        draw();
      }),
    () => {},
  );
  status.watch(draw);
}
