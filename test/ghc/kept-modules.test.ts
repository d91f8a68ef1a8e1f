import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { annotator, request } from '../support/core';
import { read, tree } from '../support/files';
import { ghcIsAtLeast } from '../support/ghc';
import { ABOVE_SPLICE, APART, low, splicedProject, WITH_SPLICE } from '../support/splices';

/** Before 9.4, GHC compiles a module with splices in every load. */
const ALWAYS_COMPILED = ghcIsAtLeast(9, 4) ? [] : ['Quotes', 'Spliced'];

test('a return to a file compiles none of its imports again, even if its splice runs their code', async () => {
  const { visit } = splicedProject();
  expect((await visit(ABOVE_SPLICE)).compiled).toEqual(['Low', 'Mid', 'Quotes', 'Spliced']);
  for (const text of [ABOVE_SPLICE, WITH_SPLICE]) {
    expect(await visit(APART)).toEqual({ answer: 'it :: Bool', compiled: [] });
    const { answer, compiled } = await visit(text);
    expect(answer).toBe('it :: Char');
    expect(compiled.filter((name) => !ALWAYS_COMPILED.includes(name))).toEqual([]);
  }
});

test('where `:load` is dear, they stay loaded for a short visit to another file, and not for a long one', async () => {
  const { log, visit } = splicedProject();
  await visit(ABOVE_SPLICE);
  const counts = [];
  for (const edit of [1, 2, 3]) {
    await visit(`${APART}-- ${edit}\n`);
    counts.push(
      read(log.file)
        .match(/\d+(?=\] Compiling)/g)!
        .at(-1),
    );
  }
  // Two of the modules in each load are the copy and the one that imports the kept ones.
  expect(counts).toEqual(ghcIsAtLeast(9, 6) ? ['6', '6', '2'] : ['2', '2', '2']);
});

test('an import that becomes unsaved, and is then saved, leaves the modules below it alone', async () => {
  const { folder, visit } = splicedProject();
  const edited = {
    'Spliced.hs': '{-# LANGUAGE TemplateHaskell #-}\nmodule Spliced where\nimport Quotes\nvalue = [$quote]\n',
  };
  await visit(ABOVE_SPLICE);
  const unsaved = await visit(ABOVE_SPLICE, edited);
  tree(edited, folder);
  for (const { answer, compiled } of [unsaved, await visit(ABOVE_SPLICE)]) {
    expect(answer).toBe('it :: String');
    expect(compiled.filter((name) => name !== 'Spliced' && !ALWAYS_COMPILED.includes(name))).toEqual([]);
  }
});

test('a splice runs the code as it is now, whatever was visited meanwhile', async () => {
  const { folder, visit } = splicedProject();
  await visit(ABOVE_SPLICE);
  await visit(APART);
  tree({ 'Low.hs': low('False') }, folder);
  expect(await visit(APART)).toEqual({ answer: 'it :: Bool', compiled: [] });
  expect((await visit(ABOVE_SPLICE)).answer).toBe('it :: ()');
  expect((await visit(ABOVE_SPLICE, { 'Low.hs': low('True') })).answer).toBe('it :: Char');
  expect((await visit(ABOVE_SPLICE)).answer).toBe('it :: ()');
  await visit(`${low('True')}it = flag\n`);
  expect((await visit(WITH_SPLICE)).answer).toBe('it :: ()');
});

test.each(['Lib.hs', 'Lib.hs-boot', 'lib.h'])(
  'the loss of %s, which only an earlier file needed, does not affect this one',
  async (lost) => {
    const { folder, visit } = splicedProject({
      'Lib.hs': '{-# LANGUAGE CPP #-}\nmodule Lib where\n#include "lib.h"\n',
      'Lib.hs-boot': 'module Lib where\n',
      'lib.h': '',
      'User.hs': 'module User where\nimport {-# SOURCE #-} Lib\n',
      'Broken.hs': 'module Broken where\nsound = ()\nwrong = typo\n',
    });
    expect((await visit('module Top where\nimport User\nit = ()\n')).answer).toBe('it :: ()');
    rmSync(join(folder, lost));
    const { answer } = await visit('module Apart where\nimport Broken\nit = sound\n');
    expect(answer).toMatch(/^it :: \(\)\n.*typo$/);
  },
);

test('a file that a splice depends on costs no second load of the imports', async () => {
  const { log, visit } = splicedProject({
    data: '',
    'Spliced.hs':
      '{-# LANGUAGE TemplateHaskell #-}\nmodule Spliced where\nimport Language.Haskell.TH.Syntax\nimport Quotes\nvalue = $(addDependentFile "data" >> quote)\n',
  });
  expect((await visit(ABOVE_SPLICE)).answer).toBe('it :: Char');
  expect(log.commands().filter((command) => command === ':load')).toHaveLength(1);
});

test("what an import's splice declares is asked for again only after a file that it reads has changed", async () => {
  const { folder, log, visit } = splicedProject({
    name: 'Old',
    'Named.hs': `{-# LANGUAGE TemplateHaskell #-}
module Named where
import Language.Haskell.TH
import Language.Haskell.TH.Syntax
addDependentFile "name" >> runIO (readFile "name") >>= \\name -> pure [DataD [] (mkName name) [] Nothing [] [], TySynD (mkName "Same") [] (ConT (mkName name))]
type Table = [(Same, Same)]
table :: Table
table = []
`,
  });
  const text = 'module Top where\nimport Named\nit = table\n';
  const listings = () => log.listings().filter((command) => command.endsWith('Named')).length;
  // The first request finds out which file the splice reads.
  await visit(text);
  await visit(`${text}-- edited\n`);
  const before = listings();
  await visit(text);
  expect(listings()).toBe(before);
  tree({ name: 'New' }, folder);
  await visit(text);
  expect(listings()).toBe(before + 1);
});

test.each(['kind', 'data/größe.txt'])(
  'a remembered type goes when %s changes, which a splice reads',
  async (kind) => {
    const folder = tree({
      [kind]: 'flag',
      'Lib.hs': `{-# LANGUAGE TemplateHaskell #-}
module Lib where
import Language.Haskell.TH.Syntax
theirs = $(addDependentFile "${kind}" >> runIO (readFile "${kind}") >>= \\kind -> if kind == "flag" then [|True|] else [|()|])
`,
    });
    const text = 'module M where\nimport Lib\nlow () = theirs\nhigh () = [low ()]\n';
    const selection = { kind: 'names' as const, names: ['high'] };
    const sign = async () =>
      (await annotator.annotate(request(join(folder, 'M.hs'), text, { selection }))).signatures[0]?.text;
    // The first request finds out which file the splice reads.
    expect([await sign(), await sign()]).toEqual(Array(2).fill('high :: () -> [Bool]'));
    tree({ [kind]: 'unit' }, folder);
    expect(await sign()).toBe('high :: () -> [()]');
  },
);

test('a splice runs new code after a file changes that this code embeds', async () => {
  const { folder, visit } = splicedProject({
    flag: 'True',
    'Low.hs': `{-# LANGUAGE TemplateHaskell #-}
module Low where
import Language.Haskell.TH.Syntax
flag :: Bool
flag = $(addDependentFile "flag" >> runIO (readFile "flag") >>= lift . (== "True"))
`,
  });
  expect((await visit(WITH_SPLICE)).answer).toBe('it :: Char');
  tree({ flag: 'False' }, folder);
  expect((await visit(WITH_SPLICE)).answer).toBe('it :: ()');
});
