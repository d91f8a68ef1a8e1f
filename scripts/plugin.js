// The build step for those who only use the plugin: no development tools, and nothing compiled.
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';

run('npm', 'ci', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund');
await import('./build.js');

// Most of what was fetched is the grammar's C source, and its binaries for other systems.
const grammar = 'node_modules/tree-sitter-haskell';
const foreign = readdirSync(join(grammar, 'prebuilds'))
  .filter((system) => system !== `${process.platform}-${process.arch}`)
  .map((system) => join('prebuilds', system));
for (const part of ['src', ...foreign]) rmSync(join(grammar, part), { recursive: true });
