import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from 'vitest';
import { runCommand } from '../../../packages/pack-job/src/command';
import type { User } from './user';

/** Its corners are in metres from the park's. */
export const district = (name, ring) => ({
  properties: { name },
  geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]].map(([x, y]) => [674000 + x, 6580000 + y])] },
});

/** Runs `offline-pack` on an index.json. The packs are then in the folder's `out`. */
export async function makePacks(folder: string, config, features) {
  const errors = [];
  const [index, districts, out, work] = ['index.json', 'districts.json', 'out', 'work'].map((name) =>
    join(folder, name),
  );
  await writeFile(index, JSON.stringify(config));
  await writeFile(districts, JSON.stringify({ features }));
  const code = await runCommand([index, districts, out, '--work', work], {
    log() {},
    error: (line) => errors.push(line),
  });
  expect([code, errors]).toEqual([0, []]);
}

export async function openPackFile(user: User, buffer: Buffer) {
  const [chooser] = await Promise.all([user.page.waitForEvent('filechooser'), user.press('Open a file')]);
  await chooser.setFiles({ name: 'pack.zip', mimeType: 'application/zip', buffer });
}
