import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';
import { change, read, ROOT, tree } from '../../support/files';

const { before, after } = change(`
    module M where
  - import Data.IORef (newIORef)
  + import Data.IORef (IORef, newIORef)

    -- | A cell.
  + cell :: IO (IORef Bool)
    cell = newIORef True
  + flip' :: Bool -> Bool
    flip' True = False
    flip' False = True
  + größe :: Char
    größe = 'g'
    wrong = not ()
`);
const files = { 'M.hs': before };
const containing = (text: string) => expect.stringContaining(text);

describe.each(EDITORS)('%s', (editor) => {
  const run = async (script: string, more = {}) =>
    (await runEditor(editor, { files, script, ...more })).notes;

  test(':AddSigsAll signs the buffer in one undo step, without saving, and lists the rest', async () => {
    const { notes, folder } = await runEditor(editor, {
      files,
      script: `
        edit M.hs
        Note Children()
        call append('$', '-- unsaved')
        AddSigsAll | Settle
        Note [Text(), Said(), map(getloclist(0), '[v:val.lnum, v:val.col, v:val.type, v:val.text]')]
        undo
        Note Text()
      `,
    });
    expect(notes).toEqual([
      [],
      [
        `${after}-- unsaved\n`,
        'addsig: 3 signatures and 1 import added; 1 skipped (:lopen)',
        [
          [12, 1, 'W', containing('wrong skipped')],
          [12, 13, 'E', containing("Couldn't match")],
        ],
      ],
      `${before}-- unsaved\n`,
    ]);
    expect(read(folder, 'M.hs')).toBe(before);
  });

  test(':AddSig works from a later clause, a comment, a range and a mapping', async () => {
    const signed = 'Note filter(getline(1, "$"), \'v:val =~# "::"\') \n undo';
    expect(
      await run(`
        edit M.hs
        7 | AddSig | Settle | ${signed}
        4 | execute "normal \\<Plug>(addsig)" | Settle | ${signed}
        7,8AddSig | Settle | ${signed}
      `),
    ).toEqual([
      ["flip' :: Bool -> Bool"],
      ['cell :: IO (IORef Bool)'],
      ["flip' :: Bool -> Bool", 'größe :: Char'],
    ]);
  });

  test('the cursor, marks and folds stay on their text', async () => {
    expect(
      await run(`
        edit M.hs
        2mark i | 5mark c | 8mark g | 6,7fold
        call cursor(2, 20)
        AddSigsAll | Settle
        Note [expand('<cword>'), getline("'i"), getline("'c"), getline("'g"), foldclosed(9), foldclosedend(9)]
        undo
        call cursor(5, 8)
        AddSigsAll | Settle
        Note [line('.'), col('.')]
      `),
    ).toEqual([
      ['newIORef', 'import Data.IORef (IORef, newIORef)', 'cell = newIORef True', "größe = 'g'", 8, 9],
      [6, 8],
    ]);
  });

  test('each thing that stops it has its own message', async () => {
    expect(
      await run(`
        edit M.hs
        1 | AddSig | Settle | Note Said()
        5 | AddSig | Settle | AddSig | Settle | Note Said()
        $ | AddSig | Settle | Note Said()
        AddSigLocal | Settle | Note Said()
        set nomodifiable | AddSigsAll | set modifiable | Note Said()
        let g:addsig = {'onsave': 1} | AddSigsAll | Settle | Note Said()
        let g:addsig = {'width': 'wide'} | AddSigsAll | Settle | Note Said()
        let g:addsig = 1 | AddSigsAll | Settle | Note Said()
        let g:addsig = {'ghci_command': 'no-such-ghci'} | AddSigsAll | Settle | Note Said()
        let g:addsig = {'node': 'no-such-node'} | AddSigRestart | Note Said()
      `),
    ).toEqual([
      'addsig: no declaration here',
      'addsig: already has a signature',
      containing('addsig: 1 skipped (:lopen): wrong: fix its error first'),
      'addsig: no local binding here',
      'addsig: this buffer is not modifiable',
      'addsig: unknown option "onsave"; did you mean "on_save"?',
      containing('option "width" must be a number'),
      containing('the options must be a table'),
      containing('no-such-ghci not found'),
      containing('no-such-node not found'),
    ]);
  });

  test('a plugin that was never built says so', async () => {
    const plugin = tree({});
    for (const part of ['plugin', 'autoload']) {
      cpSync(join(ROOT, part), join(plugin, part), { recursive: true });
    }
    expect(await run('edit M.hs | AddSigsAll | Note Said()', { plugin })).toEqual([
      `addsig: plugin not built; run :AddSigBuild, or "npm run plugin" in ${plugin}`,
    ]);
  });

  test('an unnamed buffer, wrapped at textwidth', async () => {
    expect(
      await run(`
        call setline(1, ['module U where', 'both p q = p && q'])
        set textwidth=20
        AddSigsAll | Settle | Note Text()
      `),
    ).toEqual(['module U where\nboth ::\n  Bool ->\n  Bool ->\n  Bool\nboth p q = p && q\n']);
  });

  test(':AddSigLocal and :AddSigUpdate', async () => {
    const edit = change(`
        module M where
        f ::
      -   Int ->
          Bool ->
          Bool
      - f x = let y = not x in y
      + f x = let y :: Bool
      +           y = not x in y
    `);
    expect(
      await run(
        `
          edit M.hs
          $ | AddSigUpdate | Settle | Note Said()
          $ | execute 'normal! 0fnma' | AddSigLocal | Settle
          Note [Text(), expand('<cword>'), line("'a")]
        `,
        { files: { 'M.hs': edit.before } },
      ),
    ).toEqual([
      containing('addsig: updated f :: Bool -> Bool (was Int -> Bool -> Bool'),
      [edit.after, 'not', 6],
    ]);
  });

  test(':AddSigNarrow, its mapping, and :AddSig on a method', async () => {
    const edit = change(`
      + {-# LANGUAGE InstanceSigs #-}
        module Main (main) where
        data T = T
        instance Show T where
      +   show :: T -> String
          show _ = "T"
      + twice :: Int -> Int
        twice n = n + n
      + square :: Double -> Double
        square n = n * n
      + negated :: Num a => a -> a
        negated n = negate n
        main :: IO ()
        main = print (twice (1 :: Int), square (2 :: Double), negated (3 :: Int))
    `);
    const script = `
      let g:addsig = {'ghci_flags': '-XHaskell2010'}
      edit M.hs | 7AddSig! | 6AddSigNarrow!
      5 | execute "normal \\<Plug>(addsig-narrow)" | Settle
      4AddSig | call append('$', '-- meanwhile') | Settle | $delete
      Note Text()
    `;
    expect(await run(script, { files: { 'M.hs': edit.before } })).toEqual([edit.after]);
  });

  test('an answer for a buffer that has changed is asked for again', async () => {
    expect(
      await run(`
        edit M.hs
        8 | AddSig
        call setline(8, 'größe = ()') | call append(2, ['-- one', '-- two'])
        Settle | Note getline(10, 11)
        $put ='near = it where it = ()' | $AddSigLocal
        call append(2, '-- three') | call append('$', '-- four')
        Settle | Note getline(line('$') - 2)
      `),
    ).toEqual([['größe :: ()', 'größe = ()'], 'near = it where it :: ()']);
  });

  test('with a bang a command waits, and it sees the unsaved text of imports', async () => {
    const script = `
      set hidden | args A.hs B.hs
      argdo AddSigsAll! | update
      Note [readfile('A.hs')[1], readfile('B.hs')[2]]
      edit A.hs | call setline(2, ['a :: Char', "a = 'a'"])
      edit B.hs | 3AddSigUpdate! | Note getline(3)
    `;
    const modules = { 'A.hs': 'module A where\na = ()\n', 'B.hs': 'module B where\nimport A\nb = a\n' };
    expect(await run(script, { files: modules })).toEqual([['a :: ()', 'b :: ()'], 'b :: Char']);
  });

  test('"~" in the option node is the home folder', async () => {
    const HOME = tree({ 'bin/node': `#!/bin/sh\nexec '${process.execPath}' "$@"\n` });
    const script = `let g:addsig = {'node': '~/bin/node'} | AddSigRestart | Settle | Note Said()`;
    expect(await run(script, { env: { HOME } })).toEqual(['addsig: restarted']);
  });

  test.each([
    [
      'CRLF and a BOM',
      '\uFEFFmodule M where\r\na = ()\r\n',
      '\uFEFFmodule M where\r\na :: ()\r\na = ()\r\n',
      'C.UTF-8',
    ],
    [
      'the C locale',
      'module M where\n-- é\ngröße = ()\n',
      'module M where\n-- é\ngröße :: ()\ngröße = ()\n',
      'C',
    ],
  ])('%s', async (_, given, wanted, LC_ALL) => {
    const script = 'edit M.hs | AddSigsAll | Settle | write';
    const { folder } = await runEditor(editor, { files: { 'M.hs': given }, script, env: { LC_ALL } });
    expect(read(folder, 'M.hs')).toBe(wanted);
  });

  test(':AddSigInfo and :AddSigRestart', async () => {
    const [report, said, text] = await run(`
      edit M.hs
      5AddSig | Settle | AddSigInfo | Settle | Note Text()
      close | AddSigRestart | Settle | Note Said()
      AddSigsAll | Settle | Note Text()
    `);
    expect(report).toMatch(
      /Project: +no project[^]*GHC: +\d+\.\d+[^]*Parser: +tree-sitter[^]*starting GHCi[^]*Command: +ghci/,
    );
    expect([said, text]).toEqual(['addsig: restarted', after]);
  });

  test('previews follow their bindings, and give way to signatures', async () => {
    const shown =
      editor === 'nvim'
        ? `map(nvim_buf_get_extmarks(0, nvim_create_namespace('addsig_preview'), 0, -1, {'details': 1}), '[v:val[1] + 1, v:val[3].virt_lines[0][0][0]]')`
        : 'VimPreviews()';
    expect(
      await run(
        `
          function! VimPreviews() abort
            redraw
            let rows = map(range(1, 10), {_, row -> trim(join(map(range(1, 20), 'screenstring(row, v:val)'), ''))})
            let [found, line] = [[], 1]
            for row in rows[: index(rows, '~') - 1]
              if row ==# getline(line) | let line += 1 | else | call add(found, [line, row]) | endif
            endfor
            return found
          endfunction
          let g:addsig = {'preview': v:true, 'preview_delay': 0}
          edit P.hs | Settle | Note ${shown}
          call append(1, '-- new') | call setline(4, 'b = True') | doautocmd TextChanged
          Note ${shown}
          Until len(${shown}) == 2
          Note ${shown}
          3AddSig | Settle
          Until len(${shown}) == 1
          Note ${shown}
          AddSigPreview | Note [${shown}, Said()]
        `,
        { files: { 'P.hs': 'module P where\na = ()\nb = ()\n' } },
      ),
    ).toEqual([
      [
        [2, 'a :: ()'],
        [3, 'b :: ()'],
      ],
      [[3, 'a :: ()']],
      [
        [3, 'a :: ()'],
        [4, 'b :: Bool'],
      ],
      [[5, 'b :: Bool']],
      [[], 'addsig: previews off'],
    ]);
  });
});
