import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';
import { read } from '../../support/files';

const files = {
  'Cell.hs': 'module Cell where\ncell :: a -> String\ncell x = show x\n',
  'Table.hs': 'module Table where\r\nimport Cell\r\nrow :: [a] -> String\r\nrow = concatMap cell\r\n',
};
const SIGNATURES = "[getbufline('Cell.hs', 2), getbufline('Table.hs', 3)]";
const [OLD, NEW] = [
  [['cell :: a -> String'], ['row :: [a] -> String']],
  [['cell :: Show a => a -> String'], ['row :: Show a => [a] -> String']],
];

describe.each(EDITORS)('updating across modules in %s', (editor) => {
  test(':AddSigPropagate edits the buffers, one undo step each, and lists the changes', async () => {
    const script = `
      set hidden | edit Cell.hs | 3AddSigPropagate! | Note [${SIGNATURES}, Said()]
      Note map(getqflist(), '[bufname(v:val.bufnr), v:val.lnum]')
      undo | cnext | undo | Note ${SIGNATURES}
    `;
    const { notes, folder } = await runEditor(editor, { files, script });
    expect(notes).toEqual([
      [NEW, 'addsig: 2 signatures updated, in 2 files (:copen)'],
      [
        ['Cell.hs', 3],
        [expect.stringMatching(/Table\.hs$/), 4],
      ],
      OLD,
    ]);
    expect(read(folder, 'Table.hs')).toBe(files['Table.hs']);
  });

  test(':AddSig points to :AddSigUpdate, which stays in its buffer and points to :AddSigPropagate', async () => {
    const script = `
      edit Cell.hs | 3AddSig! | Note Said()
      3AddSigUpdate! | Note [Said(), bufloaded('Table.hs')]
      3AddSigPropagate! | Note ${SIGNATURES}
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      'addsig: its signature no longer fits; :AddSigUpdate updates it',
      [
        'addsig: updated cell :: Show a => a -> String (was a -> String); :AddSigPropagate also updates Table.hs',
        0,
      ],
      NEW,
    ]);
  });

  test('changes no buffer if one cannot be changed', async () => {
    const script = `
      set hidden | edit Table.hs | setlocal nomodifiable
      edit Cell.hs | 3AddSigPropagate! | Note [${SIGNATURES}, Said()]
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      [OLD, 'addsig: nothing updated: Table.hs: this buffer is not modifiable'],
    ]);
  });

  test(':AddSigNarrow narrows a signed binding, or says why not', async () => {
    const text =
      'module Main where\ndouble :: Num a => a -> a\ndouble x = x + x\nhalf x = x / 2\nmain = print (double (length "a"))\n';
    const script = `
      edit Main.hs | 3AddSigNarrow! | Note getline(2)
      3AddSigNarrow! | Note Said()
      4AddSigNarrow! | Note Said()
    `;
    expect((await runEditor(editor, { files: { 'Main.hs': text }, script })).notes).toEqual([
      'double :: Int -> Int',
      'addsig: not narrowed: its type has no variables',
      'addsig: 1 signature added; it stays general: nothing uses it',
    ]);
  });
});

test('the mapping and the Lua function propagate too', async () => {
  const script = `
    set hidden | edit Cell.hs | 3 | execute "normal \\<Plug>(addsig-propagate)" | Settle | Note ${SIGNATURES}
    edit! | buffer Table.hs | edit! | buffer Cell.hs
    lua require('addsig').propagate(3)
    Settle | Note ${SIGNATURES}
  `;
  expect((await runEditor('nvim', { files, script })).notes).toEqual([NEW, NEW]);
});
