import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import imports from './scripts/import-rules.js';

/** The workspace packages that each package may import. Imports point one way, towards core. */
const mayImport = {
  core: [],
  ogc: ['core'],
  wms: ['core', 'ogc'],
  wmts: ['core', 'ogc'],
  wfs: ['core', 'ogc'],
  ogcapi: ['core', 'ogc'],
  attachments: ['core', 'ogc', 'wfs'],
  packs: ['core', 'ogc'],
  check: ['core', 'wfs', 'ogcapi'],
  maps: ['core'],
  'app-shell': [],
  'origo-adapter': ['core', 'wms', 'wmts', 'wfs', 'ogcapi', 'attachments', 'packs', 'maps', 'app-shell'],
  'pack-job': ['core', 'wms', 'wmts', 'wfs', 'ogcapi', 'packs', 'origo-adapter'],
};

/** The folders of core, each with those that it may import. It may also import whatever they may. */
const coreFolders = {
  base: [],
  store: ['base'],
  geo: ['base'],
  runtime: ['store', 'geo'],
  areas: ['runtime'],
  tiles: ['areas'],
  'features/model': ['geo'],
  'features/stored': ['features/model', 'runtime'],
  search: ['features/stored'],
  'features/layer': ['search', 'areas'],
  sync: ['features/layer'],
  transfer: ['sync'],
  attachments: ['transfer'],
  packing: ['sync', 'tiles'],
};

const packages = Object.keys(mayImport);
const tests = ['**/*.test.ts', '**/testing/**'];

const importRules = Object.entries(mayImport).map(([name, allowed]) => ({
  files: [`packages/${name}/src/**`],
  ignores: tests,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^@offline/(${packages.filter((other) => !allowed.includes(other)).join('|')})(/|$)`,
            message: `${name} may import: ${allowed.join(', ') || 'no other package'}.`,
          },
          { regex: `(^|/)(${packages.join('|')})/(src|dist)(/|$)`, message: 'Import a package by its name.' },
        ],
      },
    ],
  },
}));

export default defineConfig(
  globalIgnores(['**/dist', '**/.cache']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    ignores: tests,
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  importRules,
  {
    files: ['packages/*/src/**/*.ts'],
    ignores: tests,
    plugins: { imports },
    rules: {
      'imports/no-circle': 'error',
      'imports/unique-names': 'error',
      'imports/one-way': ['error', { root: 'packages/core/src', folders: coreFolders }],
    },
  },
  { files: ['packages/core/src/**'], rules: { 'no-restricted-globals': ['error', 'window', 'document'] } },
);
