// These look at what is shipped, so they need `pnpm build` first.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { build } from 'esbuild';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { apiReports, REPORT_FOLDER } from '../../scripts/api-reports.js';
import { packages } from '../../scripts/packages.js';
import { rootFields } from '../../scripts/root-package.js';
import { readManifest } from '../../scripts/workspace.js';
import { removeFolder, repository, run, tempFolder } from '../support';
import { packAll } from '../support/tarballs';

const STALE = 'If the change is meant, run `pnpm api`';
const SLOW = 180_000;

describe('the tarball of', { timeout: SLOW }, () => {
  let folder, tarballs;
  beforeAll(async () => {
    folder = await tempFolder('tarballs');
    tarballs = await packAll(folder);
  }, SLOW);
  afterAll(() => removeFolder(folder));

  it.each(['offline-maps', ...packages.map(({ manifest }) => manifest.name)])(
    '%s is clean under publint and attw, and holds the licence',
    async (name) => {
      const bytes = new Uint8Array(readFileSync(tarballs.get(name)));
      const { messages, pkg } = await publint({
        pack: { tarball: bytes.buffer },
        strict: true,
        level: 'warning',
      });
      expect(pkg.name).toBe(name);
      expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
      // A package that is only a command has nothing to import, and so no types.
      if (pkg.types || pkg.typesVersions)
        expect((await checkPackage(createPackageFromTarballData(bytes))).problems).toEqual([]);
      else expect(Object.keys(pkg.exports)).toEqual(['./package.json']);
      expect((await run('tar', ['-xzOf', tarballs.get(name), 'package/LICENSE'])).stdout).toContain(
        'MIT License',
      );
    },
  );
});

it("the root package has every package's entry points and dependencies", () => {
  const expected = rootFields();
  const manifest = readManifest(repository);
  expect(Object.fromEntries(Object.keys(expected).map((field) => [field, manifest[field]])), STALE).toEqual(
    expected,
  );
});

it('the API reports match the build', { timeout: SLOW }, () => {
  const committed = readdirSync(REPORT_FOLDER).map((name) => [
    name,
    readFileSync(join(REPORT_FOLDER, name), 'utf8'),
  ]);
  expect(Object.fromEntries(apiReports()), STALE).toEqual(Object.fromEntries(committed));
});

it.each(['require', 'await import'])(
  "by %s, core's two entries share their errors and their store",
  async (load) => {
    const script = `(async () => {
    const [core, light] = [${load}('offline-maps/core'), ${load}('offline-maps/core/tiles')];
    const error = await light.openTiles({ name: 'a', crs: 'nowhere' }).catch((error) => error);
    const tiles = await light.openTiles({ name: 'a', crs: 'EPSG:3857', store: core.memoryStore() });
    console.log(core.OfflineError === light.OfflineError, error instanceof core.OfflineError, await tiles.areas());
  })()`;
    const { stdout } = await run(process.execPath, ['--no-deprecation', '-e', script], {
      cwd: repository,
      env: { NO_COLOR: '1' },
    });
    expect(stdout.trim()).toBe('true true []');
  },
);

it('an app of plain tiles ships no features, sync or XML library', async () => {
  const contents = `export { openTiles } from 'offline-maps/core/tiles'; export { xyz } from 'offline-maps/wmts';`;
  const stdin = { contents, resolveDir: repository };
  const { outputFiles } = await build({
    stdin,
    external: ['proj4'],
    bundle: true,
    format: 'esm',
    write: false,
  });
  expect(outputFiles[0].text).not.toMatch(/ledger\/|SAXParser|XMLBuilder/);
});

it.each([
  ['openOffline', 'core', false],
  ['attachmentServer', 'attachments', true],
])(
  'an app that imports %s from %s ships the code that sends attachments: %s',
  async (name, subpath, ships) => {
    const stdin = { contents: `export { ${name} } from 'offline-maps/${subpath}'`, resolveDir: repository };
    const { outputFiles } = await build({
      stdin,
      external: ['proj4'],
      bundle: true,
      format: 'esm',
      write: false,
    });
    expect(/createImageBitmap\(file\)|does not list it/.test(outputFiles[0].text)).toBe(ships);
  },
);

it.each([
  ['tileGrid', 'core', 0.05],
  ['xyz', 'wmts', 0.6],
  ['listWmsLayers', 'wms', 0.6],
])('an app that imports only %s from %s gets little else', async (name, subpath, share) => {
  async function sizeOf(names) {
    const stdin = { contents: `export ${names} from 'offline-maps/${subpath}'`, resolveDir: repository };
    const options = { stdin, external: ['proj4'], bundle: true, minify: true, format: 'esm', write: false };
    const { outputFiles, metafile } = await build({ ...options, metafile: true, absWorkingDir: repository });
    // The XML parser is not ours, although a chunk of ogc holds a copy.
    const [{ inputs }] = Object.values(metafile.outputs);
    const parser = Object.keys(inputs).find(
      (path) => path !== '<stdin>' && readFileSync(join(repository, path), 'utf8').includes('SAXStream'),
    );
    return outputFiles[0].contents.length - (inputs[parser]?.bytesInOutput ?? 0);
  }
  expect((await sizeOf(`{ ${name} }`)) / (await sizeOf('*'))).toBeLessThan(share);
});
