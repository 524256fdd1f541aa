import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildOrigoExample } from '../packages/origo-adapter/example/build';
import { preparePacks } from './prepare-packs';
import { startDemoServer } from './server';
import { SITE_PHOTOS } from './server/site-photos';
import { TREES } from './server/trees';
import { buildDemo, buildExample, EXAMPLES, serveFolder } from './site';

// A browser keeps its data by origin, so the port must be the same from one start to the next.
const port = Number(process.env.PORT || 8035);
const origoDir = process.env.ORIGO_DIR;
const folder = fileURLToPath(new URL('dist', import.meta.url));

if (origoDir && !existsSync(join(origoDir, 'js'))) {
  console.error(
    `ORIGO_DIR must name an unpacked Origo release, but ${resolve(origoDir)} has no "js" folder.`,
  );
  process.exit(1);
}

await buildDemo(folder);
for (const name of EXAMPLES) await buildExample(join(folder, 'examples', name), name);
if (origoDir) await buildOrigoExample(join(folder, 'origo'), origoDir);
const pages = serveFolder(folder);

try {
  const { url } = await startDemoServer({
    port,
    pages,
    tables: [SITE_PHOTOS, TREES],
    unique: ['name'],
    mandatory: ['name'],
  });
  const { origin } = new URL(url);
  await preparePacks(url, folder);
  console.log(`\nDemo      ${origin}/`);
  for (const name of EXAMPLES) console.log(`Example   ${origin}/examples/${name}/`);
  if (origoDir) console.log(`Origo     ${origin}/origo/`);
  console.log(`WMS, WFS  ${url}\n\nCtrl+C stops the server, which then forgets what was synced to it.`);
} catch (error) {
  console.error(`Cannot listen on port ${port}: ${(error as Error).message}\nSet PORT to another one.`);
  process.exitCode = 1;
}
