import { join } from 'node:path';
import { expect, test } from 'vitest';
import { annotator, request } from '../support/core';
import { tree } from '../support/files';
import { cabalFile } from '../support/projects';

test('a new export of another package needs saving, and then the wait for its build is explained', async () => {
  const text = 'module Row where\nimport Cell\nrow = [new]\nrows = [row]\n';
  const folder = tree({
    'cabal.project': 'packages: cell row\n',
    'cell/cell.cabal': cabalFile('cell', '  exposed-modules: Cell\n'),
    'cell/Cell.hs': 'module Cell where\n',
    'row/row.cabal': cabalFile('row', '  exposed-modules: Row\n  build-depends: cell\n'),
    'row/Row.hs': text,
  });
  const edited = 'module Cell where\nnew = ()\n';
  const lines: string[] = [];
  const annotate = (unsaved?: string) =>
    annotator.annotate(
      request(join(folder, 'row/Row.hs'), text, {
        unsaved: new Map(unsaved ? [[join(folder, unsaved), edited]] : []),
        progress: (line) => lines.push(line),
      }),
    );

  expect((await annotate('cell/Cell.hs')).skipped.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^save Cell.hs, since the library cell is built from disk; or else fix its error/),
    expect.stringMatching(/^save Cell.hs, .*; for now, it uses `row`/),
  ]);
  expect((await annotate('row/Other.hs')).skipped[0]?.message).toMatch(/^fix its error first/);
  expect(lines.splice(0).join('\n')).not.toContain('rebuilding');

  tree({ 'cell/Cell.hs': edited }, folder);
  expect((await annotate()).signatures[0]?.text).toBe('row :: [()]');
  expect(lines[0]).toBe('rebuilding cell, which row:lib:row needs');
  expect(lines[1]).toMatch(/^rebuilding cell: /);
  expect(lines.at(-1)).toBe('starting GHCi');
});
