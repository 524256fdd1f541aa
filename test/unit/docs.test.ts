import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import * as core from '@offline/core';
import ts from 'typescript';
import { expect, it, onTestFinished } from 'vitest';
import { listen, repository } from '../support';

const pages = [
  'README.md',
  ...readdirSync(join(repository, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(repository, page), 'utf8');
const examplesOf = (page) =>
  [...textOf(page).matchAll(/^```(?:ts|js)\n(.*?)^```/gms)].map(([, code]) => code);

/** What an example may use without declaring it. */
const GIVEN = `
  declare const offline: import('@offline/core').Offline;
  declare const trees: import('@offline/core').FeatureLayer;
  declare const ortho: import('@offline/core').TileLayer;
  declare const grid: import('@offline/core').TileGrid;
  declare const area: import('@offline/core').Area;
  declare const url: string;
  declare const map: any;`;

it('compiles every example in the docs', { timeout: 300_000 }, () => {
  const files = new Map([[join(repository, 'given.d.ts'), GIVEN]]);
  for (const page of pages) {
    examplesOf(page).forEach((code, index) =>
      files.set(join(repository, `${page}.${index + 1}.ts`), `${code}\nexport {};`),
    );
  }
  expect(files.size).toBeGreaterThan(20);

  const { config } = ts.readConfigFile(join(repository, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, repository);
  for (const [name, places] of Object.entries(options.paths))
    options.paths[name.replace('@offline', 'offline-maps')] = places;
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  const program = ts.createProgram([...files.keys()], options, host);

  const problems = [...files.keys()].flatMap((name) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(name)),
  );
  expect(ts.formatDiagnostics(problems, host)).toBe('');
});

it('links only to files and headings that exist', () => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-');
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, heading]) => {
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(repository, target))) return `${page}: ${link}`;
      const headings = heading
        ? [...textOf(target).matchAll(/^#+ (.*)/gm)].map(([, text]) => anchor(text))
        : [''];
      return headings.includes(heading) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

it('holds no marks of a merge', () => {
  // Prettier puts spaces between the closing ones.
  expect(pages.filter((page) => /^(<{7}|(> ?){7})/m.test(textOf(page)))).toEqual([]);
});

it('gives the source in the API page downloads, a journal and sync', async () => {
  const code = examplesOf('docs/api.md').find((example) => example.includes('FeatureSource'));
  const example = {};
  new Function(
    'require',
    'exports',
    ts.transpile(code, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 }),
  )(() => core, example);

  const at = (text) => ({ geometry: { type: 'Point', coordinates: [18, 59] }, properties: { text } });
  const rows = new Map([
    ['1', at('first')],
    ['2', at('second')],
  ]);
  let serial = 2;
  let loseReply = true;
  const server = await listen(async (request, response) => {
    if (request.method === 'GET')
      return response.end(JSON.stringify({ features: [...rows].map(([id, row]) => ({ id, ...row })) }));
    const { kind, id = String(++serial), ...values } = JSON.parse(Buffer.concat(await request.toArray()));
    if (values.properties?.text === '') return response.writeHead(422).end('A note needs a text.');
    if (kind === 'delete') rows.delete(id);
    else rows.set(id, { ...rows.get(id), ...values });
    if (kind !== 'insert' || !loseReply) return response.end(JSON.stringify({ id }));
    loseReply = false;
    response.destroy();
  });
  onTestFinished(server.stop);

  const offline = await core.openOffline({
    name: 'notes',
    crs: 'EPSG:4326',
    store: core.memoryStore(),
    settleTime: 0,
  });
  onTestFinished(() => offline.close());
  const notes = offline.featureLayer('notes', { source: example.notes(`${server.origin}/notes`) });
  expect(await offline.download({ extent: [17, 58, 19, 60] }).done).toMatchObject({ status: 'complete' });
  await notes.update('1', { properties: { text: '' } });
  await notes.remove('2');
  await notes.insert(at('third'));

  expect(await offline.sync()).toMatchObject({ waiting: 3, errors: [{ code: 'offline' }] });
  expect(await offline.sync()).toMatchObject({
    sent: 2,
    setAside: [{ id: '1', reason: { message: 'A note needs a text.' } }],
  });
  expect([...rows.values()]).toEqual([at('first'), at('third')]);
});
