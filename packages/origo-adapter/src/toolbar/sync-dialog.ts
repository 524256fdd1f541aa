import type { Edit, OfflineError, SyncOptions, SyncProgress, SyncReport } from '@offline/core';
import type { App } from '../app';
import { isEditStamp } from '../config/config';
import { ask, Dialog } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, verdict } from '../ui/parts';
import { attachmentCard } from './attachment-card';
import { editCard, headingOf, type CardListeners } from './edit-card';
import { exportEdits } from './edits-file';
import type { Status } from './status';
import { versionsTable } from './versions';

const MOST_NAMED = 20;

/** Syncs, and shows what was sent and what needs a decision. Closing the dialog lets the sync go on. */
export async function openSync(app: App, status: Status, first: SyncOptions = {}): Promise<void> {
  const { notices } = app;
  const { t } = app.texts;
  const offline = await app.opened;
  if (!(await settleUnsaved(app))) return;

  const dialog = new Dialog(app, t('syncTitle'));
  /** Of every sync in this dialog, so that sending one more edit hides nothing that the user has yet to read. */
  const reports: SyncReport[] = [];
  const sent: Edit[] = [];
  let isSyncing = false;
  let failure: unknown;
  let progress: SyncProgress | undefined;
  let stop = new AbortController();

  async function sync(options: SyncOptions = {}): Promise<void> {
    [isSyncing, failure, progress, stop] = [true, undefined, undefined, new AbortController()];
    draw();
    await send(options).catch((error: unknown) => (failure = error));
    isSyncing = false;
    draw();
  }

  async function send(options: SyncOptions): Promise<void> {
    await status.refresh();
    const before = status.edits;
    const onProgress = (now: SyncProgress) => ((progress = now), draw());
    const report = await offline.sync({
      ...options,
      layers: app.featureStores,
      signal: stop.signal,
      onProgress,
    });
    await status.refresh();
    const left = new Set(status.edits.map(keyOf));
    sent.push(...before.filter((edit) => !left.has(keyOf(edit))));
    reports.push(report);
    const summary = t(report.ok ? 'syncOk' : 'syncNotOk');
    if (dialog.signal.aborted) notices.toast(report.ok ? 'success' : 'warning', summary);
    else notices.speak(summary);
  }

  const listeners: CardListeners = {
    async onDecided(sends) {
      if (!sends) await status.refresh();
      const wasLast = status.unsynced.length > 0 && status.setAside.length === 0;
      if (sends || wasLast) await sync({ reread: reports.at(-1)?.errors.length !== 0 });
    },
    onLeave: () => dialog.close(),
  };

  function sentList(): Child {
    const count = reports.reduce((sum, report) => sum + report.sent, 0);
    if (count === 0) return h('p', {}, t('nothingSent'));
    const named = sent.slice(0, MOST_NAMED).map((edit) => facts(...headingOf(app, edit)));
    // Another tab may have sent or made edits meanwhile. The list is then left out, and the count still holds.
    return h(
      'p',
      {},
      t('sent', { count }),
      sent.length === count && [named, count > MOST_NAMED && facts('…')],
    );
  }

  function outOfView(): Child {
    const hidden = reports.flatMap((report) => report.outOfView);
    const named = hidden.slice(0, MOST_NAMED).map(({ layer, id }) => {
      const edit = sent.find((each) => keyOf(each) === keyOf({ layer, id }));
      return edit ? facts(...headingOf(app, edit)) : facts(app.titleOf(layer), id);
    });
    return hidden.length > 0 && verdict(false, t('outOfView', { count: hidden.length }), named);
  }

  function differences(kind: 'overwritten' | 'superseded' | 'altered'): Child {
    const listed = reports
      .flatMap((report) => report[kind])
      .filter(({ layer, field }) => {
        const config = app.layerOf(layer)?.config;
        return kind !== 'overwritten' || !config || !isEditStamp(config, field);
      });
    return (
      listed.length > 0 && h('section', {}, h('h3', {}, t(kind)), versionsTable(app, listed, { named: true }))
    );
  }

  function draw(): void {
    if (isSyncing) return dialog.show(syncing(app, progress, () => stop.abort()));
    if (failure) return dialog.show(notices.problem(failure));
    const { unsynced: edits, setAside } = status;
    const errors = reports.at(-1)?.errors ?? [];
    const waiting = edits.filter(({ state }) => state === 'waiting').length;
    const unconfirmed = edits.length - setAside.length - waiting;
    const doubles = reports.flatMap(({ doublesRemoved }) => doublesRemoved).length;
    const isDone = edits.length === 0 && errors.length === 0;
    dialog.show(
      verdict(isDone, h('strong', {}, t(isDone ? 'syncOk' : 'syncNotOk'))),
      sentList(),
      doubles > 0 && h('p', {}, t('doublesRemoved', { count: doubles })),
      outOfView(),
      waiting > 0 && h('p', {}, t('waiting', { count: waiting })),
      unconfirmed > 0 && h('p', {}, t('unconfirmed', { count: unconfirmed })),
      errors.map((error) => problemWithWayOn(app, error, sync)),
      setAside.length > 0 &&
        h(
          'section',
          { 'data-key': 'set-aside' },
          h('h3', {}, t('setAside', { count: setAside.length })),
          setAside.map((each) =>
            'featureId' in each
              ? attachmentCard(app, each, listeners)
              : editCard(app, status, each, listeners),
          ),
        ),
      (['overwritten', 'superseded', 'altered'] as const).map(differences),
      buttons(
        (edits.length > setAside.length || errors.length > 0) &&
          button(t('syncAgain'), () => sync(), { tone: 'primary' }),
        edits.length > 0 &&
          button(
            t('exportEdits'),
            notices.attempt(() => exportEdits(app)),
          ),
        button(t('close'), () => dialog.close(), { tone: isDone ? 'primary' : undefined }),
      ),
    );
  }

  dialog.onClose(status.watch(draw));
  await sync(first);
}

