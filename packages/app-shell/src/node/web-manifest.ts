import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { invalidOption } from '../options-check';
import { encodePath } from '../protocol';
import { MARK } from './generated';
import type { WebManifestOptions } from './write-options';

const SMALLEST_INSTALLABLE_ICON = 192;

export async function webManifest(folder: string, options: WebManifestOptions) {
  const icons = await Promise.all((options.icons ?? []).map((path) => describeIcon(folder, path)));
  // There is no `id`: it would count from the origin, and by default it is `start_url`, which tells apps apart.
  const manifest = {
    generator: MARK,
    name: options.name,
    short_name: options.shortName,
    start_url: './',
    scope: './',
    display: 'standalone',
    theme_color: options.themeColor,
    background_color: options.backgroundColor,
    icons: icons.map(({ src, sizes, type }) => ({ src, sizes, type })),
  };
  const warnings = icons.some(({ side }) => side >= SMALLEST_INSTALLABLE_ICON)
    ? []
    : [
        `The manifest has no square icon of ${SMALLEST_INSTALLABLE_ICON} px or more, so browsers may not offer to install the app.`,
      ];
  return { text: `${JSON.stringify(manifest, undefined, 2)}\n`, warnings };
}

async function describeIcon(folder: string, given: string) {
  const path = posix.normalize(given.replaceAll('\\', '/')).replace(/^\//, '');
  const bytes = path.startsWith('../')
    ? undefined
    : await readFile(join(folder, path)).catch(() => undefined);
  if (!bytes) throw invalidOption('manifest.icons', `holds "${given}", which is not a file in ${folder}`);
  const src = `./${encodePath(path)}`;
  if (/\.svg$/i.test(path)) return { src, sizes: 'any', type: 'image/svg+xml', side: Infinity };
  if (bytes.length < 24 || bytes.toString('latin1', 1, 4) !== 'PNG') {
    throw invalidOption('manifest.icons', `holds "${given}", which is neither PNG nor SVG`);
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  return { src, sizes: `${width}x${height}`, type: 'image/png', side: width === height ? width : 0 };
}
