import { describe, expect, test } from 'vitest';
import { EDITORS, runEditor } from '../../support/editor';

describe.each(EDITORS)('messages in %s', (editor) => {
  test('a skip is one line, and the list has each error once', async () => {
    const files = { 'M.hs': 'module M where\nf x y = not ()\ng = f\n' };
    const script = "edit M.hs | 3AddSig! | Note Said()\nNote map(getloclist(0), 'v:val.text')";
    expect((await runEditor(editor, { files, script })).notes).toEqual([
      'addsig: 1 skipped (:lopen): g: it uses `f`, which has an error',
      ['g skipped: it uses `f`, which has an error', expect.stringMatching(/^Couldn't match(?![^]*forall)/)],
    ]);
  });

  test('the signatures come first, and the errors in the rest of the module follow', async () => {
    const files = { 'M.hs': 'module M where\nyes = True\nbad :: Int\nbad = ()\n' };
    const script = "edit M.hs | AddSigsAll! | Note [getline(2), map(getloclist(0), 'v:val.lnum')]";
    expect((await runEditor(editor, { files, script })).notes).toEqual([['yes :: Bool', [5]]]);
  });

  test(':AddSigInfo has the long command last', async () => {
    const script = "edit M.hs | AddSigInfo | Settle | Note getline('$')";
    expect((await runEditor(editor, { files: { 'M.hs': '' }, script })).notes).toEqual([
      expect.stringMatching(/^Command: +ghci/),
    ]);
  });

  test('previews in another window follow a saved import', async () => {
    const files = { 'A.hs': 'module A where\na = True\n', 'B.hs': 'module B where\nimport A\nb = a\n' };
    const script = `
      edit B.hs | AddSigPreview | Settle | split A.hs | call setline(2, 'a = ()') | write
      Until get(getbufvar('B.hs', 'addsig_preview').shown, 0, {'text': ''}).text ==# 'b :: ()'
      Note bufname()
    `;
    expect((await runEditor(editor, { files, script })).notes).toEqual(['A.hs']);
  });
});

test('a long message is repeated in a form that fits, unless a plugin draws the messages', async () => {
  const script = `
    let Count = {-> count(execute('call addsig#ui#say(repeat("word ", 50), "info")'), 'addsig: ')}
    Note Count()
    lua package.loaded.noice = {}
    Note Count()
  `;
  expect((await runEditor('nvim', { script })).notes).toEqual([2, 1]);
});
