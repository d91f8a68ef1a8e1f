import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';

const files = {
  'Cell.hs': 'module Cell where\ncell :: a -> String\ncell x = show x\n',
  'Table.hs': 'module Table where\nimport Cell\nrow :: [a] -> String\nrow = concatMap cell\n',
  'M.hs': 'module M where\nyes = True\nno = False\n',
};
const PROPAGATE = 'set hidden | edit Cell.hs | 3AddSigPropagate!';
const SHOWS = "[getbufline('Cell.hs', 2)[0] =~# 'Show', getbufline('Table.hs', 3)[0] =~# 'Show']";
const MODIFIED = "len(getbufinfo({'bufmodified': 1}))";

describe.each(EDITORS)(':AddSigUndo in %s', (editor) => {
  const run = async (script: string) => (await runEditor(editor, { files, script })).notes;

  test('takes back a change in every buffer, and leaves them unmodified', async () => {
    const script = `
      ${PROPAGATE} | edit M.hs | AddSigUndo | Note [${SHOWS}, Said(), ${MODIFIED}, bufname(), winnr('$'), tabpagenr('$')]
      AddSigUndo | Note Said()
    `;
    expect(await run(script)).toEqual([
      [[0, 0], 'addsig: undone in Cell.hs, Table.hs', 0, 'M.hs', 1, 1],
      'addsig: nothing to undo',
    ]);
  });

  test('changes no buffer if one has been edited or is locked, but accepts one that was undone by hand', async () => {
    const script = `
      ${PROPAGATE} | call appendbufline('Table.hs', '$', '-- mine') | AddSigUndo | Note [${SHOWS}, Said()]
      call deletebufline('Table.hs', '$') | setlocal nomodifiable | AddSigUndo | Note [${SHOWS}, Said()]
      setlocal modifiable | undo | execute "normal \\<Plug>(addsig-undo)"
      Note [${SHOWS}, Said()]
    `;
    expect(await run(script)).toEqual([
      [[1, 1], 'addsig: nothing undone: Table.hs: it has been edited since'],
      [[1, 1], 'addsig: nothing undone: Cell.hs: this buffer is not modifiable'],
      [[0, 0], 'addsig: undone in Table.hs'],
    ]);
  });

  test('works after the files were saved and closed, and writes nothing', async () => {
    const script = `
      ${PROPAGATE} | wall | bwipeout Table.hs | edit M.hs | bunload Cell.hs
      AddSigUndo | Note [${SHOWS}, ${MODIFIED}, readfile('Table.hs')[2] =~# 'Show', buflisted('Table.hs')]
    `;
    expect(await run(script)).toEqual([[[0, 0], 2, 1, 1]]);
  });

  test("goes back one change at a time, and a save does not bring back on-save's", async () => {
    const script = `
      edit M.hs | 2AddSig! | let g:addsig = {'on_save': 1} | write | Settle | Note line('$')
      AddSigUndo | write | Settle | Note len(readfile('M.hs'))
      ${editor === 'nvim' ? "lua require('addsig').undo()" : 'call addsig#undo()'}
      Note Text()
    `;
    expect(await run(script)).toEqual([5, 4, files['M.hs']]);
  });
});
