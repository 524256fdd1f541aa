// ESLint rules for the direction of imports. Type imports count, which eslint-plugin-import's no-cycle skips.
import { statSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';
import { root as repository } from './workspace.js';

const statOf = (path) => statSync(path, { throwIfNoEntry: false });

function fileOf(from, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(from), specifier);
  return [`${path}.ts`, join(path, 'index.ts')].find(statOf);
}

const scanned = new Map();

/** Read from disk with TypeScript's scanner, which builds no tree, and again only after a change. */
function importsOf(file) {
  const changedAt = statOf(file)?.mtimeMs;
  if (scanned.get(file)?.changedAt !== changedAt) {
    const { importedFiles } = ts.preProcessFile(changedAt ? readFileSync(file, 'utf8') : '');
    const files = importedFiles.flatMap(({ fileName }) => fileOf(file, fileName) ?? []);
    scanned.set(file, { changedAt, files });
  }
  return scanned.get(file).files;
}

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

export default { rules: { 'no-circle': noCircle, 'one-way': oneWay } };
