import type {
  Edit,
  FeatureLayer,
  Offline,
  OfflineError,
  SyncOptions,
  SyncProgress,
  SyncReport,
} from '@offline/core';
import { button, byId, create, keepShowing, line } from './dom';
import type { Editor } from './editor';
import { count, size } from './format';
import { photoItem } from './photos';
import { setAsideCard } from './set-aside';
import { titleOf } from './styles';

const VERBS = { insert: 'Added', update: 'Changed', delete: 'Deleted' };

const DOUBTS = {
  acceptEmpty: {
    reason:
      'The server shows no features at all, so its database may be down. Your features and edits are kept.',
    label: 'The layer really is empty',
    question: 'Remove the layer’s features from this device too? Your changes to them are set aside.',
  },
  acceptSource: {
    reason:
      'The server now seems to hold other data than you edited, so nothing was sent. Your edits are kept.',
    label: 'It is the same data',
    question: 'Send the edits? If the data is not the same, they may change or delete the wrong features.',
  },
};

/** The unsynced edits, and the ways off the device: sync and export. */
export function setUpSync(offline: Offline, layer: FeatureLayer, editor: Editor): void {
  const item = (edit: Edit) =>
    edit.reason ? setAsideCard(edit, edit.reason, layer, editor) : waitingItem(edit, layer);
  const showEdits = keepShowing(async () => {
    const photos = await offline.unsyncedAttachments();
    const edits = [...(await layer.edits()).map(item), ...photos.map((photo) => photoItem(photo, layer))];
    byId('edits').replaceChildren(...edits);
    byId('edit-count').textContent = count(edits.length, 'unsynced edit');
    byId('sync').classList.toggle('primary', edits.length > 0);
  });
  const report = byId('sync-report');
  layer.on('change', ({ cause }) => {
    if (cause === 'edit') report.replaceChildren();
    showEdits();
  });

  function onProgress({ bytes, totalBytes }: SyncProgress): void {
    if (totalBytes > 0)
      report.replaceChildren(line('note', `Syncing… ${size(bytes)} of ${size(totalBytes)} of photos sent.`));
  }

  async function sync(options?: SyncOptions): Promise<void> {
    byId('sync').disabled = true;
    report.replaceChildren(line('note', 'Syncing…'));
    const result = await offline
      .sync({ ...options, onProgress })
      .finally(() => (byId('sync').disabled = false));
    report.replaceChildren(...summary(result), ...result.errors.flatMap((error) => wayOn(error, sync)));
  }
  byId('sync').onclick = () => sync();

  byId('export').onclick = async () => {
    const file = new Blob([JSON.stringify(await offline.exportEdits())], { type: 'application/geo+json' });
    create('a', { href: URL.createObjectURL(file), download: 'edits.geojson' }).click();
  };
  const picker = byId<HTMLInputElement>('import-file');
  byId('import').onclick = () => picker.click();
  picker.onchange = async () => {
    const [file] = picker.files ?? [];
    picker.value = '';
    if (!file) return;
    const { imported, skipped } = await offline.importEdits(file);
    report.replaceChildren(line('ok', `Imported ${count(imported, 'edit')}, skipped ${skipped}.`));
  };
}

function waitingItem({ id, kind, state, feature }: Edit, layer: FeatureLayer): HTMLElement {
  return create(
    'li',
    { className: 'row' },
    line('warning', `${VERBS[kind]} ${titleOf(feature)}`),
    state === 'waiting' ? button('Discard', () => layer.discard(id), 'link') : 'not yet confirmed',
  );
}

function summary({
  ok,
  sent,
  waiting,
  setAside,
  setAsideAttachments,
  outOfView,
  errors,
}: SyncReport): HTMLElement[] {
  const notes = errors.map(({ code, message, overrule }) => {
    if (overrule) return DOUBTS[overrule].reason;
    return code === 'offline' ? 'The server cannot be reached. Your edits are safe on this device.' : message;
  });
  if (outOfView.length > 0) {
    const edits = count(outOfView.length, 'edit');
    notes.push(`The server has stored ${edits}, but does not show the result. Do not enter it again.`);
  }
  return [
    ok
      ? line('ok', `Synced. ${count(sent, 'edit')} sent, and your areas are up to date.`)
      : line(
          'warning',
          `${sent} sent, ${waiting} waiting, ${setAside.length + setAsideAttachments.length} set aside.`,
        ),
    ...[...new Set(notes)].map((note) => line('note', note)),
  ];
}

/** Where sync has stopped to protect the data, the user can say that the server is right. */
function wayOn({ overrule, layer }: OfflineError, sync: (options: SyncOptions) => unknown): HTMLElement[] {
  if (!overrule || !layer) return [];
  const { label, question } = DOUBTS[overrule];
  return [button(label, () => confirm(question) && sync({ [overrule]: [layer] }))];
}
