// ESLint rules for the direction of imports and for names. Type imports count, which eslint-plugin-import's no-cycle skips.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';
import { root as repository } from './workspace.js';

const statOf = (path) => statSync(path, { throwIfNoEntry: false });

function fileOf(from, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(from), specifier);
  return [`${path}.ts`, join(path, 'index.ts')].find(statOf);
}

/** Reads a file from disk for `scan(file, text)`, and again only after a change. */
function cachedUntilChanged(scan) {
  const scanned = new Map();
  return (file) => {
    const changedAt = statOf(file)?.mtimeMs;
    if (!scanned.has(file) || scanned.get(file).changedAt !== changedAt)
      scanned.set(file, { changedAt, found: scan(file, changedAt ? readFileSync(file, 'utf8') : '') });
    return scanned.get(file).found;
  };
}

/** With TypeScript's scanner, which builds no tree. */
const importsOf = cachedUntilChanged((file, text) =>
  ts.preProcessFile(text).importedFiles.flatMap(({ fileName }) => fileOf(file, fileName) ?? []),
);

/** A rule that asks `judge(context)` about each file that is imported, and reports the text that it gives. */
const importRule = (judge, schema = []) => ({
  meta: { type: 'problem', schema },
  create(context) {
    const problemWith = judge(context);
    const look = ({ source }) => {
      const target = typeof source?.value === 'string' && fileOf(context.filename, source.value);
      const message = target && problemWith(target);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: look,
      ImportExpression: look,
      ExportAllDeclaration: look,
      ExportNamedDeclaration: look,
    };
  },
});

const noCircle = importRule(({ filename }) => {
  const visited = new Set();
  function wayBack(file) {
    if (file === filename) return [file];
    if (visited.has(file)) return undefined;
    visited.add(file);
    for (const next of importsOf(file)) {
      const way = wayBack(next);
      if (way) return [file, ...way];
    }
  }
  return (target) => {
    const names = wayBack(target)?.map((file) => relative(dirname(filename), file));
    return names && `Import circle: ${names.join(' -> ')}.`;
  };
});

const oneWay = importRule(
  ({ filename, options: [{ root, folders }] }) => {
    const pathOf = (file) => relative(resolve(repository, root), file).replaceAll(sep, '/');
    const folderOf = (file) => Object.keys(folders).find((folder) => pathOf(file).startsWith(`${folder}/`));
    // Files directly in the root join the folders, and may import them all.
    if (/^\.\.|^[^/]*$/.test(pathOf(filename))) return () => undefined;
    const own = folderOf(filename);
    if (!own) return () => 'This folder has no place in the order of folders in eslint.config.js.';
    const allowed = new Set([own]);
    for (const folder of allowed) for (const next of folders[folder]) allowed.add(next);
    return (target) =>
      !allowed.has(folderOf(target)) && `${own}/ may import only from: ${[...allowed].join(', ')}.`;
  },
  [{ type: 'object' }],
);

const TYPE_NAME = /^(?:export )?(?:declare |abstract )?(?:interface|type|class) (\w+)/gm;
const isSource = (path) => /(?<!\.test|\.d)\.ts$/.test(path) && !path.split(sep).includes('testing');

/** What a file claims: its own name, and those of the types at its top level. An entry point is always index.ts. */
const namesIn = (file, text) => [
  ...(basename(file) === 'index.ts' ? [] : [{ name: basename(file), index: 0 }]),
  ...[...text.matchAll(TYPE_NAME)].map(({ 1: name, index }) => ({ name, index })),
];

const claimedNames = cachedUntilChanged((file, text) => namesIn(file, text).map(({ name }) => name));

const uniqueNames = {
  meta: { type: 'problem', schema: [] },
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      const src = filename.slice(0, filename.lastIndexOf(`${sep}src${sep}`) + '/src'.length);
      const others = readdirSync(src, { recursive: true })
        .filter(isSource)
        .filter((path) => join(src, path) !== filename);
      for (const { name, index } of namesIn(filename, sourceCode.text)) {
        const other = others.find((path) => claimedNames(join(src, path)).includes(name));
        if (other)
          report({ loc: sourceCode.getLocFromIndex(index), message: `${other} also uses the name ${name}.` });
      }
    },
  }),
};

export default { rules: { 'no-circle': noCircle, 'one-way': oneWay, 'unique-names': uniqueNames } };
