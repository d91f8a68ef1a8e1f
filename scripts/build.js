// Bundles the fronts into dist/. One file loads several times faster than the hundreds it is made of.
import { createHash } from 'node:crypto';
import {
  readdirSync,
  readFileSync,
  writeFileSync,
  chmodSync,
  copyFileSync,
  existsSync,
  rmSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { run } from './run.js';

// npm drops the grammar where its native half neither loads nor compiles, and its WebAssembly half with it.
if (!existsSync('node_modules/tree-sitter-haskell')) {
  run('npm', 'install', '--ignore-scripts', '--include=optional', '--no-save');
}

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    cli: 'src/frontends/cli/main.ts',
    neovim: 'src/frontends/editor/neovim.ts',
    vim: 'src/frontends/editor/vim.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  // The bundled CommonJS packages still call require.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  logLevel: 'warning',
});
// autoload/addsig/build.vim computes the same stamp, to notice sources that are newer than the build.
const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const sources = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
const digests = ['package-lock.json', ...sources.map((name) => join('src', name))].map((file) =>
  sha256(readFileSync(file)),
);
writeFileSync('dist/stamp', sha256(digests.sort().join('')));
chmodSync('dist/cli.js', 0o755);
for (const file of ['web-tree-sitter/tree-sitter.wasm', 'tree-sitter-haskell/tree-sitter-haskell.wasm']) {
  copyFileSync(join('node_modules', file), join('dist', basename(file)));
}
