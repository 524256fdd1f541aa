import type { Edit, SyncReport } from '@offline/core';
import type { App } from '../app';
import { isEditStamp } from '../config/config';
import { ask, Dialog } from '../ui/dialog';
import { h, type Child } from '../ui/dom';
import { button, buttons, facts, verdict } from '../ui/parts';
import { exportEdits, importEdits } from './edits-file';
import { headingOf, setAsideCard } from './set-aside';
import { versionsTable } from './versions';

/** Syncs, and shows what was sent and what needs a decision. Closing the dialog lets the sync go on. */
export async function openSync(app: App): Promise<void> {
  const { notices } = app;
  const { t } = app.texts;
  const offline = await app.opened;
  if (!(await settleUnsaved(app))) return;

  const dialog = new Dialog(app, t('syncTitle'));
  const layers = app.featureStores;
  const readEdits = async () => (await offline.edits()).filter(({ layer }) => layers.includes(layer));
  const attempt = (act: () => Promise<unknown>) => () =>
    act().catch((error: unknown) => notices.fault(error));
  let report: SyncReport | undefined;
  let edits: Edit[] = [];
  let sent: Edit[] = [];
  let note: Child;

  async function sync(): Promise<void> {
    [report, note] = [undefined, undefined];
    draw();
    const before = await readEdits();
    const outcome = await offline.sync({ layers });
    edits = await readEdits();
    sent = before.filter(({ layer, id }) => !edits.some((edit) => edit.layer === layer && edit.id === id));
    report = outcome;
    const summary = t(report.ok ? 'syncOk' : 'syncNotOk');
    if (dialog.signal.aborted) notices.toast(report.ok ? 'success' : 'warning', summary);
    else notices.speak(summary);
    draw();
  }

  async function reread(): Promise<void> {
    edits = await readEdits();
    draw();
  }

  async function importFile(): Promise<void> {
    note = await importEdits(app).then(
      (count) => verdict(true, t('imported', { count })),
      (error: unknown) => verdict(false, t('importFailed'), notices.details(error)),
    );
    await reread();
  }

  function sentList(count: number): Child {
    if (count === 0) return h('p', {}, t('nothingSent'));
    const items = sent.map((edit) => facts(...headingOf(app, edit)));
    // Another tab may have sent or made edits meanwhile. The list is then left out, and the count still holds.
    return h(
      'p',
      {},
      t('sent', { count }),
      sent.length === count && items.slice(0, 20),
      items.length > 20 && facts('…'),
    );
  }

  function draw(): void {
    if (!report)
      return dialog.show(
        h('p', { role: 'status' }, t('syncing')),
        h('progress', { 'aria-label': t('syncing') }),
      );
    const { errors, sent: sentCount, doublesRemoved } = report;
    const setAside = edits.filter(({ state }) => state === 'set-aside');
    const waiting = edits.length - setAside.length;
    const isDone = edits.length === 0 && errors.length === 0;
    const decisions = { onDecided: reread, onLeave: () => dialog.close() };
    dialog.show(
      verdict(isDone, h('strong', {}, t(isDone ? 'syncOk' : 'syncNotOk'))),
      sentList(sentCount),
      doublesRemoved.length > 0 && h('p', {}, t('doublesRemoved', { count: doublesRemoved.length })),
      waiting > 0 && h('p', {}, t('waiting', { count: waiting })),
      errors.map((error) => notices.problem(error)),
      setAside.length > 0 &&
        h(
          'section',
          { 'data-key': 'set-aside' },
          h('h3', {}, t('setAside', { count: setAside.length })),
          setAside.map((edit) => setAsideCard(app, edit, decisions)),
        ),
      (['overwritten', 'superseded', 'altered'] as const).map((kind) => {
        const differences = (report?.[kind] ?? []).filter(({ layer, field }) => {
          const config = app.layerOf(layer)?.config;
          return kind !== 'overwritten' || !config || !isEditStamp(config, field);
        });
        return (
          differences.length > 0 &&
          h('section', {}, h('h3', {}, t(kind)), versionsTable(app, differences, { named: true }))
        );
      }),
      note,
      buttons(
        (waiting > 0 || errors.length > 0) && button(t('syncAgain'), attempt(sync), { tone: 'primary' }),
        edits.length > 0 &&
          button(
            t('exportEdits'),
            attempt(() => exportEdits(app)),
          ),
        button(t('importEdits'), attempt(importFile)),
        button(t('close'), () => dialog.close(), { tone: isDone ? 'primary' : undefined }),
      ),
    );
  }

  await sync().catch((error: unknown) => dialog.show(notices.problem(error)));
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