/** The bar follows the files, once there are any on their way. */
function syncing({ texts }: App, progress: SyncProgress | undefined, cancel: () => void): Child {
  const { bytes = 0, totalBytes = 0 } = progress ?? {};
  const value = bytes > 0 && bytes < totalBytes ? bytes / totalBytes : undefined;
  return [
    h('p', { role: 'status' }, texts.t('syncing')),
    h('progress', { 'aria-label': texts.t('syncing'), value }),
    totalBytes > 0 && facts(texts.t('filesSent', { done: texts.size(bytes), total: texts.size(totalBytes) })),
    buttons(button(texts.t('cancel'), cancel)),
  ];
}

const keyOf = ({ layer, id }: Pick<Edit, 'layer' | 'id'>) => `${layer} ${id}`;

/** An error, and where sync has stopped to protect the data, the deliberate way past it. */
export function problemWithWayOn(
  app: App,
  error: OfflineError,
  sync: (options: SyncOptions) => Promise<void>,
): Child {
  const { notices, texts } = app;
  const { overrule, layer } = error;
  if (!overrule || layer === undefined) return notices.problem(error);
  const goOn = notices.attempt(async () => {
    const isSure = await ask(app, {
      title: texts.t(overrule),
      body: h('p', {}, texts.t(`${overrule}Question`, { layer: app.titleOf(layer) })),
      choices: [[true, texts.t(`${overrule}Answer`), 'danger']],
    });
    if (isSure) await sync({ [overrule]: [layer] });
  });
  return h('section', {}, notices.problem(error), buttons(button(texts.t(overrule), goOn)));
}

/** Resolves to whether to go on. */
async function settleUnsaved(app: App): Promise<boolean> {
  const { t } = app.texts;
  await app.editor.idle();
  if (!app.editor.hasUnsavedEdits) return true;
  const answer = await ask(app, {
    title: t('unsavedTitle'),
    body: h('p', {}, t('unsavedQuestion')),
    choices: [
      ['save', t('saveAndSync'), 'primary'],
      ['skip', t('syncWithout')],
    ],
  });
  return answer === 'save' ? app.editor.saveAll() : answer === 'skip';
}
