import { expect, test } from 'vitest';
import { SourceModule } from '../../src/syntax/module';
import { type ModuleSummary, readSummary, summaryOf } from '../../src/syntax/summary';
import { text } from '../support/files';
import { fc } from '../support/property';

const outline = (summary: ModuleSummary) => ({
  ...summary,
  imports: summary.imports.map(({ module }) => module),
});

test('a summary has what stands at the top, and the includes from anywhere', () => {
  const program = text(`
    {-# LANGUAGE CPP, NoImplicitPrelude #-}
    {-# OPTIONS_GHC -XGADTs "-Wall" #-}
    module A.B (
    f
    ) where
    import qualified Data.Map as Map
    import Data.List (
      sort)
    f = sort
    #include "late.h"
  `);
  expect(outline(readSummary('A/B.hs', program))).toEqual({
    path: 'A/B.hs',
    name: 'A.B',
    imports: ['Data.Map', 'Data.List'],
    hasUnreadImport: false,
    extensions: ['CPP', 'NoImplicitPrelude', 'GADTs'],
    flags: ['-XGADTs', '-Wall'],
    includes: ['late.h'],
  });
});

test('an import that does not parse is owned up to', () => {
  const summary = readSummary('M.hs', 'import Data.Char\nimport qualified\nf = ()\n');
  expect(outline(summary)).toMatchObject({ name: 'Main', imports: ['Data.Char'], hasUnreadImport: true });
});

test('the program of a literate file is not taken for prose', () => {
  const { program } = new SourceModule('M.lhs', 'Prose.\n\n> module M where\n> import Data.Char\n');
  expect(outline(readSummary('M.lhs', program))).toMatchObject({ name: 'M', imports: ['Data.Char'] });
});

test('reading only the top gives the summary of the whole module', () => {
  const some = (...lines: string[]) => fc.array(fc.constantFrom(...lines), { maxLength: 4 });
  const programs = fc.tuple(
    some('{-# LANGUAGE CPP #-}', '{-# OPTIONS_GHC -Wall #-}', '-- | A module.'),
    fc.constantFrom('', 'module M where', 'module A.B\n  ( f\n  ) where'),
    some('import A', 'import B (\n  b\n  )', '#if X\nimport C\n#endif', '-- import D', '{- note -}'),
    some('f = ()', 'important = 1', '{-\nimport E\n-}', '#include "x.h"', 'data T = T'),
  );
  fc.assert(
    fc.property(programs, (parts) => {
      const module = new SourceModule('M.hs', `${parts.flat().join('\n')}\n`);
      expect(outline(readSummary('M.hs', module.program))).toEqual(outline(summaryOf(module)));
    }),
  );
});
