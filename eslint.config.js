import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import * as imports from './scripts/import-rules.js';

/** The parts of src. Each may import only from those after it. */
const LAYERS = [
  ...['frontends', 'driver', 'features', 'selection', 'verify', 'wording', 'scope', 'typecheck', 'edits'],
  ...['summary', 'request', 'project', 'ghc', 'syntax', 'ghc-versions', 'types'],
  ...['options', 'system', 'errors', 'lexical', 'collections'],
];

export default tseslint.config(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ['error', 'multi-line'] } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/no-unnecessary-condition': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { imports },
    rules: { 'imports/no-circle': 'error', 'imports/layers': ['error', LAYERS] },
  },
);
