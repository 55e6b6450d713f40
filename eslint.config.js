import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of the engine imports only the folders before it. */
const ENGINE_LAYERS = [
  'support',
  'logic',
  'network',
  'sat',
  'fabric',
  'targets',
  'timing',
  'word',
  'formats',
  'bdd',
  'minimize',
  'cuts',
  'optimize',
  'decompose',
  'map',
  'search',
  'verify',
  'design',
  'reuse',
  'origins',
  'closure',
  'learn',
  'flow',
];

const folders = (names) => ({ regex: `^(\\.\\./)+(${names.join('|')})/`, message: 'Imports point one way.' });
const packages = (regex, message) => ({ regex, message });
const noElectron = packages('^electron$', 'Only the desktop host knows Electron.');
const noSqlite = packages('^better-sqlite3$', 'Only db/ knows SQLite.');
const noHost = packages('^(node:(?!zlib$)|(fs|path|os|child_process|worker_threads)$)', 'The engine is pure.');

const forbid = (files, ...patterns) => ({
  files: [files],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const engineBans = [
  folders(['db', 'workbench', 'electron', 'cli', 'library', 'renderer']),
  noElectron,
  noSqlite,
  noHost,
];

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }] },
  },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['renderer/**', 'test/e2e/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  { files: ['engine/**'], rules: { 'no-console': 'error', 'no-restricted-globals': ['error', 'process'] } },
  forbid('engine/**', ...engineBans),
  ENGINE_LAYERS.slice(0, -1).map((layer, index) =>
    forbid(`engine/${layer}/**`, ...engineBans, folders(ENGINE_LAYERS.slice(index + 1))),
  ),
  {
    // Yosys runs in a process of its own.
    files: ['engine/formats/hdl/yosys/process.ts'],
    rules: { '@typescript-eslint/no-restricted-imports': 'off', 'no-restricted-globals': 'off' },
  },
  forbid('db/**', folders(['workbench', 'electron', 'cli', 'renderer']), noElectron),
  forbid('workbench/**', folders(['electron', 'cli', 'renderer']), noElectron, noSqlite),
  forbid('cli/**', folders(['db', 'electron', 'renderer']), noSqlite),
  forbid('library/**', folders(['db', 'electron', 'cli', 'renderer']), noElectron, noSqlite),
  forbid('electron/**', folders(['db', 'cli', 'renderer']), noSqlite),
  forbid(
    'renderer/**',
    folders(['engine', 'db', 'electron', 'cli']),
    {
      regex: '^(\\.\\./)+workbench/',
      allowTypeImports: true,
      message: 'The renderer knows only the types of the API.',
    },
    packages('^node:', 'The renderer has no Node.'),
    noElectron,
    noSqlite,
  ),
);
