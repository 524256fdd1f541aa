import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { invalidOption, OfflineError } from '../options-check';
import type { InitSettings } from '../page/init';
import { INIT_FILE, MANIFEST_FILE, WORKER_FILE, type AppFile, type Version } from '../protocol';
import { MARK, script, writeGenerated } from './generated';
import { hashFile, hashText, listFiles, type FoundFile, type SkippedFile } from './list-files';
import { checkWriteOptions, isUrl, type WriteOptions } from './write-options';
import { pageWarnings } from './page-warnings';
import { Patterns } from './patterns';
import { browserScripts } from './scripts';
import { webManifest } from './web-manifest';

export interface AppShellReport {
  /** Changes when a cached file or an option does, and only then. */
  readonly version: string;
  /** Cached at install. */
  readonly files: readonly FoundFile[];
  /** The size of `files`. */
  readonly bytes: number;
  readonly external: readonly string[];
  readonly onFirstUse: readonly FoundFile[];
  readonly skipped: readonly SkippedFile[];
  readonly warnings: readonly string[];
  /** The names of the files that were written into the folder. */
  readonly written: readonly string[];
}

const INDEX_PAGE = 'index.html';

/** Writes service-worker.js and init-offline.js into a static site. Run it last, after every change to the site. */
export async function writeAppShell(folder: string, options: WriteOptions = {}): Promise<AppShellReport> {
  checkWriteOptions(options);
  await checkFolder(folder);
  const patterns = patternsOf(options);
  const scripts = await browserScripts();
  const manifest = options.manifest && (await webManifest(folder, options.manifest));

  const { checkEvery, notice, language } = options;
  const settings: InitSettings = {
    options: { checkEvery, notice, language },
    hasManifest: Boolean(manifest),
  };
  const generated = new Map([[INIT_FILE, script(scripts.init, JSON.stringify(settings), 'import.meta.url')]]);
  if (manifest) generated.set(MANIFEST_FILE, manifest.text);

  const { cached, skipped } = await listFiles(folder, patterns);
  const files: (AppFile & FoundFile)[] = [];
  for (const { path, bytes } of cached.filter((file) => !generated.has(file.path))) {
    const onFirstUse = patterns.onFirstUse.match(path) || undefined;
    const networkFirst = patterns.networkFirst.match(path) || undefined;
    files.push({ path, bytes, hash: await hashFile(join(folder, path)), onFirstUse, networkFirst });
  }
  if (files.length === 0) {
    throw new OfflineError(
      'not-found',
      `There is no file to cache in ${folder} (${skipped.length} skipped).`,
    );
  }
  for (const [path, text] of generated)
    files.push({ path, bytes: Buffer.byteLength(text), hash: hashText(text) });

  const version = versionOf(files, patterns.unverified, options);
  // Last, so that a browser never sees a worker that is ahead of its files.
  generated.set(WORKER_FILE, script(scripts.worker, JSON.stringify(version)));
  await writeGenerated(folder, generated);

  const sizes = (lazy: true | undefined) =>
    files.filter(({ onFirstUse }) => onFirstUse === lazy).map(({ path, bytes }) => ({ path, bytes }));
  const atInstall = sizes(undefined);
  return {
    version: version.id,
    files: atInstall,
    bytes: atInstall.reduce((sum, { bytes }) => sum + bytes, 0),
    external: version.external,
    onFirstUse: sizes(true),
    skipped,
    warnings: [
      ...Object.values(patterns).flatMap(({ option, unused }) =>
        unused.map((pattern) => `The pattern "${pattern}" of "${option}" matches no file.`),
      ),
      ...(await pageWarnings(folder, version)),
      ...(manifest?.warnings ?? []),
    ],
    written: [...generated.keys()],
  };
}

/** Writes a worker that takes itself and the cached app off every device that comes online. */
export async function writeAppShellRemoval(folder: string): Promise<void> {
  await checkFolder(folder);
  const files = new Map([
    [INIT_FILE, `// ${MARK}. The app no longer starts offline: this script and its tag can go.\n`],
    [WORKER_FILE, script((await browserScripts()).removal)],
  ]);
  await writeGenerated(folder, files);
}

async function checkFolder(folder: string): Promise<void> {
  const stats = await stat(folder).catch(() => undefined);
  if (!stats?.isDirectory()) {
    throw new OfflineError(
      'not-found',
      `"${folder}" is not a folder. Name the one that holds the built site.`,
    );
  }
}

function patternsOf(options: WriteOptions) {
  const onFirstUse = options.onFirstUse?.filter((value) => !isUrl(value));
  return {
    include: new Patterns('include', options.include),
    exclude: new Patterns('exclude', options.exclude),
    keep: new Patterns('keep', options.keep),
    onFirstUse: new Patterns('onFirstUse', onFirstUse),
    networkFirst: new Patterns('networkFirst', options.networkFirst),
    unverified: new Patterns('unverified', options.unverified),
  };
}

function versionOf(files: readonly AppFile[], unverified: Patterns, options: WriteOptions): Version {
  const routes = new Patterns('routes', options.routes);
  if (!routes.isEmpty && !files.some(({ path }) => path === INDEX_PAGE)) {
    throw invalidOption('routes', `needs a cached ${INDEX_PAGE} to answer them with`);
  }
  const content = {
    files: files.map(({ path, hash, onFirstUse, networkFirst }) => {
      return { path, hash, onFirstUse, networkFirst, unverified: unverified.match(path) || undefined };
    }),
    external: [...new Set(options.external)],
    firstUsePrefixes: options.onFirstUse?.filter(isUrl) ?? [],
    fallback: routes.isEmpty ? undefined : { page: INDEX_PAGE, routes: routes.source },
  };
  return { id: hashText(JSON.stringify(content)).slice(0, 12), ...content, urgent: options.urgent };
}
