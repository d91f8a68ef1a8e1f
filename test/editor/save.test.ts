import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../support/editor';
import { ENDLESS, read } from '../support/files';

const [before, after] = ['module M where\nyes = True\n', 'module M where\nyes :: Bool\nyes = True\n'];
const ON = "let g:addsig = {'on_save': v:true, 'quit_wait': 60}";

describe.each(EDITORS)('on save in %s', (editor) => {
  const save = async (script: string, text = before) => {
    const { notes, folder } = await runEditor(editor, { files: { 'M.hs': text }, script });
    return { notes, saved: read(folder, 'M.hs') };
  };

  test('is off by default, and a buffer can opt out', async () => {
    const script = `edit M.hs | write | ${ON} | let b:addsig = {'on_save': v:false} | write | Note Children()`;
    expect(await save(script)).toEqual({ notes: [[]], saved: before });
  });

  test('signs the file on the first save, and writes just once more', async () => {
    const script = `
      edit M.hs | let b:addsig = {'on_save': 1} | let g:writes = 0
      autocmd BufWritePost * let g:writes += 1
      write | Settle | Note [&modified, g:writes, Said()]
      write | Settle | Note g:writes
    `;
    expect(await save(script)).toEqual({ notes: [[0, 2, 'addsig: 1 signature added'], 3], saved: after });
  });

  test.each([
    'wq',
    'xall',
    'set nohidden | new | wincmd p | wq',
    'set hidden | write | enew | Settle',
    'write | new | Settle',
  ])('ends with the signatures on disk after :%s', async (command) => {
    expect((await save(`${ON} | edit M.hs | set modified | ${command}`)).saved).toBe(after);
  });

  test('does not save what was typed after the save', async () => {
    const script = `${ON} | edit M.hs | write | call append('$', 'no = False') | Settle | Note Text()`;
    expect(await save(script)).toEqual({ notes: [`${before}no = False\n`], saved: before });
  });

  test('does not overwrite what another program wrote meanwhile', async () => {
    const script = `${ON} | edit M.hs | write | call writefile(['-- theirs'], 'M.hs') | Settle`;
    expect((await save(script)).saved).toBe('-- theirs\n');
  });

  test('a GHCi that hangs loses no save and does not keep the editor from quitting', async () => {
    const script = `let g:addsig = {'on_save': 1, 'quit_wait': 0.2} | edit M.hs | call append('$', '-- new') | wq`;
    expect((await save(script, ENDLESS)).saved).toBe(`${ENDLESS}-- new\n`);
  });

  test('a failure that repeats is reported once', async () => {
    const script = `
      let g:addsig = {'on_save': 1, 'ghci_command': 'no-such-ghci'} | edit M.hs
      write | Settle | write | Settle
      Note count(execute('messages'), 'not found')
    `;
    expect(await save(script)).toEqual({ notes: [1], saved: before });
  });
});
