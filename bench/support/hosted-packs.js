import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { memoryStore, openOffline } from '@offline/core';
import { exportArea } from '@offline/packs';
import { removeFolder, startNginx, tempFolder } from '../../test/support/index.ts';
import { finished } from '../pages/measure.js';

/** Lends `work` nginx, with the `folder` that it serves and `publish`, which downloads an area and gives its pack's URL. */
export async function withHost(work) {
  const folder = await tempFolder('host');
  const host = await startNginx(folder);
  async function publish(name, area, declare, store = memoryStore()) {
    const offline = await openOffline({ name, crs: 'EPSG:3857', store });
    declare(offline);
    const download = offline.download(area);
    await finished(download);
    await pipeline(await exportArea(offline, download.areaId), createWriteStream(join(folder, name)));
    await offline.close();
    return host.url + name;
  }
  try {
    return await work({ ...host, folder, publish });
  } finally {
    await host.stop();
    await removeFolder(folder);
  }
}
