import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';
import type { Files } from '../../support/files';

const USER = 'module M where\nimport Lib\nmine = theirs\n';

describe.each(EDITORS)('a warm %s answers as a fresh run would', (editor) => {
  /** Signs the same text before and after a file is written behind the editor's back. */
  async function expectChangeSeen(files: Files, path: string, lines: string[], options = '{}') {
    const sign = "AddSigsAll! | Note getline(search('^mine ::', 'cw')) | undo";
    const script = `
      let g:addsig = ${options} | edit M.hs
      ${sign.replaceAll(' | ', '\n')}
      call mkdir(fnamemodify('${path}', ':p:h'), 'p') | call writefile(${JSON.stringify(lines)}, '${path}')
      ${sign.replaceAll(' | ', '\n')}
    `;
    const { notes } = await runEditor(editor, { files: { 'M.hs': USER, ...files }, script });
    expect(notes).toEqual(['mine :: Bool', 'mine :: ()']);
  }

  test('after an import changes under -fhide-source-paths', () =>
    expectChangeSeen(
      { 'Lib.hs': 'module Lib where\ntheirs = True\n' },
      'Lib.hs',
      ['module Lib where', 'theirs = ()'],
      "{'ghci_flags': ['-fhide-source-paths']}",
    ));

  test("after an import's header changes", () =>
    expectChangeSeen(
      {
        'Lib.hs': '{-# LANGUAGE CPP #-}\nmodule Lib where\n#include "outer.h"\ntheirs = VALUE\n',
        'outer.h': '#include "value.h"\n',
        'value.h': '#define VALUE True\n',
      },
      'value.h',
      ['#define VALUE ()'],
    ));

  test("after a file changes that an import's splice reads", () =>
    expectChangeSeen(
      {
        'Lib.hs': `{-# LANGUAGE TemplateHaskell #-}
module Lib where
import Language.Haskell.TH.Syntax
theirs = $(addDependentFile "kind" >> runIO (readFile "kind") >>= \\kind -> if kind == "flag\\n" then [|True|] else [|()|])
`,
        kind: 'flag\n',
      },
      'kind',
      ['unit'],
    ));

  test("after a new file comes to shadow a package's module", () =>
    expectChangeSeen(
      { 'Lib.hs': 'module Lib where\nimport qualified Data.Bool as B\ntheirs = B.otherwise\n' },
      'Data/Bool.hs',
      ['module Data.Bool where', 'otherwise = ()'],
    ));
});
