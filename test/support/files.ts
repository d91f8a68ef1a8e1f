import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { filesBelow } from '../../src/system/files';

export const ROOT = resolve(import.meta.dirname, '../..');

export type Files = Record<string, string | Buffer>;

/** Writes files into a new folder, or the one given. A file that starts with a shebang is executable. */
export function tree(files: Files, folder = mkdtempSync(join(tmpdir(), 'tree-'))) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
  }
  return folder;
}

export function read(...path: string[]) {
  return readFileSync(join(...path), 'utf8');
}

export function listing(folder: string) {
  return filesBelow(folder)
    .map((file) => relative(folder, file))
    .sort();
}

/** Strips the indent of a template literal, and its first and last lines. */
export function text(template: string) {
  const lines = template.split('\n').slice(1, -1);
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/[^ ]/)));
  return lines.map((line) => `${line.slice(margin)}\n`).join('');
}

/** Reads a template whose lines start with "+ " (only after), "- " (only before) or two spaces (both). */
export function change(template: string) {
  const body = text(template);
  const lines = (/^[+-]( |$)/m.test(body) ? body : body.replace(/^(?=.)/gm, '  ')).split('\n').slice(0, -1);
  const without = (mark: string) =>
    lines
      .filter((line) => !line.startsWith(mark))
      .map((line) => `${line.slice(2)}\n`)
      .join('');
  return { before: without('+'), after: without('-') };
}

/** A module whose splice runs an IO action while it is typechecked. */
export function splicing(action: string) {
  return text(`
    {-# LANGUAGE TemplateHaskell #-}
    module M where
    import Control.Concurrent
    import Control.Monad
    import Language.Haskell.TH
    import System.IO
    runIO (${action}) >> pure []
    yes = True
  `);
}

/** Says that it has begun by creating the file "started", and never ends. */
export const ENDLESS = splicing('writeFile "started" "" >> forever (threadDelay 100000)');
