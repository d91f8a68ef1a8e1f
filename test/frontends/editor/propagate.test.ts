import { readFileSync } from 'node:fs';
import { join } from 'node:path';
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

/** Gives a command and waits for its answer. Recording a macro keeps the answer from being applied until `Settle`. */
const heldAnswer = (command: string) => `
  execute 'normal! qq'
  ${command}
  while !addsig#defer#is_holding() | sleep 5m | endwhile
`;

describe.each(EDITORS)('updating across modules in %s', (editor) => {
  test(':AddSigPropagate edits the buffers, one undo step each, and lists the changes', async () => {
    const script = `
      set hidden | edit Cell.hs | 3AddSigPropagate! | Note [${SIGNATURES}, Said()]
      Note map(getqflist(), '[bufname(v:val.bufnr), v:val.lnum]')
      undo | cnext | undo | Note ${SIGNATURES}
    `;
    const { notes, folder } = await runEditor(editor, { files, script });
    expect(notes).toEqual([
      [NEW, 'addsig: 2 signatures updated, in 2 files (:copen); :wall saves them'],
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

  const TABLE = files['Table.hs'].replaceAll('\r', '');
  test.each([
    ['Latin-1', Buffer.from(`${TABLE}-- café\n`, 'latin1'), ''],
    ['invalid bytes', Buffer.from(`${TABLE}-- café\n`, 'latin1'), 'edit ++enc=utf-8 ++bad=keep Table.hs'],
    ['mixed line endings', Buffer.from(TABLE.replace('String\n', 'String\r\n')), ''],
  ])('changes only the signature in an importer with %s', async (_, bytes, setting) => {
    const script = `set hidden\n${setting}\nedit Cell.hs | 3AddSigPropagate! | wall`;
    const { folder } = await runEditor(editor, { files: { ...files, 'Table.hs': bytes }, script });
    expect(readFileSync(join(folder, 'Table.hs'), 'latin1')).toBe(
      bytes.toString('latin1').replace('row :: ', 'row :: Show a => '),
    );
  });

  test.each([
    ['is edited', '', ''],
    ['is edited again', "call appendbufline('Table.hs', '$', '-- earlier')", ''],
    ['is edited and saved', '', 'wall'],
  ])('asks again if an importer %s after it was checked', async (_, before, after) => {
    const script = `
      set hidden | edit Table.hs | edit Cell.hs
      ${before}
      ${heldAnswer('3AddSigPropagate')}
      call appendbufline('Table.hs', 2, '-- mine')
      ${after}
      Settle | Note getbufline('Table.hs', 3, 5)
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      ['-- mine', 'row :: Show a => [a] -> String', 'row = concatMap cell'],
    ]);
  });

  const SWAP_FILE = `
    set directory=. updatecount=200 swapfile | edit! | call append('$', '-- lost') | silent preserve
    let swap = [swapname('%'), readfile(swapname('%'), 'B')] | bwipeout! | call writefile(swap[1], swap[0])
  `;
  test.each([
    ['this buffer is not modifiable', 'setlocal nomodifiable'],
    ['it is read-only', 'setlocal readonly'],
    [
      'it has changed on disk',
      "set noautoread | call writefile(getline(1, '$') + ['-- theirs'], 'Table.hs')",
    ],
    ['it has a swap file', SWAP_FILE],
  ])('changes no buffer if one cannot be changed: %s', async (reason, setting) => {
    const script = `
      set hidden | edit Table.hs
      ${setting}
      edit Cell.hs | 3AddSigPropagate! | 3AddSigPropagate! | Note [getbufinfo({'bufmodified': 1}), Said()]
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      [[], expect.stringContaining(`addsig: nothing updated: Table.hs: ${reason}`)],
    ]);
  });

  test('is not stopped by the swap file of another file with the same name', async () => {
    const script = `
      call mkdir('swaps') | set hidden directory=swaps updatecount=200 swapfile
      edit other/Table.hs | edit Cell.hs | 3AddSigPropagate! | Note getbufline(fnamemodify('Table.hs', ':p'), 3)
    `;
    const { notes } = await runEditor(editor, { files: { ...files, 'other/Table.hs': '' }, script });
    expect(notes).toEqual([NEW[1]]);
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
