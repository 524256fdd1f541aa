import type { App } from '../app';
import { h, type Child } from '../ui/dom';
import { verdict } from '../ui/parts';

/** Saves this app's unsynced edits as a file, to keep or to carry to another device. */
export async function exportEdits(app: App): Promise<void> {
  const edits = await (await app.opened).exportEdits({ layers: app.featureStores });
  const href = URL.createObjectURL(new Blob([JSON.stringify(edits)], { type: 'application/geo+json' }));
  h('a', { href, download: `edits-${new Date().toISOString().slice(0, 10)}.geojson` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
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
