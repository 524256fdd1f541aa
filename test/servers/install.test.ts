import { cp, mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { packages } from '../../scripts/packages.js';
import { removeFolder, repository, run, startQgis, tempFolder } from '../support';
import { describeWith } from '../support/describe-with';
import { packAll } from '../support/tarballs';

const TEN_MINUTES = 600_000;

/** A user's shell: nothing of the package manager that runs these tests, and none of this checkout's programs. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|pnpm_|node_path$|node_env$)/i.test(name)),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules/.bin'))
    .join(':'),
};

/** The same text is valid as ESM and as CommonJS, given how to load a package. */
const fieldDay = (load, prefix) => `
(async () => {
  const [url, treeName] = process.argv.slice(2);
  const { memoryStore, OfflineError, openOffline, tileGrid } = ${load}('${prefix}/core');
  const { wms } = ${load}('${prefix}/wms');
  const { wfs } = ${load}('${prefix}/wfs');
  const { xyz } = ${load}('${prefix}/wmts');
  const { attachmentServer } = ${load}('${prefix}/attachments');

  const offline = await openOffline({ name: 'survey', crs: 'EPSG:3006', store: memoryStore() });
  const extent = [674000, 6580000, 674256, 6580256];
  const grid = tileGrid({ crs: 'EPSG:3006', extent, resolutions: [1] });
  const areas = offline.tileLayer('areas', { source: wms({ url, layers: 'areas' }), grid });
  const trees = offline.featureLayer('trees', { source: wfs({ url, typeName: 'trees' }) });
  const { status } = await offline.download({ name: 'Park', extent }).done;
  await trees.insert({ geometry: { type: 'Point', coordinates: [674005, 6580005] }, properties: { name: treeName } });
  const { ok, sent } = await offline.sync();
  const { type } = await areas.tile(0, 0, 0);
  await offline.close();

  const sharesCore = [wms, wfs, xyz, attachmentServer].every((source) => {
    try { source({}); } catch (error) { return error instanceof OfflineError; }
  });
  console.log(JSON.stringify({ status, ok, sent, type, sharesCore }));
})();`;

describeWith(['qgis', 'git'], 'an app in an empty folder', () => {
  let server, scratch;
  beforeAll(async () => {
    [server, scratch] = await Promise.all([startQgis(), tempFolder('install')]);
  });
  afterAll(() => Promise.all([server?.stop(), removeFolder(scratch)]));

  async function installAndUse(name, prefix, specifiers) {
    const app = join(scratch, name);
    const inApp = (program, ...args) =>
      run(program, args, { cwd: app, env: { ...env, PATH: `${app}/bin:${env.PATH}` } });
    await mkdir(join(app, 'site'), { recursive: true });
    await writeFile(join(app, 'package.json'), '{}');
    // A user need not have pnpm, so one that this machine has is hidden.
    await mkdir(join(app, 'bin'));
    await writeFile(join(app, 'bin/pnpm'), '#!/bin/sh\nexit 127\n', { mode: 0o755 });
    await inApp('npm', 'install', '--no-audit', '--no-fund', ...specifiers);

    for (const [file, load] of [
      ['app.mjs', 'await import'],
      ['app.cjs', 'require'],
    ]) {
      await writeFile(join(app, file), fieldDay(load, prefix));
      // Node 20.19 and later can require an ES module, which would hide a CommonJS build that fails on earlier ones.
      const flags = process.features.require_module ? ['--no-experimental-require-module'] : [];
      const { stdout } = await inApp(process.execPath, ...flags, file, server.url, `${name} ${file}`);
      expect(JSON.parse(stdout)).toEqual({
        status: 'complete',
        ok: true,
        sent: 1,
        type: 'image/png',
        sharesCore: true,
      });
      const planted = (await server.rows('trees')).filter((tree) => tree.name === `${name} ${file}`);
      expect(planted).toMatchObject([{ geometry: { coordinates: [674005, 6580005] } }]);
    }

    await writeFile(join(app, 'site/index.html'), '<script type="module" src="init-offline.js"></script>');
    await inApp(join(app, 'node_modules/.bin/offline-app-shell'), 'site');
    expect(await readdir(join(app, 'site'))).toContain('service-worker.js');

    const { stdout } = await inApp(
      join(app, 'node_modules/.bin/offline-check'),
      server.url,
      'trees',
      '--json',
    );
    expect(JSON.parse(stdout).layers).toMatchObject([{ downloads: true, editable: true }]);
    return app;
  }

  it('installs the tarballs, then downloads and syncs', { timeout: TEN_MINUTES }, async () => {
    const tarballs = await packAll(join(scratch, 'packed'));
    await installAndUse(
      'tarballs',
      '@offline',
      packages.map(({ manifest }) => tarballs.get(manifest.name)),
    );
  });

  it('installs from Git, then downloads and syncs', { timeout: TEN_MINUTES }, async () => {
    // The files as they are now, committed or not.
    const origin = join(scratch, 'origin');
    const isSource = (path) => !['.git', 'node_modules', 'dist'].includes(basename(path));
    await cp(repository, origin, { recursive: true, filter: isSource });
    const git = (...args) =>
      run('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
        cwd: origin,
        env,
      });
    await git('init');
    await git('add', '.');
    await git('commit', '--no-gpg-sign', '--message=Snapshot');

    const app = await installAndUse('git', 'offline-maps', [`git+${pathToFileURL(origin)}`]);
    const installed = join(app, 'node_modules/offline-maps');
    expect(await readdir(installed)).not.toContain('packages');
    expect(await readFile(join(installed, 'dist/maps/ol.d.ts'), 'utf8')).toContain(
      "from 'offline-maps/core'",
    );
  });
});
