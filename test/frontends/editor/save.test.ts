import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';
import { ENDLESS, read } from '../../support/files';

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
    'set nohidden | write | bwipeout',
  ])('ends with the signatures on disk after :%s', async (command) => {
    expect((await save(`${ON} | edit M.hs | set modified | ${command}`)).saved).toBe(after);
  });

  test('leaves a file with merge-conflict markers alone', async () => {
    const conflicted = `${before}<<<<<<< HEAD\nno = False\n=======\nno = ()\n>>>>>>> theirs\n`;
    expect(await save(`${ON} | edit M.hs | write | Settle | Note Said()`, conflicted)).toEqual({
      notes: [expect.stringContaining('merge-conflict markers')],
      saved: conflicted,
    });
  });

  test("leaves a plugin's buffer alone, where a command still works without a project", async () => {
    // This is how vim-fugitive reads and writes the index.
    const script = `
      let g:addsig = {'on_save': v:true, 'preview': v:true}
      autocmd BufReadCmd index://* call setline(1, readfile('M.hs'))
      autocmd BufWriteCmd index://* call writefile(getline(1, '$'), 'staged') | set nomodified | doautocmd BufWritePost
      edit index:///repository/.git//0/M.hs | write | Settle | Note [readfile('staged'), Children()]
      AddSigsAll! | Note [Text(), Said()]
    `;
    const files = { 'M.hs': before, 'hie.yaml': 'cradle:\n  none:\n' };
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      [before.trimEnd().split('\n'), []],
      [after, 'addsig: 1 signature added; this buffer is no file, so no project was used'],
    ]);
  });

  test('respects an undo, and never costs a redo', async () => {
    const script = `
      ${ON} | edit M.hs | write | Settle
      undo | write | Settle | Note [Text(), Said()]
      redo | Note Text()
      undo | call append('$', '-- more') | write | Settle
    `;
    expect(await save(script)).toEqual({
      notes: [[before, expect.stringContaining('not signed after an undo')], after],
      saved: `${after}-- more\n`,
    });
  });

  test('the two writes are one save', async () => {
    const script = `
      ${ON} | set hidden backup backupdir=. backupskip= confirm autoread
      edit Backup.hs | call append('$', '-- new') | write | Settle
      edit Dos.hs | write | write ++ff=dos | Settle | Note execute('messages') =~# 'not signed'
      edit Latin.hs | write ++enc=latin1 | Settle | Note &modified
      call setfperm('Locked.hs', 'r--r--r--') | set cpoptions+=Z
      edit Locked.hs | setlocal readonly | write! | Settle | Note [&modified, getfperm('Locked.hs')]
      autocmd BufWritePost Touched.hs ++once call system('touch -t 203001010000 Touched.hs')
      edit Touched.hs | write | Settle | Note [&modified, &backup, &confirm, &autoread]
      setglobal noautoread | Note &autoread
    `;
    const names = ['Backup.hs', 'Dos.hs', 'Locked.hs', 'Touched.hs'];
    const files = {
      ...Object.fromEntries(names.map((name) => [name, before])),
      'Latin.hs': `${before}-- é\n`,
    };
    const { notes, folder } = await runEditor(editor, { files, script });
    expect(notes).toEqual([0, 0, [0, 'r--r--r--'], [0, 1, 1, 1], 0]);
    expect(names.map((name) => read(folder, name))).toEqual([
      `${after}-- new\n`,
      after.replaceAll('\n', '\r\n'),
      after,
      after,
    ]);
    expect(read(folder, 'Backup.hs~')).toBe(before);
    expect(readFileSync(join(folder, 'Latin.hs'), 'latin1')).toBe(`${after}-- é\n`);
  });

  test('signs a file that was closed meanwhile, and names it', async () => {
    const script = `
      ${ON} | set nohidden | args M.hs N.hs
      wnext | Settle | Note [Said(), bufname(), bufloaded('M.hs'), buflisted('M.hs'), winnr('$'), &eventignore]
      write | bdelete | Settle | Note [Said(), buflisted('N.hs')]
    `;
    const { notes, folder } = await runEditor(editor, {
      files: { 'M.hs': before, 'N.hs': before.trimEnd() },
      script,
    });
    expect(notes).toEqual([
      ['addsig: M.hs: 1 signature added', 'N.hs', 0, 1, 1, ''],
      ['addsig: N.hs: 1 signature added', 0],
    ]);
    expect([read(folder, 'M.hs'), read(folder, 'N.hs')]).toEqual([after, after]);
  });

  test("leaves the user's location list, last change and marks alone", async () => {
    const script = `
      ${ON} | edit M.hs | write | Settle | Note [Said(), len(getloclist(0))]
      lexpr ['M.hs:1:one', 'M.hs:2:two'] | lnext
      call append(2, 'cell = newIORef ()') | execute 'normal! GA -- mine'
      write | Settle | Note [Said(), getloclist(0, {'idx': 0, 'size': 0}), getline("'.")]
      normal! ggg;
      Note getline('.')
      AddSigsAll! | Note getloclist(0, {'title': 0}).title
      $delete | AddSigsAll! | Note map(getloclist(0), 'v:val.text')
    `;
    const last = 'wrong = not () -- mine';
    expect(
      (await save(script, 'module M where\nimport Data.IORef (newIORef)\nwrong = not ()\n')).notes,
    ).toEqual([
      [expect.stringContaining('1 skipped (:lopen)'), 2],
      [
        'addsig: 1 signature and 1 import added; 1 skipped (:AddSigsAll tells more)',
        { idx: 2, size: 2 },
        last,
      ],
      last,
      'addsig',
      ['one', 'two'],
    ]);
  });

  test('says so when an option is misspelt', async () => {
    const script = `let g:addsig = {'onsave': 1} | edit M.hs | write | Settle | Note Said()`;
    expect(await save(script)).toEqual({
      notes: [expect.stringContaining('did you mean "on_save"')],
      saved: before,
    });
  });

  test('does not save what was typed after the save', async () => {
    const script = `${ON} | edit M.hs | write | call append('$', 'no = False') | Settle | Note Text()`;
    expect(await save(script)).toEqual({ notes: [`${before}no = False\n`], saved: before });
  });

  test('does not overwrite what another program wrote, after the save or in a hook of it', async () => {
    const script = `
      ${ON} | edit M.hs | write | call writefile(['-- theirs'], 'M.hs') | Settle | Note [Said(), readfile('M.hs')]
      edit! | call setline(1, ['module M where', 'yes = True']) | set noautoread
      autocmd BufWritePost * call system('echo "-- formatted" > M.hs; touch -t 203001010000 M.hs')
      unlet g:loaded_addsig | runtime plugin/addsig.vim
      write | Settle | Note &modified
    `;
    expect(await save(script)).toEqual({
      notes: [[expect.stringContaining('another program has changed'), ['-- theirs']], 0],
      saved: '-- formatted\n',
    });
  });

  test('a GHCi that hangs loses no save and does not keep the editor from quitting', async () => {
    const script = `
      autocmd VimLeave * Note Said()
      let g:addsig = {'on_save': 1, 'quit_wait': 0.2} | edit M.hs | call append('$', '-- new') | wq
    `;
    expect(await save(script, ENDLESS)).toEqual({
      notes: ['addsig: gave up waiting to sign M.hs'],
      saved: `${ENDLESS}-- new\n`,
    });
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
