import type { App } from '../app';
import { h, type Child } from '../ui/dom';
import { verdict } from '../ui/parts';
import { saveFile } from '../ui/save-file';

/** A phone must hold each file in memory several times over. */
const BYTES_PER_FILE = 50e6;

/** Saves this app's unsynced edits as a file, to keep or to carry to another device. Many attachments make several. */
export async function exportEdits(app: App): Promise<void> {
  const [offline, layers] = [await app.opened, app.featureStores];
  const parts: string[][] = [[]];
  let bytes = 0;
  for (const { layer, id, size } of await offline.unsyncedAttachments()) {
    if (!layers.includes(layer)) continue;
    if (bytes > 0 && bytes + size > BYTES_PER_FILE) [bytes, parts[parts.length]] = [0, []];
    parts.at(-1)!.push(id);
    bytes += size;
  }
  for (const [index, attachments] of parts.entries()) {
    const text = JSON.stringify(await offline.exportEdits({ layers, attachments }));
    const number = parts.length > 1 ? `-${index + 1}-of-${parts.length}` : '';
    const name = `edits-${new Date().toISOString().slice(0, 10)}${number}.geojson`;
    saveFile(new Blob([text], { type: 'application/geo+json' }), name);
  }
}

/** Resolves to a note of how it went. Never resolves if the user picks no file. */
export async function importEdits(app: App): Promise<Child> {
  const input = h('input', { type: 'file' });
  const file = await new Promise<File>((resolve) => {
    input.onchange = () => input.files?.[0] && resolve(input.files[0]);
    input.click();
  });
  const { t } = app.texts;
  return (await app.opened).importEdits(file).then(
    ({ imported }) => verdict(true, t('imported', { count: imported })),
    (error: unknown) => verdict(false, t('importFailed'), app.notices.details(error)),
  );
}
