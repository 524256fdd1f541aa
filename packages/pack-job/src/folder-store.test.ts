import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { removeFolder, tempFolder } from '../../../test/support/processes';
import { folderStore } from './folder-store';

it('keeps whole batches across a kill, and no file that it does not need', async () => {
  const folder = await tempFolder('store');
  onTestFinished(() => removeFolder(folder));
  const value = { bytes: new Uint8Array([1, 2]).buffer, numbers: new Float64Array([Infinity]) };
  const store = folderStore(folder);
  await store.write({
    put: [
      ['a/2', 1],
      ['a/1', 1],
      ['b/1', 1],
      ['c', 'x'],
    ],
  });
  await store.write({
    deletePrefixes: ['b/'],
    delete: ['a/2'],
    put: [['a/2', value]],
    onlyIf: { key: 'c', is: 'x' },
  });
  expect(await store.write({ delete: ['c'], onlyIf: { key: 'c', is: 'y' } })).toBe(false);
  writeFileSync(join(folder, '99'), 'half');
  appendFileSync(join(folder, 'log'), '[["a/1"],["d",99]');

  await folderStore(folder).write({ put: [['e', 5]] });
  expect(await folderStore(folder).entries('')).toEqual([
    ['a/1', 1],
    ['a/2', value],
    ['c', 'x'],
    ['e', 5],
  ]);
  expect(readdirSync(folder)).toHaveLength(5);
});
