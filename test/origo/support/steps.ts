import { expect } from 'vitest';
import { treeAt } from './site';
import type { User } from './user';

export const DIALOG = '.oo-dialog:not([inert])';

export async function useTool(user: User, tool: string) {
  if (await user.run(`document.querySelector('.oo-toolbar').hidden`)) await user.press('.oo-opener');
  await user.press(tool, '.oo-toolbar');
}

export async function openClear(
  user: User,
  { downloads = 'Downloads', clearTitle = 'Clear local data' } = {},
) {
  await useTool(user, downloads);
  await user.press(clearTitle, DIALOG);
}

export async function downloadView(user: User) {
  await useTool(user, 'Download');
  await user.press('This view');
  await user.press('Start download');
  await user.sees('Refresh', DIALOG);
  // That may be an earlier area's button, and the dialog moves when this download ends.
  await user.finds(`document.querySelector('${DIALOG}').innerText.includes('Pause')`, false);
  await user.press('Close', DIALOG);
}

export async function openEditor(user: User) {
  if (!(await user.run(`document.querySelector('#o-editor-toolbar').checkVisibility()`)))
    await user.press('Redigera');
}

/** Selects in the editor. */
export async function select(user: User, coordinate: number[]) {
  await openEditor(user);
  const isSelected = `viewer.getMap().getInteractions().getArray().some((each) => each.getFeatures?.().getArray()
    .some((feature) => Math.hypot(...feature.getGeometry().getFirstCoordinate().map((n, axis) => n - [${coordinate}][axis])) < 2))`;
  await user.waitFor(async () => {
    if (!(await user.run(isSelected))) await user.tapMap(coordinate);
    expect(await user.run(isSelected)).toBe(true);
  });
}

export async function fillForm(user: User, layer: string, values: Record<string, string>) {
  for (const [field, text] of Object.entries(values)) await user.fill(`#input-${layer}-${field}`, text);
  await user.press(`#o-save-button-${layer}`);
}

export async function editTree(user: User, n: number, values: Record<string, string>) {
  await select(user, treeAt(n));
  await user.press('#o-editor-attribute');
  await fillForm(user, 'trees', values);
}

export async function draw(user: User, coordinate: number[]) {
  await openEditor(user);
  await user.press('#o-editor-draw');
  await user.tapMap(coordinate);
}

export async function deleteAt(user: User, coordinate: number[]) {
  await select(user, coordinate);
  await user.press('#o-editor-delete');
}

export async function sync(user: User, outcome = 'Everything is synced.') {
  await useTool(user, 'Sync');
  await user.sees(outcome, DIALOG);
  const report = await user.text(DIALOG);
  await user.press('Close', DIALOG);
  return report;
}

export const hasUnsynced = (user: User, count: number) =>
  user.finds(`document.querySelector('.oo-opener .oo-badge')?.textContent ?? '0'`, String(count));

export const hasTrees = (user: User, count: number) =>
  user.finds(`source('trees').getFeatures().length`, count);

/** Changes a feature and tells the editor, as a plug-in would. For tests that are not about the editor. */
export function changeBehindTheForm(
  user: User,
  layerName: string,
  id: string,
  values: object,
  move = [0, 0],
) {
  return user.run(`(() => {
    const feature = source('${layerName}').getFeatureById('${id}'), before = feature.clone();
    feature.setProperties(${JSON.stringify(values)});
    feature.getGeometry().translate(${move});
    const detail = { feature, before, layerName: '${layerName}', action: 'update', status: 'pending' };
    document.dispatchEvent(new CustomEvent('changeFeature', { detail }));
  })()`);
}

/** Picks a file in the open form, and waits for the form to list it. */
export async function attachFile(user: User, file: { name: string; mimeType: string; buffer: Buffer }) {
  const count = `document.querySelectorAll('[id^=o-attach-form] a').length`;
  await user.finds(`!!document.querySelector('[id^=o-attach-form] input')`, true);
  const before = await user.run(count);
  await user.run(`(() => {
    const picked = new DataTransfer(), input = document.querySelector('[id^=o-attach-form] input');
    picked.items.add(new File([new Uint8Array([${[...file.buffer]}])], ${JSON.stringify(file.name)}, { type: '${file.mimeType}' }));
    input.files = picked.files;
    input.dispatchEvent(new Event('change'));
  })()`);
  await user.finds(count, before + 1);
}
